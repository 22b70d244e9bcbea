//! The words of a text file, whatever its encoding and line ends.

use std::borrow::Cow;

use super::{VERSION, VERSION_COMMENT};
use crate::formats::bytes::{is_line_break, leading_break, mark_length};
use crate::{Context, Error, Result};

/// Ctrl-Z, with which DOS programs end a file, or fill its last block.
const END_OF_FILE: u8 = 0x1a;
/// How much of a faulty word a message shows, in bytes.
const QUOTED_LENGTH: usize = 40;

/// A cursor that skips white space and comments.
#[derive(Clone)]
pub(super) struct WordCursor<'a> {
    rest: &'a [u8],
    /// The line of the last word, counted from 1.
    pub(super) line: usize,
}

impl<'a> WordCursor<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let last = bytes.iter().rposition(|&byte| byte != END_OF_FILE && !byte.is_ascii_whitespace());
        Self { rest: &bytes[..last.map_or(0, |last| last + 1)], line: 1 }
    }

    /// An upper bound on the words that are left: each takes at least a letter and a separator.
    pub(super) fn most_left(&self) -> usize {
        self.rest.len().div_ceil(2)
    }

    /// The next word, which is empty at the end of the file. A comment may follow it without a space.
    pub(super) fn word(&mut self) -> Result<&'a [u8]> {
        self.advance(false)
    }

    /// The next word, in which `#` is a letter like any other unless it opens a line.
    pub(super) fn name(&mut self) -> Result<&'a [u8]> {
        self.advance(true)
    }

    #[inline]
    fn advance(&mut self, is_name: bool) -> Result<&'a [u8]> {
        let mut line = self.line;
        loop {
            let skip = match self.rest {
                [] => return Ok(&[]),
                [b'\n' | b'\r', ..] => {
                    line += 1;
                    leading_break(self.rest).len()
                }
                [byte, ..] if byte.is_ascii_whitespace() => 1,
                [b'#', ..] if !is_name || line > self.line => {
                    let comment = prefix(self.rest, is_line_break);
                    check_version(comment, line)?;
                    comment.len()
                }
                // Files that were concatenated have a byte order mark in the middle.
                [0xef, ..] if !is_name && mark_length(self.rest) > 0 => mark_length(self.rest),
                _ => break,
            };
            self.rest = &self.rest[skip..];
        }
        let word = prefix(self.rest, |byte| byte.is_ascii_whitespace() || (byte == b'#' && !is_name));
        (self.rest, self.line) = (&self.rest[word.len()..], line);
        Ok(word)
    }
}

fn prefix(bytes: &[u8], ends: impl Fn(u8) -> bool) -> &[u8] {
    &bytes[..bytes.iter().position(|&byte| ends(byte)).unwrap_or(bytes.len())]
}

fn check_version(comment: &[u8], line: usize) -> Result<()> {
    match comment.strip_prefix(VERSION_COMMENT.as_bytes()).and_then(|rest| parse::<usize>(rest.trim_ascii())) {
        Some(version) if version > VERSION => Err(Error::malformed(
            line,
            format!("the file has version {version} of the text format, but this bezkit reads {VERSION}"),
        )),
        _ => Ok(()),
    }
}

pub(super) fn parse<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    std::str::from_utf8(word).ok()?.parse().ok()
}

/// A real number, whose exponent may have Fortran's D in place of the E.
pub(super) fn real(word: &[u8]) -> Option<f64> {
    parse(word).or_else(|| std::str::from_utf8(word).ok()?.replacen(['D', 'd'], "e", 1).parse().ok())
}

/// A word as UTF-8 if it is valid as that, and as Latin-1 otherwise.
pub(crate) fn decode(word: &[u8]) -> String {
    std::str::from_utf8(word).map_or_else(|_| word.iter().map(|&byte| char::from(byte)).collect(), str::to_owned)
}

/// A word for a message: short, and with control characters escaped.
pub(crate) fn quote(word: &[u8]) -> String {
    match word.len() {
        0 => "the end of the file".into(),
        1..=QUOTED_LENGTH => format!("{:?}", decode(word)),
        _ => format!("{:?}...", String::from_utf8_lossy(&word[..QUOTED_LENGTH])),
    }
}

/// Converts UTF-16 with a byte order mark, which Windows shells write, and passes everything else on.
pub(super) fn without_utf16<'a>(bytes: &'a [u8], cx: &Context) -> Result<Cow<'a, [u8]>> {
    let unit = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return Ok(bytes.into()),
    };
    let mut converted = cx.with_capacity(bytes.len() / 2)?;
    for letter in char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)) {
        let letter = letter.unwrap_or(char::REPLACEMENT_CHARACTER);
        cx.reserve(&mut converted, letter.len_utf8())?;
        converted.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Ok(converted.into())
}
