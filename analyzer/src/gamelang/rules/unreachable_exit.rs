//! An exit that the player cannot get to.

use gpx_vm::Source;

use super::is_exit;
use crate::{Diagnostic, Rule, Severity, rules::dead_text::DeadRun};

pub static RULE: Rule = Rule {
    name: "unreachable-exit",
    severity: Severity::Warning,
    summary: "The player cannot reach an exit",
    explanation: "\
No path leads to this `e`. A jump or a skip may pass over it, a platform may be missing before it, \
or a condition may always come out the same way.

An `e` in a comment is not reported. A comment is a phrase with a character that is no tile, or a \
word in mid-air.",
    language: "gamelang",
    example: ">+bex\n=====\n",
    corrected: ">-bex\n=====\n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, runs: &[DeadRun], findings: &mut Vec<Diagnostic>) {
    let cells = runs.iter().filter(|run| !run.is_text).flat_map(|run| &run.cells);
    for &cell in cells.filter(|&&cell| is_exit(source.grid(), cell)) {
        findings.push(RULE.report(source.span(cell), "the player can never reach this exit"));
    }
}
