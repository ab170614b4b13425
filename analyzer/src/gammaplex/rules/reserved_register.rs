//! Registers that the manual keeps for itself.

use gpx_vm::gammaplex::registers::RESERVED;

use crate::{
    Diagnostic, Rule, Severity,
    gammaplex::Gammaplex,
    tracer::{Event, Trace},
};

pub static RULE: Rule = Rule {
    name: "reserved-register",
    severity: Severity::Warning,
    summary: "A use of register 13, 14 or 15",
    explanation: "\
The manual keeps the first sixteen registers for drawing. Those from 13 to 15 have no meaning yet, but \
another interpreter may give them one. Variables belong at 16 and above.",
    language: "gammaplex",
    example: "7#13])E\n",
    corrected: "7#16])E\n",
    unnecessary: false,
};

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    for address in RESERVED {
        for (write, verb) in [(false, "reads"), (true, "writes")] {
            let steps = trace.always(Event::Access { address, write, sure: true });
            findings.extend(steps.into_iter().map(|step| {
                RULE.report(
                    trace.span(step),
                    format!("this {verb} register {address}, which is reserved"),
                )
                .help("keep variables in registers from 16 up")
            }));
        }
    }
}
