//! More functions than a byte can number.

use gpx_vm::grawlix::MAX_FUNCTIONS;

use crate::{Diagnostic, Rule, Severity, grawlix::TapeAnalysis};

macro_rules! four_times {
    ($text:expr) => {
        concat!($text, $text, $text, $text)
    };
}

pub static RULE: Rule = Rule {
    name: "too-many-functions",
    severity: Severity::Error,
    summary: "More than 256 functions",
    explanation: "\
Functions are numbered from 0 to 255 in the order of their `{`, nested ones too. With a 257th, the \
program cannot start.",
    language: "grawlix",
    example: concat!(
        four_times!(four_times!(concat!(four_times!(four_times!("{}")), "\n"))),
        "{}\n"
    ),
    corrected: "{}:@\n",
    unnecessary: false,
};

pub(super) fn check(analysis: &TapeAnalysis, findings: &mut Vec<Diagnostic>) {
    let functions = &analysis.program.functions;
    if let Some(&open) = functions.get(MAX_FUNCTIONS) {
        let message = format!(
            "the program defines {} functions, over the limit of {MAX_FUNCTIONS}",
            functions.len()
        );
        findings
            .push(RULE.report(analysis.span(open, open), message).label("the first one too many"));
    }
}
