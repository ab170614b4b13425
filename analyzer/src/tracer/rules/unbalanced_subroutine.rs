//! Subroutines that do not always leave the same number of values.

use std::collections::BTreeMap;

use gpx_vm::Class;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::{
    Diagnostic, Rule, Severity,
    diagnostic::ENOUGH,
    tracer::{
        Confidence, Dialect, NodeId, StepId, Trace, Visit,
        solving::{calls::CallContext, graph::Transfer},
    },
};

pub static RULE: Rule = Rule {
    name: "unbalanced-subroutine",
    severity: Severity::Warning,
    summary: "A subroutine whose returns leave the stack at different depths",
    explanation: "\
The caller cannot know how many values this subroutine has left, since that depends on the path through \
it. Usually one path lacks a drop. The rule also finds a recursion whose last step leaves a value too \
many, which every level then hands on and nothing uses.

It keeps quiet about subroutines that push or pop in a loop, and about those that return strings.",
    language: "gammaplex",
    example: "3k1#0XGiDRE\n?vXg       \n >1Xg      \n",
    corrected: "3k1#0XGiDRE\n?vXg       \n >D1Xg     \n",
    unnecessary: false,
};

/// A node with more heights than this lies in or after a loop that pushes or pops.
const MOST_HEIGHTS: usize = 4;

/// A look at one call context may cost a pass over all nodes.
const MOST_CONTEXTS: usize = 512;

/// The heights that the stack may have, counted from the innermost call. `None` for any.
type Heights = Option<Vec<i64>>;

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let context = |node: NodeId| trace.graph.nodes[node].context;
    let mut returns: BTreeMap<CallContext, Vec<_>> = BTreeMap::new();
    for &(node, effect) in
        trace.returns.iter().filter(|it| trace.confidences[it.0] == Confidence::Sure)
    {
        returns.entry(context(node)).or_default().push((node, effect.map(|it| it.growth())));
    }
    let heights = std::cell::LazyCell::new(|| final_heights(trace));
    let last = |node: NodeId| trace.steps_of(node).end - 1;
    let mut found = BTreeMap::new();
    for (context, returns) in returns.into_iter().take(MOST_CONTEXTS) {
        let Some(call) = trace.graph.contexts.call(context) else { continue };
        let name = || trace.target_name(call.entry);
        if returns.iter().all(|other| other.1.is_some() && other.1 == returns[0].1) {
            if !found.contains_key(&call.entry) && hands_on_a_value(trace, context) {
                let message = format!(
                    "this leaves a value too many, which every level of {} hands on and nothing uses",
                    name()
                );
                found.insert(call.entry, RULE.report(trace.span(last(returns[0].0)), message));
            }
            continue;
        }
        let ends = returns.iter().map(|&(node, _)| {
            let heights = heights[node].as_ref().filter(|_| !returns_a_string(trace, node))?;
            Some(heights.iter().map(move |&height| (height, last(node))))
        });
        let Some(ends) = ends.collect::<Option<Vec<_>>>() else { continue };
        let ends: Vec<(i64, StepId)> = ends.into_iter().flatten().collect();
        let (Some(low), Some(high)) = (ends.iter().min(), ends.iter().max()) else { continue };
        let values = match high.0 - low.0 {
            0 => continue,
            1 => "1 value".into(),
            more => format!("{more} values"),
        };
        let finding = match trace.span(low.1) == trace.span(high.1) {
            true => RULE.report(
                trace.span(high.1),
                format!("one path through {} leaves {values} more than another", name()),
            ),
            false => RULE
                .report(
                    trace.span(high.1),
                    format!("this return of {} leaves {values} more than another", name()),
                )
                .related(trace.span(low.1), "the other return"),
        };
        found.entry(call.entry).or_insert(finding);
    }
    findings.extend(found.into_values().take(ENOUGH));
}

/// The heights at the end of each node. A call counts as its subroutine's first return found, so
/// that a fault shows in its own subroutine alone.
fn final_heights<D: Dialect>(trace: &Trace<D>) -> IndexVec<NodeId, Heights> {
    let context = |node: NodeId| trace.graph.nodes[node].context;
    let mut heights: IndexVec<NodeId, Heights> =
        index_vec![Some(Vec::new()); trace.confidences.len()];
    let mut calls: FxHashMap<(CallContext, CallContext), Vec<NodeId>> = FxHashMap::default();
    let mut growths: FxHashMap<CallContext, Option<i64>> = FxHashMap::default();
    let shifted = |heights: &Heights, by: Option<i64>| {
        heights.as_ref().zip(by).map(|(heights, by)| heights.iter().map(|it| it + by).collect())
    };
    let arrive = |node: NodeId, before: Heights, heights: &mut IndexVec<NodeId, Heights>| {
        let effect = trace.edges_from(node).first().and_then(|edge| edge.effect);
        let both = heights[node].clone().zip(shifted(&before, effect.map(|it| it.growth())));
        let all = both.map(|(mut all, new): (Vec<i64>, Vec<i64>)| {
            all.extend(
                new.into_iter().filter(|it| !heights[node].iter().flatten().any(|old| old == it)),
            );
            all
        });
        let all = all.filter(|all| all.len() <= MOST_HEIGHTS);
        std::mem::replace(&mut heights[node], all) != heights[node]
    };
    for node in trace.nodes(Confidence::Doubtful) {
        for edge in
            trace.edges_from(node).iter().filter(|edge| matches!(edge.transfer, Transfer::Call(_)))
        {
            calls.entry((context(node), context(edge.to))).or_default().push(node);
            arrive(edge.to, Some(vec![0]), &mut heights);
        }
    }
    // Nodes are numbered roughly in the order of the paths, so a few passes settle them.
    for _ in 0..8 * MOST_HEIGHTS {
        let mut changed = false;
        for node in trace.nodes(Confidence::Doubtful) {
            let own = heights[node].clone();
            for edge in trace.edges_from(node).iter().filter(|_| own != Some(Vec::new())) {
                match edge.transfer {
                    Transfer::Call(_) => {}
                    Transfer::Within(_) => changed |= arrive(edge.to, own.clone(), &mut heights),
                    Transfer::Return(caller) => {
                        let first = own.as_ref().map(|heights| heights[0]);
                        let growth = growths.entry(context(node)).or_insert(first);
                        *growth = first.and(*growth);
                        for &call in calls.get(&(caller, context(node))).into_iter().flatten() {
                            if heights[call] != Some(Vec::new()) {
                                changed |=
                                    arrive(edge.to, shifted(&heights[call], *growth), &mut heights);
                            }
                        }
                    }
                }
            }
        }
        if !changed {
            return heights;
        }
    }
    index_vec![None; heights.len()]
}

fn returns_a_string<D: Dialect>(trace: &Trace<D>, node: NodeId) -> bool {
    let steps = trace.steps_of(node);
    let stack = trace.state(Visit { node, step: steps.end - 1 }).stack;
    let context = trace.graph.nodes[node].context;
    let mut own =
        trace.nodes(Confidence::Doubtful).filter(|&it| trace.graph.nodes[it].context == context);
    stack.peek(D::RETURN_ADDRESS as usize).is_always(|code| (10.0..256.0).contains(&code))
        && own.any(|it| {
            trace.steps(&trace.steps_of(it)).iter().any(|step| step.class == Class::String)
        })
}

/// Whether a recursion gives more values than it takes, and the program always ends with some left.
fn hands_on_a_value<D: Dialect>(trace: &Trace<D>, context: CallContext) -> bool {
    let contexts = &trace.graph.contexts;
    let effect = || trace.effect_of(|other| other == context);
    if !contexts.callers(context).contains(&context)
        || !effect().is_some_and(|effect| effect.gives > effect.takes && effect.takes > 0)
    {
        return false;
    }
    let halts = trace.nodes(Confidence::Doubtful).filter(|&node| trace.edges_from(node).is_empty());
    let is_empty = |node| trace.state(Visit { node, step: StepId::END }).stack.values().is_empty();
    halts.map(is_empty).max() == Some(false)
}
