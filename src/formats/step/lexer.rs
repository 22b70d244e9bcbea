//! The tokens of a STEP file.

use std::borrow::Cow;

use crate::formats::bytes::is_line_break;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A keyword, number, reference, enumeration, `$` or `*`. A line break may lie anywhere inside.
    Word,
    /// A string, a binary value or a resource, with its quotes.
    Quoted,
    Open,
    Close,
    Comma,
    Semicolon,
    Equals,
    /// A character that starts no token.
    Stray,
    /// The end of the file, also within a string or a comment.
    End,
}

const IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric()
            || matches!(byte, b'_' | b'+' | b'-' | b'.' | b'#' | b'@' | b'!' | b'$' | b'*' | b'&');
        byte += 1;
    }
    table
};

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    bytes: &'a [u8],
    /// Where the last token starts and ends.
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(bytes: &'a [u8], position: usize) -> Self {
        Self { bytes, start: position, end: position }
    }

    pub(super) fn text(&self) -> &'a [u8] {
        &self.bytes[self.start..self.end]
    }

    /// It is inlined because some loops pass over every token of a file.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Token {
        loop {
            self.start = self.end;
            let Some(&byte) = self.bytes.get(self.start) else { return Token::End };
            self.end += 1;
            return match byte {
                _ if IN_WORD[usize::from(byte)] => self.word(),
                b',' => Token::Comma,
                b'(' => Token::Open,
                b')' => Token::Close,
                b';' => Token::Semicolon,
                b'=' => Token::Equals,
                b' ' | b'\t'..=b'\r' => continue,
                b'\'' => self.string(),
                b'"' => self.skip_past(b'"'),
                b'<' => self.skip_past(b'>'),
                b'/' if self.opens_comment(self.start) => {
                    let Some(end) = self.comment_end() else { return self.skip_rest() };
                    self.end = end;
                    continue;
                }
                _ => {
                    let is_continuation = |byte: &&u8| (0x80..0xc0).contains(*byte);
                    self.end += self.bytes[self.end..].iter().take(3).take_while(is_continuation).count();
                    Token::Stray
                }
            };
        }
    }

    #[inline]
    fn word(&mut self) -> Token {
        let in_word = |byte: &u8| IN_WORD[usize::from(*byte)];
        loop {
            self.end += self.bytes[self.end..].iter().take_while(|byte| in_word(byte)).count();
            let next = self.after_breaks(self.end);
            if next == self.end || !self.bytes.get(next).is_some_and(in_word) {
                return Token::Word;
            }
            self.end = next;
        }
    }

    fn after_breaks(&self, position: usize) -> usize {
        position + self.bytes[position..].iter().take_while(|byte| is_line_break(**byte)).count()
    }

    /// The standard ignores line breaks everywhere, so one may part the two characters that open or close a comment.
    fn opens_comment(&self, position: usize) -> bool {
        self.bytes.get(position) == Some(&b'/') && self.bytes.get(self.after_breaks(position + 1)) == Some(&b'*')
    }

    /// Where the comment ends whose slash has just been taken.
    fn comment_end(&self) -> Option<usize> {
        let stars = (self.after_breaks(self.end) + 1..self.bytes.len()).filter(|&star| self.bytes[star] == b'*');
        stars.map(|star| (star, self.after_breaks(star + 1))).find_map(|(star, slash)| {
            // In a banner, one line may end with a star and the next start like a comment. That does not close it.
            let is_banner =
                || slash > star + 1 && self.bytes[slash..].starts_with(b"/*") && !self.closes_value(slash + 2);
            (self.bytes.get(slash) == Some(&b'/') && !is_banner()).then_some(slash + 1)
        })
    }

    /// Whether the token so far ends with `ending`, line breaks aside.
    fn ends_with(&self, ending: &[u8]) -> bool {
        self.text().iter().rev().filter(|byte| !is_line_break(**byte)).take(ending.len()).eq(ending.iter().rev())
    }

    /// A string or a comment that is never closed takes the rest of the file.
    fn skip_rest(&mut self) -> Token {
        self.end = self.bytes.len();
        Token::End
    }

    fn skip_past(&mut self, closing: u8) -> Token {
        let Some(length) = self.bytes[self.end..].iter().position(|&byte| byte == closing) else {
            return self.skip_rest();
        };
        self.end += length + 1;
        Token::Quoted
    }

    /// Some exporters do not double apostrophes. So if the string has ended where no value can, it ends instead at the
    /// first apostrophe where one can, unless that lies beyond the end of a record.
    fn string(&mut self) -> Token {
        let token = self.legal_string();
        let can_end = |position: usize| {
            let rest = self.bytes[position..].trim_ascii_start();
            matches!(rest, [] | [b',' | b')', ..]) || self.opens_comment(self.bytes.len() - rest.len())
        };
        // A semicolon or a brace ends a value in the anchor section.
        if token == Token::Quoted
            && (can_end(self.end) || matches!(self.bytes[self.end..].trim_ascii_start(), [b';' | b'}', ..]))
        {
            return token;
        }
        for next in self.start + 2..=self.bytes.len() {
            match self.bytes[next - 1] {
                b'\'' if can_end(next) => {
                    self.end = next;
                    return Token::Quoted;
                }
                b')' if self.bytes[next..].trim_ascii_start().starts_with(b";") => break,
                _ => {}
            }
        }
        token
    }

    /// An apostrophe stays in the string if it is doubled or follows `\S\`. Many exporters do not escape backslashes,
    /// so one that is followed by a comma or a parenthesis ends the string all the same, as in `'C:\S\',`.
    fn legal_string(&mut self) -> Token {
        while self.skip_past(b'\'') == Token::Quoted {
            let next = self.after_breaks(self.end);
            if self.ends_with(b"\\S\\'") && !self.ends_with(b"\\\\S\\'") && !self.closes_value(next) {
                // Some exporters double this apostrophe too.
                let doubled = self.bytes.get(next) == Some(&b'\'') && !self.closes_value(next + 1);
                self.end = if doubled { next + 1 } else { self.end };
            } else if self.bytes.get(next) == Some(&b'\'') {
                self.end = next + 1;
            } else {
                return Token::Quoted;
            }
        }
        Token::End
    }

    fn closes_value(&self, position: usize) -> bool {
        matches!(self.bytes[position..].trim_ascii_start(), [b',' | b')', ..])
    }
}

/// A keyword or an enumeration in capitals and without line breaks.
pub(super) fn normalise(word: &[u8]) -> Cow<'_, [u8]> {
    if word.iter().fold(true, |plain, byte| plain & (b' '..b'a').contains(byte)) {
        return word.into();
    }
    word.iter().filter(|byte| !is_line_break(**byte)).take(256).map(u8::to_ascii_uppercase).collect()
}

/// The number in a word such as `#123`, which starts with `sign`. A number after `@` names a value in another file.
/// One below 10^18 leaves room for the numbers of new instances.
#[inline]
pub(super) fn number_after(sign: u8, word: &[u8]) -> Option<u64> {
    let digits = word.strip_prefix(&[sign]).filter(|digits| !digits.is_empty())?;
    digits.iter().try_fold(0_u64, |number, &byte| match byte {
        b'0'..=b'9' if number < 100_000_000_000_000_000 => Some(10 * number + u64::from(byte - b'0')),
        b'\n' | b'\r' => Some(number),
        _ => None,
    })
}
