//! Makes users' text safe to print, so that it cannot move the cursor or reorder a line.

use std::{borrow::Cow, path::Path};

/// A character that shows as something: itself, or a stand-in that is one column wide.
pub fn visible(symbol: char) -> char {
    match symbol {
        '\0'..' ' => char::from_u32(0x2400 + symbol as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '␡',
        '\u{80}'..'\u{a0}'
        | '\u{61c}'
        | '\u{200b}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}'
        | '\u{feff}'
        | '\u{fff9}'..='\u{fffb}'
        | '\u{fffe}'
        | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => symbol,
    }
}

/// One line of text, with a stand-in for each control character. Line ends are among them.
pub fn safe(text: &str) -> Cow<'_, str> {
    if text.chars().all(|symbol| visible(symbol) == symbol) {
        text.into()
    } else {
        text.chars().map(visible).collect()
    }
}

pub fn path(path: &Path) -> String {
    safe(&path.to_string_lossy()).into_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn controls_become_pictures_and_all_else_stays() {
        assert_eq!(super::safe("é😀 \x1b[2J\r\n\u{9b}\u{202e}"), "é😀 ␛[2J␍␊��");
    }
}
