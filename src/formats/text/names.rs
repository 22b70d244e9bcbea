//! Names from files may hold any character, and must stay text wherever they are written.

/// Whether a terminal would obey the character rather than show it: controls, line breaks and changes of direction.
///
/// It serves the command, and is no part of the stable interface.
#[doc(hidden)]
pub fn is_control(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with each such character spelled out, as in `\u{1b}`.
///
/// It serves the command, and is no part of the stable interface.
#[doc(hidden)]
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_control(letter) { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown
}
