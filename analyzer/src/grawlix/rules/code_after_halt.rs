//! Commands behind a `^`.

use super::dead_commands::Run;
use crate::{Diagnostic, Rule, Severity, grawlix::TapeAnalysis};

pub static RULE: Rule = Rule {
    name: "code-after-halt",
    severity: Severity::Warning,
    summary: "Commands after `^` never run",
    explanation: "\
`^` ends the run, and no loop leads past this one. Function definitions may follow it, and so may \
prose, whose punctuation is `unreachable-text`.",
    language: "grawlix",
    example: "+++^=\n",
    corrected: "+++=^\n",
    unnecessary: true,
};

pub(super) fn report(analysis: &TapeAnalysis, run: &Run) -> Diagnostic {
    RULE.report(analysis.span(run.first, run.last), "this code never runs")
        .related(analysis.span(run.before, run.before), "the run ends here")
}
