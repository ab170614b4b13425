//! Instructions that always reach beneath the bottom of the stack.

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Dialect, Event, Trace},
};

pub static RULE: Rule = Rule {
    name: "stack-underflow",
    severity: Severity::Warning,
    summary: "An instruction that needs more values than the stack ever holds there",
    explanation: "\
On every path to this instruction the stack holds too few values for it. That is no error, since \
zeros lie beneath the bottom, but it is seldom meant.

The rule keeps quiet where programs rely on those zeros: at the end of a string, and in Gammaplex's \
`N` and `}`.",
    language: "gammaplex",
    example: "6*iRE\n",
    corrected: "6#7*iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    for index in trace.always(Event::Underflow) {
        let step = trace.step(index);
        let Some(instruction) = D::instruction(step.mode, step.byte) else { continue };
        let message = format!("the stack holds too few values for `{}`", instruction.symbol);
        let mut finding =
            RULE.report(trace.span(index), message).label("the missing ones count as 0");
        if !instruction.effect.is_empty() {
            finding = finding.help(format!("its effect is `{}`", instruction.effect));
        }
        findings.push(finding);
    }
}
