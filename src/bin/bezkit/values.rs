//! Parsers for the values of flags.

use bezkit::cad::{GapLimit, KinkLimit};
use bezkit::{End, MAX_DEGREE};
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Millimetres per unit.
const LENGTH_UNITS: &[(&str, f64)] = &[
    ("mm", 1.0),
    ("nm", 1e-6),
    ("um", 1e-3),
    ("µm", 1e-3),
    ("μm", 1e-3),
    ("cm", 10.0),
    ("m", 1000.0),
    ("mil", 0.0254),
    ("in", 25.4),
    ("inch", 25.4),
    ("ft", 304.8),
];
/// Radians per unit.
const ANGLE_UNITS: &[(&str, f64)] = &[("deg", std::f64::consts::PI / 180.0), ("rad", 1.0)];

/// A positive length in millimetres, from `0.001` or `1e-4in`.
pub fn length(text: &str) -> Result<f64, String> {
    quantity(text, LENGTH_UNITS)
}

/// An acute angle in radians, from `0.5` or `0.5deg`, or from `0.01rad`.
pub fn angle(text: &str) -> Result<f64, String> {
    match quantity(text, ANGLE_UNITS)? {
        angle if angle < std::f64::consts::FRAC_PI_2 => Ok(angle),
        _ => Err("it must be below 90 degrees".into()),
    }
}

/// A limit on gaps: a length, or the word `resolution`.
pub fn gap(text: &str) -> Result<GapLimit, String> {
    if text.trim().eq_ignore_ascii_case("resolution") {
        return Ok(GapLimit::Resolution);
    }
    length(text).map(GapLimit::Length).map_err(|cause| format!("{cause}, or else \"resolution\""))
}

/// A limit on kinks: an angle, or the word `off`.
pub fn kink(text: &str) -> Result<KinkLimit, String> {
    if text.trim().eq_ignore_ascii_case("off") {
        return Ok(KinkLimit::Off);
    }
    let degrees = angle(text).map_err(|cause| format!("{cause}, or else \"off\""))?.to_degrees();
    // Plain degrees keep their digits, which the way through radians would round.
    Ok(KinkLimit::Degrees(text.trim().parse().unwrap_or(degrees)))
}

/// A positive number times the factor of its unit. The first unit is the default.
fn quantity(text: &str, units: &[(&str, f64)]) -> Result<f64, String> {
    let text = text.trim();
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let number: f64 = number.trim_end().parse().map_err(|_| "expected a number such as 0.001 or 1e-3")?;
    let Some((_, factor)) = units.iter().find(|(name, _)| unit.is_empty() || name.eq_ignore_ascii_case(unit)) else {
        let names: Vec<_> = units.iter().map(|(name, _)| *name).collect();
        return Err(format!("the unit must be one of {}", names.join(", ")));
    };
    let value = number * factor;
    if value > 0.0 && value.is_finite() { Ok(value) } else { Err("it must be positive and finite".into()) }
}

/// The degrees in u and v, from `3` or `3x5`.
pub fn degrees(text: &str) -> Result<[usize; 2], String> {
    pair(text, &['x', 'X', '×'], |word| {
        let degree = word.parse().ok().filter(|degree| (1..=MAX_DEGREE).contains(degree));
        degree.ok_or_else(|| format!("expected a degree from 1 to {MAX_DEGREE}, or two of them as in 3x5"))
    })
}

/// The numbers of control points in u and v, from `12` or `12x8`.
pub fn counts(text: &str) -> Result<[usize; 2], String> {
    pair(text, &['x', 'X', '×'], |word| {
        let count = word.parse().ok().filter(|&count| count >= 2);
        count.ok_or_else(|| "expected a number of at least 2, or two of them as in 12x8".into())
    })
}

/// The conditions at the start and the end, from `g1` or `c0,free`.
pub fn ends(text: &str) -> Result<[End; 2], String> {
    pair(&text.to_ascii_lowercase(), &[','], |word| match word {
        "free" => Ok(End::Free),
        "g1" => Ok(End::G1),
        _ => (word.strip_prefix('c').and_then(|order| order.parse().ok()).map(End::C))
            .ok_or_else(|| "expected free, g1, c0, c1, c2 and so on, or two of these with a comma".into()),
    })
}

/// An order of continuity, from `c2` or `2`.
pub fn continuity(text: &str) -> Result<usize, String> {
    text.strip_prefix(['c', 'C']).unwrap_or(text).parse().map_err(|_| "expected c0, c1, c2 and so on".into())
}

/// Two values with a separator, or one that stands for both.
fn pair<T>(text: &str, separators: &[char], parse: impl Fn(&str) -> Result<T, String>) -> Result<[T; 2], String> {
    let (first, second) = text.split_once(separators).unwrap_or((text, text));
    Ok([parse(first.trim())?, parse(second.trim())?])
}

/// Reads one of the names of a table, which the help lists.
pub fn one_of<T: Copy + Send + Sync>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(table.iter().map(|(name, _)| *name)).try_map(|given| {
        table.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given)).map(|&(_, value)| value).ok_or("unknown name")
    })
}

/// Finite numbers with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let parsed = text.split(',').map(|word| word.trim().parse().ok().filter(|number: &f64| number.is_finite()));
    let numbers = parsed.collect::<Option<Vec<_>>>().and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| format!("expected {N} finite numbers with commas between them"))
}

/// A direction: an axis such as `z` or `-y`, or three numbers.
pub fn direction(text: &str) -> Result<[f64; 3], String> {
    let text = text.trim();
    let (sign, name) =
        text.strip_prefix('-').map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |name| (-1.0, name));
    match ["x", "y", "z"].map(|axis| if name.eq_ignore_ascii_case(axis) { sign } else { 0.0 }) {
        [0.0, 0.0, 0.0] => match numbers(text).map_err(|cause| format!("{cause}, or an axis such as z or -y"))? {
            [0.0, 0.0, 0.0] => Err("the direction is zero".into()),
            direction => Ok(direction),
        },
        axis => Ok(axis),
    }
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    numbers(text).ok().map(|[number]| number).filter(|&number| number > 0.0).ok_or("expected a positive number")
}
