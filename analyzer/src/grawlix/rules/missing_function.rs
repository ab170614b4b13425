//! A call of a function that is not there.

use crate::{
    Diagnostic, Rule, Severity,
    grawlix::{TapeAnalysis, state::Failure},
};

pub static RULE: Rule = Rule {
    name: "missing-function",
    severity: Severity::Warning,
    summary: "A call of a function that does not exist",
    explanation: "\
This `@` pops a number that no function has, which ends the run with an error. Functions are \
numbered from 0, in the order of their `{`.

The rule speaks only when the number is known, or the program has no function at all.",
    language: "grawlix",
    example: "{=}+:@\n",
    corrected: "{=}:+@\n",
    unnecessary: false,
};

pub(super) fn check(analysis: &TapeAnalysis, findings: &mut Vec<Diagnostic>) {
    for (&call, failure) in &analysis.survey.failures {
        let Failure::MissingFunction(number) = failure else { continue };
        let message = number.map_or_else(
            || "there is no function to call".into(),
            |number| format!("there is no function {number}"),
        );
        let help = match analysis.program.functions.len() {
            0 => "define one between `{` and `}`".into(),
            count => format!("numbers start at 0, so the last function is {}", count - 1),
        };
        findings.push(RULE.report(analysis.span(call, call), message).help(help));
    }
}
