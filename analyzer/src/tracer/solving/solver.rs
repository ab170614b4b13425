//! Finds the values at the start of every block, in every call context, by a worklist.

use std::{cmp::Reverse, collections::BinaryHeap};

use gpx_vm::Grid;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    blocks::{End, Point},
    calls::{Call, CallContext},
    graph::{Graph, Node, Suspended, Transfer},
    ids::{NodeId, StepId},
    ring::Ring,
    runner::Runner,
};
use crate::{
    Cancelled, LiteralValues,
    budget::{Budget, Interrupt},
    tracer::{
        Dialect, Effect, Exit, Memory, Stack, State, Widening,
        domain::{
            bounds::Thresholds,
            code::{Code, Writes},
        },
    },
};

/// How often a loop may bring a block new values before they are widened: in the plain attempt,
/// which runs at every keystroke, and in the one with ranges.
const WIDENING_DELAY: [u8; 2] = [3, 16];
/// How often the analysis starts again because the program rewrites itself.
const MOST_ROUNDS: usize = 16;

pub(crate) fn solve<D: Dialect>(
    grid: &Grid,
    assumed: &LiteralValues,
    ranges: bool,
    work: &mut Budget,
) -> Result<Graph<D>, Cancelled> {
    let mut code = Code::new(grid, assumed);
    let mut round = 0;
    loop {
        let mut solver = Solver::<D>::new(code, ranges);
        let initial = State { stack: Stack::EMPTY, memory: Memory::initial(), effect: None };
        solver.enter(Point::plain::<D>(D::start(grid)), CallContext::ROOT, &initial, None);
        solver.run(work)?;
        let Solver { mut graph, writes, lost, .. } = solver;
        round += 1;
        if round == MOST_ROUNDS {
            graph.exhausted = graph.exhausted.or(writes.keys().next().copied());
        }
        // Writes count as if they could happen at any time, so paths are walked anew with them.
        // Once a path is lost every cell counts as reachable, and further rounds would add nothing.
        if graph.exhausted.is_some()
            || lost && round > 1
            || !graph.code.absorb(&writes, round > MOST_ROUNDS / 2)
        {
            return Ok(graph);
        }
        code = graph.code;
    }
}

#[derive(Clone, Copy)]
struct Progress {
    /// How often a loop has brought the node new values.
    revisits: u8,
    queued: bool,
}

struct Solver<D: Dialect> {
    graph: Graph<D>,
    progress: IndexVec<NodeId, Progress>,
    /// The oldest node first, which settles a loop before what follows it.
    queue: BinaryHeap<Reverse<NodeId>>,
    writes: Writes,
    /// The nodes that return from each context, to be run again when its callers change.
    returning: FxHashMap<CallContext, FxHashSet<NodeId>>,
    ring: Ring,
    lost: bool,
    thresholds: Thresholds,
    /// The work that has not been charged to the budget yet.
    owed: usize,
    /// An estimate of the memory in use.
    bytes: usize,
}

impl<D: Dialect> Solver<D> {
    fn new(code: Code, ranges: bool) -> Self {
        Self {
            owed: code.size.area(),
            graph: Graph::new(code, ranges),
            progress: IndexVec::new(),
            queue: BinaryHeap::new(),
            writes: Writes::new(),
            returning: FxHashMap::default(),
            ring: Ring::default(),
            lost: false,
            thresholds: Thresholds::default(),
            bytes: 0,
        }
    }

    fn run(&mut self, work: &mut Budget) -> Result<(), Cancelled> {
        let most_bytes = (48 << 20) + 96 * self.graph.code.size.area();
        while let Some(Reverse(node)) = self.queue.pop() {
            let Node { block, context, .. } = self.graph.nodes[node];
            let affordable = Interrupt::finished(work.spend(std::mem::take(&mut self.owed)))?;
            if !affordable || self.bytes + 256 * self.writes.len() > most_bytes {
                self.graph.exhausted = Some(self.graph.blocks.list[block].start.ip.cell);
                break;
            }
            if !(self.lost && self.graph.contexts.is_speculative(context)) {
                self.process(node);
            }
            self.follow_stale_returns();
        }
        Ok(())
    }

    fn process(&mut self, node: NodeId) {
        self.progress[node].queued = false;
        let graph = &mut self.graph;
        let Node { block, context, .. } = graph.nodes[node];
        if matches!(graph.blocks.list[block].end, End::Pending) {
            let steps = graph.blocks.walk(block, &graph.code);
            self.owed += steps;
            self.bytes += steps * 24;
        }
        let outcome = Runner { graph, writes: &mut self.writes, log: None }.run(node, StepId::END);
        self.owed +=
            graph.blocks.acts_of(block).len() + graph.nodes[node].state.weight() + outcome.named;
        outcome.limits.iter().for_each(|&limit| self.thresholds.add(limit));
        self.lost |= outcome.lost;
        if let Some(Exit::Return { first }) = outcome.exit {
            self.ring.note_return(context, first);
        }
        let successors = self.graph.successors(node, outcome.exit.as_ref());
        for (index, (point, transfer)) in successors.into_iter().enumerate() {
            let state = outcome.state_for(index);
            match transfer {
                Transfer::Call(call) => self.call(context, call, state),
                Transfer::Return(_) => _ = self.returning.entry(context).or_default().insert(node),
                Transfer::Within(_) => {}
            }
            if let Some((context, state)) = self.graph.transferred(context, transfer, state) {
                self.enter(point, context, &state, Some((node, index, transfer)));
            }
        }
    }

    /// Keeps what the caller has, for the subroutine's returns.
    fn call(&mut self, caller: CallContext, call: Call, state: &State<D>) {
        self.ring.note_call(caller, call.site);
        let graph = &mut self.graph;
        let context = graph.contexts.enter(caller, call);
        let mut changed = false;
        let kept = graph.suspended.entry((caller, context)).or_insert_with(|| {
            changed = true;
            self.bytes += 200 + 24 * state.weight();
            let stack = graph.contexts.is_shared(context).then(|| state.stack.clone());
            Suspended { effect: state.effect, stack }
        });
        let widen = Widening { due: false, thresholds: graph.ranges.then_some(&self.thresholds) };
        changed |= kept.stack.as_mut().is_some_and(|stack| stack.join(&state.stack, widen));
        changed |= Effect::join(&mut kept.effect, state.effect);
        for &node in self.returning.get(&context).filter(|_| changed).into_iter().flatten() {
            self.owed += 1;
            if !std::mem::replace(&mut self.progress[node].queued, true) {
                self.queue.push(Reverse(node));
            }
        }
    }

    /// A return that misses its call goes on with any values.
    fn follow_stale_returns(&mut self) {
        let may_overflow = self.graph.contexts.any_shared();
        self.graph.stale_returns = self.ring.may_be_stale(may_overflow);
        while let Some(site) = self.ring.next_stale(may_overflow) {
            let point = Point::plain::<D>(self.graph.code.size.advance(site));
            let unknown = State { stack: Stack::UNKNOWN, memory: Memory::unknown(), effect: None };
            self.enter(point, CallContext::STALE, &unknown, None);
        }
    }

    /// `edge` is the node that control comes from, the index of this successor, and the way it comes.
    fn enter(
        &mut self,
        point: Point,
        context: CallContext,
        state: &State<D>,
        edge: Option<(NodeId, usize, Transfer)>,
    ) {
        let graph = &mut self.graph;
        let block = graph.blocks.at(point);
        self.owed += 8 + state.weight();
        let sole_source = match edge {
            Some((from, index, Transfer::Within(_))) if graph.ranges => Some((from, index)),
            _ => None,
        };
        let Some(node) = graph.node_at(block, context) else {
            self.bytes += 320 + 24 * state.weight();
            let state = state.clone();
            let node = graph.add(Node { block, context, state, sibling: None, sole_source });
            self.progress.push(Progress { revisits: 0, queued: true });
            return self.queue.push(Reverse(node));
        };
        let (own, progress) = (&mut graph.nodes[node], &mut self.progress[node]);
        // Every cycle has an edge to a node that is no younger, so widening there is enough.
        let back = edge.is_some_and(|(from, ..)| from >= node);
        let changed = if sole_source.is_some() && sole_source == own.sole_source {
            own.state = state.clone();
            true
        } else {
            let due = back && progress.revisits >= WIDENING_DELAY[usize::from(graph.ranges)];
            let thresholds = graph.ranges.then_some(&self.thresholds);
            own.sole_source.take().is_some() | own.state.join(state, Widening { due, thresholds })
        };
        if changed {
            progress.revisits = progress.revisits.saturating_add(back.into());
            if !std::mem::replace(&mut progress.queued, true) {
                self.queue.push(Reverse(node));
            }
        }
    }
}
