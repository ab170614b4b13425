//! Fractions that are written with one point, as in other languages.

use crate::{
    Diagnostic, Rule, Severity,
    omegaplex::Omegaplex,
    tracer::{Confidence, Literal, Trace},
};

pub static RULE: Rule = Rule {
    name: "point-splits-number",
    severity: Severity::Warning,
    summary: "A number such as `1.5`, which pushes two numbers",
    explanation: "\
In Omegaplex `.` lowers DecimalNumber by one. After a whole part that makes it 0, so the next digit \
begins a new number. A fraction takes three points. To push two numbers, write `#` between them.",
    language: "omegaplex",
    example: "1.5#1kOZ\n",
    corrected: "1...5#1kOZ\n",
    unnecessary: false,
};

pub(super) fn check(trace: &Trace<Omegaplex>, findings: &mut Vec<Diagnostic>) {
    let pairs =
        trace.blocks(Confidence::Sure).flat_map(|steps| trace.literals_in(&steps).windows(2));
    let is_split = |pair: &&[Literal]| {
        let whole = trace.spelling(&pair[0]);
        pair[0].steps.end == pair[1].steps.start
            && whole
                .strip_suffix('.')
                .is_some_and(|it| it.bytes().all(|byte| byte.is_ascii_digit()))
    };
    for point in trace.once_a_cell(pairs.filter(is_split).map(|pair| pair[0].steps.end - 1)) {
        let [whole, fraction] = [point, point + 1]
            .map(|step| trace.literal_at(step).map(|it| trace.spelling(it)).unwrap_or_default());
        let message = format!("`{whole}{fraction}` pushes two numbers");
        findings.push(
            RULE.report(trace.span(point), message)
                .label("one point ends the number")
                .help(format!("write `{whole}..{fraction}` for a fraction")),
        );
    }
}
