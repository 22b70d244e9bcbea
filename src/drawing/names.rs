//! Showing names safely. A name from a file may hold any character, and must not take control of a terminal or viewer.

/// Whether a terminal would obey the character rather than show it: a control character, a line break or a change of
/// writing direction. No writer of this library lets one through in a name.
pub fn is_control(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with each character for which [`is_control`] holds spelled out. Pass a name from a file through this before
/// you print it. It is also the spelling that [`text::write`](crate::text::write()) gives to names.
///
/// ```
/// assert_eq!(bezkit::text::printable("wing\u{1b}[2J"), r"wing\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_control(letter) { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown
}

/// The text as the content of an XML element. XML has no way to write most controls, so they are replaced.
pub(crate) fn in_xml(text: &str) -> String {
    let text = text.replace(|c: char| is_control(c) || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
