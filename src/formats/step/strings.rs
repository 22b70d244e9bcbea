//! The escapes in strings.

use crate::formats::text;

/// At most this many bytes of a string are decoded.
const LONGEST: usize = 1 << 16;

/// The text of a string with its quotes. Any other value, such as `$`, has none.
pub(super) fn decode(quoted: &[u8]) -> String {
    let [b'\'', inside @ .., b'\''] = quoted else { return String::new() };
    let raw = text::decode(&inside[..inside.len().min(LONGEST)]).replace(['\n', '\r'], "").replace("''", "'");
    let (mut rest, mut decoded) = (raw.as_str(), String::new());
    while let Some((before, after)) = rest.split_once('\\') {
        let (letters, length) = escape(after).unwrap_or(("\\".into(), 0));
        decoded.extend([before, &letters]);
        rest = &after[length..];
    }
    decoded + rest
}

/// What the escape at the start of `rest`, after its backslash, stands for, and its length.
fn escape(rest: &str) -> Option<(String, usize)> {
    let hex = |digits: &[u8]| u32::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
    match rest.as_bytes() {
        [b'\\', ..] => Some(("\\".into(), 1)),
        [b'S', b'\\', letter @ ..128, ..] => Some((char::from(letter + 128).into(), 3)),
        [b'P', b'A', b'\\', ..] => Some((String::new(), 3)),
        [b'X', b'\\', high, low, ..] => Some((char::from_u32(hex(&[*high, *low])?)?.into(), 4)),
        [b'X', size @ (b'2' | b'4'), b'\\', ..] => {
            let (digits, _) = rest[3..].split_once('\\').filter(|(_, after)| after.starts_with("X0\\"))?;
            let codes = digits.as_bytes().chunks(2 * usize::from(size - b'0')).map(hex).collect::<Option<Vec<_>>>()?;
            let letters = match size {
                b'2' => String::from_utf16_lossy(&codes.iter().map(|&code| code as u16).collect::<Vec<_>>()),
                _ => codes.into_iter().filter_map(char::from_u32).collect(),
            };
            Some((letters, digits.len() + 7))
        }
        _ => None,
    }
}

/// A string with its quotes, in printable ASCII.
pub(super) fn encode(text: &str) -> String {
    let letters = text.chars().map(|letter| match letter {
        '\'' | '\\' => format!("{letter}{letter}"),
        ' '..='~' => letter.to_string(),
        ..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", u32::from(letter)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(letter)),
    });
    format!("'{}'", letters.collect::<String>())
}
