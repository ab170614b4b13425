//! Conditions that decide nothing.

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Action, Confidence, Dialect, StepId, Trace},
};

pub static RULE: Rule = Rule {
    name: "idle-condition",
    severity: Severity::Warning,
    summary: "A condition that skips only a blank",
    explanation: "\
`?` passes over the very next cell, even if that is blank. Here it is, so both outcomes go on in the same \
way. The instruction that was meant to depend on the condition is missing, or stands a cell too far on.",
    language: "gammaplex",
    example: "k? E1iRE\n",
    corrected: "k?E 1iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let code = &trace.graph.code;
    let is_idle = |&id: &StepId| {
        let step = trace.step(id);
        // With a prefix, it skips two cells.
        let mut skipped =
            (1..=1 + i64::from(step.mode != 0)).map(|by| code.size.leap(step.ip(), by).cell);
        step.byte == b'?'
            && matches!(step.action::<D>(), Action::Branch(_))
            && skipped.all(|cell| code.byte(cell) == b' ' && !code.is_rewritten(cell))
    };
    let branches =
        trace.blocks(Confidence::Sure).filter_map(|steps| StepId::each(steps).next_back());
    if trace.has_unknown_writes() {
        return;
    }
    findings.extend(trace.once_a_cell(branches.filter(is_idle)).into_iter().map(|step| {
        RULE.report(trace.span(step), "this condition decides nothing").label("it skips a blank")
    }));
}
