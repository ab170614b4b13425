//! The finished analysis, and the ways to look things up in it.

use std::{
    ops::Range,
    sync::{Arc, OnceLock},
};

use gpx_vm::{Cell, Language, Source, Span};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{
    Act, Action, Dialect, Effect, Event, Literal, NodeId, Purpose, State, Step, StepId, Value,
    domain::code::Writes,
    solving::{
        blocks::{Block, End, Point, completion},
        graph::{Graph, Transfer},
        ids::BlockId,
        log::{Entry, Log, Reference},
        probe::cells_named,
        runner::Runner,
    },
};
use crate::{Flow, Listing, Names, diagnostic::ENOUGH};

/// [`Trace::always`] looks into this many occurrences of an event.
const MOST_SUSPECTS: usize = 10 * ENOUGH;
/// A longer literal is cut where it is shown.
const LONGEST_SPELLING: usize = 64;

pub(crate) struct Trace<D: Dialect> {
    pub language: &'static dyn Language,
    pub source: Arc<Source>,
    pub flow: Flow,
    pub(super) names: OnceLock<Names>,
    /// The listing from which hover quotes.
    pub(super) listing: OnceLock<Listing>,
    pub(super) graph: Graph<D>,
    /// In the order of the nodes.
    pub(super) log: Log,
    pub(super) edges: Vec<Edge>,
    /// Where each node's edges begin, and after them the end of all.
    pub(super) first_edges: IndexVec<NodeId, u32>,
    /// Each edge as its end and its start, in order.
    pub(super) predecessors: OnceLock<Vec<(NodeId, NodeId)>>,
    /// The nodes that return to a caller, each with the effect of its call.
    pub(super) returns: Vec<(NodeId, Option<Effect>)>,
    pub(super) confidences: IndexVec<NodeId, Confidence>,
    /// What the solver spent on it.
    pub(super) work: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub to: NodeId,
    pub transfer: Transfer,
    /// Of the block that the edge leaves.
    pub effect: Option<Effect>,
    pub doubtful: bool,
}

/// How far a node can be trusted to be a path that runs take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Confidence {
    /// It is there for soundness alone, and is never shown.
    Speculative,
    /// It lies behind a choice of which some arms may be impossible. It is shown, but not linted.
    Doubtful,
    Sure,
}

/// One way in which a cell is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Visit {
    pub node: NodeId,
    pub step: StepId,
}

impl<D: Dialect> Trace<D> {
    #[inline]
    pub fn step(&self, step: StepId) -> Step {
        self.graph.blocks.steps[step]
    }

    pub fn steps(&self, steps: &Range<StepId>) -> &[Step] {
        self.graph.blocks.steps_of(steps)
    }

    /// The text of a step's cell.
    pub fn span(&self, step: StepId) -> Span {
        self.source.span(self.step(step).cell)
    }

    /// A cell's coordinates as programs count them.
    pub fn shown(&self, cell: Cell) -> Cell {
        self.language.shown(cell)
    }

    pub fn is_rewritten(&self, cell: Cell) -> bool {
        self.graph.code.is_rewritten(cell)
    }

    pub(super) fn block_of(&self, node: NodeId) -> &Block<D::Op> {
        &self.graph.blocks.list[self.graph.nodes[node].block]
    }

    /// The steps of a node's block.
    pub fn steps_of(&self, node: NodeId) -> Range<StepId> {
        self.block_of(node).steps.clone()
    }

    /// What the steps of a node do, its branch included.
    pub fn acts(&self, node: NodeId) -> impl Iterator<Item = (StepId, Act<D::Op>)> {
        let block = self.block_of(node);
        let branch = match block.end {
            End::Branch(op, _) => Some((block.steps.end - 1, Act::Op(op))),
            _ => None,
        };
        self.graph.blocks.acts_of(self.graph.nodes[node].block).iter().copied().chain(branch)
    }

    /// The steps that read a cell of which neither the row nor the column is known.
    pub(super) fn blind_reads(&self) -> impl Iterator<Item = StepId> {
        let is_blind = |found: &&Reference| {
            found.purpose == Purpose::Read
                && self.confidences[found.node] > Confidence::Speculative
                && [&found.x, &found.y].iter().all(|value| value.truncations().is_none())
        };
        self.log.references.iter().filter(is_blind).map(|found| found.step)
    }

    /// The coordinates of reads that are not known, each of which makes whole lines count as data.
    pub(super) fn vague_coordinates(&self) -> impl Iterator<Item = &Value> {
        let reads = self.log.references.iter().filter(|found| {
            found.purpose == Purpose::Read && self.confidences[found.node] > Confidence::Speculative
        });
        reads.flat_map(|read| [&read.x, &read.y]).filter(|value| value.truncations().is_none())
    }

    /// Whether any cell at all may be rewritten.
    pub(super) fn has_unknown_writes(&self) -> bool {
        let mut writes = self.log.references.iter().filter(|it| it.purpose == Purpose::Write);
        !self.flow.caveats.is_empty() && writes.any(|write| self.cells_of(write).is_none())
    }

    /// The first cell of a node in reading order that is not blank.
    pub(super) fn first_written(&self, node: NodeId) -> Cell {
        let written = self.steps(&self.steps_of(node)).iter().filter(|step| step.byte != b' ');
        written.map(|step| step.cell).min().unwrap_or(self.block_of(node).start.ip.cell)
    }

    /// Whether the traced paths are all that a run can take.
    pub fn is_exact(&self) -> bool {
        self.flow.caveats.is_empty() && !self.confidences.contains(&Confidence::Speculative)
    }

    pub(super) fn edges_from(&self, node: NodeId) -> &[Edge] {
        let [first, end] = [node, node + 1].map(|node| self.first_edges[node] as usize);
        &self.edges[first..end]
    }

    pub(super) fn references_of(&self, node: NodeId) -> &[Reference] {
        let all = &self.log.references;
        &all[all.partition_point(|r| r.node < node)..all.partition_point(|r| r.node <= node)]
    }

    pub(super) fn cells_of(&self, reference: &Reference) -> Option<Vec<Cell>> {
        cells_named(&reference.x, &reference.y, D::ORIGIN, &self.graph.code)
    }

    /// The nodes of at least this confidence.
    pub fn nodes(&self, least: Confidence) -> impl Iterator<Item = NodeId> {
        self.confidences
            .iter_enumerated()
            .filter(move |&(_, &has)| has >= least)
            .map(|(node, _)| node)
    }

    fn nodes_of(&self, block: BlockId) -> impl Iterator<Item = NodeId> {
        let latest = self.graph.latest.get(block).copied().flatten();
        std::iter::successors(latest, |&node| self.graph.nodes[node].sibling)
    }

    pub(super) fn block_confidence(&self, block: BlockId) -> Confidence {
        let confidences = self.nodes_of(block).map(|node| self.confidences[node]);
        confidences.max().unwrap_or(Confidence::Speculative)
    }

    /// The steps of each block of at least this confidence.
    pub fn blocks(&self, least: Confidence) -> impl Iterator<Item = Range<StepId>> {
        let blocks = self.graph.blocks.list.iter_enumerated();
        blocks
            .filter(move |block| self.block_confidence(block.0) >= least)
            .map(|b| b.1.steps.clone())
    }

    /// All the steps of those blocks.
    pub fn all_steps(&self, least: Confidence) -> impl Iterator<Item = StepId> {
        self.blocks(least).flat_map(StepId::each)
    }

    /// The literals that begin within some steps.
    pub fn literals_in(&self, steps: &Range<StepId>) -> &[Literal] {
        let all = &self.graph.blocks.literals;
        let first = all.partition_point(|literal| literal.steps.start < steps.start);
        let count =
            all[first..].iter().take_while(|literal| literal.steps.start < steps.end).count();
        &all[first..first + count]
    }

    /// The literal of which a step is a digit or point.
    pub fn literal_at(&self, step: StepId) -> Option<&Literal> {
        let is_symbol = self.step(step).action::<D>() == Action::Number;
        self.graph.blocks.literal_at(step).filter(|_| is_symbol)
    }

    /// A literal's digits and points.
    pub fn symbols_of(&self, literal: &Literal) -> impl Iterator<Item = Step> {
        let steps = self.steps(&literal.steps).iter().copied();
        steps.filter(|step| step.action::<D>() == Action::Number)
    }

    /// A literal as it is read.
    pub fn spelling(&self, literal: &Literal) -> String {
        let symbols = self.symbols_of(literal).map(|step| char::from(step.byte));
        let cut = |(index, symbol)| if index < LONGEST_SPELLING { symbol } else { '…' };
        symbols.enumerate().take(LONGEST_SPELLING + 1).map(cut).collect()
    }

    /// The ways in which traced paths reach a cell: those heading east first, then the oldest.
    pub fn visits(&self, cell: Cell) -> Vec<Visit> {
        let mut visits = Vec::new();
        if !self.flow.traced(cell) {
            return visits;
        }
        let blocks = &self.graph.blocks;
        for (block, _) in
            blocks.bounds.iter_enumerated().filter(|(_, bounds)| bounds.contains(cell))
        {
            let steps = blocks.list[block].steps.clone();
            for step in StepId::each(steps).filter(|&step| self.step(step).cell == cell) {
                let shown = |&node: &NodeId| self.confidences[node] > Confidence::Speculative;
                visits.extend(self.nodes_of(block).filter(shown).map(|node| Visit { node, step }));
            }
        }
        visits.sort_by_key(|visit| {
            let from_east = self.step(visit.step).heading.turned(-2);
            (from_east, visit.node, visit.step)
        });
        visits
    }

    /// For a prefix, the visit to the instruction that it is the first half of.
    pub(super) fn completed(&self, visit: Visit) -> Option<Visit> {
        let later = self.steps(&(visit.step..self.steps_of(visit.node).end));
        completion::<D>(later).map(|distance| Visit { step: visit.step + distance, ..visit })
    }

    pub(super) fn point(&self, visit: Visit) -> Point {
        let block = self.graph.nodes[visit.node].block;
        self.graph.blocks.point_of(block, visit.step)
    }

    /// What is known just before a visit's step.
    pub fn state(&self, visit: Visit) -> State<D> {
        let runner = Runner { graph: &self.graph, writes: &mut Writes::new(), log: None };
        runner.run(visit.node, visit.step).state
    }

    /// The steps and events of the nodes of at least this confidence.
    pub fn events(&self, least: Confidence) -> impl Iterator<Item = (StepId, Event)> {
        let stands = move |entry: &&Entry| self.confidences[entry.node] >= least;
        self.log.entries.iter().filter(stands).map(|entry| (entry.step, entry.event))
    }

    /// One step for each cell at which this event happens however the cell is reached.
    pub fn always(&self, event: Event) -> Vec<StepId> {
        let sure = self.events(Confidence::Sure).filter(|found| found.1 == event);
        let key = |step: StepId| (self.step(step).ip(), self.step(step).mode);
        let mut suspects: FxHashMap<_, StepId> =
            sure.map(|(step, _)| (key(step), step)).take(MOST_SUSPECTS).collect();
        if suspects.is_empty() {
            return Vec::new();
        }
        let mut happened: Vec<(NodeId, StepId)> = (self.log.entries.iter())
            .filter_map(|entry| (entry.event == event).then_some((entry.node, entry.step)))
            .collect();
        happened.sort_unstable();
        for node in self.nodes(Confidence::Doubtful) {
            for step in StepId::each(self.steps_of(node)) {
                if suspects.contains_key(&key(step))
                    && happened.binary_search(&(node, step)).is_err()
                {
                    suspects.remove(&key(step));
                }
            }
        }
        self.once_a_cell(suspects.into_values())
    }

    /// The first of the steps on each cell, in reading order, and no more than a rule reports.
    pub fn once_a_cell(&self, steps: impl IntoIterator<Item = StepId>) -> Vec<StepId> {
        let mut steps: Vec<StepId> = steps.into_iter().collect();
        steps.sort_unstable_by_key(|&step| (self.step(step).cell, step));
        steps.dedup_by_key(|step| self.step(*step).cell);
        steps.truncate(ENOUGH);
        steps
    }
}
