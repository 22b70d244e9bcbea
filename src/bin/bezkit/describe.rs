//! Geometry and bounds in words, for summaries and reports.

use bezkit::cad::Counts;
use bezkit::{Geometry, ParameterMap, Shape};
use serde_json::{Value, json};

use crate::terminal::counted;

pub fn kind(geometry: &Geometry) -> &'static str {
    match geometry.shape() {
        Shape::Curve(_) => "curve",
        Shape::Patch(..) => "surface",
        Shape::Triangle(_) => "triangle",
    }
}

/// One degree for a curve or triangle, and two for a surface.
pub fn degrees(geometry: &Geometry) -> Vec<usize> {
    match geometry.shape() {
        Shape::Curve(n) | Shape::Triangle(n) => vec![n],
        Shape::Patch(p, q) => vec![p, q],
    }
}

/// "3" or "3x5".
pub fn by(degrees: &[usize]) -> String {
    degrees.iter().map(usize::to_string).collect::<Vec<_>>().join("x")
}

/// "2 parts, 1 solid, 7 faces".
pub fn counts(Counts { parts, solids, faces, .. }: &Counts) -> String {
    [counted(*parts, "part"), counted(*solids, "solid"), counted(*faces, "face")].join(", ")
}

/// A length without the noise that a change of unit leaves in its last digits.
pub fn length(value: f64) -> String {
    let rounded: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    format!("{rounded:?}")
}

/// An upper bound in three digits, rounded up so that it still holds.
pub fn at_most(bound: f64) -> String {
    three_digits(bound, 1.0)
}

/// The same as it stands on a drawing, without an exponent unless it is very small or large.
pub fn decimals_at_most(bound: f64) -> String {
    let text = at_most(bound);
    text.parse::<f64>().ok().filter(|shown| (1e-4..1e6).contains(shown)).map_or(text, |shown| shown.to_string())
}

/// A lower bound in three digits, rounded down so that it still holds.
pub fn at_least(bound: f64) -> String {
    three_digits(bound, -1.0)
}

fn three_digits(bound: f64, outward: f64) -> String {
    if bound == 0.0 {
        return "0".into();
    }
    // A step is less than a unit of the third digit, so the first text that holds is the nearest that does.
    let mut steps = (0..=100).map(|step| format!("{:.2e}", bound + outward * bound.abs() * 1e-4 * f64::from(step)));
    let holds = |text: &String| text.parse().is_ok_and(|shown: f64| outward * shown >= outward * bound);
    steps.find(holds).unwrap_or_else(|| format!("{bound:e}"))
}

/// The maps of one spline's parameters, as a report gives them. Each is a B-spline with one coordinate.
pub fn maps(maps: &[ParameterMap]) -> Value {
    let each = maps.iter().map(|map| (&map.spline().knots()[0], map.spline().points()));
    each.map(|(knots, values)| json!({"degree": knots.degree(), "knots": knots.values(), "values": values})).collect()
}
