//! Text for a terminal, in which nothing of a user's can move the cursor or reorder a line.

use std::{borrow::Cow, fmt::Display, io::Write, path::Path};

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

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(line: impl Display) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A count with its noun: `1 file`, `12,345 files`.
pub fn counted(count: u64, noun: &str) -> String {
    let mut digits = count.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    let ending = match count {
        1 => "",
        _ if noun.ends_with('x') => "es",
        _ => "s",
    };
    format!("{digits} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn counts_are_grouped_in_thousands() {
        let counts = [1, 999, 1000, 123_456_789].map(|count| super::counted(count, "fix"));
        assert_eq!(counts, ["1 fix", "999 fixes", "1,000 fixes", "123,456,789 fixes"]);
    }

    #[test]
    fn controls_become_pictures_and_all_else_stays() {
        assert_eq!(super::safe("é😀 \x1b[2J\r\n\u{9b}\u{202e}"), "é😀 ␛[2J␍␊��");
    }
}
