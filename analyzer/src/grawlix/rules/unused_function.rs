//! A function that no call enters.

use super::prose::is_prose;
use crate::{Diagnostic, Rule, Severity, grawlix::TapeAnalysis};

pub static RULE: Rule = Rule {
    name: "unused-function",
    severity: Severity::Warning,
    summary: "A function that is never called",
    explanation: "\
No `@` that can run pops this function's number. While some call's number is unknown, any function \
might be called, and the rule keeps quiet.

There is no fix, because deleting a function renumbers the later ones. An empty `{}` holds a number \
in place, and is not reported. Nor are braces round words, as in `{see below, too}`.",
    language: "grawlix",
    example: "{+=}{-=}:@\n",
    corrected: "{+=}{-=}:@:@\n",
    unnecessary: true,
};

pub(super) fn check(analysis: &TapeAnalysis, findings: &mut Vec<Diagnostic>) {
    for (number, &open) in analysis.program.functions.iter().enumerate() {
        let close = analysis.program.commands[open].partner().unwrap_or(open);
        if !analysis.survey.called.contains(&number) && !is_prose(analysis, open + 1..close) {
            // A function inside it may be in use, and must not be faded with it.
            let holds_more =
                analysis.program.functions.get(number + 1).is_some_and(|&next| next < close);
            let span = analysis.span(open, if holds_more { open } else { close });
            findings.push(RULE.report(span, format!("function {number} is never called")));
        }
    }
}
