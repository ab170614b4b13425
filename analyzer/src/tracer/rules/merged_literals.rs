//! Numbers that go on across spaces.

use gpx_vm::Span;

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Action, Confidence, Dialect, Literal, Step, StepId, Trace},
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "merged-literals",
    severity: Severity::Warning,
    summary: "Digits that look like two numbers but form one",
    explanation: "\
A space does not end a number, so `1 2` pushes twelve. `#` keeps numbers apart.

The rule keeps quiet where the gap has a reason: where the number turns a corner, wraps round the \
grid's edge, or lets another path cross. In an editor, the quick-fix writes the `#`.",
    language: "gammaplex",
    example: "1 2+iRE\n",
    corrected: "1#2+iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let literals = trace.blocks(Confidence::Sure).flat_map(|steps| trace.literals_in(&steps));
    let gaps = literals.filter_map(|literal| first_gap(trace, literal));
    for gap in trace.once_a_cell(gaps) {
        let Some(literal) = trace.literal_at(gap - 1) else { continue };
        let (steps, before) = (trace.steps(&literal.steps), (gap - literal.steps.start).index());
        let spell = |steps: &[Step]| -> String {
            let symbols = steps.iter().filter(|step| step.action::<D>() == Action::Number);
            symbols.take(24).map(|step| char::from(step.byte)).collect()
        };
        let (first, second) = (spell(&steps[..before]), spell(&steps[before..]));
        let message = format!("these digits form one number, {first}{second}");
        let covers =
            |span: &Span| span.start <= trace.span(gap).start && trace.span(gap).end <= span.end;
        let span = trace.source.spans(steps.iter().map(|step| step.cell)).into_iter().find(covers);
        let edits = write_cells(&trace.source, [(trace.step(gap).cell, '#')]);
        findings.push(
            RULE.report(span.unwrap_or(trace.span(gap)), message)
                .label("a space does not end a number")
                .help(format!("write `{first}#{second}` to push {first} and then {second}"))
                .fix("Separate the numbers with `#`", false, edits),
        );
    }
}

/// The first step of a straight run of spaces between two digits.
fn first_gap<D: Dialect>(trace: &Trace<D>, literal: &Literal) -> Option<StepId> {
    let steps = trace.steps(&literal.steps);
    let is_digit = |step: &Step| step.action::<D>() == Action::Number;
    let start = (1..steps.len()).find(|&at| {
        if steps[at].byte != b' ' || !is_digit(&steps[at - 1]) {
            return false;
        }
        let end = at + steps[at..].iter().take_while(|step| step.byte == b' ').count();
        let crossed = |step: &Step| trace.flow.mark(step.cell).entered.iter().count() > 1;
        let straight = |pair: &[Step]| pair[0].cell.toward(pair[0].heading) == pair[1].cell;
        steps.get(end).is_some_and(is_digit)
            && steps[at - 1..=end].windows(2).all(straight)
            && !steps[at..end].iter().any(crossed)
    });
    start.map(|at| literal.steps.start + at)
}
