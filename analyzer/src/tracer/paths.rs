//! Which nodes lead to which.

use index_vec::{IndexVec, index_vec};

use super::{Act, Confidence, Dialect, Interaction, NodeId, StepId, Trace};

pub(super) type Nodes = IndexVec<NodeId, bool>;

impl<D: Dialect> Trace<D> {
    /// The nodes from whose start a path leads into a node that passes a test.
    pub(super) fn leading_to(&self, test: impl Fn(NodeId) -> bool) -> Nodes {
        let nodes = || self.nodes(Confidence::Speculative);
        let into = self.predecessors.get_or_init(|| {
            let edges = |from| self.edges_from(from).iter().map(move |edge| (edge.to, from));
            let mut into: Vec<(NodeId, NodeId)> = nodes().flat_map(edges).collect();
            into.sort_unstable();
            into
        });
        self.closure(nodes().filter(|&node| test(node)).collect(), |node| {
            let edges = &into[into.partition_point(|edge| edge.0 < node)..];
            edges.iter().take_while(move |edge| edge.0 == node).map(|edge| edge.1)
        })
    }

    /// The nodes that can run after one.
    pub(super) fn after(&self, node: NodeId) -> Nodes {
        let next = |node| self.edges_from(node).iter().map(|edge| edge.to);
        self.closure(next(node).collect(), next)
    }

    /// The nodes of all the loops through one.
    pub(super) fn loop_through(&self, node: NodeId) -> Vec<NodeId> {
        let (before, after) = (self.leading_to(|other| other == node), self.after(node));
        self.nodes(Confidence::Speculative).filter(|&node| before[node] && after[node]).collect()
    }

    fn closure<I: Iterator<Item = NodeId>>(
        &self,
        mut pending: Vec<NodeId>,
        next: impl Fn(NodeId) -> I,
    ) -> Nodes {
        let mut found = index_vec![false; self.confidences.len()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut found[node], true) {
                pending.extend(next(node));
            }
        }
        found
    }

    /// The steps of a node that have to do with the user.
    pub(super) fn interactions(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = (StepId, Interaction)> {
        let acts = self.graph.blocks.acts_of(self.graph.nodes[node].block).iter();
        acts.filter_map(|&(step, act)| match act {
            Act::Op(op) => Some((step, D::interaction(op)?)),
            Act::Literal(_) | Act::Type => None,
        })
    }
}
