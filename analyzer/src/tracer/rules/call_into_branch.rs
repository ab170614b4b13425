//! Calls that land beside a subroutine.

use gpx_vm::{Cell, Heading, Ip};

use crate::{
    Diagnostic, JumpKind, Rule, Severity,
    diagnostic::ENOUGH,
    tracer::{Dialect, Trace},
};

pub static RULE: Rule = Rule {
    name: "call-into-branch",
    severity: Severity::Warning,
    summary: "A call that misses a subroutine by a row, and runs into one of its branches",
    explanation: "\
Other calls enter this subroutine a row away. This one lands on a blank, and runs on into the middle of \
it, past the condition that guards that branch.",
    language: "gammaplex",
    example: "k1#0XGk2#0XGE\n?vXg         \n >Xg         \n",
    corrected: "k1#0XGk1#0XGE\n?vXg         \n >Xg         \n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let calls =
        trace.flow.jumps.iter().filter(|jump| jump.kind == JumpKind::Call && jump.to.len() == 1);
    let mut entries: Vec<Cell> = calls.clone().map(|call| call.to[0]).collect();
    entries.sort_unstable();
    for call in calls.filter(|call| trace.source.grid().get(call.to[0]) == ' ').take(ENOUGH) {
        let Some(heading) = trace.flow.mark(call.from).entered.iter().next() else { continue };
        let Some(turn) = trace.first_ahead(Ip::new(call.to[0], heading)) else { continue };
        // A path comes to the turn from the side on which the entry lies.
        let entry = [Heading::South, Heading::North].into_iter().find_map(|way| {
            let entry = call.to[0].toward(way.turned(4));
            (trace.flow.mark(turn).entered.contains(way) && entries.binary_search(&entry).is_ok())
                .then_some(entry)
        });
        if let Some(entry) = entry.filter(|_| trace.turn_at(turn).is_some()) {
            let message = format!("this call misses {} by a row", trace.target_name(entry));
            let finding = RULE.report(trace.source.span(call.from), message);
            findings.push(finding.related(trace.source.span(turn), "it runs into this branch"));
        }
    }
}
