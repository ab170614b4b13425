//! Places where the analysis had to give up.

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    tracer::{Dialect, Trace},
};

pub static RULE: Rule = Rule {
    name: "unresolved-jump",
    severity: Severity::Hint,
    summary: "A jump, a read or a rewrite that the analysis cannot follow",
    explanation: "\
The analysis follows constants, small sets and the ranges of counters through the stack, registers, subroutines and \
tables. Here a jump's target, or the place or the instruction that a rewrite writes, depends on more \
than that, or the analysis has used up its work budget.

The program may be right. But any cell might now run, so nothing is reported as unreachable, and \
grid refactors are refused. The same holds after a read of a cell whose row and column are both \
unknown, since any cell might be data.",
    language: "gammaplex",
    example: "0#0JG\n",
    corrected: "0#5G iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    findings.extend(trace.flow.caveats.iter().take(ENOUGH).map(|caveat| {
        RULE.report(trace.source.span(caveat.cell), &caveat.message)
            .help("any cell might run after this, so none is reported as unreachable")
    }));
    findings.extend(trace.once_a_cell(trace.blind_reads()).into_iter().map(|step| {
        RULE.report(trace.span(step), "the cell that this reads is not known")
            .help("any cell might be data, so none is reported as unreachable; a known row or column is enough")
    }));
}
