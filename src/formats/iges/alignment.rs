//! Finding the parameters of a global section whose strings may have a wrong length.
//!
//! Such a string may hold delimiters, so its end does not show. But the parameters up to the resolution have known
//! types, in a pattern that a shift breaks.

use super::tokens::{Tokens, content};
use crate::formats::bytes::parse_real;

/// Whether each of parameters 3 to 19 is a string or a number.
const TYPES: &[u8] = b"ssssnnnnnsnnsnnsn";
/// The place of the unit's flag among them. Its name follows.
const UNIT: usize = 11;
/// The search gives up after it has looked at this many bytes.
const EFFORT: usize = 1 << 22;

/// The parameters from the third on, if they can be read so that each has its type. `is_unit` tells the names of units.
pub(super) fn aligned(words: Tokens<'_>, is_unit: fn(&[u8]) -> bool) -> Option<Vec<&[u8]>> {
    let mut search = Aligner { found: Vec::new(), is_unit, effort: EFFORT };
    let rest = search.extend(words, false)?;
    search.found.extend(rest.take(256));
    Some(search.found)
}

struct Aligner<'a> {
    found: Vec<&'a [u8]>,
    is_unit: fn(&[u8]) -> bool,
    effort: usize,
}

impl<'a> Aligner<'a> {
    /// Tries each way to read the next parameter, and returns what follows those of known type if one succeeds.
    fn extend(&mut self, words: Tokens<'a>, is_repaired: bool) -> Option<Tokens<'a>> {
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
        for end in (0..text.len()).filter(|&end| words.is_delimiter(text[end])) {
            self.effort = self.effort.checked_sub(text.len())?;
            let mut after = words.clone();
            (after.rest, after.has_ended) = (&text[end + 1..], text[end] == words.delimiters.record);
            let rest = self.with(text[..end].trim_ascii_end(), after, is_repaired || self.found.len() <= UNIT + 1);
            // A string of the wrong length is not taken to swallow a sound one that follows it.
            if rest.is_some() || words.string_length(text[end + 1..].trim_ascii_start()).is_some() {
                return rest;
            }
        }
        None
    }

    /// Whether the unit is spelt out. After a repair, one that seems to be left out may instead have been swallowed.
    fn has_unit(&self) -> bool {
        match self.found.get(UNIT..).unwrap_or_default() {
            [flag, [], ..] | [flag] => !flag.is_empty() && flag.iter().all(u8::is_ascii_digit),
            [_, name, ..] => content(name).is_some_and(self.is_unit),
            [] => false,
        }
    }

    fn with(&mut self, word: &'a [u8], after: Tokens<'a>, is_repaired: bool) -> Option<Tokens<'a>> {
        self.found.push(word);
        let rest = self.extend(after, is_repaired);
        if rest.is_none() {
            self.found.pop();
        }
        rest
    }
}
