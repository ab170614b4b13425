//! Loops that grow the stack.

use index_vec::{IndexVec, index_vec};

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    tracer::{Confidence, Dialect, NodeId, Trace},
};

pub static RULE: Rule = Rule {
    name: "stack-leak",
    severity: Severity::Hint,
    summary: "A loop that leaves more on the stack with each pass",
    explanation: "\
Each pass round this loop pushes more than it pops. That is right for a loop that gathers values. \
Otherwise the stack fills up and forgets its oldest values, and the debugger's history grows with it.

In Gammaplex, `i` and `f` push a count and `Xr` leaves the string's end behind: drop those with `D`.",
    language: "gammaplex",
    example: ">ti Rv\n^    <\n",
    corrected: ">tiDRv\n^    <\n",
    unnecessary: false,
};

/// The stack's height on the search's path, counted from the last block whose effect is unknown.
#[derive(Clone, Copy)]
struct Height {
    since: NodeId,
    values: i64,
}

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let mut seen = index_vec![false; trace.graph.nodes.len()];
    let mut on_path: IndexVec<NodeId, Option<Height>> = index_vec![None; seen.len()];
    let mut path = vec![(NodeId::START, 0)];
    (seen[NodeId::START], on_path[NodeId::START]) =
        (true, Some(Height { since: NodeId::START, values: 0 }));
    let mut leaks = Vec::new();
    while let Some((node, tried)) = path.last_mut() {
        let (edge, here) = (trace.edges_from(*node).get(*tried), on_path[*node]);
        *tried += 1;
        let (Some(edge), Some(here)) = (edge, here) else {
            on_path[*node] = None;
            path.pop();
            continue;
        };
        let to = edge.to;
        let there = edge.effect.map(|by| Height { values: here.values + by.growth(), ..here });
        match (on_path[to], there) {
            (Some(head), Some(again))
                if head.since == again.since && again.values > head.values =>
            {
                leaks.push((edge.to, again.values - head.values));
            }
            _ if !seen[to] && trace.confidences[to] == Confidence::Sure => {
                seen[to] = true;
                on_path[to] = there.or(Some(Height { since: edge.to, values: 0 }));
                path.push((edge.to, 0));
            }
            _ => {}
        }
    }
    // Recursion piles values up on purpose, and an endless string has its own rule.
    leaks.retain(|&(head, _)| !trace.is_in_string(head));
    leaks.retain(|&(head, _)| !trace.graph.contexts.is_shared(trace.graph.nodes[head].context));
    let mut leaks: Vec<_> =
        leaks.into_iter().map(|(head, by)| (trace.first_written(head), by)).collect();
    leaks.sort_unstable();
    leaks.dedup_by_key(|leak| leak.0);
    findings.extend(leaks.into_iter().take(ENOUGH).map(|(cell, by)| {
        let values = if by == 1 { "1 more value".into() } else { format!("{by} more values") };
        RULE.report(
            trace.source.span(cell),
            format!("each pass of this loop leaves {values} on the stack"),
        )
    }));
}

impl<D: Dialect> Trace<D> {
    fn is_in_string(&self, node: NodeId) -> bool {
        self.steps(&self.steps_of(node)).iter().all(|step| step.mode != 0)
    }
}
