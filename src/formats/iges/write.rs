//! Writing parameters, and new files.

use super::kind;
use super::layout::{DATA_WIDTH, FIELD_WIDTH, PARAMETER_WIDTH};
use super::spline::Flags;
use super::statements::measure;
use super::tokens::Delimiters;
use crate::formats::output::{Output, real_in};
use crate::geometry::spline::Spline;
use crate::kernel::rounding;
use crate::{Context, Result};

/// A sequence number has seven digits.
const MOST_LINES: usize = 9_999_999;

pub(super) fn check_line_count(count: usize) -> Result<()> {
    if count > MOST_LINES {
        fail!(LimitExceeded, "a section would have {count} lines, but IGES can number only {MOST_LINES}");
    }
    Ok(())
}

/// Packs a record into lines of `width` bytes, which lack their last columns and their line breaks.
pub(super) struct Packer<'a> {
    output: Output<'a>,
    width: usize,
    delimiters: Delimiters,
    has_started: bool,
}

impl<'a> Packer<'a> {
    pub(super) fn new(width: usize, delimiters: Delimiters, cx: &'a Context) -> Self {
        Self { output: Output::new(0, cx), width, delimiters, has_started: false }
    }

    fn fill_line(&mut self) {
        self.output.put(&[b' '; DATA_WIDTH][..self.output.len().next_multiple_of(self.width) - self.output.len()]);
    }

    /// A word stays on one line with its delimiter. Only a string can be too long for that, and may run on.
    pub(super) fn word(&mut self, word: impl AsRef<[u8]>) {
        let word = word.as_ref();
        if std::mem::replace(&mut self.has_started, true) {
            self.output.put([self.delimiters.parameter]);
        }
        if self.output.len() % self.width + word.len() >= self.width {
            self.fill_line();
        }
        self.output.put(word);
    }

    pub(super) fn reals<'v>(&mut self, values: impl IntoIterator<Item = &'v f64>) {
        let mut digits = String::new();
        values.into_iter().for_each(|&value| self.word(real_in(value, &mut digits)));
    }

    /// Writes an entity 126 or 128 up to its last control point.
    pub(super) fn spline(&mut self, spline: &Spline, flags: Flags) {
        let (knots, [rows, columns]) = (spline.knots(), spline.counts());
        let (Flags { planar, closed, periodic }, polynomial) = (flags, !spline.net.has_uneven_weights());
        let flags = match knots.len() {
            1 => vec![planar, closed[0], polynomial, periodic[0]],
            _ => vec![closed[0], closed[1], polynomial, periodic[0], periodic[1]],
        };
        let sizes = knots.iter().map(|knots| knots.count() - 1).chain(knots.iter().map(|knots| knots.degree()));
        let integers = [kind_of(spline) as usize].into_iter().chain(sizes).chain(flags.into_iter().map(usize::from));
        integers.for_each(|integer| self.word(integer.to_string()));
        knots.iter().for_each(|knots| self.reals(knots.values()));
        // The file has u running fastest.
        let order = (0..columns).flat_map(|j| (0..rows).map(move |i| i * columns + j));
        match spline.weights().filter(|_| !polynomial) {
            Some(weights) => self.reals(order.clone().map(|index| &weights[index])),
            None => order.clone().for_each(|_| self.word("1.")),
        }
        self.reals(order.flat_map(|index| spline.net.point(index)));
    }

    /// Writes a spline with the flags that it has, its whole domain as the range, and a curve's normal.
    pub(super) fn whole_spline(&mut self, spline: &Spline, cx: &Context) -> Result<()> {
        let (flags, normal) = measure(spline, cx)?;
        self.spline(spline, flags);
        spline.knots().iter().for_each(|knots| self.reals(&knots.domain()));
        if spline.knots().len() == 1 {
            // The fields must exist even if the curve is not plane.
            self.reals(&normal.unwrap_or([0.0, 0.0, 1.0]));
        }
        Ok(())
    }

    pub(super) fn finish(mut self, comment: &[u8]) -> Result<Vec<u8>> {
        self.output.put([self.delimiters.record]);
        self.output.put(comment);
        self.fill_line();
        self.output.finish_part()
    }
}

pub(super) fn kind_of(spline: &Spline) -> u32 {
    if spline.knots().len() == 1 { kind::CURVE } else { kind::SURFACE }
}

/// How a file writes the ends of its lines.
#[derive(Clone, Copy)]
pub(super) struct LineStyle<'a> {
    /// What stands before the digits of a sequence number: blanks or zeros.
    pub(super) fill: u8,
    pub(super) line_break: &'a [u8],
}

impl LineStyle<'_> {
    /// Completes the lines of a record that follows `before` lines of its section. A parameter line names its `owner`.
    pub(super) fn lines(self, output: &mut Output, packed: &[u8], letter: u8, owner: Option<u64>, before: usize) {
        let width = if owner.is_some() { PARAMETER_WIDTH } else { DATA_WIDTH };
        for (number, data) in (before as u64 + 1..).zip(packed.chunks_exact(width)) {
            output.put(data);
            if let Some(owner) = owner {
                output.put(" ");
                output.integer(owner, FIELD_WIDTH - 1, self.fill);
            }
            output.put([letter]);
            output.integer(number, FIELD_WIDTH - 1, self.fill);
            output.put(self.line_break);
        }
    }
}

/// One entity for each of the named splines, which have three dimensions, and a property with its name.
pub(crate) fn write<'a>(
    splines: impl Iterator<Item = Result<(&'a str, Spline)>>,
    resolution: f64,
    cx: &Context,
) -> Result<Vec<u8>> {
    let (mut directory, mut records, mut lines, mut size) = (Output::new(0, cx), Vec::new(), 0, 0.0_f64);
    for item in splines {
        let (name, spline) = item?;
        let name: String = name.chars().map(|letter| if matches!(letter, ' '..='~') { letter } else { '_' }).collect();
        let [mut geometry, mut property] = [(); 2].map(|()| Packer::new(PARAMETER_WIDTH, Delimiters::DEFAULT, cx));
        geometry.whole_spline(&spline, cx)?;
        [0, 1, 2 * records.len() + 3].iter().for_each(|integer| geometry.word(integer.to_string()));
        ["406", "1", &string(&name)].iter().for_each(|word| property.word(word));
        for (packer, kind, form, status) in
            [(geometry, kind_of(&spline), 0, "00000000"), (property, 406, 15, "00010300")]
        {
            let packed = packer.finish(&[])?;
            let (first, count, zero, blank) = (lines + 1, packed.len() / PARAMETER_WIDTH, "       0", "");
            directory.put(format!("{kind:8}{first:8}{}{status}", zero.repeat(6)));
            directory.put(format!("{kind:8}{zero}{zero}{count:8}{form:8}{blank:16}{name:>8.8}{zero}"));
            lines += count;
            check_line_count(lines.max(2 * records.len() + 2))?;
            cx.push(&mut records, packed)?;
        }
        size = size.max(rounding::largest(spline.points()));
    }
    let (style, global) = (LineStyle { fill: b' ', line_break: b"\n" }, global_section(resolution, size, cx)?);
    let mut output = Output::new(81 * (lines + 2 * records.len() + 8), cx);
    style.lines(&mut output, format!("{:DATA_WIDTH$}", "Curves and surfaces").as_bytes(), b'S', None, 0);
    style.lines(&mut output, &global, b'G', None, 0);
    style.lines(&mut output, &directory.finish()?, b'D', None, 0);
    let counts = format!("S{:7}G{:7}D{:7}P{lines:7}", 1, global.len() / DATA_WIDTH, 2 * records.len());
    let mut before = 0;
    for (owner, packed) in (1..).step_by(2).zip(records) {
        style.lines(&mut output, &packed, b'P', Some(owner), before);
        before += packed.len() / PARAMETER_WIDTH;
    }
    style.lines(&mut output, format!("{counts:DATA_WIDTH$}").as_bytes(), b'T', None, 0);
    output.finish()
}

fn string(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{}H{text}", text.len()) }
}

/// The section of a file in millimetres whose coordinates reach `size`.
fn global_section(resolution: f64, size: f64, cx: &Context) -> Result<Vec<u8>> {
    let mut packer = Packer::new(DATA_WIDTH, Delimiters::DEFAULT, cx);
    // The file's date is required, and a fixed one keeps the output reproducible. That of the model is left out.
    let date = "15H19700101.000000";
    [",", ";", "geometry", "geometry.igs", "bezkit", "bezkit"].iter().for_each(|text| packer.word(string(text)));
    ["32", "38", "6", "308", "15", "", "1.", "2", "2HMM", "1", "1.", date].iter().for_each(|word| packer.word(word));
    packer.reals(&[resolution, size]);
    ["", "", "11", "0", ""].iter().for_each(|word| packer.word(word));
    packer.finish(&[])
}
