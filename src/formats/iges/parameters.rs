//! Parameters in free format.

use super::IgesFile;
use super::layout::{FIELD_WIDTH, PARAMETER_WIDTH};
use crate::formats::bytes::{WORK_PER_BYTE, parse_integer, parse_real};
use crate::formats::text::quote;
use crate::geometry::affine::Point;
use crate::kernel::Context;
use crate::model::{File, Node};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Delimiters {
    pub(super) parameter: u8,
    pub(super) record: u8,
}

impl Delimiters {
    pub(super) const DEFAULT: Self = Self { parameter: b',', record: b';' };
}

/// The parameters of a record, without the blanks around them.
#[derive(Clone)]
pub(super) struct Words<'a> {
    /// After the record's delimiter, this is its comment.
    pub(super) rest: &'a [u8],
    pub(super) has_ended: bool,
    delimiters: Delimiters,
    /// Whether the lines are padded to a number of characters, not bytes. The lengths of strings then count those too.
    counts_characters: bool,
}

impl<'a> Words<'a> {
    pub(super) fn new(text: &'a [u8], delimiters: Delimiters, counts_characters: bool) -> Self {
        Self { rest: text, has_ended: false, delimiters, counts_characters }
    }

    fn is_delimiter(&self, byte: u8) -> bool {
        byte == self.delimiters.parameter || byte == self.delimiters.record
    }

    /// The length of the string, such as `3Ha,b`, with which `text` starts.
    pub(super) fn string_length(&self, text: &[u8]) -> Option<usize> {
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let content = text[digits..].strip_prefix(b"H").or(text[digits..].strip_prefix(b"h"))?;
        let count = usize::try_from(parse_integer(&text[..digits])?).ok().filter(|&count| count <= content.len())?;
        let starts_character = |i: &usize| content.get(*i).is_none_or(|byte| !(0x80..0xc0).contains(byte));
        let mut lengths = [Some(count), (0..=content.len()).filter(starts_character).nth(count)];
        if self.counts_characters {
            lengths.reverse();
        }
        let fits =
            |&length: &usize| content[length..].trim_ascii_start().first().is_some_and(|&b| self.is_delimiter(b));
        // A string whose length is wrong, as after a change by hand, ends at the next delimiter.
        lengths.into_iter().flatten().find(fits).map(|length| digits + 1 + length)
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        if self.has_ended {
            return None;
        }
        let text = self.rest.trim_ascii_start();
        let mut string = 0;
        let mut end = text.iter().position(|&byte| self.is_delimiter(byte) || byte | 0x20 == b'h')?;
        if !self.is_delimiter(text[end]) {
            string = self.string_length(text).unwrap_or(0);
            end = string + text[string..].iter().position(|&byte| self.is_delimiter(byte))?;
        }
        (self.rest, self.has_ended) = (&text[end + 1..], text[end] == self.delimiters.record);
        Some(if string > 0 { &text[..string] } else { text[..end].trim_ascii_end() })
    }
}

/// The lines of an entity's parameters, joined.
pub(super) struct Parameters<'a> {
    file: &'a IgesFile<'a>,
    node: Node,
    text: Vec<u8>,
}

impl IgesFile<'_> {
    pub(super) fn parameters(&self, node: Node, cx: &Context) -> Result<Parameters<'_>> {
        let (lines, mut text) = (self.entries[node].lines(), Vec::new());
        cx.reserve(&mut text, self.layout.start(lines.end) - self.layout.start(lines.start))?;
        for data in lines.map(|line| self.layout.data(line)) {
            cx.tick(WORK_PER_BYTE * data.len())?;
            text.extend_from_slice(&data[..data.len() - FIELD_WIDTH]);
        }
        Ok(Parameters { file: self, node, text })
    }
}

impl Parameters<'_> {
    /// A reader that stands after the entity's type.
    pub(super) fn reader(&self) -> Result<Reader<'_>> {
        let (file, node, entry) = (self.file, self.node, &self.file.entries[self.node]);
        let is_wide = self.text.len() > PARAMETER_WIDTH * entry.lines().len();
        let mut reader =
            Reader { file, node, words: Words::new(&self.text, file.global.delimiters, is_wide), index: 0 };
        let first = reader.words.next().unwrap_or_default();
        if parse_integer(first) != Some(entry.kind.into()) {
            return Err(reader.fault(&format!(
                "it has type {}, but its parameters start with {}",
                entry.kind,
                quote(first)
            )));
        }
        Ok(reader)
    }
}

/// Takes an entity's parameters one by one. An empty one is zero.
pub(super) struct Reader<'a> {
    file: &'a IgesFile<'a>,
    pub(super) node: Node,
    pub(super) words: Words<'a>,
    /// The number of the last parameter taken.
    index: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn fault(&self, message: &str) -> Error {
        self.file.fault(self.node, message)
    }

    #[cold]
    fn early_end(&self) -> Error {
        let cause = if self.words.has_ended { "its parameters end" } else { "its lines end without a delimiter" };
        self.fault(&format!("{cause} after parameter {}, but its type and its counts call for more", self.index))
    }

    #[cold]
    fn mismatch(&self, word: &[u8], wanted: &str) -> Error {
        self.fault(&format!("parameter {} is {}, but must be {wanted}", self.index, quote(word)))
    }

    #[inline]
    fn take<T: Default>(&mut self, wanted: &str, parse: impl FnOnce(&[u8]) -> Option<T>) -> Result<T> {
        let word = self.words.next().ok_or_else(|| self.early_end())?;
        self.index += 1;
        let value = if word.is_empty() { Some(T::default()) } else { parse(word) };
        value.ok_or_else(|| self.mismatch(word, wanted))
    }

    pub(super) fn skip(&mut self, count: usize) -> Result<&mut Self> {
        (0..count).try_for_each(|_| self.take("", |_| Some(())))?;
        Ok(self)
    }

    pub(super) fn real(&mut self) -> Result<f64> {
        self.take("a finite number", parse_real)
    }

    /// A real that the record may leave empty or out.
    pub(super) fn real_or(&mut self, default: f64) -> Result<f64> {
        Ok(if self.words.has_ended { None } else { self.take("a finite number", |word| parse_real(word).map(Some))? }
            .unwrap_or(default))
    }

    pub(super) fn point(&mut self) -> Result<Point> {
        Ok([self.real()?, self.real()?, self.real()?])
    }

    pub(super) fn reals(&mut self, count: usize, cx: &Context) -> Result<Vec<f64>> {
        if count > self.words.rest.len() {
            return Err(self.fault(&format!("its counts call for {count} numbers, which its lines cannot hold")));
        }
        let mut values = cx.with_capacity(count)?;
        for _ in 0..count {
            cx.tick(100)?;
            values.push(self.real()?);
        }
        Ok(values)
    }

    pub(super) fn integer(&mut self) -> Result<i64> {
        self.take("a whole number", parse_integer)
    }

    pub(super) fn count(&mut self) -> Result<usize> {
        self.take("a count", |word| u32::try_from(parse_integer(word)?).ok()).map(|count| count as usize)
    }

    pub(super) fn resolve(&self, pointer: i64) -> Result<Node> {
        let message = || format!("parameter {} refers to D{pointer}, which is not in the file", self.index);
        self.file.layout.target(pointer).ok_or_else(|| self.fault(&message()))
    }

    /// A pointer, which may be null.
    pub(super) fn pointer(&mut self) -> Result<Option<Node>> {
        let pointer = self.integer()?;
        (pointer != 0).then(|| self.resolve(pointer.saturating_abs())).transpose()
    }

    /// The parameters that are left, and the comment after them.
    pub(super) fn remainder(&mut self) -> Result<(impl Iterator<Item = &'a [u8]> + Clone + use<'a>, &'a [u8])> {
        let left = self.words.clone();
        self.index += self.words.by_ref().count();
        if !self.words.has_ended {
            return Err(self.fault("its lines end before the record's delimiter, so the directory counts too few"));
        }
        Ok((left, self.words.rest.trim_ascii()))
    }
}
