//! The groups of a drawing, each a code with a value, in the text form and in both binary forms.

use std::ops::Range;

use crate::formats::bytes::{WORK_PER_BYTE, is_line_break, mark_length, parse_integer, parse_real};
use crate::formats::text::quote;
use crate::{Context, Error, Result};

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// In a binary file with codes of one byte, this one says that a code of two bytes follows.
pub(super) const ESCAPE: u8 = 255;
const COMMENT: u16 = 999;

/// Whether the bytes start as those of a drawing do: with the binary sentinel, a record or a comment.
pub(crate) fn recognise(bytes: &[u8]) -> bool {
    let first_line = bytes.trim_ascii_start().split(|&byte| is_line_break(byte)).next().unwrap_or_default();
    matches!(first_line.trim_ascii(), b"0" | b"999" | b"AutoCAD Binary DXF")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    /// Codes and values take a line each, which ends in this byte. A carriage return may come before a line feed.
    Text { line_end: u8 },
    /// A code takes one byte up to release 12, and is wide, with two, from then on.
    Binary { is_wide: bool },
}

/// How a binary file stores a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    /// Up to a zero byte.
    Text,
    Real,
    /// With this many bytes.
    Integer(usize),
    /// After a byte that has its length.
    Chunk,
}

impl Storage {
    pub(super) fn of(code: u16) -> Option<Self> {
        Some(match code {
            310..=319 | 1004 => Self::Chunk,
            0..=9 | 100..=109 | 300..=369 | 390..=399 | 410..=419 | 430..=439 | 470..=481 | 999..=1009 => Self::Text,
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => Self::Real,
            290..=299 => Self::Integer(1),
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => Self::Integer(2),
            90..=99 | 420..=429 | 440..=459 | 1071 => Self::Integer(4),
            160..=169 => Self::Integer(8),
            _ => return None,
        })
    }
}

/// A place between two groups.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) byte: usize,
    /// A binary file has no lines, so its groups are counted as two each, as they are in its text form.
    pub(super) line: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) code: u16,
    /// Text is without the white space around it.
    pub(super) value: &'a [u8],
    pub(super) start: Place,
    /// The byte at which the next group starts.
    pub(super) end: usize,
    encoding: Encoding,
}

impl Encoding {
    pub(super) fn fault(self, place: Place, message: &str) -> Error {
        let message = match self {
            Self::Text { .. } => message.into(),
            Self::Binary { .. } => format!("{message} (at byte {} of this binary file)", place.byte),
        };
        Error::malformed(place.line, message)
    }
}

impl Group<'_> {
    pub(super) fn is(&self, word: &str) -> bool {
        self.value.eq_ignore_ascii_case(word.as_bytes())
    }

    pub(super) fn bytes(&self) -> Range<usize> {
        self.start.byte..self.end
    }

    /// The error for a fault in the value, which is on the line after the code.
    #[cold]
    pub(super) fn fault(&self, message: &str) -> Error {
        self.encoding.fault(Place { line: self.start.line + 1, ..self.start }, message)
    }

    pub(super) fn real(&self) -> Result<f64> {
        let found = match self.encoding {
            Encoding::Text { .. } => parse_real(self.value),
            Encoding::Binary { .. } => self.value.try_into().ok().map(f64::from_le_bytes).filter(|x| x.is_finite()),
        };
        found.ok_or_else(|| self.mismatch("a finite number"))
    }

    /// A count, a degree or a set of flags. None of these is negative, so binary ones are read without a sign.
    pub(super) fn whole(&self) -> Result<usize> {
        let found = match self.encoding {
            Encoding::Text { .. } => parse_integer(self.value),
            Encoding::Binary { .. } => Some(self.value.iter().rev().fold(0, |sum, &byte| sum << 8 | i64::from(byte))),
        };
        found.and_then(|value| value.try_into().ok()).ok_or_else(|| self.mismatch("a whole number, 0 or more"))
    }

    /// The number of an entity or an object, which is written in hexadecimal. Zero stands for none.
    pub(super) fn handle(&self) -> u64 {
        std::str::from_utf8(self.value).ok().and_then(|digits| u64::from_str_radix(digits, 16).ok()).unwrap_or(0)
    }

    #[cold]
    fn mismatch(&self, wanted: &str) -> Error {
        let found = match self.encoding {
            Encoding::Text { .. } => format!(", but holds {}", shown(self.value)),
            Encoding::Binary { .. } => String::new(),
        };
        self.fault(&format!("the group {} must hold {wanted}{found}", self.code))
    }
}

pub(super) fn shown(value: &[u8]) -> String {
    if value.is_empty() { "an empty line".into() } else { quote(value) }
}

/// A cursor over the groups of a file, which skips comments.
#[derive(Clone, Copy)]
pub(super) struct Groups<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) encoding: Encoding,
    pub(super) place: Place,
}

impl<'a> Groups<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Result<Self> {
        if let Some(rest) = bytes.strip_prefix(SENTINEL) {
            // The first group is a comment or the word SECTION, whose code is 0.
            let is_wide = !matches!(rest, [ESCAPE, ..] | [0, 1..=255, ..]);
            let place = Place { byte: SENTINEL.len(), line: 1 };
            return Ok(Self { bytes, encoding: Encoding::Binary { is_wide }, place });
        }
        let content = bytes[mark_length(bytes)..].trim_ascii_start();
        if content.starts_with(SENTINEL[..SENTINEL.len() - 2].trim_ascii_end()) {
            let message = "the start of this binary DXF file is damaged, as happens if it is saved or sent as text";
            return Err(Error::malformed(1, message.into()));
        }
        let first_break = content.iter().skip_while(|&&byte| !is_line_break(byte));
        let line_end =
            if first_break.take_while(|&&byte| is_line_break(byte)).any(|&byte| byte == b'\n') { b'\n' } else { b'\r' };
        let blank = &bytes[..bytes.len() - content.len()];
        let byte = blank.iter().rposition(|&byte| byte == line_end).map_or(mark_length(bytes), |last| last + 1);
        let line = 1 + blank.iter().filter(|&&byte| byte == line_end).count();
        Ok(Self { bytes, encoding: Encoding::Text { line_end }, place: Place { byte, line } })
    }

    pub(super) fn from(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// The next group. A drawing says where it ends, so it is an error if there is none.
    pub(super) fn read(&mut self, cx: &Context) -> Result<Group<'a>> {
        loop {
            let (start, encoding) = (self.place, self.encoding);
            let (code, value) = match encoding {
                Encoding::Text { line_end } => self.in_text(line_end),
                Encoding::Binary { is_wide } => self.in_binary(is_wide),
            }?;
            cx.tick(WORK_PER_BYTE * (self.place.byte - start.byte))?;
            if code != COMMENT {
                return Ok(Group { code, value, start, end: self.place.byte, encoding });
            }
        }
    }

    fn in_text(&mut self, line_end: u8) -> Result<(u16, &'a [u8])> {
        let (start, word) = (self.place, self.line(line_end)?);
        let Some(code) = std::str::from_utf8(word).ok().and_then(|word| word.parse().ok()) else {
            if self.bytes[start.byte..].trim_ascii().is_empty() {
                return Err(self.from(start).truncation());
            }
            return Err(self.encoding.fault(start, &format!("expected a group code, but found {}", shown(word))));
        };
        Ok((code, self.line(line_end)?))
    }

    fn line(&mut self, line_end: u8) -> Result<&'a [u8]> {
        let rest = &self.bytes[self.place.byte..];
        if rest.is_empty() {
            return Err(self.truncation());
        }
        let length = rest.iter().position(|&byte| byte == line_end).map_or(rest.len(), |last| last + 1);
        self.place = Place { byte: self.place.byte + length, line: self.place.line + 1 };
        Ok(rest[..length].trim_ascii())
    }

    fn in_binary(&mut self, is_wide: bool) -> Result<(u16, &'a [u8])> {
        let all = &self.bytes[self.place.byte..];
        let (code, rest) = match (is_wide, all) {
            (true, [low, high, rest @ ..]) | (false, [ESCAPE, low, high, rest @ ..]) => {
                (u16::from_le_bytes([*low, *high]), rest)
            }
            (false, [code, rest @ ..]) if *code != ESCAPE => (u16::from(*code), rest),
            _ => return Err(self.truncation()),
        };
        let parts = match Storage::of(code) {
            Some(Storage::Text) => {
                rest.iter().position(|&byte| byte == 0).map(|length| (rest[..length].trim_ascii(), &rest[length + 1..]))
            }
            Some(Storage::Real) => rest.split_at_checked(size_of::<f64>()),
            Some(Storage::Integer(size)) => rest.split_at_checked(size),
            Some(Storage::Chunk) => rest.split_first().and_then(|(&size, rest)| rest.split_at_checked(size.into())),
            None => return Err(self.encoding.fault(self.place, &format!("there is no group code {code}"))),
        };
        let (value, rest) = parts.ok_or_else(|| self.truncation())?;
        self.place = Place { byte: self.bytes.len() - rest.len(), line: self.place.line + 2 };
        Ok((code, value))
    }

    /// The error for a file that ends here. In text it names the last line that there is.
    #[cold]
    fn truncation(&self) -> Error {
        let past_end = usize::from(matches!(self.encoding, Encoding::Text { .. }));
        let place = Place { line: (self.place.line - past_end).max(1), ..self.place };
        self.encoding.fault(place, "the file is truncated: it ends before its EOF")
    }
}
