//! Jumps that miss the first digits of a number.

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    tracer::{Action, Confidence, Dialect, Purpose, Trace},
};

pub static RULE: Rule = Rule {
    name: "jump-into-literal",
    severity: Severity::Hint,
    summary: "A jump that lands in the middle of a number",
    explanation: "\
The IP reads a number only from where it lands, so the digits before that are lost. Unless that is a \
trick, the jump is off by a cell or two, as happens when the code moves.",
    language: "gammaplex",
    example: "1#2G  \n 25iRE\n",
    corrected: "1#1G  \n 25iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let code = &trace.graph.code;
    let is_digit = |cell| D::read(0, code.byte(cell)).action == Action::Number;
    let mut landings = Vec::new();
    for jump in
        trace.log.references.iter().filter(|found| matches!(found.purpose, Purpose::Jump(_)))
    {
        for edge in trace.edges_from(jump.node) {
            let target = trace.block_of(edge.to).start.ip;
            let before = target.cell.toward(target.heading.turned(4));
            let sure = trace.confidences[edge.to] == Confidence::Sure;
            if sure && is_digit(target.cell) && is_digit(before) {
                landings.push((trace.step(jump.step).cell, target.cell));
            }
        }
    }
    landings.sort_unstable();
    landings.dedup();
    findings.extend(landings.into_iter().take(ENOUGH).map(|(from, to)| {
        let message = format!("this lands at {}, in the middle of a number", trace.target_name(to));
        RULE.report(trace.source.span(from), message)
            .related(trace.source.span(to), "only the digits from here on are read")
    }));
}
