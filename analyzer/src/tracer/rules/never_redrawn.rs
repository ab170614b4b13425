//! Drawing that never reaches the screen.

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Confidence, Dialect, Interaction, NodeId, StepId, Trace},
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "never-redrawn",
    severity: Severity::Warning,
    summary: "Drawing that no redraw can follow",
    explanation: "\
Shapes and text go to a buffer, and only a redraw shows it: `R` in Gammaplex, `@` in Omegaplex. No \
path leads from this instruction to one, so the window never shows what it draws. Or it lies in the \
loop of a game, which waits for frames or watches the mouse, and the only redraw comes after that loop.

Printed text still reaches the standard output of `gpx-run`. Ignore this rule for a program that is \
only meant for that. In an editor, the quick-fix puts a redraw into a free cell further on.",
    language: "gammaplex",
    example: "6#7*iE\n",
    corrected: "6#7*iRE\n",
    unnecessary: false,
};

const MOST_LOOPS: usize = 16;

pub(crate) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let graph = &trace.graph;
    let does = |node: NodeId, wanted| trace.interactions(node).any(|(_, what)| what == wanted);
    let draws = |node: NodeId| does(node, Interaction::Draws);
    if !trace.flow.caveats.is_empty() || !trace.nodes(Confidence::Sure).any(draws) {
        return;
    }
    let shows = trace.leading_to(|node| does(node, Interaction::Shows));
    let (mut lost, mut shown) = (Vec::new(), Vec::new());
    for node in trace.nodes(Confidence::Doubtful) {
        let mut seen = trace.edges_from(node).iter().any(|edge| shows[edge.to]);
        for (step, what) in trace.interactions(node).rev() {
            seen |= what == Interaction::Shows;
            match (what == Interaction::Draws, seen) {
                (true, true) => shown.push(trace.step(step).cell),
                (true, false) if trace.confidences[node] == Confidence::Sure => lost.push(step),
                _ => {}
            }
        }
    }
    shown.sort_unstable();
    lost.retain(|&step| shown.binary_search(&trace.step(step).cell).is_err());
    // One redraw usually mends them all, so only the last is reported.
    let never = lost.iter().max().map(|&last| (last, "what this draws is never shown"));
    let too_late =
        || Some((blind_loop(trace)?, "what this loop draws is only shown once it has ended"));
    let Some((last, message)) = never.or_else(too_late) else { return };
    let redraw = D::REDRAW;
    let mut finding =
        RULE.report(trace.span(last), message).help(format!("put `{redraw}` after it"));
    let next = graph.blocks.steps.get(last + 1).filter(|next| {
        next.ip() == graph.code.size.advance(trace.step(last).ip())
            && next.mode == 0
            && next.byte == b' '
    });
    if let Some(next) = next {
        let edits = write_cells(&trace.source, [(next.cell, redraw)]);
        finding = finding.fix(format!("Add `{redraw}`"), false, edits);
    }
    findings.push(finding);
}

/// The last drawing step in a game's loop that has no redraw.
fn blind_loop<D: Dialect>(trace: &Trace<D>) -> Option<StepId> {
    let paces = |&node: &NodeId| trace.interactions(node).any(|it| it.1 == Interaction::Paces);
    let mut pending: Vec<NodeId> = trace.nodes(Confidence::Sure).filter(paces).collect();
    for _ in 0..MOST_LOOPS {
        let pause = pending.pop()?;
        let nodes = trace.loop_through(pause);
        let steps = || nodes.iter().flat_map(|&node| trace.interactions(node));
        let last = steps().filter(|it| it.1 == Interaction::Draws).map(|it| it.0).max();
        if last.is_some() && steps().all(|it| it.1 != Interaction::Shows) {
            return last;
        }
        pending.retain(|node| nodes.binary_search(node).is_err());
    }
    None
}
