//! Regroups a trace as a compiler would: a graph of basic blocks for each routine.
//!
//! The tracer's blocks overlap, and have a node for each call context. Here a step stands once in
//! each routine that runs it, and every join starts a block.

use gpx_vm::{Cell, Ip};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    budget::{Budget, Interrupt},
    listing::{BasicBlockId, Case, RoutineId},
    tracer::{
        Action, Confidence, Dialect, Effect, Event, NodeId, State, Step, StepId, Trace, Visit,
        Widening,
        solving::{
            blocks::{End, Point},
            calls::CallContext,
            graph::Transfer,
        },
    },
};

pub(crate) struct ControlFlow<D: Dialect> {
    pub entry: Cell,
    /// Its return address counts among the values taken.
    pub effect: Option<Effect>,
    /// The first is the entry, to which no edge leads.
    pub blocks: IndexVec<BasicBlockId, BasicBlock<D>>,
}

pub(crate) struct BasicBlock<D: Dialect> {
    /// With what is known before the first, and before each that follows a call.
    pub items: Vec<(Item, Option<State<D>>)>,
    pub next: Vec<(Case, BasicBlockId)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Item {
    Entry,
    /// With the decimal counter before it.
    Step(Step, f64),
    /// Looks at what a rewritten cell holds.
    Choose(Cell),
    Call(RoutineId),
    Return,
    /// The analysis cannot tell where this leads.
    Unknown,
}

index_vec::define_index_type! {
    struct VertexId = u32;
}

/// What tells the vertices of one routine apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Entry,
    Step { ip: Ip, mode: u8, byte: u8, counter: u64 },
    Choose(Point),
    Call(VertexId, RoutineId),
    Return(VertexId),
    Unknown(VertexId),
}

struct Vertex {
    item: Item,
    visits: Vec<Visit>,
    next: Vec<(Case, VertexId)>,
    predecessors: usize,
}

/// A graph with a vertex for each step.
struct Builder<'a, D: Dialect> {
    trace: &'a Trace<D>,
    /// If not, the whole program is one routine, and calls and returns are jumps.
    has_calls: bool,
    routines: FxHashMap<CallContext, RoutineId>,
    entries: IndexVec<RoutineId, Point>,
    vertices: IndexVec<VertexId, Vertex>,
    keys: FxHashMap<(RoutineId, Key), VertexId>,
}

impl<D: Dialect> Trace<D> {
    /// The start comes first.
    pub(crate) fn control_flow(
        &self,
        budget: &mut Budget,
    ) -> Result<IndexVec<RoutineId, ControlFlow<D>>, Interrupt> {
        if self.graph.exhausted.is_some() {
            return Err(Interrupt::Spent);
        }
        let mut builder = Builder::new(self, true, budget)?;
        // Where the return address lies on the stack, a return may lead elsewhere than to its call.
        let returns = |way: &(Case, VertexId)| matches!(builder.vertices[way.1].item, Item::Return);
        let is_forked = |at: &Vertex| {
            at.next.len() > 1 && (matches!(at.item, Item::Call(_)) || at.next.iter().any(returns))
        };
        if builder.vertices.iter().any(is_forked) {
            builder = Builder::new(self, false, budget)?;
        }
        builder.entries.indices().map(|routine| builder.cut(routine, budget)).collect()
    }
}

impl<'a, D: Dialect> Builder<'a, D> {
    fn new(trace: &'a Trace<D>, has_calls: bool, budget: &mut Budget) -> Result<Self, Interrupt> {
        let mut builder = Self {
            trace,
            has_calls,
            routines: FxHashMap::default(),
            entries: IndexVec::new(),
            vertices: IndexVec::new(),
            keys: FxHashMap::default(),
        };
        builder.find_routines();
        let mut lasts = Vec::new();
        for node in trace.nodes(Confidence::Doubtful) {
            budget.spend(8 * trace.steps(&trace.steps_of(node)).len())?;
            lasts.push((node, builder.add_steps(node)));
        }
        builder.add_edges(&lasts);
        Ok(builder)
    }

    fn context(&self, node: NodeId) -> CallContext {
        self.trace.graph.nodes[node].context
    }

    fn routine(&self, node: NodeId) -> RoutineId {
        self.routines.get(&self.context(node)).copied().unwrap_or(RoutineId::START)
    }

    fn find_routines(&mut self) {
        let trace = self.trace;
        let edges = trace.nodes(Confidence::Doubtful).flat_map(|node| trace.edges_from(node));
        let calls = edges.filter(|edge| matches!(edge.transfer, Transfer::Call(_)));
        let mut called: Vec<NodeId> =
            calls.filter(|_| self.has_calls).map(|edge| edge.to).collect();
        called.sort_by_key(|&node| trace.block_of(node).start.ip.cell);
        let mut by_entry = FxHashMap::default();
        for (index, node) in [NodeId::START].into_iter().chain(called).enumerate() {
            let start = trace.block_of(node).start;
            let routine =
                *by_entry.entry((index == 0, start)).or_insert_with(|| self.entries.push(start));
            self.routines.insert(self.context(node), routine);
            let (entry, first) = (self.vertex(routine, Key::Entry, Item::Entry), self.first(node));
            self.link(entry, Case::Other, first);
        }
    }

    fn vertex(&mut self, routine: RoutineId, key: Key, item: Item) -> VertexId {
        let new = || Vertex { item, visits: Vec::new(), next: Vec::new(), predecessors: 0 };
        *self.keys.entry((routine, key)).or_insert_with(|| self.vertices.push(new()))
    }

    fn link(&mut self, from: VertexId, case: Case, to: VertexId) {
        if self.vertices[from].next.iter().all(|known| known.1 != to) {
            self.vertices[from].next.push((case, to));
            self.vertices[to].predecessors += 1;
        }
    }

    fn step_vertex(&mut self, node: NodeId, step: Step, point: Point) -> VertexId {
        // Paths that differ only in a number that ends here are one path from here on.
        let reading = D::read(step.mode, step.byte);
        let matters = reading.keeps_number || reading.action == Action::Number;
        let counter = if matters { point.counter() } else { D::IDLE };
        let Step { mode, byte, .. } = step;
        let key = Key::Step { ip: step.ip(), mode, byte, counter: counter.to_bits() };
        self.vertex(self.routine(node), key, Item::Step(step, counter))
    }

    fn first(&mut self, node: NodeId) -> VertexId {
        let block = self.trace.block_of(node);
        let start = block.start;
        match self.trace.steps(&block.steps).first() {
            Some(&step) => self.step_vertex(node, step, start),
            None => {
                self.vertex(self.routine(node), Key::Choose(start), Item::Choose(start.ip.cell))
            }
        }
    }

    /// Gives the node's last vertex.
    fn add_steps(&mut self, node: NodeId) -> VertexId {
        let trace = self.trace;
        let (mut point, steps) = (trace.block_of(node).start, trace.steps_of(node));
        let mut last = self.first(node);
        self.vertices[last].visits.push(Visit { node, step: steps.start });
        for id in StepId::each(steps).skip(1) {
            let Step { mode, byte, .. } = trace.step(id - 1);
            point = point.after::<D>(byte, &D::read(mode, byte), trace.graph.code.size);
            let vertex = self.step_vertex(node, trace.step(id), point);
            self.vertices[vertex].visits.push(Visit { node, step: id });
            self.link(std::mem::replace(&mut last, vertex), Case::Other, vertex);
        }
        last
    }

    fn add_edges(&mut self, lasts: &[(NodeId, VertexId)]) {
        let trace = self.trace;
        let is_lost = |event| event == Event::Lost || event == Event::NoCall;
        let entries = trace.log.entries.iter().filter(|entry| is_lost(entry.event));
        let lost: FxHashSet<_> = entries.map(|entry| (entry.node, entry.step)).collect();
        let (mut calls, mut returns) = (FxHashMap::default(), Vec::new());
        for &(node, last) in lasts {
            let (block, routine) = (trace.block_of(node), self.routine(node));
            let is_unknown = match block.end {
                End::Branch(..) => lost.contains(&(node, block.steps.end - 1)),
                End::Choose => !trace.graph.code.value(block.start.ip.cell).is_known(),
                End::Into(_) | End::Pending => false,
            };
            let is_shown = |to: NodeId| trace.confidences[to] > Confidence::Speculative;
            let edges = trace.edges_from(node).iter().filter(|edge| is_shown(edge.to));
            for edge in edges {
                let (start, first) = (trace.block_of(edge.to).start, self.first(edge.to));
                let to = match edge.transfer {
                    Transfer::Call(_) if self.has_calls => {
                        let callee = self.routine(edge.to);
                        let call =
                            self.vertex(routine, Key::Call(last, callee), Item::Call(callee));
                        calls.insert((self.context(node), self.context(edge.to)), call);
                        call
                    }
                    Transfer::Return(caller) if self.has_calls => {
                        returns.push(((caller, self.context(node)), first));
                        self.vertex(routine, Key::Return(last), Item::Return)
                    }
                    Transfer::Call(_) | Transfer::Return(_) | Transfer::Within(_) => first,
                };
                self.link(last, start.choice.map_or(Case::Lands(start.ip), Case::Holds), to);
            }
            // A return without a call goes to the ring's first entry, unless that is overwritten.
            let is_resolved = matches!(block.end, End::Branch(..))
                && !trace.edges_from(node).is_empty()
                && !trace.graph.stale_returns;
            if is_unknown && !is_resolved {
                let unknown = self.vertex(routine, Key::Unknown(last), Item::Unknown);
                self.link(last, Case::Other, unknown);
            }
        }
        for (contexts, resumed) in returns {
            if let Some(&call) = calls.get(&contexts) {
                self.link(call, Case::Other, resumed);
            }
        }
    }

    /// Cuts a routine's vertices into basic blocks.
    fn cut(&self, routine: RoutineId, budget: &mut Budget) -> Result<ControlFlow<D>, Interrupt> {
        let mut leaders: IndexVec<BasicBlockId, _> = index_vec![self.keys[&(routine, Key::Entry)]];
        let mut ids: FxHashMap<VertexId, BasicBlockId> = FxHashMap::default();
        let mut blocks: IndexVec<BasicBlockId, _> = IndexVec::new();
        while let Some(&leader) = leaders.get(blocks.next_idx()) {
            let (mut vertex, mut items) = (&self.vertices[leader], Vec::new());
            loop {
                let resumes = matches!(items.last(), None | Some((Item::Call(_) | Item::Entry, _)));
                let visits = if resumes { &vertex.visits[..] } else { &[] };
                budget.spend(16 * visits.len())?;
                items.push((vertex.item, self.trace.joined_state(visits.iter().copied())));
                match vertex.next[..] {
                    [(_, next)] if self.vertices[next].predecessors == 1 => {
                        vertex = &self.vertices[next]
                    }
                    _ => break,
                }
            }
            let mut id = |to| *ids.entry(to).or_insert_with(|| leaders.push(to));
            let next = vertex.next.iter().map(|&(case, to)| (case, id(to))).collect();
            blocks.push(BasicBlock { items, next });
        }
        budget.spend(self.trace.returns.len())?;
        let effect = self.trace.effect_of(|context| self.routines.get(&context) == Some(&routine));
        let effect = effect.map(|own| Effect { takes: own.takes + D::RETURN_ADDRESS, ..own });
        Ok(ControlFlow { entry: self.entries[routine].ip.cell, effect, blocks })
    }
}

impl<D: Dialect> Trace<D> {
    /// What holds before all of these visits.
    pub(super) fn joined_state(&self, visits: impl Iterator<Item = Visit>) -> Option<State<D>> {
        visits.map(|visit| self.state(visit)).reduce(|mut all, state| {
            all.join(&state, Widening::default());
            all
        })
    }
}
