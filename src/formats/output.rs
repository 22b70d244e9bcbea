//! Writing bytes, numbers and notes.

use crate::model::{EntityId, ModelFile};
use crate::{Context, Result};

const NAMES_IN_A_NOTE: usize = 5;

/// A real as both formats write it, with a decimal point and the fewest digits that read back to the same bits.
pub(crate) fn real(value: f64) -> String {
    real_in(value, &mut String::new()).into()
}

/// As `real`, in a buffer that serves for many numbers.
pub(crate) fn real_in(value: f64, text: &mut String) -> &str {
    let mut buffer = zmij::Buffer::new();
    let digits = buffer.format(value);
    let (mantissa, exponent) = digits.split_at(digits.bytes().position(|byte| byte == b'e').unwrap_or(digits.len()));
    text.clear();
    text.push_str(mantissa.strip_suffix(".0").unwrap_or(mantissa));
    if !text.bytes().any(|byte| byte == b'.') {
        text.push('.');
    }
    if let Some(power) = exponent.strip_prefix('e') {
        text.extend(["E", power]);
    }
    text
}

/// Bytes that grow within the memory limit. The first failure is kept for `finish`, so writing needs no checks.
pub(crate) struct Output<'a> {
    bytes: Vec<u8>,
    state: Result<()>,
    cx: &'a Context,
}

impl<'a> Output<'a> {
    pub(crate) fn new(expected: usize, cx: &'a Context) -> Self {
        let mut bytes = Vec::new();
        let state = cx.reserve(&mut bytes, expected);
        Self { bytes, state, cx }
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn put(&mut self, bytes: impl AsRef<[u8]>) {
        let bytes = bytes.as_ref();
        if self.state.is_ok() && self.bytes.capacity() - self.bytes.len() < bytes.len() {
            self.state = self.cx.reserve(&mut self.bytes, bytes.len());
        }
        if self.state.is_ok() {
            self.bytes.extend_from_slice(bytes);
            self.state = self.cx.tick(bytes.len());
        }
    }

    /// Writes `value`, after as many `fill` as bring it to `width`, which is at most 20.
    pub(crate) fn integer(&mut self, mut value: u64, width: usize, fill: u8) {
        let (mut digits, mut start) = ([fill; 20], 20);
        while value > 0 || start == 20 {
            start -= 1;
            (digits[start], value) = (b'0' + (value % 10) as u8, value / 10);
        }
        self.put(&digits[start.min(20 - width)..]);
    }

    /// Returns the first failure so far, for a writer whose work would otherwise go on for long.
    pub(crate) fn check(&self) -> Result<()> {
        self.state.clone()
    }

    pub(crate) fn finish(self) -> Result<Vec<u8>> {
        self.state.map(|()| self.bytes)
    }

    /// As `finish`, without spare capacity, for one of many parts.
    pub(crate) fn finish_part(self) -> Result<Vec<u8>> {
        let mut bytes = self.finish()?;
        bytes.shrink_to_fit();
        Ok(bytes)
    }
}

impl std::io::Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.put(bytes);
        self.check().map(|()| bytes.len()).map_err(std::io::Error::other)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// A resolution in millimetres as a number of `unit`, which is given in millimetres too.
pub(crate) fn in_unit(resolution: f64, unit: f64) -> Result<f64> {
    require!((resolution / unit).is_normal(), "resolution is {resolution:?}, which the file's unit cannot express");
    Ok(resolution / unit)
}

/// A note that names the first of the entities which it concerns and counts the others, if there are any.
pub(crate) fn note(file: &dyn ModelFile, nodes: &[EntityId], text: &str) -> Option<String> {
    let names: Vec<_> = nodes.iter().take(NAMES_IN_A_NOTE).map(|&node| file.name(node)).collect();
    let others =
        if nodes.len() > names.len() { format!(" and {} more", nodes.len() - names.len()) } else { String::new() };
    (!nodes.is_empty()).then(|| format!("{}{others}: {text}", names.join(", ")))
}
