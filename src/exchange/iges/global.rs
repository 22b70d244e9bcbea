//! The global section: delimiters, unit and resolution.

use super::layout::{DATA_WIDTH, Layout, Section};
use super::parameters::{Delimiters, Words};
use crate::Result;
use crate::exchange::model::{Units, parse_integer, parse_real};
use crate::exchange::text::quote;
use crate::kernel::Context;

/// The numbers of the parameters in the standard.
const SCALE: usize = 13;
const UNIT_FLAG: usize = 14;
const UNIT_NAME: usize = 15;
pub(super) const RESOLUTION: usize = 19;
/// The standard has 26 parameters.
const MOST_PARAMETERS: usize = 256;

/// The flag, the names and the millimetres of each unit. Flag 3 leaves it to the name.
const UNITS: [(i64, &[&str], f64); 10] = [
    (1, &["IN", "INCH", "INCHES"], 25.4),
    (2, &["MM", "MILLIMETER", "MILLIMETRE"], 1.0),
    (4, &["FT", "FOOT", "FEET"], 304.8),
    (5, &["MI", "MILE"], 1_609_344.0),
    (6, &["M", "METER", "METRE"], 1e3),
    (7, &["KM", "KILOMETER", "KILOMETRE"], 1e6),
    (8, &["MIL"], 0.0254),
    (9, &["UM", "MICRON"], 1e-3),
    (10, &["CM", "CENTIMETER", "CENTIMETRE"], 10.0),
    (11, &["UIN", "MICROINCH"], 2.54e-5),
];

pub(super) struct Global {
    pub(super) delimiters: Delimiters,
    pub(super) parameters: Vec<Vec<u8>>,
    /// Millimetres per unit.
    unit: f64,
    /// How many times larger the model is than the part.
    scale: f64,
}

impl Global {
    pub(super) fn new(layout: &Layout, cx: &Context) -> Result<Self> {
        let lines = layout.section(Section::Global);
        let fault = |message: &str| layout.fault(lines.start, format!("the global section {message}"));
        let mut text = Vec::new();
        for data in lines.clone().map(|line| layout.data(line)) {
            cx.reserve(&mut text, data.len())?;
            text.extend_from_slice(data);
        }
        let delimiters = delimiters(&text).ok_or_else(|| fault("does not start with its two delimiters"))?;
        let words = Words::new(&text, delimiters, text.len() > DATA_WIDTH * lines.len());
        let parameters: Vec<_> = words.take(MOST_PARAMETERS).map(Vec::from).collect();
        let mut global = Self { delimiters, parameters, unit: 1.0, scale: 1.0 };
        let name = global.word(UNIT_NAME).splitn(2, |byte| byte | 0x20 == b'h').nth(1).unwrap_or_default().trim_ascii();
        let named = UNITS.iter().find(|unit| unit.1.iter().any(|known| name.eq_ignore_ascii_case(known.as_bytes())));
        let unit = match global.word(UNIT_FLAG) {
            [] => named.or(UNITS.first()),
            flag => UNITS.iter().find(|unit| Some(unit.0) == parse_integer(flag)).or(named),
        };
        let [flag, name] = [UNIT_FLAG, UNIT_NAME].map(|number| quote(global.word(number)));
        global.unit = unit.ok_or_else(|| fault(&format!("has the unknown unit {flag}, named {name}")))?.2;
        global.scale = match global.word(SCALE) {
            [] => 1.0,
            word => match parse_real(word) {
                Some(0.0) => 1.0,
                scale => (scale.filter(|scale| (1e-100..1e100).contains(scale)))
                    .ok_or_else(|| fault(&format!("has the scale {}, which is not a positive number", quote(word))))?,
            },
        };
        Ok(global)
    }

    fn word(&self, number: usize) -> &[u8] {
        self.parameters.get(number - 1).map_or(&[], Vec::as_slice)
    }

    /// Some readers ignore the scale, so the tolerance has to hold with it and without.
    pub(super) fn units(&self) -> Units {
        Units { length: self.unit / self.scale, angle: 1.0, scale: self.scale.max(1.0) }
    }

    pub(super) fn stated_resolution(&self) -> Option<f64> {
        parse_real(self.word(RESOLUTION)).filter(|&resolution| resolution > 0.0)
    }

    pub(super) fn resolution(&self) -> Option<f64> {
        self.stated_resolution().map(|resolution| resolution * self.units().length)
    }
}

/// The first two parameters name the delimiters, or are empty for the usual ones.
fn delimiters(text: &[u8]) -> Option<Delimiters> {
    let declared = |text: &'_ [u8], default| match text.trim_ascii_start() {
        [b'1', b'H' | b'h', delimiter, rest @ ..] => (*delimiter, text.len() - rest.len()),
        _ => (default, 0),
    };
    let (parameter, length) = declared(text, Delimiters::DEFAULT.parameter);
    let (record, _) =
        declared(text[length..].trim_ascii_start().strip_prefix(&[parameter])?, Delimiters::DEFAULT.record);
    let is_allowed = |byte: u8| byte.is_ascii_graphic() && !b"0123456789+-.DEHh".contains(&byte);
    (is_allowed(parameter) && is_allowed(record) && parameter != record).then_some(Delimiters { parameter, record })
}
