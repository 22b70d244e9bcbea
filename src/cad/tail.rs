//! What follows the end of a file.

use crate::formats::bytes::{find, is_line_break, line_at};
use crate::formats::iges;
use crate::kernel::Context;
use crate::{Error, Result};

/// Refuses geometry after `end`, which no reader would see. Any other text there gets a note.
pub(super) fn check(bytes: &[u8], end: usize, cx: &Context) -> Result<Option<String>> {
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
        position += text.len() + 1;
    }
    let first = tail.iter().position(|byte| !byte.is_ascii_whitespace());
    Ok(first.map(|first| {
        format!("the text from line {} on follows the end of the file, and is copied unread", line(first))
    }))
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
