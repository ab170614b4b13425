//! Groups dead cells into runs, and tells code from comments by their words. That suits Gemooy and
//! Gamelang, whose code has few letters. The tracer has `comments` instead.

use gpx_vm::{Cell, Grid, Heading};

use crate::Flow;

/// This many blanks in a row part a comment from the code beside it.
const GAP: usize = 3;

/// Dead cells in a line, across or down. The first and the last are not blank.
#[derive(Clone, Debug)]
pub(crate) struct DeadRun {
    pub cells: Vec<Cell>,
    /// Whether it reads as prose or filler, and not as code.
    pub is_text: bool,
}

/// Every dead cell that is not blank, in runs.
pub(crate) fn runs(grid: &Grid, flow: &Flow) -> Vec<DeadRun> {
    let mut runs: Vec<DeadRun> = Vec::new();
    let mut lone = Vec::new();
    let judge = |cells: Vec<Cell>| {
        let text: String = cells.iter().map(|&cell| grid.get(cell)).collect();
        let skipped = cells.iter().all(|&cell| flow.mark(cell).skipped);
        // The entries of a table that happen not to be read are no code either.
        let beside_data =
            |cell: &Cell| Heading::CARDINAL.iter().any(|&side| flow.mark(cell.toward(side)).data);
        DeadRun { is_text: skipped || cells.iter().any(beside_data) || reads_as_text(&text), cells }
    };
    for (y, row) in (0..).zip(grid.rows()) {
        let dead = |x: usize| flow.dead(Cell::new(x as i32, y));
        let cells = |from: usize, to: usize| (from..=to).map(|x| Cell::new(x as i32, y));
        let mut written = (0..row.len()).filter(|&x| row[x] != ' ' && dead(x)).peekable();
        while let Some(first) = written.next() {
            let mut last = first;
            while let Some(x) = written.next_if(|&x| x - last <= GAP && (last..x).all(dead)) {
                last = x;
            }
            if first == last {
                lone.extend(cells(first, last));
                continue;
            }
            let run = judge(cells(first, last).collect());
            let joins = |before: &&mut DeadRun| {
                let end = before.cells[before.cells.len() - 1];
                before.is_text == run.is_text && end.y == y && (end.x as usize..first).all(dead)
            };
            match runs.last_mut().filter(joins) {
                Some(before) => {
                    let from = before.cells[before.cells.len() - 1].x as usize + 1;
                    before.cells.extend(cells(from, last));
                }
                None => runs.push(run),
            }
        }
    }
    lone.sort_by_key(|cell| (cell.x, cell.y));
    let columns = lone.chunk_by(|above, below| above.x == below.x && above.y + 1 == below.y);
    runs.extend(columns.map(|column| judge(column.to_vec())));
    runs
}

fn reads_as_text(text: &str) -> bool {
    let symbols: Vec<char> = text.chars().filter(|symbol| !symbol.is_whitespace()).collect();
    let lettered: usize = words(text).map(str::len).sum();
    is_filler(&symbols)
        || !text.is_ascii()
        || lettered * 2 >= symbols.len()
        || text.split_whitespace().any(|token| is_plain_word(token) || is_version_or_year(token))
}

/// One repeated character, or lines and arrows.
pub(crate) fn is_filler(text: &[char]) -> bool {
    let symbols = || text.iter().filter(|&&symbol| symbol != ' ');
    symbols().all(|&symbol| symbol == text[0])
        || symbols().all(|&symbol| "#-=*~_.+|/\\<>^v".contains(symbol))
}

/// The parts of a text that could be words, also where `CamelCase` runs them together.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let same_word = |a: &u8, b: &u8| {
        a.is_ascii_alphabetic() && b.is_ascii_lowercase()
            || a.is_ascii_uppercase() && b.is_ascii_uppercase()
    };
    let parts = text.as_bytes().chunk_by(same_word).filter_map(|part| str::from_utf8(part).ok());
    parts.filter(|part| is_word(part))
}

/// Instructions such as `PRE` and `uuu` are letters too, but seldom make a syllable.
fn is_word(part: &str) -> bool {
    let vowels = part.bytes().filter(|byte| b"aeiouy".contains(&byte.to_ascii_lowercase())).count();
    let shortest = if part.bytes().skip(1).all(|byte| byte.is_ascii_lowercase()) { 2 } else { 4 };
    part.len() >= shortest && vowels > 0 && vowels < part.len()
}

fn is_plain_word(token: &str) -> bool {
    let word = token.trim_start_matches('(').trim_end_matches([',', '.', ':', ';', '!', '?', ')']);
    word.len() >= 3 && words(word).next() == Some(word)
}

fn is_version_or_year(token: &str) -> bool {
    let numeric = |text: &str, joint| text.split(joint).all(|part| part.parse::<u32>().is_ok());
    let year = token.get(..4).and_then(|year| year.parse::<u32>().ok());
    token.strip_prefix('v').is_some_and(|rest| rest.contains('.') && numeric(rest, '.'))
        || year.is_some_and(|year| (1970..2100).contains(&year)) && numeric(token, '-')
}

#[cfg(test)]
mod tests {
    use super::reads_as_text;

    #[test]
    fn comments_and_filler_are_text() {
        for text in [
            "draws a box",
            "by",
            "MadeByUsIn2024-with_love",
            "WE3RULE",
            "r20 = zoom * 2",
            "v1.2",
            "2024-05-01",
            "#####",
            "+--->",
            "café",
        ] {
            assert!(reads_as_text(text), "{text}");
        }
    }

    #[test]
    fn instructions_are_code() {
        for text in ["1#2+iRE", "3a}PRE", "XSXrRE", "uuu)ddd(", "20](1+20])", "123", "iR"] {
            assert!(!reads_as_text(text), "{text}");
        }
    }
}
