//! Returns that have nowhere to go.

use crate::{
    Diagnostic, Rule, Severity,
    gammaplex::Gammaplex,
    tracer::{Confidence, Event, Trace},
};

pub static RULE: Rule = Rule {
    name: "return-without-gosub",
    severity: Severity::Warning,
    summary: "A RETURN that a path reaches with no GOSUB open",
    explanation: "\
A path reaches this `Xg` without having passed a GOSUB, so it goes on north of 0,0. Usually the main \
program lacks an `E` and runs on into a subroutine, or the subroutine is entered with `G` and not `XG`.",
    language: "gammaplex",
    example: "0#6XG iRXg\n",
    corrected: "0#6XGEiRXg\n",
    unnecessary: false,
};

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    let returns = trace.events(Confidence::Sure).filter(|&(_, event)| event == Event::NoCall);
    findings.extend(trace.once_a_cell(returns.map(|(step, _)| step)).into_iter().map(|step| {
        RULE.report(trace.span(step), "a path reaches this RETURN with no GOSUB open")
            .help("end the main program with `E`, and call subroutines with `XG`")
    }));
}
