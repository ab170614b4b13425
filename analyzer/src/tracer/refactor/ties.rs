//! Which neighbouring cells must stay neighbours, and how each branch can come out.

use gpx_vm::{Cell, Heading, Ip, Torus, number::integer};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tracer::{
    Action, Dialect, Exit, Trace,
    domain::code::Writes,
    solving::{
        blocks::{End, Point},
        runner::Runner,
    },
};

/// Longer skips are not repaired. The proof still notices what they would do.
const LONGEST_SKIP: i64 = 64;

/// Why nothing should come between a cell and the next, the weakest reason first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tie {
    /// A space would be harmless, but would look like two numbers.
    Digits,
    String,
    Skip,
}

pub(super) struct Ties {
    size: Torus,
    /// By the western or northern cell of the two, heading east or south.
    between: FxHashMap<Ip, Tie>,
    /// The cells that some skip passes over.
    pub victims: FxHashSet<Cell>,
    /// For each branch that skips, the place on it after its step, and the cells that it skips.
    pub skips: FxHashSet<(Point, i64)>,
    /// The headings that each node's jump sets, where it sets any.
    pub headings: FxHashMap<u32, Vec<Heading>>,
    /// What the ring of return points starts with, if any path returns through it.
    pub ring: Option<Ip>,
}

impl Ties {
    pub fn of<D: Dialect>(trace: &Trace<D>) -> Self {
        let (blocks, code) = (&trace.graph.blocks, &trace.graph.code);
        let mut ties = Self {
            size: code.size,
            between: FxHashMap::default(),
            victims: FxHashSet::default(),
            skips: FxHashSet::default(),
            headings: FxHashMap::default(),
            ring: None,
        };
        for (index, step) in blocks.steps.iter().enumerate() {
            let reading = D::read(step.mode, step.byte);
            let goes_on =
                || trace.literal_at(index as u32).is_some_and(|l| l.steps.end > index as u32 + 1);
            match reading.action {
                Action::Skip(cells) => ties.tie_skip(step.ip(), cells.into()),
                Action::Turn(_) => {}
                Action::Number
                    if goes_on() && blocks.steps[index + 1].action::<D>() == Action::Number =>
                {
                    ties.tie(step.ip(), Tie::Digits);
                }
                _ => {}
            }
            if D::in_string(step.mode) {
                ties.tie(Ip { heading: step.heading.turned(4), ..step.ip() }, Tie::String);
            }
        }
        for (index, node) in (0..).zip(&trace.graph.nodes) {
            let End::Branch(_, after) = blocks.list[node.block as usize].end else { continue };
            let runner = Runner { graph: &trace.graph, writes: &mut Writes::new(), log: None };
            match runner.run(node.block, node.state.clone(), u32::MAX).exit {
                Some(Exit::Skip(counts)) => counts.numbers().map(integer).for_each(|cells| {
                    ties.skips.insert((after, cells));
                    ties.tie_skip(after.ip, cells);
                }),
                Some(Exit::Jump { headings, .. }) if !headings.is_empty() => {
                    ties.headings.insert(index, headings);
                }
                Some(Exit::Return { first }) => ties.ring = Some(first),
                _ => {}
            }
        }
        ties
    }

    fn key(&self, ip: Ip) -> Ip {
        match ip.heading {
            Heading::East | Heading::South => ip,
            heading => Ip::new(self.size.advance(ip).cell, heading.turned(4)),
        }
    }

    fn tie(&mut self, ip: Ip, tie: Tie) {
        let known = self.between.entry(self.key(ip)).or_insert(tie);
        *known = tie.max(*known);
    }

    fn tie_skip(&mut self, ip: Ip, cells: i64) {
        for passed in 0..cells.min(LONGEST_SKIP) {
            self.tie(self.size.leap(ip, passed), Tie::Skip);
            self.victims.insert(self.size.leap(ip, passed + 1).cell);
        }
    }

    /// The tie between a cell and the next in a heading.
    pub fn ahead(&self, ip: Ip) -> Option<Tie> {
        self.between.get(&self.key(ip)).copied()
    }
}
