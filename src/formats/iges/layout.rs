//! The lines and sections of a file, and its directory.

use std::ops::Range;

use super::kind;
use crate::formats::bytes::{is_line_break, leading_break, line_at, mark_length, parse_integer};
use crate::formats::text::{decode, quote};
use crate::model::EntityId;
use crate::{Context, Error, Result};

/// The columns before the section's letter, and those of them that hold parameters.
pub(super) const DATA_WIDTH: usize = 72;
pub(super) const PARAMETER_WIDTH: usize = 64;
/// The width of a directory field, and of a section's letter with the sequence number.
pub(super) const FIELD_WIDTH: usize = 8;
const LINE_WIDTH: usize = DATA_WIDTH + FIELD_WIDTH;
/// No line is longer in bytes, even if it is all UTF-8 or has blanks after it.
const LONGEST_LINE: usize = 4 * LINE_WIDTH;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Global = 1,
    Directory,
    Parameters,
    Terminate,
}

/// The letters of the sections. The start section, which is only copied, comes first.
pub(super) const LETTERS: [u8; 5] = *b"SGDPT";

/// The directory fields, by their numbers in the standard.
#[derive(Clone, Copy)]
pub(super) enum DirectoryField {
    Kind = 1,
    FirstLine = 2,
    Matrix = 7,
    Status = 9,
    KindAgain = 11,
    Colour = 13,
    LineCount = 14,
    Form = 15,
}

/// Where a line starts, where its section's letter stands, and where its sequence number ends.
#[derive(Clone, Copy)]
struct LinePosition {
    start: u32,
    letter: u32,
    end: u32,
}

impl LinePosition {
    /// The line at `start`. It ends at a line break, or else after 80 bytes or 80 characters of UTF-8.
    fn at(bytes: &[u8], start: usize) -> Option<Self> {
        let rest = &bytes[start..bytes.len().min(start + LONGEST_LINE)];
        let of_length = |length: usize| {
            let text = rest.get(..length)?.trim_ascii_end();
            let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
            let letter = text[..text.len() - digits].trim_ascii_end().len().checked_sub(1)?;
            let is_line = LETTERS.contains(&text[letter]) && digits > 0 && text.len() - letter <= FIELD_WIDTH;
            is_line.then(|| Self {
                start: start as u32,
                letter: (start + letter) as u32,
                end: (start + text.len()) as u32,
            })
        };
        let has_break = |text: &[u8]| text.iter().fold(false, |found, &byte| found | is_line_break(byte));
        let fixed = |length| {
            of_length(length)
                .filter(|line| line.letter as usize + FIELD_WIDTH == start + length && !has_break(&rest[..length]))
        };
        let is_whole = |line: &Self| !bytes.get(line.end as usize).is_some_and(|byte| byte.is_ascii_digit());
        let starts_character = |i: &usize| rest.get(*i).is_none_or(|byte| !(0x80..0xc0).contains(byte));
        let to_break = || rest.iter().position(|&byte| is_line_break(byte) || byte == 0x1a).unwrap_or(rest.len());
        (fixed(LINE_WIDTH).filter(is_whole))
            .or_else(|| {
                of_length(to_break()).filter(|line| {
                    line.letter as usize - start < 2 * DATA_WIDTH
                        && line.end as usize - start < 2 * LINE_WIDTH - FIELD_WIDTH
                })
            })
            .or_else(|| fixed((0..=rest.len()).filter(starts_character).nth(LINE_WIDTH)?))
            .or_else(|| fixed(LINE_WIDTH))
    }

    /// The first line at or after `position` that is not blank. If it is no IGES line, the error is where it starts.
    fn after(bytes: &[u8], position: usize) -> std::result::Result<Self, usize> {
        let blanks = &bytes[position..bytes.len() - bytes[position..].trim_ascii_start().len()];
        let start = blanks.iter().rposition(|&byte| is_line_break(byte)).map_or(position, |last| position + last + 1);
        Self::at(bytes, start).ok_or(start)
    }
}

/// Whether `bytes` start as an IGES file does. The binary and the compressed form are errors.
pub(crate) fn recognise(bytes: &[u8]) -> Result<bool> {
    let bytes = &bytes[..bytes.len().min(1 << 16)];
    if let Some(&[flag @ (b'B' | b'C'), ref number @ ..]) = bytes.get(DATA_WIDTH..LINE_WIDTH)
        && (number.ends_with(b"1") && parse_integer(number.trim_ascii()) == Some(1) || bytes.starts_with(b"B\0\0\0"))
    {
        let form = if flag == b'B' { "binary" } else { "compressed" };
        fail!(Unsupported, "the file is in the {form} form of IGES: export it in the fixed ASCII form");
    }
    let Ok(first) = LinePosition::after(bytes, 0) else { return Ok(false) };
    let is_full = (first.letter - first.start) as usize >= DATA_WIDTH && first.end - first.letter == FIELD_WIDTH as u32;
    Ok(matches!(bytes[first.letter as usize], b'S' | b'G')
        && (is_full || LinePosition::after(bytes, first.end as usize).is_ok()))
}

/// Whether `bytes` start with a whole line of a section that has content.
pub(crate) fn is_line(bytes: &[u8]) -> bool {
    let bytes = &bytes[..bytes.len().min(LONGEST_LINE)];
    LinePosition::at(bytes, 0)
        .is_some_and(|line| line.letter as usize >= DATA_WIDTH && bytes[line.letter as usize] != b'T')
}

/// Whether a line starts with the counts of the four other sections.
fn is_terminate(line: &[u8]) -> bool {
    line.iter().filter(|byte| byte.is_ascii_alphabetic()).take(4).eq(&LETTERS[..4]) && line.starts_with(b"S")
}

/// What is wrong with the end of a line, given without its line break.
fn flaw(line: &[u8]) -> String {
    let text = line.trim_ascii_end();
    match text.get(DATA_WIDTH..).unwrap_or_default() {
        _ if text.contains(&b'\t') => "has a tab, but IGES counts columns".into(),
        [letter] if LETTERS.contains(letter) => "lacks its sequence number in columns 74 to 80".into(),
        [letter, number @ ..] if LETTERS.contains(letter) && number.len() < FIELD_WIDTH => {
            format!("has {} for its sequence number in columns 74 to 80", quote(number.trim_ascii()))
        }
        [] => format!("ends at column {}, without the section's letter and number", decode(text).chars().count()),
        rest => format!("has {} from column 73 on, not the section's letter and number", quote(rest)),
    }
}

/// What the directory says of an entity.
pub(super) struct DirectoryEntry {
    pub(super) kind: u32,
    pub(super) form: i32,
    pub(super) matrix: Option<u32>,
    first: u32,
    count: u32,
}

impl DirectoryEntry {
    /// The lines of its parameters, counted among all lines.
    pub(super) fn lines(&self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

pub(super) struct FileLayout<'a> {
    pub(super) bytes: &'a [u8],
    lines: Vec<LinePosition>,
    /// The first line of each section, and the end of the last.
    starts: [usize; 6],
}

impl<'a> FileLayout<'a> {
    pub(super) fn new(bytes: &'a [u8], cx: &Context) -> Result<Self> {
        let mut layout = Self { bytes, lines: cx.with_capacity(bytes.len() / LINE_WIDTH)?, starts: [0; 6] };
        let (mut position, mut section) = (mark_length(bytes), 0);
        while section != Section::Terminate as usize {
            cx.tick(2 * LINE_WIDTH)?;
            let line = LinePosition::after(bytes, position).map_err(|start| layout.broken_line(start, section))?;
            let (letter, text) = (bytes[line.letter as usize], &bytes[line.start as usize..line.end as usize]);
            // Without its own letter, the terminate line ends in what looks like that of a parameter line.
            if letter == b'P' && text.len() < DATA_WIDTH && is_terminate(text) {
                return Err(layout.broken_line(line.start as usize, section));
            }
            cx.push(&mut layout.lines, line)?;
            let index = layout.lines.len() - 1;
            let Some(own) = (section..LETTERS.len()).find(|&own| LETTERS[own] == letter) else {
                let [letter, before] = [letter, LETTERS[section]].map(char::from);
                return Err(layout.fault(index, format!("a line of section {letter} follows section {before}")));
            };
            if matches!(letter, b'D' | b'P') && layout.data(index).len() < DATA_WIDTH {
                return Err(layout.fault(index, "the section's letter stands before column 73".into()));
            }
            layout.starts[own + 1..].fill(index + 1);
            (position, section) = (line.end as usize, own);
        }
        layout.check_counts()?;
        Ok(layout)
    }

    fn broken_line(&self, start: usize, section: usize) -> Error {
        let rest = self.bytes[start..].trim_ascii_end();
        let rest = rest.strip_suffix(b"\x1a").unwrap_or(rest).trim_ascii_end();
        let entity = match LETTERS[section] {
            b'D' => Some((self.section(Section::Directory).len() | 1) as i64),
            b'P' => self.owner(self.lines.len() - 1),
            _ => None,
        };
        let place =
            entity.map_or(format!("in section {}", char::from(LETTERS[section])), |n| format!("at entity D{n}"));
        let text = rest.split(|&byte| is_line_break(byte)).next().unwrap_or_default();
        let message = if text.len() == rest.len() && rest.len() < LINE_WIDTH && !is_terminate(text) {
            format!("the file is truncated {place}: its terminate section is missing")
        } else if is_terminate(text) {
            format!("the terminate line {}", flaw(text))
        } else {
            format!("{place}, the line {} {}", quote(text.trim_ascii()), flaw(text))
        };
        let line = line_at(self.bytes, start.min(self.bytes.trim_ascii_end().len()));
        Error::malformed(if line > 1 { line } else { self.lines.len() + 1 }, message)
    }

    /// Compares the lengths of the two sections that hold entities with the terminate section.
    fn check_counts(&self) -> Result<()> {
        let last = self.lines.len() - 1;
        for section in [Section::Directory, Section::Parameters] {
            let (letter, found) = (char::from(LETTERS[section as usize]), self.section(section).len());
            let stated = self.count_field(section).and_then(|field| self.integer(field));
            if let Some(stated) = stated.filter(|&stated| stated != found as i64) {
                let numbered = |index: usize, line| self.integer(self.number_field(line)) == Some(index as i64 + 1);
                let gap = self.section(section).enumerate().find(|&(index, line)| !numbered(index, line));
                let (line, entity) = gap.map_or((last, String::new()), |(index, line)| match section {
                    Section::Directory => (line, format!("entity D{}: ", index | 1)),
                    _ => (line, format!("entity D{}: ", self.owner(line).unwrap_or(0))),
                });
                let message =
                    format!("{entity}section {letter} has {found} lines, but the terminate section says {stated}");
                return Err(self.fault(line, message));
            }
        }
        Ok(())
    }

    fn integer(&self, field: Range<usize>) -> Option<i64> {
        parse_integer(self.bytes[field].trim_ascii())
    }

    /// Where the terminate section holds the number of lines of `section`.
    pub(super) fn count_field(&self, section: Section) -> Option<Range<usize>> {
        let (last, offset) = (self.lines.len() - 1, FIELD_WIDTH * section as usize);
        let start = self.start(last) + offset;
        let field = self.data(last).get(offset..offset + FIELD_WIDTH)?;
        (field[0] == LETTERS[section as usize]).then_some(start + 1..start + FIELD_WIDTH)
    }

    pub(super) fn section(&self, section: Section) -> Range<usize> {
        self.starts[section as usize]..self.starts[section as usize + 1]
    }

    /// Where the terminate line ends.
    pub(super) fn end(&self) -> usize {
        self.lines[self.lines.len() - 1].end as usize
    }

    pub(super) fn start(&self, line: usize) -> usize {
        self.lines[line].start as usize
    }

    /// The columns before the section's letter.
    pub(super) fn data(&self, line: usize) -> &'a [u8] {
        &self.bytes[self.start(line)..self.lines[line].letter as usize]
    }

    /// The directory entry to which a parameter line points back.
    fn owner(&self, line: usize) -> Option<i64> {
        self.integer(self.lines[line].letter as usize - FIELD_WIDTH..self.lines[line].letter as usize)
    }

    pub(super) fn number_field(&self, line: usize) -> Range<usize> {
        self.lines[line].letter as usize + 1..self.lines[line].end as usize
    }

    /// The line break after a line, which is empty if the file has none.
    pub(super) fn line_break(&self, line: usize) -> &'a [u8] {
        let between = &self.bytes[self.lines[line].end as usize..self.start(line + 1)];
        leading_break(&between[between.iter().position(|&byte| is_line_break(byte)).unwrap_or(0)..])
    }

    /// A line's number for a message. Without line breaks, every 80 columns count as a line.
    pub(super) fn line_number(&self, line: usize) -> usize {
        line_at(self.bytes, self.start(line)).max(line + 1)
    }

    pub(super) fn fault(&self, line: usize, message: String) -> Error {
        Error::malformed(self.line_number(line), message)
    }

    pub(super) fn field_range(&self, node: EntityId, field: DirectoryField) -> Range<usize> {
        let (row, column) = ((field as usize - 1) / 10, (field as usize - 1) % 10);
        let start = self.start(self.starts[Section::Directory as usize] + 2 * node + row) + column * FIELD_WIDTH;
        start..start + FIELD_WIDTH
    }

    pub(super) fn field(&self, node: EntityId, field: DirectoryField) -> &'a [u8] {
        &self.bytes[self.field_range(node, field)]
    }

    pub(super) fn label(&self, node: EntityId) -> &'a [u8] {
        let data = self.data(self.starts[Section::Directory as usize] + 2 * node + 1);
        &data[7 * FIELD_WIDTH..data.len() - FIELD_WIDTH]
    }

    pub(super) fn entry_fault(&self, node: EntityId, message: &str) -> Error {
        self.fault(self.starts[Section::Directory as usize] + 2 * node, format!("entity D{}: {message}", 2 * node + 1))
    }

    /// The entity to which a pointer leads.
    pub(super) fn target(&self, pointer: i64) -> Option<EntityId> {
        let line = usize::try_from(pointer).ok().filter(|&line| line <= self.section(Section::Directory).len())?;
        (line % 2 == 1).then_some(line / 2)
    }

    pub(super) fn entries(&self, cx: &Context) -> Result<Vec<DirectoryEntry>> {
        let directory = self.section(Section::Directory);
        if directory.len() % 2 == 1 {
            return Err(self.entry_fault(directory.len() / 2, "its directory entry lacks the second line"));
        }
        let (mut taken, mut entries) = (cx.filled(self.lines.len(), false)?, cx.with_capacity(directory.len() / 2)?);
        for node in 0..directory.len() / 2 {
            let entry = self.entry(node)?;
            cx.tick(400 + entry.lines().len())?;
            if taken[entry.lines()].iter_mut().any(|line| std::mem::replace(line, true)) {
                return Err(self.entry_fault(node, "its lines of parameters overlap those of another entity"));
            }
            entries.push(entry);
        }
        Ok(entries)
    }

    fn entry(&self, node: EntityId) -> Result<DirectoryEntry> {
        let integer = |field: DirectoryField| match self.field(node, field).trim_ascii() {
            [] => Ok(0),
            word => parse_integer(word).filter(|&value| i32::try_from(value).is_ok()).ok_or_else(|| {
                let (number, word) = (field as u8, quote(word));
                self.entry_fault(node, &format!("directory field {number} is {word}, not a whole number"))
            }),
        };
        let (kind, parameters) = (integer(DirectoryField::Kind)?.max(0) as u32, self.section(Section::Parameters));
        if kind == 0 {
            // A null entity is to be ignored, whatever its fields hold.
            return Ok(DirectoryEntry { kind, form: 0, matrix: None, first: parameters.start as u32, count: 0 });
        }
        let (first, count) = (integer(DirectoryField::FirstLine)?, integer(DirectoryField::LineCount)?);
        if first < 1 || count < 1 || first + count - 1 > parameters.len() as i64 {
            let total = parameters.len();
            let message =
                format!("its parameters are said to take {count} lines from P{first}, but there are {total} in all");
            return Err(self.entry_fault(node, &message));
        }
        let is_matrix = |&target: &EntityId| {
            self.integer(self.field_range(target, DirectoryField::Kind)) == Some(kind::MATRIX.into())
        };
        let matrix = match integer(DirectoryField::Matrix)? {
            0 => None,
            pointer => Some(self.target(pointer.abs()).filter(is_matrix).ok_or_else(|| {
                self.entry_fault(node, &format!("it refers to the transformation D{pointer}, which is not in the file"))
            })? as u32),
        };
        let first = (parameters.start + first as usize - 1) as u32;
        Ok(DirectoryEntry { kind, form: integer(DirectoryField::Form)? as i32, matrix, first, count: count as u32 })
    }
}
