//! Divisions that always give infinity or NaN.

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Dialect, Event, Trace},
};

pub static RULE: Rule = Rule {
    name: "division-by-zero",
    severity: Severity::Warning,
    summary: "A division whose divisor is always 0",
    explanation: "\
On every path to this division the divisor is 0, so the result is infinity or NaN. The operands may \
be the wrong way round, or a register is read before anything is stored in it.",
    language: "gammaplex",
    example: "0#8s:iRE\n",
    corrected: "0#8:iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    findings.extend(trace.always(Event::DivisionByZero).into_iter().map(|step| {
        RULE.report(trace.span(step), "this always divides by 0").label("gives infinity or NaN")
    }));
}
