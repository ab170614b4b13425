//! Instructions that no path reaches.

use gpx_vm::Source;

use super::dead_text::DeadRun;
use crate::{Diagnostic, Rule, Severity, diagnostic::ENOUGH, write_cells};

pub static RULE: Rule = Rule {
    name: "unreachable-code",
    severity: Severity::Warning,
    summary: "Instructions that no run can execute",
    explanation: "\
No path from the start leads to these cells, and nothing reads them as data. Usually an arrow is \
missing, a jump's coordinates are out of date, or a condition always comes out the same way.

Dead cells that read as a comment or filler are `unreachable-text` instead. After a jump or a rewrite \
that the analysis cannot follow, any cell might run, and the rule keeps quiet.

In an editor, the quick-fix blanks the cells.",
    language: "gammaplex",
    example: "6#7*E1+iR\n",
    corrected: "6#7*1+iRE\n",
    unnecessary: true,
};

pub(crate) fn check(source: &Source, runs: &[DeadRun], findings: &mut Vec<Diagnostic>) {
    for run in runs.iter().filter(|run| !run.is_text).take(ENOUGH) {
        let blanks = write_cells(source, run.cells.iter().map(|&cell| (cell, ' ')));
        let finding = report(&RULE, source, run, "this code never runs");
        findings.push(finding.label("no path leads here").fix("Blank these cells", false, blanks));
    }
}

/// A run that goes down a column is reported on its first cell, with its last as a second place.
pub(super) fn report(
    rule: &'static Rule,
    source: &Source,
    run: &DeadRun,
    text: &str,
) -> Diagnostic {
    match source.spans(run.cells.iter().copied())[..] {
        [first, .., last] => rule.report(first, text).related(last, "down to here"),
        ref spans => rule.report(spans.first().copied().unwrap_or_default(), text),
    }
}
