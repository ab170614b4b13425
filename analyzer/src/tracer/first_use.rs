//! Follows the value on top of the stack to the instruction that first touches it.

use super::{
    Act, Dialect, NodeId, Probe, Stack, StepId, Trace, Value, Visit, domain::code::Writes,
};

/// A path is followed through this many blocks.
const FARTHEST: usize = 6;

pub(crate) struct FirstUse<Op> {
    pub step: StepId,
    pub op: Op,
    /// Whether a whole statement came first, which pushed values and used them up.
    pub is_delayed: bool,
    /// Whether the stack may hold more beneath the value.
    pub hides_a_value: bool,
}

impl<D: Dialect> Trace<D> {
    /// The nodes that can run next. After a condition, the one for 0 is the last.
    pub(crate) fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.edges_from(node).iter().map(|edge| edge.to)
    }

    /// A node and those after it, for as long as there is no choice.
    fn straight_on(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let only = |&node: &NodeId| {
            self.successors(node).next().filter(|_| self.edges_from(node).len() == 1)
        };
        std::iter::successors(Some(node), only).take(FARTHEST)
    }

    /// Whether a path leads from a node to a branch again, without a choice or a recursive call.
    pub(crate) fn comes_back(&self, from: NodeId, branch: StepId) -> bool {
        let context = |node: NodeId| self.graph.nodes[node].context;
        let last =
            |node| StepId::each(self.steps_of(node)).next_back().map(|step| self.step(step).ip());
        let mut path = self.straight_on(from).take_while(|&node| context(node) == context(from));
        path.any(|node| last(node) == Some(self.step(branch).ip()))
    }

    /// `None` if a choice comes first, or an instruction whose reach is not known.
    pub(crate) fn first_use(&self, from: Visit) -> Option<FirstUse<D::Op>> {
        let (mut state, mut writes) = (self.state(from), Writes::new());
        let hides_a_value = state.stack.values().len() > 1 || !state.stack.whole;
        let ip = self.block_of(from.node).start.ip;
        let mut probe = Probe::new::<D>(Stack::UNKNOWN, &self.graph.code, &mut writes, ip);
        let mut is_delayed = false;
        for (index, node) in self.straight_on(from.node).enumerate() {
            for (step, act) in self.acts(node).filter(|act| index > 0 || act.0 >= from.step) {
                let op = match act {
                    Act::Op(op) => op,
                    Act::Type => return None,
                    Act::Literal(_) => {
                        probe.push(Value::of(self.literal_at(step)?.value));
                        continue;
                    }
                };
                let before = probe.effect?;
                D::apply(op, &mut state.memory, &mut probe);
                let after = probe.effect?;
                if after.takes > 0 {
                    return Some(FirstUse { step, op, is_delayed, hides_a_value });
                }
                is_delayed |= before.gives > 0 && after.gives == 0;
            }
        }
        None
    }
}
