//! Characters that are not one column wide, and so shift the code after them out of line.

use gpx_vm::{Cell, Heading, Headings, Layout, Source};
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthChar;

use super::invisible_character;
use crate::{Diagnostic, Flow, Rule, Severity, diagnostic::ENOUGH};

pub static RULE: Rule = Rule {
    name: "wide-character",
    severity: Severity::Warning,
    summary: "A wide or combining character shifts the code after it",
    explanation: "\
Each character is one cell. Editors draw Chinese characters and emoji two columns wide, and give a \
combining accent no column at all. The rest of the row is then drawn beside its true place, so \
arrows that seem to meet do not.

The rule speaks when the column of a shifted cell matters: a path comes to it from another row or \
leaves it for one, a jump lands on it, or it is a turn that only seems to lie on a path. A comment \
after the code is fine.",
    language: "gammaplex",
    example: "    v\n结果>7iRE\n",
    corrected: "    v    \n    >7iRE  结果\n",
    unnecessary: false,
};

pub(crate) fn check(source: &Source, flow: &Flow, findings: &mut Vec<Diagnostic>) {
    let grid = source.grid();
    // In the classic layout the text's columns are not the grid's to begin with.
    if source.text().is_ascii() || source.layout() == Layout::Classic || grid.height() == 1 {
        return;
    }
    let targets: FxHashSet<Cell> = flow.jumps.iter().flat_map(|jump| &jump.to).copied().collect();
    let crosses_rows = |cell: Cell| {
        let is_steep = |ways: Headings| ways.iter().any(|way| cell.toward(way).y != cell.y);
        is_steep(flow.mark(cell).entered) || is_steep(flow.mark(cell).left)
    };
    let stands_on_data = |cell: Cell| flow.mark(cell.toward(Heading::South)).data;
    let matters = |cell: Cell, drawn: Cell| {
        crosses_rows(cell)
            || (flow.traced(cell) && stands_on_data(cell))
            || flow.mark(cell).data
            || targets.contains(&cell)
            || ("<>/\\".contains(grid.get(cell)) && crosses_rows(drawn))
    };
    let report = |(y, row): (i32, &[char])| {
        let (mut shift, mut cause) = (0, None);
        for (x, &symbol) in (0..).zip(row) {
            let cell = Cell::new(x, y);
            if shift != 0 && symbol.is_ascii_graphic() && matters(cell, Cell::new(x + shift, y)) {
                return Some(finding(source, cause?, cell, shift));
            }
            if columns(symbol) != 1 {
                shift += columns(symbol) - 1;
                cause = cause.or(Some(cell));
            }
        }
        None
    };
    findings.extend((0..).zip(grid.rows()).filter_map(report).take(ENOUGH));
}

/// Invisible characters have a rule of their own, and count as one column here.
fn columns(symbol: char) -> i32 {
    match invisible_character::describe(symbol) {
        Some(_) => 1,
        None => symbol.width().unwrap_or(1) as i32,
    }
}

fn finding(source: &Source, cause: Cell, shifted: Cell, shift: i32) -> Diagnostic {
    let (symbol, moved) = (source.grid().get(cause), source.grid().get(shifted));
    let what = match columns(symbol) {
        0 => format!("the combining character U+{:04X} takes no column", u32::from(symbol)),
        _ => format!("`{symbol}` is two columns wide"),
    };
    let side = if shift > 0 { "right" } else { "left" };
    let distance =
        if shift.abs() == 1 { "1 column".into() } else { format!("{} columns", shift.abs()) };
    RULE.report(
        source.span(cause),
        format!("{what} but is one cell, so this row is not aligned as it looks"),
    )
    .related(source.span(shifted), format!("this `{moved}` is drawn {distance} {side} of its cell"))
    .help("move the text to the end of the row, or to a row of its own")
}
