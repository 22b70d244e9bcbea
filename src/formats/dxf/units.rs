//! The unit of a drawing.

use super::record::{Record, find};
use crate::Result;

const VARIABLE: u16 = 9;
const VALUE: u16 = 70;

const INCH: f64 = 25.4;
const SURVEY_FOOT: f64 = 1_200_000.0 / 3937.0;
const ASTRONOMICAL_UNIT: f64 = 1.495_978_707e14;

/// The millimetres in each unit, from the code 1 on.
const UNITS: [f64; 24] = [
    INCH,
    304.8,       // Foot.
    1_609_344.0, // Mile.
    1.0,
    10.0,
    1e3,
    1e6,
    25.4e-6, // Microinch.
    25.4e-3, // Mil.
    914.4,   // Yard.
    1e-7,    // Ångström.
    1e-6,
    1e-3,
    1e2,
    1e4,
    1e5,
    1e12,
    ASTRONOMICAL_UNIT,
    9.460_730_472_580_8e18,                               // Light year.
    ASTRONOMICAL_UNIT * 648_000.0 / std::f64::consts::PI, // Parsec.
    SURVEY_FOOT,
    SURVEY_FOOT / 12.0,
    SURVEY_FOOT * 3.0,
    SURVEY_FOOT * 5280.0,
];

/// The millimetres in the unit that the header states, if it states one.
pub(super) fn stated(header: &Record) -> Result<Option<f64>> {
    let mut variables = header.own.chunk_by(|_, next| next.code != VARIABLE);
    let value = variables.find(|groups| groups[0].is("$INSUNITS")).and_then(|groups| find(groups, VALUE));
    let Some(group) = value else { return Ok(None) };
    match group.whole()? {
        0 => Ok(None),
        code if code <= UNITS.len() => Ok(Some(UNITS[code - 1])),
        code => Err(group.fault(&format!("$INSUNITS is {code}, but the codes of units end at {}", UNITS.len()))),
    }
}
