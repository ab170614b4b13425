//! Strings that swallow the rest of their path.

use gpx_vm::Class;
use rustc_hash::FxHashMap;

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Action, Confidence, Dialect, StepId, Trace, solving::blocks::Point},
};

pub static RULE: Rule = Rule {
    name: "unterminated-string",
    severity: Severity::Error,
    summary: "A string that is never closed",
    explanation: "\
The IP goes right round the grid without meeting this string's end, and pushes all that it passes. In \
Gammaplex a string opens with `X\"` and closes with `\"X`: a quote alone only makes the next cell a \
string command.",
    language: "gammaplex",
    example: concat!(r#"X"ih"rrRE"#, "\n"),
    corrected: concat!(r#"X"ih"XrrRE"#, "\n"),
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let code = &trace.graph.code;
    let openings = trace.all_steps(Confidence::Sure).filter(|&step| {
        let step = trace.step(step);
        step.byte == b'"' && step.class == Class::String && !D::in_string(step.mode)
    });
    // Strings that run together share their fate, and only the first is reported.
    let mut walked_by: FxHashMap<Point, StepId> = FxHashMap::default();
    for index in trace.once_a_cell(openings) {
        let opening = trace.step(index);
        let mut point = Point::plain::<D>(opening.ip());
        point.mode = opening.mode;
        let endless = loop {
            let byte = code.byte(point.ip.cell);
            let reading = D::read(point.mode, byte);
            point = point.after::<D>(byte, &reading, code.size);
            let branches = matches!(reading.action, Action::Branch(_));
            if branches || !D::in_string(point.mode) || code.is_rewritten(point.ip.cell) {
                break false;
            }
            if point.ip == opening.ip() {
                break true;
            }
            if let Some(walker) = walked_by.insert(point, index) {
                break walker == index;
            }
        };
        if endless {
            let finding = RULE.report(trace.span(index), "this string is never closed");
            findings.push(finding.help(format!("end it with `{}`", D::STRING_END)));
        }
    }
}
