//! An exit that the player cannot get to.

use gpx_vm::Source;
use rustc_hash::FxHashSet;

use super::is_exit;
use crate::{Diagnostic, Flow, Rule, Severity, rules::dead_text::DeadRun};

pub static RULE: Rule = Rule {
    name: "unreachable-exit",
    severity: Severity::Warning,
    summary: "The player cannot reach an exit",
    explanation: "\
No path leads to this `e`. A jump or a skip may pass over it, a platform may be missing before it, \
or a condition may always come out the same way. It is only a hint if the player can reach another \
exit and never comes to this one's row, since that is a spare floor and no slip.

An `e` in a comment is not reported. A comment is a phrase with a character that is no tile, or a \
word in mid-air.",
    language: "gamelang",
    example: ">+bex\n=====\n",
    corrected: ">-bex\n=====\n",
    unnecessary: false,
};

pub(super) fn check(
    source: &Source,
    flow: &Flow,
    runs: &[DeadRun],
    findings: &mut Vec<Diagnostic>,
) {
    let can_end = flow.reachable_cells().any(|cell| is_exit(source.grid(), cell));
    let visited_rows: FxHashSet<i32> = flow.reachable_cells().map(|cell| cell.y).collect();
    let cells = runs.iter().filter(|run| !run.is_text).flat_map(|run| &run.cells);
    for &cell in cells.filter(|&&cell| is_exit(source.grid(), cell)) {
        let mut finding = RULE.report(source.span(cell), "the player can never reach this exit");
        if can_end && !visited_rows.contains(&cell.y) {
            finding.severity = Severity::Hint;
        }
        findings.push(finding);
    }
}
