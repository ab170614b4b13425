//! Finds the values at the start of every block, for every chain of calls, by a worklist.

use std::{cmp::Reverse, collections::BinaryHeap};

use gpx_vm::{Cell, Grid, Ip, number::integer};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{
    blocks::{Blocks, End, Point},
    calls::{Call, CallContext, CallContexts},
    runner::Runner,
};
use crate::{
    Cancel, Cancelled, JumpKind,
    tracer::{
        Dialect, Exit, Memory, Stack, State, Widening,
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

/// A block within a chain of calls.
pub(crate) struct Node<D: Dialect> {
    pub block: u32,
    pub context: CallContext,
    pub state: State<D>,
    /// Another node of the same block.
    pub sibling: Option<u32>,
    revisits: u8,
    queued: bool,
}

/// The nodes and what they are made of.
pub(crate) struct Graph<D: Dialect> {
    pub code: Code,
    pub blocks: Blocks<D>,
    pub contexts: CallContexts,
    pub nodes: Vec<Node<D>>,
    /// For each block, its latest node.
    pub latest: Vec<Option<u32>>,
    /// The nodes that are not the latest of their block.
    earlier: FxHashMap<(u32, CallContext), u32>,
    /// Whether values that outgrow a set become ranges.
    pub ranges: bool,
    /// Whether a return may take an entry of the ring that belongs to no open call.
    pub stale_returns: bool,
    /// Where the work budget ran out, if it did.
    pub exhausted: Option<Cell>,
}

/// Where control goes after a block.
pub(crate) enum Successor {
    Enter(Point, CallContext),
    /// A call that has no context yet.
    Call(Point, Call),
}

pub(crate) fn solve<D: Dialect>(
    grid: &Grid,
    ranges: bool,
    cancel: &Cancel,
) -> Result<Graph<D>, Cancelled> {
    let mut code = Code::new(grid);
    let mut work = 4_000_000 + 24 * code.size.area() as i64;
    let mut round = 0;
    loop {
        let mut solver = Solver::<D>::new(code, ranges, work);
        let initial = State { stack: Stack::EMPTY, memory: Memory::initial() };
        solver.enter(Point::plain::<D>(D::start(grid)), CallContext::ROOT, &initial, None);
        solver.run(cancel)?;
        let Solver { mut graph, writes, work: left, lost, .. } = solver;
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
        (code, work) = (graph.code, left - grid.symbols().len() as i64);
    }
}

impl<D: Dialect> Graph<D> {
    pub(crate) fn node_at(&self, block: u32, context: CallContext) -> Option<u32> {
        let latest = (*self.latest.get(block as usize)?)?;
        match self.nodes[latest as usize].context == context {
            true => Some(latest),
            false => self.earlier.get(&(block, context)).copied(),
        }
    }

    pub(crate) fn successors(&self, node: u32, exit: Option<&Exit>) -> SmallVec<[Successor; 2]> {
        let Node { block, context, .. } = self.nodes[node as usize];
        let block = &self.blocks.list[block as usize];
        let size = self.code.size;
        let mut found = SmallVec::new();
        let mut enter = |place, context| found.push(Successor::Enter(place, context));
        match (block.end, exit) {
            (End::Into(place), _) => enter(place, context),
            (End::Choose, _) => {
                let choose = |byte| Point::choosing(block.start, byte);
                let cell = block.start.ip.cell;
                let bytes = self.code.value(cell);
                bytes.numbers().for_each(|byte| enter(choose(byte as u8), context));
                if !bytes.is_known() {
                    enter(choose(self.code.byte(cell)), context);
                    (0..=255).for_each(|byte| enter(choose(byte), CallContext::GUESS));
                }
            }
            (End::Branch(_, after), Some(Exit::Skip(cells))) => {
                for cells in cells.numbers() {
                    let ip = size.advance(size.leap(after.ip, integer(cells)));
                    enter(after.moved(ip), context);
                }
            }
            (End::Branch(_, after), Some(&Exit::Return { first })) => {
                let resume = |site| after.moved(size.advance(site));
                match self.contexts.call(context) {
                    Some(call) => {
                        self.contexts
                            .callers(context)
                            .iter()
                            .for_each(|&to| enter(resume(call.site), to));
                    }
                    None if context == CallContext::ROOT => enter(resume(first), context),
                    None => {}
                }
            }
            (End::Branch(_, after), Some(Exit::Jump { kind, to: Some(cells), headings })) => {
                let own = [after.ip.heading];
                let headings = if headings.is_empty() { &own } else { &headings[..] };
                for (&cell, &heading) in
                    cells.iter().flat_map(|c| headings.iter().map(move |h| (c, h)))
                {
                    let place = after.moved(Ip { cell, heading });
                    let call = Call { site: after.ip, entry: cell };
                    match (kind, self.contexts.callers(context)) {
                        (JumpKind::Call, _) => {
                            found.push(match self.contexts.entered(context, call) {
                                Some(inner) => Successor::Enter(place, inner),
                                None => Successor::Call(place, call),
                            })
                        }
                        // The stack says where this return goes; the context only keeps callers apart.
                        (JumpKind::Return, &[caller, ..]) => {
                            found.push(Successor::Enter(place, caller))
                        }
                        _ => found.push(Successor::Enter(place, context)),
                    }
                }
            }
            _ => {}
        }
        found
    }
}

struct Solver<D: Dialect> {
    graph: Graph<D>,
    /// The oldest node first, which settles a loop before what follows it.
    queue: BinaryHeap<Reverse<u32>>,
    writes: Writes,
    /// The nodes that return from each context, to be run again when it gains a caller.
    returning: FxHashMap<CallContext, FxHashSet<u32>>,
    /// All that the ring of return points may hold.
    ring: Vec<Ip>,
    in_ring: FxHashSet<Ip>,
    /// How many of those a stale return has gone to.
    resumed: usize,
    lost: bool,
    thresholds: Thresholds,
    work: i64,
    bytes: i64,
}

impl<D: Dialect> Solver<D> {
    fn new(code: Code, ranges: bool, work: i64) -> Self {
        let bytes = (48 << 20) + 96 * code.size.area() as i64;
        let graph = Graph {
            blocks: Blocks::new(code.size),
            code,
            contexts: CallContexts::new(),
            nodes: Vec::new(),
            latest: Vec::new(),
            earlier: FxHashMap::default(),
            ranges,
            stale_returns: false,
            exhausted: None,
        };
        Self {
            graph,
            queue: BinaryHeap::new(),
            writes: Writes::new(),
            returning: FxHashMap::default(),
            ring: Vec::new(),
            in_ring: FxHashSet::default(),
            resumed: 0,
            lost: false,
            thresholds: Thresholds::default(),
            work,
            bytes,
        }
    }

    fn run(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        while let Some(Reverse(node)) = self.queue.pop() {
            cancel.check()?;
            if self.work < 0 || self.bytes < 256 * self.writes.len() as i64 {
                let block = self.graph.nodes[node as usize].block;
                self.graph.exhausted = Some(self.graph.blocks.list[block as usize].start.ip.cell);
                break;
            }
            let context = self.graph.nodes[node as usize].context;
            if !(self.lost && self.graph.contexts.is_speculative(context)) {
                self.process(node);
            }
            self.follow_stale_returns();
        }
        Ok(())
    }

    fn process(&mut self, node: u32) {
        let graph = &mut self.graph;
        let own = &mut graph.nodes[node as usize];
        own.queued = false;
        let (block, context) = (own.block, own.context);
        if matches!(graph.blocks.list[block as usize].end, End::Pending) {
            let steps = graph.blocks.walk(block, &graph.code) as i64;
            self.work -= steps;
            self.bytes -= steps * 24;
        }
        self.work -= (graph.blocks.acts_of(block).len() + own.state.weight()) as i64;
        let state = own.state.clone();
        let outcome =
            Runner { graph, writes: &mut self.writes, log: None }.run(block, state, u32::MAX);
        self.work -= outcome.named as i64;
        outcome.decided.iter().for_each(|test| self.thresholds.add(test.relation.constant));
        self.lost |= outcome.lost;
        if let Some(Exit::Return { first }) = outcome.exit {
            self.returning.entry(context).or_default().insert(node);
            if context == CallContext::ROOT || context == CallContext::GUESS {
                self.graph.stale_returns |= context == CallContext::GUESS;
                self.remember(first);
            }
        }
        for (index, successor) in
            self.graph.successors(node, outcome.exit.as_ref()).into_iter().enumerate()
        {
            let (place, context) = match successor {
                Successor::Enter(place, context) => (place, context),
                Successor::Call(place, call) => (place, self.call(context, call)),
            };
            self.enter(place, context, outcome.state_for(index), Some(node));
        }
    }

    fn call(&mut self, caller: CallContext, call: Call) -> CallContext {
        self.remember(call.site);
        self.bytes -= 160;
        let known = self.graph.contexts.entered(caller, call);
        let context = known.unwrap_or_else(|| self.graph.contexts.enter(caller, call));
        for &node in self.returning.get(&context).into_iter().flatten() {
            self.work -= 1;
            if !std::mem::replace(&mut self.graph.nodes[node as usize].queued, true) {
                self.queue.push(Reverse(node));
            }
        }
        context
    }

    fn remember(&mut self, site: Ip) {
        if self.in_ring.insert(site) {
            self.ring.push(site);
        }
    }

    /// Once the ring may have been overrun, or read with no call open, a return may go to anything
    /// that the ring ever held, with any values.
    fn follow_stale_returns(&mut self) {
        let overrun = self.graph.contexts.any_cut() && !self.returning.is_empty();
        let underrun = self.ring.len() > 1 && self.returning.contains_key(&CallContext::ROOT);
        self.graph.stale_returns |= overrun || underrun;
        while let Some(&site) = self.ring.get(self.resumed).filter(|_| self.graph.stale_returns) {
            self.resumed += 1;
            let place = Point::plain::<D>(self.graph.code.size.advance(site));
            let unknown = State { stack: Stack::UNKNOWN, memory: Memory::unknown() };
            self.enter(place, CallContext::STALE, &unknown, None);
        }
    }

    fn enter(&mut self, place: Point, context: CallContext, state: &State<D>, from: Option<u32>) {
        let graph = &mut self.graph;
        let block = graph.blocks.at(place);
        self.work -= 8 + state.weight() as i64;
        if let Some(node) = graph.node_at(block, context) {
            let own = &mut graph.nodes[node as usize];
            // Every cycle has an edge to a node that is no younger, so widening there is enough.
            let back = from.is_some_and(|from| from >= node);
            let thresholds = graph.ranges.then_some(&self.thresholds);
            if own.state.join(
                state,
                Widening {
                    due: back && own.revisits >= WIDENING_DELAY[usize::from(graph.ranges)],
                    thresholds,
                },
            ) {
                own.revisits = own.revisits.saturating_add(back.into());
                if !std::mem::replace(&mut own.queued, true) {
                    self.queue.push(Reverse(node));
                }
            }
            return;
        }
        self.bytes -= 320 + 24 * state.weight() as i64;
        let node = graph.nodes.len() as u32;
        graph.latest.resize(graph.blocks.list.len(), None);
        let sibling = graph.latest[block as usize].replace(node);
        if let Some(sibling) = sibling {
            graph.earlier.insert((block, graph.nodes[sibling as usize].context), sibling);
        }
        let state = state.clone();
        graph.nodes.push(Node { block, context, state, sibling, revisits: 0, queued: true });
        self.queue.push(Reverse(node));
    }
}
