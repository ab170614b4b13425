//! A move off the left end of the tape.

use crate::{
    Diagnostic, Rule, Severity,
    grawlix::{TapeAnalysis, state::Failure},
};

pub static RULE: Rule = Rule {
    name: "pointer-underflow",
    severity: Severity::Warning,
    summary: "The pointer is certain to move left of the first cell",
    explanation: "\
The tape has no cell to the left of cell 0, so this `<` ends the run with an error. The rule speaks \
when every run gets here with the pointer on cell 0, or when it is on cell 0 whenever one does.

For a program that expects cells on the left, set `tape = \"two-way\"` in `gpx.toml`.",
    language: "brainfuck",
    example: ",[-<+>]\n",
    corrected: ">,[-<+>]\n",
    unnecessary: false,
};

pub(super) fn check(analysis: &TapeAnalysis, findings: &mut Vec<Diagnostic>) {
    for index in analysis.survey.failing(Failure::LeftOfTape) {
        let finding = RULE
            .report(analysis.span(index, index), "the pointer moves left of the tape's first cell");
        findings.push(finding.help(
            "start with `>` to leave room on the left, or set `tape = \"two-way\"` in gpx.toml",
        ));
    }
}
