//! Which neighbouring cells must stay neighbours, and how each branch can come out.

use gpx_vm::{Cell, Heading, Ip, Torus, number::integer};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tracer::{
    Action, Dialect, Exit, NodeId, StepId, Trace,
    domain::code::Writes,
    solving::{
        blocks::{End, Point},
        runner::Runner,
    },
};

/// A longer skip is not kept together. If a refactor changes what it skips, the proof refuses.
const LONGEST_SKIP: i64 = 64;

/// Why nothing should come between a cell and the next, the weakest reason first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Constraint {
    /// Two digits. A blank between them changes nothing, but a reader would see two numbers.
    Digits,
    String,
    Skip,
}

pub(super) struct Adjacency {
    size: Torus,
    /// The key of two neighbours is the western one heading east, or the northern one heading south.
    between: FxHashMap<Ip, Constraint>,
    /// The cells that some skip passes over.
    pub skipped: FxHashSet<Cell>,
    /// Each conditional skip, with each number of cells that it may pass over.
    pub skips: FxHashSet<(Point, i64)>,
    /// The headings that each node's jump sets, where it sets any.
    pub headings: FxHashMap<NodeId, Vec<Heading>>,
    /// The return point that the machine starts with. `None` if the program never returns.
    pub first_return: Option<Ip>,
}

impl Adjacency {
    pub fn of<D: Dialect>(trace: &Trace<D>) -> Self {
        let (blocks, code) = (&trace.graph.blocks, &trace.graph.code);
        let mut adjacency = Self {
            size: code.size,
            between: FxHashMap::default(),
            skipped: FxHashSet::default(),
            skips: FxHashSet::default(),
            headings: FxHashMap::default(),
            first_return: None,
        };
        for (index, step) in blocks.steps.iter_enumerated() {
            let reading = D::read(step.mode, step.byte);
            let goes_on = || trace.literal_at(index).is_some_and(|l| l.steps.end > index + 1);
            match reading.action {
                Action::Skip(cells) => adjacency.constrain_skip(step.ip(), cells.into()),
                Action::Turn(_) => {}
                Action::Number
                    if goes_on() && blocks.steps[index + 1].action::<D>() == Action::Number =>
                {
                    adjacency.constrain(step.ip(), Constraint::Digits);
                }
                _ => {}
            }
            if D::in_string(step.mode) {
                adjacency.constrain(
                    Ip { heading: step.heading.turned(4), ..step.ip() },
                    Constraint::String,
                );
            }
        }
        for (index, node) in trace.graph.nodes.iter_enumerated() {
            let End::Branch(_, after) = blocks.list[node.block].end else { continue };
            let runner = Runner { graph: &trace.graph, writes: &mut Writes::new(), log: None };
            match runner.run(index, StepId::END).exit {
                Some(Exit::Skip(counts)) => counts.numbers().map(integer).for_each(|cells| {
                    adjacency.skips.insert((after, cells));
                    adjacency.constrain_skip(after.ip, cells);
                }),
                Some(Exit::Jump { headings, .. }) if !headings.is_empty() => {
                    adjacency.headings.insert(index, headings);
                }
                Some(Exit::Return { first }) => adjacency.first_return = Some(first),
                _ => {}
            }
        }
        adjacency
    }

    fn key(&self, ip: Ip) -> Ip {
        match ip.heading {
            Heading::East | Heading::South => ip,
            heading => Ip::new(self.size.advance(ip).cell, heading.turned(4)),
        }
    }

    fn constrain(&mut self, ip: Ip, constraint: Constraint) {
        let known = self.between.entry(self.key(ip)).or_insert(constraint);
        *known = constraint.max(*known);
    }

    fn constrain_skip(&mut self, ip: Ip, cells: i64) {
        for passed in 0..cells.min(LONGEST_SKIP) {
            self.constrain(self.size.leap(ip, passed), Constraint::Skip);
            self.skipped.insert(self.size.leap(ip, passed + 1).cell);
        }
    }

    /// The constraint between a cell and the next in a heading.
    pub fn ahead(&self, ip: Ip) -> Option<Constraint> {
        self.between.get(&self.key(ip)).copied()
    }
}
