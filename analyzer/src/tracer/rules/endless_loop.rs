//! Loops that a program can neither leave nor be seen in.

use std::iter::successors;

use rustc_hash::FxHashSet;

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Confidence, Dialect, NodeId, Step, Trace},
};

pub static RULE: Rule = Rule {
    name: "endless-loop",
    severity: Severity::Warning,
    summary: "A loop with no way out that neither shows, prints, reads nor waits",
    explanation: "\
No path leads out of this loop or recursion, and nothing in it has to do with the user, so the program \
hangs here. Usually a turn is missing and the IP circles the grid, or the loop's condition always comes \
out the same way.

A loop of nothing but turns, such as `><`, is the usual way to stop and keep the picture. The rule \
keeps quiet about it.",
    language: "gammaplex",
    example: ">16](\")v\n^      <\n",
    corrected: ">16](\"w)9=?Ev\n^           <\n",
    unnecessary: false,
};

const MOST_LOOPS: usize = 16;
/// A loop of turns is cut into no more blocks than this.
const LONGEST_HALT: usize = 4;

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    if !trace.flow.caveats.is_empty() {
        return;
    }
    let next = |&node: &NodeId| trace.edges_from(node).first().map(|edge| edge.to);
    let only_turns = |&node: &NodeId| {
        let steps = trace.steps(&trace.steps_of(node));
        let is_at_edge = |step: &Step| !trace.source.grid().bounds().contains(step.cell);
        let beyond = |step: &Step| Step { cell: step.cell.toward(step.heading.turned(4)), ..*step };
        trace.acts(node).next().is_none() && !steps.iter().map(beyond).any(|it| is_at_edge(&it))
    };
    let is_halt = |node: NodeId| {
        let path = successors(Some(node), next).take(LONGEST_HALT).take_while(only_turns);
        path.into_iter().any(|on| next(&on) == Some(node))
    };
    let mut fine = trace.leading_to(|node| {
        next(&node).is_none() || trace.interactions(node).next().is_some() || is_halt(node)
    });
    for _ in 0..MOST_LOOPS {
        let Some(trapped) = trace.nodes(Confidence::Sure).find(|&node| !fine[node]) else { break };
        let mut seen = FxHashSet::default();
        let Some(again) = successors(Some(trapped), next).find(|&node| !seen.insert(node)) else {
            break;
        };
        let cells = trace.loop_through(again).into_iter().map(|node| trace.first_written(node));
        let span = trace.source.span(cells.min().unwrap_or_else(|| trace.first_written(again)));
        if !findings.iter().any(|finding| finding.rule == &RULE && finding.span == span) {
            let finding = RULE.report(span, "this loop never ends, and never shows anything");
            findings.push(finding.label("no path leads out of it"));
        }
        let (before, after) = (trace.leading_to(|node| node == again), trace.after(again));
        fine.iter_mut_enumerated().for_each(|(node, fine)| *fine |= before[node] || after[node]);
    }
}
