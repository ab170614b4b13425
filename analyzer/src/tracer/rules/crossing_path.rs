//! Paths that cut through code at right angles.

use gpx_vm::{Cell, Heading};

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Action, Confidence, Dialect, StepId, Trace},
};

pub static RULE: Rule = Rule {
    name: "crossing-path",
    severity: Severity::Warning,
    summary: "A path that goes up or down through a number or an extended instruction",
    explanation: "\
This path executes one cell of something that is written along the row: one digit of a number, or half \
of an instruction such as `XG`. Usually it has missed a turn. Paths can cross on a blank, and `;` hops \
over a cell.",
    language: "gammaplex",
    example: "k?v   v\nEi12  <\n  E    \n",
    corrected: "k?v   v\nEi  12<\n  E    \n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let code = &trace.graph.code;
    let is_upright = |heading| matches!(heading, Heading::North | Heading::South);
    let belong_together = |left: Cell, right: Cell| {
        let (first, second) = (code.byte(left), code.byte(right));
        let is_extended = |mode| {
            D::instruction(mode, second).is_some_and(|row| row.symbol.as_bytes() == [first, second])
        };
        first.is_ascii_digit() && second.is_ascii_digit() || is_extended(D::read(0, first).next)
    };
    let cuts = |&id: &StepId| {
        let step = trace.step(id);
        let [left, right] = [Heading::West, Heading::East].map(|side| step.cell.toward(side));
        // Columns of code may stand side by side.
        let is_level = |cell| !trace.flow.mark(cell).entered.iter().any(is_upright);
        is_upright(step.heading)
            && step.action::<D>() != Action::Nothing
            && !D::in_string(step.mode)
            && (belong_together(left, step.cell) && is_level(left)
                || belong_together(step.cell, right) && is_level(right))
    };
    let is_written = |&id: &StepId| trace.step(id).byte != b' ';
    let first_cuts = trace
        .blocks(Confidence::Sure)
        .filter_map(|steps| StepId::each(steps).filter(is_written).find(cuts));
    findings.extend(trace.once_a_cell(first_cuts).into_iter().map(|step| {
        let message = format!("a path heading {} cuts through this code", trace.step(step).heading);
        RULE.report(trace.span(step), message).label("it executes this cell alone")
    }));
}
