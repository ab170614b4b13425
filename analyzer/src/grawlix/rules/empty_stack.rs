//! A pop with nothing to pop.

use gpx_vm::grawlix::Op;

use crate::{
    Diagnostic, Rule, Severity,
    grawlix::{TapeAnalysis, state::Failure},
};

pub static RULE: Rule = Rule {
    name: "empty-stack",
    severity: Severity::Warning,
    summary: "The stack is certain to underflow",
    explanation: "\
`;` and `@` both pop, and popping an empty stack ends the run with an error. The rule speaks when \
every run gets here with an empty stack, or when it is empty whenever one does.",
    language: "grawlix",
    example: "{=}@\n",
    corrected: "{=}:@\n",
    unnecessary: false,
};

pub(super) fn check(analysis: &TapeAnalysis, findings: &mut Vec<Diagnostic>) {
    for index in analysis.survey.failing(Failure::EmptyStack) {
        let is_call = analysis.program.commands[index].op == Op::Call;
        let help = if is_call {
            "push the function's number with `:` first"
        } else {
            "`:` pushes a value"
        };
        findings
            .push(RULE.report(analysis.span(index, index), "this pops an empty stack").help(help));
    }
}
