//! Finding the parameters of a global section whose strings may have a wrong length.
//!
//! Such a string may hold delimiters, so its end does not show. But the parameters up to the resolution have known
//! types, in a pattern that a shift breaks.

use super::global::named_unit;
use super::parameters::{Delimiters, Words};
use crate::formats::bytes::parse_real;

/// Whether each of parameters 3 to 19 is a string or a number.
const TYPES: &[u8] = b"ssssnnnnnsnnsnnsn";
/// The place of the unit's flag among them. Its name follows.
const UNIT: usize = 11;
/// The search gives up after it has looked at this many bytes.
const EFFORT: usize = 1 << 22;

/// The text after the `nH` of a string.
pub(super) fn content(word: &[u8]) -> Option<&[u8]> {
    let digits = word.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (digits > 0 && matches!(word.get(digits), Some(b'H' | b'h'))).then(|| &word[digits + 1..])
}

/// The parameters from the third on, if they can be read so that each has its type.
pub(super) fn aligned(words: Words<'_>, delimiters: Delimiters) -> Option<Vec<&[u8]>> {
    let mut search = Search { found: Vec::new(), delimiters, effort: EFFORT };
    let rest = search.extend(words, false)?;
    search.found.extend(rest.take(256));
    Some(search.found)
}

struct Search<'a> {
    found: Vec<&'a [u8]>,
    delimiters: Delimiters,
    effort: usize,
}

impl<'a> Search<'a> {
    /// Returns what follows the parameters of known type.
    fn extend(&mut self, words: Words<'a>, is_repaired: bool) -> Option<Words<'a>> {
        let Some(&kind) = TYPES.get(self.found.len()).filter(|_| !words.has_ended) else {
            return (!is_repaired || self.has_unit()).then_some(words);
        };
        self.effort = self.effort.checked_sub(words.rest.len())?;
        let (text, mut after) = (words.rest.trim_ascii_start(), words.clone());
        if kind == b'n' || content(text).is_none() {
            let word = after.next().filter(|word| word.is_empty() || (kind == b'n' && parse_real(word).is_some()))?;
            return self.with(word, after, is_repaired);
        }
        if words.string_length(text).is_some()
            && let Some(rest) = after.next().and_then(|word| self.with(word, after, is_repaired))
        {
            return Some(rest);
        }
        let Delimiters { parameter, record } = self.delimiters;
        for end in (0..text.len()).filter(|&end| text[end] == parameter || text[end] == record) {
            self.effort = self.effort.checked_sub(text.len())?;
            let mut after = words.clone();
            (after.rest, after.has_ended) = (&text[end + 1..], text[end] == record);
            let rest = self.with(text[..end].trim_ascii_end(), after, is_repaired || self.found.len() <= UNIT + 1);
            // It does not go on through a sound string.
            if rest.is_some() || words.string_length(text[end + 1..].trim_ascii_start()).is_some() {
                return rest;
            }
        }
        None
    }

    /// After a repair up to there, a unit that seems to be left out may as well have been swallowed, so it must be spelt out.
    fn has_unit(&self) -> bool {
        match self.found.get(UNIT..).unwrap_or_default() {
            [flag, [], ..] | [flag] => !flag.is_empty() && flag.iter().all(u8::is_ascii_digit),
            [_, name, ..] => content(name).and_then(named_unit).is_some(),
            [] => false,
        }
    }

    fn with(&mut self, word: &'a [u8], after: Words<'a>, is_repaired: bool) -> Option<Words<'a>> {
        self.found.push(word);
        let rest = self.extend(after, is_repaired);
        if rest.is_none() {
            self.found.pop();
        }
        rest
    }
}
