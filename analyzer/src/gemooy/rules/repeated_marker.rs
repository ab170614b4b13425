//! A second `$` or `%`.

use gpx_vm::Source;

use crate::{Diagnostic, Rule, Severity, write_cells};

/// A file that is full of them is told so a few times.
const MOST_REPORTS: usize = 20;

pub static RULE: Rule = Rule {
    name: "repeated-marker",
    severity: Severity::Warning,
    summary: "More than one `$` or `%`",
    explanation: "\
Only the last `$` places the instruction pointer, and only the last `%` the data pointer. Often the \
later one is part of a comment, and has moved the pointer there unnoticed.

In an editor, the quick-fix blanks the marker that has no effect.",
    language: "gemooy",
    example: "$ %\n @   100% sure\n",
    corrected: "$ %\n @   quite sure\n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, findings: &mut Vec<Diagnostic>) {
    for (marker, pointer) in [('$', "instruction pointer"), ('%', "data pointer")] {
        let cells = || source.grid().iter().filter(|&(_, c)| c == marker).map(|(cell, _)| cell);
        let Some(last) = cells().last() else { continue };
        for cell in cells().take_while(|&cell| cell != last).take(MOST_REPORTS) {
            let finding = RULE
                .report(source.span(cell), format!("this `{marker}` has no effect"))
                .related(source.span(last), format!("the {pointer} starts here"));
            findings.push(finding.fix(
                "Blank this marker",
                false,
                write_cells(source, [(cell, ' ')]),
            ));
        }
    }
}
