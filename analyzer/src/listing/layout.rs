//! Finds a routine's loops, and decides where each block is written.
//!
//! A block that one edge leads to stands in that arm of its branch. One that several lead to
//! follows its immediate dominator, as in Ramsey's "Beyond Relooper". A loop's exit follows the loop.

use index_vec::{IndexVec, index_vec};

use super::code::{BasicBlockId as Id, Routine};
use crate::budget::{Budget, Interrupt};

#[derive(Clone, Default)]
pub(super) struct Placement {
    pub is_loop: bool,
    /// The block in whose branch it stands, unless it follows one.
    pub arm_of: Option<Id>,
    /// The blocks that follow it, and those that follow the loop that it heads, in order.
    pub after: Vec<Id>,
    pub after_loop: Vec<Id>,
}

#[derive(Clone, Default)]
struct Facts {
    /// Its place in reverse postorder.
    rank: usize,
    /// The sources of its edges that go with that order, and against it.
    forward: Vec<Id>,
    backward: Vec<Id>,
    dominator: Option<Id>,
    /// The headers of the loops that hold it, the outermost first.
    loops: Vec<Id>,
    /// How many statements it dominates.
    weight: usize,
    /// Whether what it dominates runs on into other code.
    rejoins: bool,
}

struct Graph(IndexVec<Id, Facts>);

pub(super) fn lay_out(
    routine: &Routine,
    budget: &mut Budget,
) -> Result<IndexVec<Id, Placement>, Interrupt> {
    let order = routine.order();
    let mut graph = Graph(index_vec![Facts::default(); routine.blocks.len()]);
    graph.find_dominators(routine, &order, budget)?;
    let mut places: IndexVec<Id, _> = index_vec![Placement::default(); routine.blocks.len()];
    let mut exits = Vec::new();
    for &header in &order {
        let body = graph.find_loop(header, budget)?;
        places[header].is_loop = !body.is_empty();
        let targets = body.iter().flat_map(|&id| &routine.blocks[id].next).copied();
        let leaves = |&to: &Id| !graph.0[to].loops.contains(&header);
        let onward = |&to: &Id| graph.0[to].rank > graph.0[header].rank;
        exits.extend(graph.main_exit(targets.filter(leaves).filter(onward).collect()));
    }
    exits.sort_unstable();
    for &id in &order {
        let Facts { dominator: Some(dominator), forward, loops, .. } = &graph.0[id] else {
            continue;
        };
        let left = graph.0[*dominator].loops.iter().find(|header| !loops.contains(header));
        match left {
            Some(&header) if forward.len() > 1 || exits.binary_search(&id).is_ok() => {
                places[header].after_loop.push(id)
            }
            _ if forward.len() > 1 || routine.blocks[*dominator].next.len() == 1 => {
                places[*dominator].after.push(id)
            }
            _ => places[id].arm_of = Some(*dominator),
        }
    }
    Ok(places)
}

impl Graph {
    /// A block, its immediate dominator, and so on.
    fn dominators(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.0[id].dominator)
    }

    /// Backward edges are left out. That changes nothing unless one enters a loop from the side,
    /// and such an edge becomes a `goto`.
    fn find_dominators(
        &mut self,
        routine: &Routine,
        order: &[Id],
        budget: &mut Budget,
    ) -> Result<(), Interrupt> {
        order.iter().enumerate().for_each(|(rank, &id)| self.0[id].rank = rank);
        for &id in order {
            let sources = self.0[id].forward.clone();
            let mut common = sources.first().copied();
            for source in sources {
                let mut other = Some(source);
                while let Some((a, b)) = common.zip(other).filter(|(a, b)| a != b) {
                    budget.spend(1)?;
                    let (later, side) = match self.0[a].rank > self.0[b].rank {
                        true => (a, &mut common),
                        false => (b, &mut other),
                    };
                    self.0[later].rejoins = true;
                    *side = self.0[later].dominator;
                }
            }
            self.0[id].dominator = common;
            for &next in &routine.blocks[id].next {
                match self.0[next].rank > self.0[id].rank {
                    true => self.0[next].forward.push(id),
                    false => self.0[next].backward.push(id),
                }
            }
        }
        for &id in order.iter().rev() {
            self.0[id].weight += routine.blocks[id].statements.len();
            if let Some(dominator) = self.0[id].dominator {
                self.0[dominator].weight += self.0[id].weight;
            }
        }
        Ok(())
    }

    /// Marks and gives the blocks of the loop that a block heads, if it heads one.
    fn find_loop(&mut self, header: Id, budget: &mut Budget) -> Result<Vec<Id>, Interrupt> {
        let (mut pending, mut body) = (self.0[header].backward.clone(), Vec::new());
        while let Some(id) = pending.pop() {
            if self.0[id].loops.last() == Some(&header) {
                continue;
            }
            let rank = self.0[header].rank;
            let above = self.dominators(id).take_while(|&above| self.0[above].rank >= rank);
            let (depth, top) = above.enumerate().last().unzip();
            budget.spend(1 + depth.unwrap_or(0) / 16)?;
            if top == Some(header) {
                self.0[id].loops.push(header);
                body.push(id);
                if id != header {
                    pending.extend(self.0[id].forward.iter().chain(&self.0[id].backward));
                }
            }
        }
        Ok(body)
    }

    /// The exit to write after a loop: the only one that runs on, or else the longest. If several
    /// run on, `break` is kept for the place where they meet.
    fn main_exit(&self, exits: Vec<Id>) -> Option<Id> {
        let runs_on = |&&id: &&Id| self.0[id].rejoins || self.0[id].forward.len() > 1;
        match exits.iter().filter(runs_on).collect::<Vec<_>>()[..] {
            [] => exits.into_iter().max_by_key(|&id| self.0[id].weight),
            [&only] => Some(only),
            _ => None,
        }
    }
}
