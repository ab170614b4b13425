//! Grids that the original interpreter cannot hold.

use gpx_vm::{Cell, Source};

use crate::{Diagnostic, Rule, Severity};

const LARGEST: i32 = 1024;

const TOO_WIDE: &str = match str::from_utf8(&[b'E'; LARGEST as usize + 1]) {
    Ok(row) => row,
    Err(_) => "",
};

pub static RULE: Rule = Rule {
    name: "oversized-grid",
    severity: Severity::Warning,
    summary: "A grid of more than 1,024 rows or columns",
    explanation: "\
The original interpreter holds at most 1,024 × 1,024 cells. gpx runs larger grids, but they will not \
run there.",
    language: "gammaplex",
    example: TOO_WIDE,
    corrected: "E\n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, findings: &mut Vec<Diagnostic>) {
    let (width, height) = (source.grid().width(), source.grid().height());
    let cell = match (width > LARGEST, height > LARGEST) {
        (false, false) => return,
        (true, _) => {
            let is_long = |&line: &u32| source.line(line).chars().count() > LARGEST as usize;
            Cell::new(LARGEST, (0..source.line_count()).find(is_long).unwrap_or(0) as i32)
        }
        (false, true) => Cell::new(0, LARGEST),
    };
    let message =
        format!("the grid is {width} × {height}, and the original interpreter holds 1024 × 1024");
    findings.push(RULE.report(source.span(cell), message).label("it would end before this cell"));
}
