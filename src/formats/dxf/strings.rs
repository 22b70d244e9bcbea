//! The escapes in names, and the extended data in which a new drawing keeps the name of each curve.

use super::record::{APPLICATION, EXTENDED_TEXT, LAYER, Record};
use crate::formats::text;

/// The application under which the name is filed.
pub(super) const OWNER: &str = "BEZKIT";
/// The most bytes of one string in extended data.
const LONGEST_STRING: usize = 255;
/// AutoCAD allows an entity 16 KiB of extended data, which so many strings stay below.
const MOST_STRINGS: usize = 60;

/// The text of a string, in which `\U+00E4` stands for a unit of UTF-16.
pub(super) fn decode(bytes: &[u8]) -> String {
    let raw = text::decode(bytes);
    let mut parts = raw.split("\\U+");
    let mut units: Vec<u16> = parts.next().unwrap_or_default().encode_utf16().collect();
    for part in parts {
        match part.split_at_checked(4).and_then(|(digits, rest)| Some((u16::from_str_radix(digits, 16).ok()?, rest))) {
            Some((unit, rest)) => units.extend([unit].into_iter().chain(rest.encode_utf16())),
            None => units.extend("\\U+".encode_utf16().chain(part.encode_utf16())),
        }
    }
    String::from_utf16_lossy(&units)
}

/// A name as strings of printable ASCII for extended data, unless it is too long for those.
pub(super) fn encode(name: &str) -> Option<Vec<String>> {
    let mut strings = vec![String::new()];
    for unit in text::printable(name).encode_utf16() {
        // A backslash and a caret start escapes, and readers drop a space at the end of a string.
        let plain = u8::try_from(unit).ok().filter(|byte| byte.is_ascii_graphic() && !b"\\^".contains(byte));
        let spelled = plain.map_or_else(|| format!("\\U+{unit:04X}"), |byte| char::from(byte).into());
        match strings.last_mut().filter(|last| last.len() + spelled.len() <= LONGEST_STRING) {
            Some(last) => *last += &spelled,
            None => strings.push(spelled),
        }
    }
    (strings.len() <= MOST_STRINGS).then_some(strings)
}

/// The name under which an entity was written, or else its layer.
pub(super) fn label(record: &Record) -> String {
    let own = record.extended.iter().skip_while(|group| !(group.code == APPLICATION && group.is(OWNER))).skip(1);
    let strings = own.take_while(|group| group.code == EXTENDED_TEXT).take(MOST_STRINGS);
    let name: Vec<u8> = strings.flat_map(|group| group.value).copied().collect();
    let layer = record.text(LAYER);
    decode(if name.is_empty() { &layer[..layer.len().min(4 * LONGEST_STRING)] } else { &name })
}
