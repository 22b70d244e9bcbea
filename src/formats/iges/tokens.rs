//! Splitting a record in free format into its parameters.

use crate::formats::bytes::parse_integer;
use crate::formats::text::decode;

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
pub(super) struct Tokens<'a> {
    /// After the record's delimiter, this is its comment.
    pub(super) rest: &'a [u8],
    pub(super) has_ended: bool,
    pub(super) delimiters: Delimiters,
    /// Whether the lines are padded to a number of characters, not bytes. The lengths of strings then count those too.
    pub(super) counts_characters: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn is_delimiter(&self, byte: u8) -> bool {
        byte == self.delimiters.parameter || byte == self.delimiters.record
    }

    /// The length of the string, such as `3Ha,b`, with which `text` starts.
    pub(super) fn string_length(&self, text: &[u8]) -> Option<usize> {
        let content = content(text)?;
        let digits = text.len() - content.len() - 1;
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

impl<'a> Iterator for Tokens<'a> {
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

/// The text after the `nH` of a string.
pub(super) fn content(word: &[u8]) -> Option<&[u8]> {
    let digits = word.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (digits > 0 && matches!(word.get(digits), Some(b'H' | b'h'))).then(|| &word[digits + 1..])
}

/// A string as text. Any other parameter gives an empty one.
pub(super) fn string(word: &[u8]) -> String {
    decode(content(word).unwrap_or_default().trim_ascii())
}
