//! Jumps that only land because coordinates wrap.

use gpx_vm::number::integer;

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    tracer::{Confidence, Dialect, Purpose, Trace, Value},
};

pub static RULE: Rule = Rule {
    name: "jump-outside-grid",
    severity: Severity::Warning,
    summary: "A jump to coordinates that the grid does not have",
    explanation: "\
Coordinates wrap round the grid, so this jump does land somewhere, but where depends on the grid's \
size and changes whenever that does. Often x and y are the wrong way round: y is pushed first.",
    language: "gammaplex",
    example: "5#1G\n iRE\n",
    corrected: "1#1G\n iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let verb = |purpose| matches!(purpose, Purpose::Jump(_)).then_some("jumps to");
    report_outside(&RULE, verb, trace, findings);
}

/// Reports the references beyond the grid for whose purpose there is a verb.
pub(super) fn report_outside<D: Dialect>(
    rule: &'static Rule,
    verb: impl Fn(Purpose) -> Option<&'static str>,
    trace: &Trace<D>,
    findings: &mut Vec<Diagnostic>,
) {
    let size = trace.graph.code.size;
    let outside = |value: &Value, length: i32| {
        value.is_always(|at| !(D::ORIGIN..D::ORIGIN + i64::from(length)).contains(&integer(at)))
    };
    let mut jumps: Vec<_> = (trace.log.references.iter())
        .filter(|found| trace.confidences[found.node] == Confidence::Sure)
        .filter(|found| verb(found.purpose).is_some())
        .filter(|found| outside(&found.x, size.width) || outside(&found.y, size.height))
        .collect();
    jumps.sort_by_key(|jump| trace.step(jump.step).cell);
    jumps.dedup_by_key(|jump| trace.step(jump.step).cell);
    for jump in jumps.into_iter().take(ENOUGH) {
        let (x, y, width, height) = (&jump.x, &jump.y, size.width, size.height);
        let verb = verb(jump.purpose).unwrap_or_default();
        let message = format!("this {verb} {x},{y}, outside the grid of {width} × {height} cells");
        let mut finding = rule.report(trace.span(jump.step), message);
        if let Some(&[cell]) = trace.cells_of(jump).as_deref() {
            finding = finding.label(format!("it wraps round to {}", trace.target_name(cell)));
        }
        if x.is_known() && y.is_known() && !outside(y, width) && !outside(x, height) {
            finding = finding.help(format!("y is pushed first; did you mean {y},{x}?"));
        }
        findings.push(finding);
    }
}
