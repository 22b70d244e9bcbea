//! Words, lines and numbers in the bytes of a STEP, IGES or DXF file.

use std::sync::OnceLock;

/// The longest file, in bytes, so that a position in it fits into 32 bits.
pub(crate) const MAX_FILE_SIZE: usize = u32::MAX as usize;
/// The work of scanning one byte, for `Context::tick`.
pub(crate) const WORK_PER_BYTE: usize = 4;

/// Where `word` first stands in `bytes`, in any case.
pub(crate) fn find(bytes: &[u8], word: &[u8]) -> Option<usize> {
    bytes.windows(word.len()).position(|letters| letters.eq_ignore_ascii_case(word))
}

/// The line of the byte at `position`, counted from 1.
pub(crate) fn line_at(bytes: &[u8], position: usize) -> usize {
    let ends_line = |i: &usize| bytes[*i] == b'\n' || (bytes[*i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'));
    1 + (0..position.min(bytes.len())).filter(ends_line).count()
}

/// The line numbers of one file. It is counted through once, so that many faults cost no more than one.
#[derive(Default)]
pub(crate) struct Lines(OnceLock<Vec<usize>>);

impl Lines {
    /// The table has the line of every so many bytes, which keeps it far smaller than the file.
    const STRIDE: usize = 1024;

    /// As `line_at`. The bytes must be the same in every call.
    pub(crate) fn at(&self, bytes: &[u8], position: usize) -> usize {
        let breaks = |block: usize, length: usize| line_at(&bytes[block * Self::STRIDE..], length) - 1;
        let firsts = self.0.get_or_init(|| {
            let advance = |line: &mut usize, block| Some(std::mem::replace(line, *line + breaks(block, Self::STRIDE)));
            (0..=bytes.len() / Self::STRIDE).scan(1, advance).collect()
        });
        let position = position.min(bytes.len());
        firsts[position / Self::STRIDE] + breaks(position / Self::STRIDE, position % Self::STRIDE)
    }
}

pub(crate) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The line break with which `bytes` start, if they do.
pub(crate) fn leading_break(bytes: &[u8]) -> &[u8] {
    match bytes {
        [b'\r', b'\n', ..] => &bytes[..2],
        [b'\r' | b'\n', ..] => &bytes[..1],
        _ => &[],
    }
}

/// The length of the byte order mark with which `bytes` start, or 0.
pub(crate) fn mark_length(bytes: &[u8]) -> usize {
    if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 }
}

/// A finite real, whose exponent may start with D as in Fortran, and which line breaks may interrupt.
pub(crate) fn parse_real(word: &[u8]) -> Option<f64> {
    let parse = |word: &[u8]| fast_float2::parse::<f64, _>(word).ok();
    let cleaned = || {
        let (mut letters, mut length) = ([0; 128], 0);
        for &byte in word.iter().filter(|byte| !is_line_break(**byte)) {
            *letters.get_mut(length)? = if matches!(byte, b'D' | b'd') { b'E' } else { byte };
            length += 1;
        }
        parse(&letters[..length])
    };
    parse(word).or_else(cleaned).filter(|value| value.is_finite())
}

/// A whole number, which some exporters write as a real.
pub(crate) fn parse_integer(word: &[u8]) -> Option<i64> {
    let whole = || parse_real(word).filter(|value| value.abs() < 1e15 && *value == *value as i64 as f64);
    std::str::from_utf8(word).ok()?.parse().ok().or_else(|| whole().map(|value| value as i64))
}
