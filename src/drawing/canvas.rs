//! Paths and text in the pixels of one panel.

use std::fmt::{self, Write};

use super::names::in_xml;

pub(super) const WIDTH: f64 = 640.0;
pub(super) const HEIGHT: f64 = 570.0;
/// Text keeps this far from the sides of its panel.
const MARGIN: f64 = 4.0;
pub(super) const FONT_SIZE: f64 = 12.0;
/// The size of a title, and the least to which it shrinks. Beyond that, its middle is left out.
const TITLE_SIZES: [f64; 2] = [14.0, 10.0];

pub(super) type Colour = [u8; 3];
pub(super) const INK: Colour = [32, 32, 32];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Paint {
    Fill(Colour),
    /// A line of this colour and width.
    Line(Colour, f64),
}

#[derive(Clone, Copy)]
pub(super) enum TextAlign {
    Start,
    Middle,
    End,
}

/// The paths in the order of painting, and the text on top. Consecutive paths of one paint share an SVG element.
#[derive(Clone, Debug, Default)]
pub(super) struct Canvas {
    paths: Vec<(Paint, String)>,
    labels: String,
}

/// A generous width of some text in a sans-serif font of size 1. The viewer chooses the font, so it cannot be measured.
fn width(text: &str) -> f64 {
    let of = |letter: char| match letter {
        'm' | 'w' | 'M' | 'W' => 1.0,
        'A'..='Z' => 0.8,
        'a'..='z' | '0'..='9' | '_' => 0.64,
        ' ' | '.' | ',' | ':' | '-' | '(' | ')' => 0.4,
        _ => 1.1,
    };
    text.chars().fold(0.0, |sum, letter| sum + of(letter))
}

/// The text without as much of its middle as is beyond the width of `room`.
fn shortened(text: &str, room: f64) -> String {
    if width(text) <= room {
        return text.to_owned();
    }
    let fitting = |letters: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let mut left = 0.5 * (room - width("…"));
        let fits = |letter: &char| {
            left -= width(letter.encode_utf8(&mut [0; 4]));
            left >= 0.0
        };
        letters.take_while(fits).collect()
    };
    let (start, end) = (fitting(&mut text.chars()), fitting(&mut text.chars().rev()));
    start.into_iter().chain(['…']).chain(end.into_iter().rev()).collect()
}

// Writing to a string cannot fail.
impl Canvas {
    pub(super) fn path(&mut self, paint: Paint, points: &[[f64; 2]]) {
        if !points.as_flattened().iter().all(|x| x.is_finite()) {
            return;
        }
        let mut points: Vec<_> = points.iter().map(|point| point.map(|x| libm::round(10.0 * x) / 10.0)).collect();
        // Within one element, fills of opposite winding cancel where they overlap, and leave a hole.
        if let Paint::Fill(_) = paint {
            let turn = |i: usize| {
                let [a, b, c] = [points[0], points[i - 1], points[i]];
                (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
            };
            match [-1.0, 1.0].map(|sign| (2..points.len()).any(|i| sign * turn(i) > 0.0)) {
                // A facet on the silhouette may be twisted, and wind both ways. It is painted as separate triangles.
                [true, true] => {
                    return (2..points.len()).for_each(|i| self.path(paint, &[points[0], points[i - 1], points[i]]));
                }
                [true, false] => points.reverse(),
                [false, _] => {}
            }
        }
        if self.paths.last().is_none_or(|last| last.0 != paint) {
            self.paths.push((paint, String::new()));
        }
        let Some((_, data)) = self.paths.last_mut() else { return };
        for (index, [x, y]) in points.iter().enumerate() {
            let _ = write!(data, "{}{x} {y}", if index == 0 { "M" } else { " " });
        }
        if let Paint::Fill(_) = paint {
            data.push('z');
        }
    }

    /// Writes some text, in a smaller size if it would leave the panel otherwise.
    pub(super) fn text(&mut self, at: [f64; 2], align: TextAlign, text: &str) {
        self.sized_text(at, align, text, FONT_SIZE);
    }

    pub(super) fn title(&mut self, text: &str) {
        let at = [20.0, 22.0];
        let text = shortened(text, (WIDTH - MARGIN - at[0]) / TITLE_SIZES[1]);
        self.sized_text(at, TextAlign::Start, &text, TITLE_SIZES[0]);
    }

    fn sized_text(&mut self, [x, y]: [f64; 2], align: TextAlign, text: &str, size: f64) {
        let [before, after] = [x - MARGIN, WIDTH - MARGIN - x];
        let (anchor, room) = [("start", after), ("middle", 2.0 * before.min(after)), ("end", before)][align as usize];
        let size = size.min((10.0 * room / width(text)).floor() / 10.0);
        let (font, text) =
            (if size == FONT_SIZE { String::new() } else { format!(r#" font-size="{size}""#) }, in_xml(text));
        let _ = writeln!(self.labels, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{font}>{text}</text>"#);
    }
}

impl fmt::Display for Canvas {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (paint, data) in &self.paths {
            let (Paint::Fill([r, g, b]) | Paint::Line([r, g, b], _)) = paint;
            let colour = format!("#{r:02x}{g:02x}{b:02x}");
            match paint {
                // An outline of the same colour closes the seams between facets.
                Paint::Fill(_) => writeln!(out, r#"<path fill="{colour}" stroke="{colour}" d="{data}"/>"#)?,
                Paint::Line(_, width) => {
                    writeln!(out, r#"<path fill="none" stroke="{colour}" stroke-width="{width}" d="{data}"/>"#)?;
                }
            }
        }
        out.write_str(&self.labels)
    }
}

/// Maps a box of the plane, with y upwards, into a box of pixels.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    middles: [[f64; 2]; 2],
    pub(super) zoom: [f64; 2],
}

impl Viewport {
    pub(super) fn stretched(from: [[f64; 2]; 2], to: [[f64; 2]; 2]) -> Self {
        let zoom = [0, 1].map(|k| ((to[k][1] - to[k][0]) / (from[k][1] - from[k][0])).min(f64::MAX));
        Self { middles: [from, to].map(|sides| sides.map(|[start, end]| 0.5 * (start + end))), zoom }
    }

    /// As `stretched`, but with the same zoom in x and y.
    pub(super) fn fitted(from: [[f64; 2]; 2], to: [[f64; 2]; 2]) -> Self {
        let Self { middles, zoom } = Self::stretched(from, to);
        Self { middles, zoom: [zoom[0].min(zoom[1]); 2] }
    }

    pub(super) fn pixel(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [from, to] = self.middles;
        [to[0] + (x - from[0]) * self.zoom[0], to[1] - (y - from[1]) * self.zoom[1]]
    }
}
