//! Opening a file in any CAD format, and checking what follows its end.

use super::format::Format;
use crate::formats::bytes::{MAX_FILE_SIZE, find, is_line_break, line_at};
use crate::formats::{dxf, iges, step};
use crate::model::ModelFile;
use crate::{Context, Error, Result};

/// Indexes a STEP, IGES or DXF file. There is a note if text follows its end.
pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<(Format, Box<dyn ModelFile + 'a>, Option<String>)> {
    check_size(bytes)?;
    let format = Format::of(bytes)?;
    let file: Box<dyn ModelFile> = match format {
        Format::Step => Box::new(step::StepFile::new(bytes, cx)?),
        Format::Iges => Box::new(iges::IgesFile::new(bytes, cx)?),
        Format::Dxf => Box::new(dxf::DxfFile::new(bytes, cx)?),
        Format::Text | Format::Svg => fail!(
            Unsupported,
            "the file is neither STEP, which starts with ISO-10303-21, nor IGES, which has an S in column 73, nor DXF, \
             which starts with a SECTION"
        ),
    };
    check_tail(bytes, file.outline().end, cx).map(|note| (format, file, note))
}

pub(super) fn check_size(bytes: &[u8]) -> Result<()> {
    if bytes.len() > MAX_FILE_SIZE {
        fail!(LimitExceeded, "the file has {} bytes, above the limit of {MAX_FILE_SIZE}", bytes.len());
    }
    Ok(())
}

/// Refuses geometry after `end`, which no reader would see. Any other text there gets a note.
pub(super) fn check_tail(bytes: &[u8], end: usize, cx: &Context) -> Result<Option<String>> {
    // Padding, end-of-file marks and byte order marks mean nothing, and without them UTF-16 reads like ASCII.
    let tail = cx.collect(bytes[end..].iter().copied().filter(|byte| !b"\0\x1a\xef\xbb\xbf\xfe\xff".contains(byte)))?;
    let line = |position: usize| line_at(bytes, end) + line_at(&tail, position) - 1;
    let mut position = 0;
    for text in tail.split(|&byte| is_line_break(byte)) {
        cx.tick(64 + text.len())?;
        if iges::is_line(text) || is_step(text) {
            let message = "the file has ended, but STEP or IGES data follow: put each file's data in a file of its own";
            return Err(Error::malformed(line(position), message.into()));
        }
        if is_dxf(text) {
            let message = "the file has ended, but DXF data follow: put each file's data in a file of its own";
            return Err(Error::malformed(line(position), message.into()));
        }
        position += text.len() + 1;
    }
    let first = tail.iter().position(|byte| !byte.is_ascii_whitespace());
    Ok(first.map(|first| {
        format!("the text from line {} on follows the end of the file, and is copied unread", line(first))
    }))
}

/// Whether a line opens a binary drawing, or is the type of a record that has or holds splines.
fn is_dxf(line: &[u8]) -> bool {
    line.ends_with(b"AutoCAD Binary DXF") || matches!(line.trim_ascii(), b"SECTION" | b"SPLINE" | b"HELIX" | b"HATCH")
}

/// Whether a line opens a STEP file or defines an instance.
fn is_step(line: &[u8]) -> bool {
    let after_number = line.trim_ascii_start().strip_prefix(b"#").and_then(|rest| {
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (digits > 0).then(|| rest[digits..].trim_ascii_start())
    });
    let opens = find(line, b"ISO-10303-21;").is_some_and(|start| !line[..start].ends_with(b"-"));
    opens || after_number.is_some_and(|rest| rest.starts_with(b"="))
}
