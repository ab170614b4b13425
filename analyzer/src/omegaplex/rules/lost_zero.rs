//! Zeros that vanish from a fraction.

use crate::{
    Diagnostic, Rule, Severity,
    omegaplex::Omegaplex,
    tracer::{Action, Confidence, Dialect, Literal, StepId, Trace, as_written},
};

pub static RULE: Rule = Rule {
    name: "lost-zero",
    severity: Severity::Warning,
    summary: "A zero in a fraction that the next digit overwrites",
    explanation: "\
Each digit is added to the number so far, and a number does not remember zeros at the end of its \
fraction. So `3...105` is 3.15. After two points, digits go to the front of the fraction, where zeros \
last: `3..501` is 3.105.",
    language: "omegaplex",
    example: "3...105#1kOZ\n",
    corrected: "3..501#1kOZ\n",
    unnecessary: false,
};

pub(super) fn check(trace: &Trace<Omegaplex>, findings: &mut Vec<Diagnostic>) {
    let literals = trace.blocks(Confidence::Sure).flat_map(|steps| trace.literals_in(&steps));
    for zero in trace.once_a_cell(literals.filter_map(|literal| first_lost(trace, literal))) {
        let Some(literal) = trace.literal_at(zero) else { continue };
        let message = format!("`{}` is {}", trace.spelling(literal), as_written(literal.value));
        findings.push(
            RULE.report(trace.span(zero), message)
                .label("this zero is lost")
                .help("write the fraction from its last digit to its first, after `..`"),
        );
    }
}

/// A zero that changes nothing, and that is followed by a digit that does.
fn first_lost(trace: &Trace<Omegaplex>, literal: &Literal) -> Option<StepId> {
    let (mut number, mut counter, mut zero) = (0.0, Omegaplex::IDLE, None);
    let is_symbol = |&step: &StepId| trace.step(step).action::<Omegaplex>() == Action::Number;
    for step in StepId::each(literal.steps.clone()).filter(is_symbol) {
        let typed = Omegaplex::type_symbol(number, counter, trace.step(step).byte);
        match typed.top.filter(|_| counter < 0.0) {
            Some(top) if top == number => zero = zero.or(Some(step)),
            Some(_) if zero.is_some() => return zero,
            _ => {}
        }
        (number, counter) = (typed.top.unwrap_or(number), typed.counter);
    }
    None
}
