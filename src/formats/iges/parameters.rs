//! Reading an entity's parameters as numbers and pointers.

use super::file::IgesFile;
use super::layout::{FIELD_WIDTH, PARAMETER_WIDTH};
use super::tokens::Tokens;
use crate::formats::bytes::{WORK_PER_BYTE, parse_integer, parse_real};
use crate::formats::text::quote;
use crate::geometry::affine::Point;
use crate::model::{EntityId, ModelFile};
use crate::{Context, Error, Result};

/// The lines of an entity's parameters, joined.
pub(super) struct ParameterText<'a> {
    file: &'a IgesFile<'a>,
    node: EntityId,
    text: Vec<u8>,
}

impl IgesFile<'_> {
    pub(super) fn parameters(&self, node: EntityId, cx: &Context) -> Result<ParameterText<'_>> {
        let lines = self.entries[node].lines();
        let mut text = cx.with_capacity(self.layout.start(lines.end) - self.layout.start(lines.start))?;
        for data in lines.map(|line| self.layout.data(line)) {
            cx.tick(WORK_PER_BYTE * data.len())?;
            text.extend_from_slice(&data[..data.len() - FIELD_WIDTH]);
        }
        Ok(ParameterText { file: self, node, text })
    }
}

impl ParameterText<'_> {
    /// A reader that stands after the entity's type.
    pub(super) fn reader(&self) -> Result<Reader<'_>> {
        let (file, node, entry) = (self.file, self.node, &self.file.entries[self.node]);
        let counts_characters = self.text.len() > PARAMETER_WIDTH * entry.lines().len();
        let words =
            Tokens { rest: &self.text, has_ended: false, delimiters: file.global.delimiters, counts_characters };
        let mut reader = Reader { file, node, words, index: 0 };
        let first = reader.words.next().unwrap_or_default();
        if parse_integer(first) != Some(entry.kind.into()) {
            let (kind, first) = (entry.kind, quote(first));
            return Err(reader.fault(&format!("it has type {kind}, but its parameters start with {first}")));
        }
        Ok(reader)
    }
}

/// Takes an entity's parameters one by one. An empty one is zero.
pub(super) struct Reader<'a> {
    file: &'a IgesFile<'a>,
    pub(super) node: EntityId,
    pub(super) words: Tokens<'a>,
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

    /// The `N` numbers that follow after `skipped` more parameters, if they can be read. None are taken.
    pub(super) fn peek<const N: usize>(&self, skipped: usize) -> Option<[f64; N]> {
        let (mut words, mut numbers) = (self.words.clone().skip(skipped), [0.0; N]);
        for number in &mut numbers {
            *number = words.next().and_then(|word| if word.is_empty() { Some(0.0) } else { parse_real(word) })?;
        }
        Some(numbers)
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

    /// A flag or an index, which some exporters write as a real. Anything but a number counts as zero.
    pub(super) fn code(&mut self) -> Result<usize> {
        self.take("", |word| Some(parse_real(word).unwrap_or(0.0) as usize))
    }

    pub(super) fn count(&mut self) -> Result<usize> {
        self.take("a count", |word| u32::try_from(parse_integer(word)?).ok()).map(|count| count as usize)
    }

    pub(super) fn resolve(&self, pointer: i64) -> Result<EntityId> {
        let message = || format!("parameter {} refers to D{pointer}, which is not in the file", self.index);
        self.file.layout.target(pointer).ok_or_else(|| self.fault(&message()))
    }

    /// A pointer, which may be null.
    pub(super) fn pointer(&mut self) -> Result<Option<EntityId>> {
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
