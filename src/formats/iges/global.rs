//! The global section: delimiters, unit and resolution.

use super::alignment::aligned;
use super::layout::{DATA_WIDTH, FileLayout, Section};
use super::tokens::{Delimiters, Tokens, content, string};
use crate::formats::bytes::{parse_integer, parse_real};
use crate::formats::text::quote;
use crate::model::Units;
use crate::{Context, Result};

/// The numbers of the parameters in the standard.
const PRODUCT: usize = 3;
const SCALE: usize = 13;
const UNIT_FLAG: usize = 14;
const UNIT_NAME: usize = 15;
pub(super) const RESOLUTION: usize = 19;
pub(super) const LARGEST_COORDINATE: usize = 20;
/// The standard has 26 parameters.
const MOST_PARAMETERS: usize = 256;

/// The flag, the names in the singular and the millimetres of each unit. Flag 3 leaves it to the name.
const UNITS: [(i64, &[&str], f64); 10] = [
    (1, &["IN", "INCH", "INCHES"], 25.4),
    (2, &["MM", "MILLIMETER", "MILLIMETRE"], 1.0),
    (4, &["FT", "FOOT", "FEET"], 304.8),
    (5, &["MI", "MILE"], 1_609_344.0),
    (6, &["M", "METER", "METRE"], 1e3),
    (7, &["KM", "KILOMETER", "KILOMETRE"], 1e6),
    (8, &["MIL"], 0.0254),
    (9, &["UM", "MICRON", "MICROMETER", "MICROMETRE"], 1e-3),
    (10, &["CM", "CENTIMETER", "CENTIMETRE"], 10.0),
    (11, &["UIN", "MICROINCH", "MICROINCHES"], 2.54e-5),
];

pub(super) struct Global {
    pub(super) delimiters: Delimiters,
    pub(super) parameters: Vec<Vec<u8>>,
    pub(super) units: Units,
}

impl Global {
    pub(super) fn new(layout: &FileLayout, cx: &Context) -> Result<Self> {
        let lines = layout.section(Section::Global);
        let fault = |message: &str| layout.fault(lines.start, format!("the global section {message}"));
        if lines.is_empty() {
            return Err(fault("is missing: no line has a G in column 73"));
        }
        let text = cx.collect(lines.clone().flat_map(|line| layout.data(line)).copied())?;
        let (declared, words) = opening(&text, text.len() > DATA_WIDTH * lines.len())
            .ok_or_else(|| fault("does not start with its two delimiters"))?;
        let (found, delimiters) = (aligned(words.clone(), |name| named_unit(name).is_some()), words.delimiters);
        let is_aligned = found.is_some();
        let found = found.unwrap_or_else(|| words.clone().take(MOST_PARAMETERS).collect());
        let parameters = declared.into_iter().chain(found).map(Vec::from).collect();
        let mut global = Self { delimiters, parameters, units: Units::default() };

        let (flag, name) = (global.word(UNIT_FLAG), global.word(UNIT_NAME));
        let flagged = UNITS.iter().find(|unit| Some(unit.0) == parse_integer(flag)).map(|unit| unit.2);
        let named = named_unit(content(name).unwrap_or(name));
        if !is_aligned && (flagged.is_none() || flagged != named) {
            // Parameters of the wrong type do no harm as long as nothing can have shifted the unit.
            let fits = |word: &[u8]| {
                content(word).is_none() || words.string_length(&[word, &[delimiters.parameter]].concat()).is_some()
            };
            if let Some(index) = global.parameters.iter().take(UNIT_FLAG).position(|word| !fits(word)) {
                let (number, word) = (index + 1, quote(&global.parameters[index]));
                return Err(fault(&format!(
                    "has a string of the wrong length, {word}, as parameter {number}, so its unit cannot be found"
                )));
            }
            if flagged.or(named).is_none() || parse_real(name).is_some() || content(flag).is_some() {
                return Err(fault("has too many or too few parameters before its unit, so that cannot be found"));
            }
        }
        let default = (flag.is_empty() && content(name).unwrap_or(name).trim_ascii().is_empty()).then_some(UNITS[0].2);
        let Some(unit) = flagged.or(named).or(default) else {
            let shown = |word: &[u8]| if word.is_empty() { "empty".into() } else { quote(word) };
            let [flag, name] = [flag, name].map(shown);
            return Err(fault(&format!("has no known unit: its flag is {flag} and its name is {name}")));
        };
        // The scale says how many times larger the model is than the part. It may be empty or zero.
        let scale = match (global.word(SCALE), parse_real(global.word(SCALE))) {
            ([], _) | (_, Some(0.0)) => 1.0,
            (_, Some(scale @ 1e-100..1e100)) => scale,
            (word, _) => return Err(fault(&format!("has the scale {}, which is not a positive number", quote(word)))),
        };
        // Some readers ignore the scale, and some go by the unit's name. The tolerance has to hold for all of them.
        let doubt = named.map_or(1.0, |named| (named / unit).max(1.0));
        global.units = Units { length: unit / scale, angle: 1.0, scale: scale.max(1.0) * doubt };
        Ok(global)
    }

    fn word(&self, number: usize) -> &[u8] {
        self.parameters.get(number - 1).map_or(&[], Vec::as_slice)
    }

    /// The sender's name for the product.
    pub(super) fn product(&self) -> String {
        string(self.word(PRODUCT))
    }

    /// The value of a parameter that states nothing unless it is a positive number.
    pub(super) fn positive(&self, number: usize) -> Option<f64> {
        parse_real(self.word(number)).filter(|&value| value > 0.0)
    }
}

/// The millimetres of a unit.
fn named_unit(name: &[u8]) -> Option<f64> {
    let name = name.trim_ascii();
    let singular = match name {
        [stem @ .., b'S' | b's'] if stem.len() > 2 => stem,
        _ => name,
    };
    let is_meant = |known: &&str| [name, singular].iter().any(|word| word.eq_ignore_ascii_case(known.as_bytes()));
    UNITS.iter().find(|unit| unit.1.iter().any(is_meant)).map(|unit| unit.2)
}

/// Reads the first two parameters, which name the delimiters or are empty for the usual ones, and returns them with
/// the parameters that follow.
fn opening(text: &[u8], counts_characters: bool) -> Option<([&[u8]; 2], Tokens<'_>)> {
    fn declared(text: &[u8], default: u8) -> (u8, &[u8], &[u8]) {
        match text.trim_ascii_start() {
            text @ [b'1', b'H' | b'h', delimiter, rest @ ..] => (*delimiter, &text[..3], rest.trim_ascii_start()),
            text => (default, &[], text),
        }
    }
    let (parameter, first, rest) = declared(text, Delimiters::DEFAULT.parameter);
    let (record, second, rest) = declared(rest.strip_prefix(&[parameter])?, Delimiters::DEFAULT.record);
    let rest = if rest.starts_with(&[record]) { &[] } else { rest.strip_prefix(&[parameter]).unwrap_or(rest) };
    let is_allowed = |byte: u8| byte.is_ascii_graphic() && !b"0123456789+-.DEHh".contains(&byte);
    let delimiters = Delimiters { parameter, record };
    let words = Tokens { rest, has_ended: rest.is_empty(), delimiters, counts_characters };
    (is_allowed(parameter) && is_allowed(record) && parameter != record).then_some(([first, second], words))
}
