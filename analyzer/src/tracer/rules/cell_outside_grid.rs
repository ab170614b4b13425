//! Reads and writes of cells that only exist because coordinates wrap.

use super::jump_outside_grid::report_outside;
use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Dialect, Purpose, Trace},
};

pub static RULE: Rule = Rule {
    name: "cell-outside-grid",
    severity: Severity::Warning,
    summary: "A read or a write of a cell that the grid does not have",
    explanation: "\
The grid does not grow: coordinates beyond it wrap round. So this reads or overwrites some other cell, \
which may be code, and which one changes with the grid's size. Often x and y are the wrong way round: y \
is pushed first. To keep a value, use a register, or add a row for it.",
    language: "gammaplex",
    example: "4#1qrRE\n    A  \n",
    corrected: "1#4qrRE\n    A  \n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let verb = |purpose| match purpose {
        Purpose::Read => Some("reads"),
        Purpose::Write => Some("writes to"),
        Purpose::Jump(_) => None,
    };
    report_outside(&RULE, verb, trace, findings);
}
