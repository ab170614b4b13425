//! Parses the notes in one comment.

use super::{Comment, DeclaredEffect, NamedRegister, Note};

/// Words that open a remark, and so name nothing.
const HEADINGS: [&str; 9] =
    ["Author", "Example", "FIXME", "NOTE", "Note", "Subroutine", "TODO", "Usage", "gpx"];
const FILLERS: &str = "a an and as at by for from if in into its of on that the to with";
/// A title has at most this many words.
const TITLE_WORDS: usize = 5;

fn is_word_character(symbol: char) -> bool {
    symbol.is_alphanumeric() || symbol == '_'
}

/// The word that a text starts with. It may have hyphens inside.
fn first_word(text: &str) -> &str {
    let end = text.find(|symbol| !is_word_character(symbol) && symbol != '-');
    let word = &text[..end.unwrap_or(text.len())];
    word.split("--").next().unwrap_or(word).trim_end_matches('-')
}

/// Whether a note can give this name: one word that starts with a letter or `_`, and is neither a
/// register's own name, such as `r16`, nor a heading, such as `TODO`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|symbol: char| symbol.is_alphabetic() || symbol == '_')
        && first_word(text) == text
        && address(text, &["r"]).is_none()
        && !HEADINGS.contains(&text)
}

pub(super) fn address(word: &str, prefixes: &[&str]) -> Option<u32> {
    let digits = |rest: &&str| rest.bytes().all(|byte| byte.is_ascii_digit());
    prefixes.iter().find_map(|prefix| word.strip_prefix(prefix).filter(digits)?.parse().ok())
}

/// Without the `--`, `//` or `===` round it.
pub(super) fn undecorated(text: &str) -> &str {
    text.trim_matches(|symbol: char| symbol.is_whitespace() || "-=#*/\\;|+~".contains(symbol))
}

pub(super) fn has_any(comment: &Comment, prefixes: &[&str]) -> bool {
    // `w(` and `s:` are code too, so only a whole heading counts here.
    let is_heading = |name: Note| {
        let after = &undecorated(&comment.text)[name.text.len()..];
        after == ":" || after.starts_with(": ") || after.starts_with('(') && after.ends_with(')')
    };
    name(comment, prefixes).is_some_and(is_heading)
        || effect(comment).is_some()
        || !registers(comment, prefixes).is_empty()
}

/// `square:`, `square(…)` or `square ( n -- n*n )` at the comment's start.
pub(super) fn name(comment: &Comment, prefixes: &[&str]) -> Option<Note> {
    let text = undecorated(&comment.text);
    let word = first_word(text);
    let after = &text[word.len()..];
    let start = comment.text.find(word)?;
    let is_assignment_or_link = after.starts_with(":=") || after.starts_with("://");
    let is_marked = after.starts_with(':') && !is_assignment_or_link
        || after.starts_with('(') && after.contains(')')
        || effect(comment).is_some_and(|effect| after.trim_start().starts_with(&effect.note.text));
    (is_marked && is_name(word) && address(word, prefixes).is_none())
        .then(|| comment.note(start..start + word.len()))
}

/// The first `( a b -- c )`. Its items may hold parentheses of their own, as `gcd(a,b)` does.
pub(super) fn effect(comment: &Comment) -> Option<DeclaredEffect> {
    let text = &comment.text;
    let mut open = Vec::new();
    let mut dashes = None;
    for (at, symbol) in text.char_indices() {
        match symbol {
            '(' => open.push(at),
            '-' if dashes.is_none() && text[at..].starts_with("--") => {
                dashes = open.last().map(|&start| (start, at));
            }
            ')' => {
                let closed = open.pop();
                if let Some((start, dashes)) = dashes.filter(|found| Some(found.0) == closed) {
                    let items = |side: &str| side.split_whitespace().map(String::from).collect();
                    return Some(DeclaredEffect {
                        note: comment.note(start..at + 1),
                        inputs: items(&text[start + 1..dashes]),
                        outputs: items(text[dashes..at].trim_start_matches(['-', '>'])),
                    });
                }
            }
            _ => {}
        }
    }
    None
}

/// Each `r16 = first` and `r16: first`.
pub(super) fn registers(comment: &Comment, prefixes: &[&str]) -> Vec<NamedRegister> {
    let text = &*comment.text;
    let register = |(sign, _): (usize, &str)| {
        let before = text[..sign].trim_end();
        let earlier = before.trim_end_matches(is_word_character);
        let address = address(&before[earlier.len()..], prefixes)?;
        let after = text[sign + 1..].trim_start();
        let word = first_word(after);
        let rest = &after[word.len()..];
        let next = rest.trim_start();
        let next_word = first_word(next);
        let is_one_word = rest.starts_with("  ")
            || next.starts_with([',', ';', ')'])
            || rest.starts_with(" (")
            || rest.starts_with(". ")
            || matches!(undecorated(next), "" | ".")
            || self::address(next_word, prefixes).is_some()
                && next[next_word.len()..].trim_start().starts_with(['=', ':']);
        // In `r16,r17: ball` the word belongs to both.
        let listed = earlier.trim_end().strip_suffix(',').is_some_and(|list| {
            let previous = list.rsplit(|symbol| !is_word_character(symbol)).next();
            previous.is_some_and(|word| self::address(word, prefixes).is_some())
        });
        let start = text.len() - after.len();
        (is_one_word && !listed && is_name(word))
            .then(|| NamedRegister { address, name: comment.note(start..start + word.len()) })
    };
    text.match_indices(['=', ':']).filter_map(register).collect()
}

/// What a comment says besides a name and a stack effect.
pub(super) fn prose(comment: &Comment, name: Option<&Note>) -> String {
    let mut text = undecorated(&comment.text).to_owned();
    if let Some(effect) = effect(comment) {
        text = text.replacen(&effect.note.text, "", 1);
    }
    let mut rest = text.strip_prefix("Subroutine:").unwrap_or(&text);
    if let Some(after) = name.and_then(|name| rest.strip_prefix(&name.text)) {
        let arguments = after.strip_prefix('(').and_then(|inside| inside.split_once(')'));
        rest = arguments.map_or(after, |(_, after)| after).trim_start_matches([':', ',', ' ']);
    }
    let rest = undecorated(rest);
    if rest.contains(char::is_alphabetic) { rest.into() } else { String::new() }
}

/// The first words of a comment, up to the end of its first clause.
pub(super) fn title(comment: &str) -> Option<String> {
    let mut words = Vec::new();
    for word in comment.lines().next()?.split_whitespace().take(TITLE_WORDS) {
        let bare = word.trim_end_matches([',', '.', ':', ';', '?']);
        words.push(bare);
        if bare != word {
            break;
        }
    }
    // A title that was cut short does not end in `a`, `the` or `of`.
    let is_filler = |word: &mut &str| FILLERS.split(' ').any(|filler| filler == *word);
    while words.len() > 1 && words.pop_if(is_filler).is_some() {}
    Some(words.join(" ").trim_end().to_owned()).filter(|title| !title.is_empty())
}
