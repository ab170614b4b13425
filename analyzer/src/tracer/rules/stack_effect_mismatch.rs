//! Subroutines that do not do to the stack what their comment says.

use gpx_vm::Cell;

use crate::{
    DeclaredEffect, Diagnostic, JumpKind, Rule, Severity, TargetKind,
    diagnostic::ENOUGH,
    tracer::{Confidence, Dialect, Effect, NodeId, Trace},
};

pub static RULE: Rule = Rule {
    name: "stack-effect-mismatch",
    severity: Severity::Warning,
    summary: "A subroutine whose declared stack effect is not its real one",
    explanation: "\
A note such as `( a b -- c )` says that a subroutine takes two values and leaves one. This one changes \
the stack's height by another amount, or reaches deeper than its note admits. Either the note is out of \
date, or a value is left behind or dropped.

The rule keeps quiet unless it is sure: where the real effect is unknown or differs between calls, where \
the subroutine handles a string or a counted number of values, and where the note is not a plain list of \
values, as with `( x1..xn n -- )` or `( a -- b | 0 )`.",
    language: "gammaplex",
    example: "7#2#0XGiRE\nsquare: ( n -- n*n )\nww*Xg\n",
    corrected: "7#2#0XGiRE\nsquare: ( n -- n*n )\nw*Xg\n",
    unnecessary: false,
};

/// An effect with one of these is a sentence, and not a list.
const PROSE: [&str; 9] = ["and", "if", "in", "none", "nothing", "of", "on", "or", "the"];

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    // Most programs declare no effect, and are linted without reading their notes.
    if !trace.flow.caveats.is_empty()
        || !trace.flow.jumps.iter().any(|jump| jump.kind == JumpKind::Call)
        || !trace.source.grid().symbols().windows(2).any(|pair| pair == ['-', '-'])
    {
        return;
    }
    let subroutines = trace.names().targets.iter().filter(|it| it.kind == TargetKind::Subroutine);
    let declared = subroutines.filter_map(|target| Some((target.cell, target.effect.as_ref()?)));
    for (entry, declared) in declared.take(ENOUGH) {
        let contexts = &trace.graph.contexts;
        let enters = |context| contexts.call(context).is_some_and(|call| call.entry == entry);
        let Some((said, real)) = counted(declared).zip(trace.effect_of(enters)) else { continue };
        // A note may count the return address among its inputs.
        let fits =
            |extra| said.growth() == real.growth() - i64::from(extra) && said.takes >= real.takes;
        if fits(0) || fits(D::RETURN_ADDRESS) || has_variable_effect(trace, entry) {
            continue;
        }
        let note = &declared.note;
        let mut span = trace.source.span(note.start);
        span.end = trace.source.span(note.cells().last().unwrap_or(note.start)).end;
        let name = match trace.names().label(entry) {
            Some(label) => format!("`{label}`"),
            None => format!("the subroutine at {}", trace.shown(entry)),
        };
        findings.push(
            RULE.report(span, format!("{name} {}", real.in_words()))
                .label(format!("this says that it {}", said.in_words()))
                .related(trace.source.span(entry), "the subroutine starts here"),
        );
    }
}

/// The effect, if each of its items is one value.
fn counted(declared: &DeclaredEffect) -> Option<Effect> {
    let is_one_value = |item: &String| {
        let outside = item.split('(').next().unwrap_or_default().trim_end_matches(',');
        item.contains(char::is_alphanumeric)
            && item.matches('(').count() == item.matches(')').count()
            && !outside.contains(',')
            && !item.contains(['…', '[', '?', '"'])
            && !item.contains("..")
            && !PROSE.contains(&&**item)
    };
    let count = |items: &[String]| items.iter().all(is_one_value).then_some(items.len() as u32);
    Some(Effect { takes: count(&declared.inputs)?, gives: count(&declared.outputs)? })
}

/// Whether a call runs an instruction on a string or on n values, which a note names as one item.
fn has_variable_effect<D: Dialect>(trace: &Trace<D>, entry: Cell) -> bool {
    let open = |node: NodeId| trace.graph.contexts.open(trace.graph.nodes[node].context);
    let mut inside = trace
        .nodes(Confidence::Doubtful)
        .filter(|&node| open(node).any(|call| call.entry == entry));
    inside.any(|node| {
        trace.steps(&trace.steps_of(node)).iter().any(|step| {
            let effect = D::instruction(step.mode, step.byte).map_or("", |row| row.effect);
            D::in_string(step.mode) || effect.contains("string") || effect.starts_with("… n")
        })
    })
}
