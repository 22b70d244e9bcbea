//! The marks and lines of a picture, and the key below it that explains them.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use super::canvas::{Canvas, Colour, INK, Paint, TextAlign};

const MAGENTA: Colour = [200, 0, 160];
const FAINT: Colour = [130, 130, 130];
/// The first entry of the key, and the steps to the next column and the next row.
const FIRST: [f64; 2] = [32.0, 514.0];
const STEPS: [f64; 2] = [150.0, 22.0];
const COLUMNS: usize = 4;

/// Anything in a picture that its colour scale does not explain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    Boundary,
    Level,
    ZeroLevel,
    Reflection,
    Undefined,
    Extreme,
    Umbilic,
    UmbilicRegion,
    /// It stands only in the key, for the colour that a hidden ring or diamond takes.
    Hidden,
}

impl Symbol {
    pub(super) fn paint(self) -> Paint {
        match self {
            Self::Boundary => Paint::Line(INK, 1.0),
            Self::Level => Paint::Line(INK, 0.6),
            Self::ZeroLevel => Paint::Line(INK, 2.0),
            Self::Reflection => Paint::Line([20, 50, 130], 1.6),
            Self::Undefined => Paint::Fill([200, 200, 200]),
            Self::Extreme => Paint::Line([0, 0, 0], 1.5),
            Self::Umbilic => Paint::Line(MAGENTA, 1.5),
            Self::UmbilicRegion => Paint::Line(MAGENTA, 0.9),
            Self::Hidden => Paint::Line(FAINT, 1.2),
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Boundary => "boundary",
            Self::Level => "level curve",
            Self::ZeroLevel => "level 0",
            Self::Reflection => "reflection line",
            Self::Undefined => "no value",
            Self::Extreme => "extreme value",
            Self::Umbilic => "umbilic",
            Self::UmbilicRegion => "region of umbilics",
            Self::Hidden => "hidden mark",
        }
    }

    /// The points of the symbol around a pixel.
    pub(super) fn outline(self, [x, y]: [f64; 2]) -> Vec<[f64; 2]> {
        let polygon = |sides: u8, radius: f64| {
            let angles = (0..=sides).map(|i| TAU * f64::from(i) / f64::from(sides));
            angles.map(|angle| [x + radius * libm::cos(angle), y + radius * libm::sin(angle)]).collect()
        };
        match self {
            Self::Extreme | Self::Hidden => polygon(16, 5.0),
            Self::Umbilic => polygon(4, 10.0),
            Self::Undefined | Self::UmbilicRegion => {
                [[-9.0, -5.0], [9.0, -5.0], [9.0, 5.0], [-9.0, 5.0], [-9.0, -5.0]].map(|[a, b]| [x + a, y + b]).into()
            }
            _ => vec![[x - 10.0, y], [x + 10.0, y]],
        }
    }
}

pub(super) fn draw_key(symbols: &BTreeSet<Symbol>, canvas: &mut Canvas) {
    for (index, symbol) in symbols.iter().enumerate() {
        let [x, y] = [0, 1].map(|k| FIRST[k] + STEPS[k] * [index % COLUMNS, index / COLUMNS][k] as f64);
        canvas.path(symbol.paint(), &symbol.outline([x, y]));
        canvas.text([x + 16.0, y + 4.0], TextAlign::Start, symbol.meaning());
    }
}
