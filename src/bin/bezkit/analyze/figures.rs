//! Bounds and places, for the summary and the report.

use bezkit::Extremum;
use serde_json::{Value, json};

/// A number in `digits` digits, rounded down, up or to the nearest as `outwards` is −1, 1 or 0.
pub fn rounded(value: f64, digits: usize, outwards: f64) -> String {
    let nearest = |value: f64| format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    let mut shown = nearest(value);
    if (shown - value) * outwards < 0.0 {
        shown = nearest(shown + outwards * libm::exp10(libm::log10(value.abs()).floor() + 1.0 - digits as f64));
    }
    if shown == 0.0 || (1e-3..1e6).contains(&shown.abs()) { format!("{shown}") } else { format!("{shown:e}") }
}

pub fn interval([low, high]: [f64; 2], digits: usize) -> String {
    format!("[{}, {}]", rounded(low, digits, -1.0), rounded(high, digits, 1.0))
}

pub fn place(coordinates: &[f64]) -> String {
    format!("({})", coordinates.iter().map(|&x| rounded(x, 6, 0.0)).collect::<Vec<_>>().join(", "))
}

/// The bounds on a radius in some `unit`, and where it is.
pub fn radius(found: &Extremum, unit: &str) -> String {
    let remark = if found.is_beside_singular { ", beside a singular place" } else { "" };
    format!("{}{unit} at {}{remark}", interval([found.low, found.high], 5), place(&found.point))
}

pub fn fields(found: &Extremum) -> Value {
    json!({
        "low": found.low, "high": found.high, "at": found.point, "parameters": found.parameters,
        "beside_singular": found.is_beside_singular,
    })
}
