//! Recognises files of other formats that share our extensions.

/// Whether a text is XML. GPS tracks share the `.gpx` extension.
pub fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let opens = |text: &str, tag: &str| {
        text.strip_prefix(tag).is_some_and(|rest| rest.starts_with([' ', '\t', '\r', '\n', '>']))
    };
    let after_comment = text.strip_prefix("<!--").and_then(|rest| rest.split_once("-->"));
    ["<?xml", "<gpx", "<!DOCTYPE"].iter().any(|tag| opens(text, tag))
        || after_comment.is_some_and(|(_, rest)| rest.contains("<gpx"))
}

/// Whether a file is plain Befunge, which shares the `.bf` extension with brainfuck.
///
/// Any text is valid brainfuck, so this goes by habit. Brainfuck closes a loop (a command, then
/// `]`) or counts and prints (`+++.`). Befunge does neither, and has one of `v ^ @ _ |` with no
/// letter beside it.
pub fn is_befunge(file_name: &str, text: &str) -> bool {
    let is_bf = file_name.rsplit_once('.').is_some_and(|(_, end)| end.eq_ignore_ascii_case("bf"));
    let before = |symbol| text.match_indices(symbol).map(|(at, _)| text[..at].trim_end());
    let is_letter = |symbol: char| symbol.is_ascii_alphabetic();
    is_bf
        && !before(']').any(|code| code.ends_with(['+', '-', '<', '>', '.', ',', '[', ']']))
        && !before('.').any(|code| code.ends_with("+++") || code.ends_with("---"))
        && text.match_indices(['v', '^', '@', '_', '|']).any(|(at, _)| {
            !text[..at].ends_with(is_letter) && !text[at + 1..].starts_with(is_letter)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_xml_is_xml() {
        for text in ["<?xml version", "\n <gpx>", "<!-- a walk -->\n<gpx version"] {
            assert!(is_xml(text), "{text}");
        }
        for text in ["<E32.652", "<?x", "<gp7", "<!--E"] {
            assert!(!is_xml(text), "{text}");
        }
    }

    #[test]
    fn befunge_is_told_from_brainfuck() {
        for text in ["67*.@", ">1+:.v\n^    <", "<@,,\"[x]\""] {
            assert!(is_befunge("p.BF", text) && !is_befunge("p.b", text), "{text}");
        }
        for text in ["", "<+", "+[", ",. by me@example.org", ",[.,\n] x^2 | 2^3", "++++ . @ 4"] {
            assert!(!is_befunge("p.bf", text), "{text}");
        }
    }
}
