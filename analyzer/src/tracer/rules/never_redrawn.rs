//! Drawing that never reaches the screen.

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Act, Confidence, Dialect, NodeId, Trace},
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "never-redrawn",
    severity: Severity::Warning,
    summary: "Drawing that no redraw can follow",
    explanation: "\
Shapes and text go to a buffer, and only a redraw shows it: `R` in Gammaplex, `@` in Omegaplex. No \
path leads from this instruction to one, so the window never shows what it draws.

Printed text still reaches the standard output of `gpx-run`. Ignore this rule for a program that is \
only meant for that. In an editor, the quick-fix puts a redraw into a free cell further on.",
    language: "gammaplex",
    example: "6#7*iE\n",
    corrected: "6#7*iRE\n",
    unnecessary: false,
};

pub(crate) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let graph = &trace.graph;
    let drawing = |node: NodeId| {
        let acts = graph.blocks.acts_of(graph.nodes[node].block).iter();
        acts.filter_map(|&(step, act)| match act {
            Act::Op(op) => Some((step, D::draws(op)?)),
            _ => None,
        })
    };
    let draws = |node: NodeId| drawing(node).any(|(_, draws)| draws);
    if !trace.flow.caveats.is_empty() || !trace.nodes(Confidence::Sure).any(draws) {
        return;
    }
    let shows = trace.leading_to(|node| drawing(node).any(|(_, draws)| !draws));
    let (mut lost, mut shown) = (Vec::new(), Vec::new());
    for node in trace.nodes(Confidence::Doubtful) {
        let mut seen = trace.edges_from(node).iter().any(|edge| shows[edge.to]);
        for (step, draws) in drawing(node).rev() {
            seen |= !draws;
            match (draws, seen) {
                (true, true) => shown.push(trace.step(step).cell),
                (true, false) if trace.confidences[node] == Confidence::Sure => lost.push(step),
                _ => {}
            }
        }
    }
    shown.sort_unstable();
    lost.retain(|&step| shown.binary_search(&trace.step(step).cell).is_err());
    // One redraw usually mends them all, so only the last is reported.
    let Some(&last) = lost.iter().max() else { return };
    let redraw = D::REDRAW;
    let mut finding = RULE
        .report(trace.span(last), "what this draws is never shown")
        .help(format!("put `{redraw}` after it"));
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
