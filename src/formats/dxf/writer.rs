//! Writing groups in the form and the style of a drawing.

use super::groups::{ESCAPE, Encoding, Storage};
use super::spline::{KNOT, Layout, POINT};
use crate::formats::output::Output;
use crate::geometry::spline::Spline;

/// AutoCAD aligns codes to the right of so many columns.
const CODE_WIDTH: usize = 3;

pub(super) struct GroupWriter<'a> {
    pub(super) output: Output<'a>,
    encoding: Encoding,
    line_break: &'static str,
    code_width: usize,
}

impl<'a> GroupWriter<'a> {
    /// Writes text as AutoCAD does, but with plain line feeds.
    pub(super) fn text(output: Output<'a>) -> Self {
        Self { output, encoding: Encoding::Text { line_end: b'\n' }, line_break: "\n", code_width: CODE_WIDTH }
    }

    pub(super) fn new(output: Output<'a>, encoding: Encoding) -> Self {
        Self { encoding, ..Self::text(output) }
    }

    /// From now on, pads codes and breaks lines as the bytes of a `group` do, whose code has two digits.
    pub(super) fn imitate(&mut self, group: &[u8]) {
        self.code_width = if group.starts_with(b" ") { CODE_WIDTH } else { 0 };
        self.line_break = ["\r\n", "\r"].into_iter().find(|end| group.ends_with(end.as_bytes())).unwrap_or("\n");
    }

    fn put(&mut self, code: u16, text: &str, binary: &[u8]) {
        let [low, high] = code.to_le_bytes();
        match self.encoding {
            Encoding::Text { .. } => {
                self.output.integer(code.into(), self.code_width, b' ');
                return [self.line_break, text, self.line_break].into_iter().for_each(|part| self.output.put(part));
            }
            Encoding::Binary { is_wide: true } => self.output.put([low, high]),
            Encoding::Binary { .. } if code < ESCAPE.into() => self.output.put([low]),
            Encoding::Binary { .. } => self.output.put([ESCAPE, low, high]),
        }
        self.output.put(binary);
    }

    /// The text must hold no line break.
    pub(super) fn string(&mut self, code: u16, text: &str) {
        self.put(code, text, &[text.as_bytes(), &[0]].concat());
    }

    /// The digits are the fewest that read back to the same bits, so a bound holds for the numbers as they are printed.
    pub(super) fn real(&mut self, code: u16, value: f64) {
        self.put(code, zmij::Buffer::new().format(value), &value.to_le_bytes());
    }

    /// The value must not be above `largest`.
    pub(super) fn whole(&mut self, code: u16, value: usize) {
        self.put(code, &value.to_string(), &(value as u64).to_le_bytes()[..integer_size(code)]);
    }

    /// The largest whole number that a group can hold.
    pub(super) fn largest(&self, code: u16) -> u64 {
        match self.encoding {
            Encoding::Text { .. } => u64::MAX,
            Encoding::Binary { .. } => (1 << (8 * integer_size(code) - 1)) - 1,
        }
    }

    /// The knots of a curve in space, and then each control point with its weight.
    pub(super) fn curve(&mut self, curve: &Spline, layout: &Layout) {
        curve.knots[0].values.iter().for_each(|&knot| self.real(KNOT, knot));
        for (index, point) in curve.points().chunks_exact(curve.dimension()).enumerate() {
            POINT[..layout.dimension].iter().zip(point).for_each(|(&code, &coordinate)| self.real(code, coordinate));
            curve.weights().into_iter().for_each(|weights| self.real(layout.weight, weights[index]));
        }
    }
}

fn integer_size(code: u16) -> usize {
    if let Some(Storage::Integer(size)) = Storage::of(code) { size } else { size_of::<u64>() }
}
