//! Leftovers that are taken for the value beneath them.

use gpx_vm::gammaplex::{Binary, Op, Unary};

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    gammaplex::Gammaplex,
    tracer::{Act, Confidence, NodeId, StepId, Trace, Visit},
};

pub static RULE: Rule = Rule {
    name: "undropped-value",
    severity: Severity::Warning,
    summary: "A leftover that is used where the value beneath it was meant",
    explanation: "\
Two kinds of value are left on the stack without being asked for: the length that `i` and `f` push, and \
the 0 that remains when `w?` ends a loop. Here such a value is printed, copied or tested later on, while \
another lies beneath it. Usually a `D` is missing.

The rule keeps quiet where the value is used at once or in a sum, as a length is that moves the cursor.",
    language: "gammaplex",
    example: "5wi32r'iRE\n",
    corrected: "5wiD32r'iRE\n",
    unnecessary: false,
};

/// Only this many leftovers are followed.
const MOST_SUSPECTS: usize = 512;

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    let mut suspects = Vec::new();
    for node in trace.nodes(Confidence::Sure) {
        let mut acts = trace
            .acts(node)
            .map(|(step, act)| (step, if let Act::Op(op) = act { Some(op) } else { None }))
            .peekable();
        while let Some((step, op)) = acts.next().filter(|_| suspects.len() < MOST_SUSPECTS) {
            let next = acts.peek().and_then(|next| next.1);
            if matches!(op, Some(Op::PrintInteger | Op::PrintFloat)) && next != Some(Op::Drop) {
                suspects.extend(misused_length(trace, Visit { node, step }));
            } else if op == Some(Op::Duplicate(Some(1))) && matches!(next, Some(Op::SkipIfZero(_)))
            {
                suspects.extend(misused_zero(trace, node));
            }
        }
    }
    suspects.sort_by_key(|&(from, ..)| trace.step(from).cell);
    suspects.dedup_by_key(|&mut (from, ..)| trace.step(from).cell);
    findings.extend(suspects.into_iter().take(ENOUGH).map(|(from, user, what)| {
        RULE.report(trace.span(from), format!("{what} is not dropped"))
            .related(trace.span(user), "this takes it for the value beneath")
            .help("drop it with `D`")
    }));
}

/// Where it is left, where it is used, and what it is.
type Misuse = (StepId, StepId, &'static str);

fn misused_length(trace: &Trace<Gammaplex>, print: Visit) -> Option<Misuse> {
    let found = trace.first_use(Visit { step: print.step + 1, ..print })?;
    let is_wrong = matches!(
        found.op,
        Op::Duplicate(_)
            | Op::PrintInteger
            | Op::PrintFloat
            | Op::PrintCharacter
            | Op::Unary(Unary::Increment | Unary::Decrement)
    );
    (is_wrong && found.is_delayed && found.hides_a_value).then_some((
        print.step,
        found.step,
        "the length that this pushes",
    ))
}

fn misused_zero(trace: &Trace<Gammaplex>, test: NodeId) -> Option<Misuse> {
    let [going_on, zero] = trace.successors(test).collect::<Vec<_>>()[..] else { return None };
    let found = trace.first_use(Visit { node: zero, step: trace.steps_of(zero).start })?;
    let is_wrong = matches!(
        found.op,
        Op::Duplicate(Some(1))
            | Op::PrintInteger
            | Op::PrintFloat
            | Op::Binary(Binary::Multiply | Binary::Divide)
    );
    let condition = trace.steps_of(test).end - 1;
    (is_wrong && found.hides_a_value && trace.comes_back(going_on, condition)).then_some((
        condition,
        found.step,
        "the 0 that ends this loop",
    ))
}
