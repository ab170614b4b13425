//! Definitions, references, highlights and routines, read off a trace.

use std::collections::BTreeMap;

use gpx_vm::{Cell, Rect};

use crate::{
    Highlight, JumpKind, Routine, Usage,
    tracer::{
        Confidence, Dialect, Event, Literal, NodeId, Purpose, Trace,
        domain::value::Origin,
        solving::{blocks::End, log::Reference},
    },
};

/// A highlighted path or literal stops after this many cells.
pub(crate) const LONGEST_HIGHLIGHT: usize = 4096;

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl<D: Dialect> Trace<D> {
    /// The literals of which a cell is a digit or point.
    pub(crate) fn literals_on(&self, cell: Cell) -> Vec<&Literal> {
        let steps = sorted(self.visits(cell).into_iter().map(|visit| visit.step));
        steps.into_iter().filter_map(|step| self.literal_at(step)).collect()
    }

    /// The jumps, reads and writes that have a literal as a coordinate.
    pub(crate) fn uses_of(&self, literal: &Literal) -> impl Iterator<Item = &Reference> {
        let origin = Origin::new(literal.steps.start, false);
        let named = move |r: &&Reference| r.x.origins().chain(r.y.origins()).any(|o| o == origin);
        self.log.references.iter().filter(named)
    }

    pub(crate) fn is_address(&self, literal: &Literal) -> bool {
        self.log.addresses.contains(&Origin::new(literal.steps.start, false))
    }

    /// The jumps, reads and writes that a cell makes, or else that it is a coordinate of.
    pub(crate) fn references_at(&self, cell: Cell) -> Vec<&Reference> {
        let own = self.visits(cell).into_iter().flat_map(|visit| {
            self.references_of(visit.node).iter().filter(move |found| found.step == visit.step)
        });
        own.chain(self.literals_on(cell).into_iter().flat_map(|l| self.uses_of(l))).collect()
    }

    pub(crate) fn targets(&self, cell: Cell) -> Vec<Cell> {
        let named = self.references_at(cell).into_iter().filter_map(|found| self.cells_of(found));
        // A prefix belongs with the jump that it makes, as the `X` of `Xg` does.
        let completed = self.visits(cell).into_iter().filter_map(|visit| self.completed(visit));
        let cells = completed.map(|visit| self.step(visit.step).cell).chain([cell]);
        let jumps = sorted(cells).into_iter().flat_map(|cell| self.flow.jumps_from(cell));
        sorted(named.flatten().chain(jumps.flat_map(|jump| jump.to.iter().copied())))
    }

    pub(crate) fn usages(&self, cell: Cell) -> Vec<Highlight> {
        let mut registers: Vec<u32> = (self.literals_on(cell).into_iter())
            .filter(|literal| self.is_address(literal))
            .filter_map(|literal| D::address(literal.value))
            .collect();
        let accesses = || {
            self.events(Confidence::Doubtful).filter_map(|(step, event)| match event {
                Event::Access { address, write, .. } => {
                    Some((self.step(step).cell, address, write))
                }
                _ => None,
            })
        };
        registers.extend(accesses().filter(|access| access.0 == cell).map(|access| access.1));
        let usage = |write| if write { Usage::Write } else { Usage::Read };
        let of_registers = (accesses().filter(|access| registers.contains(&access.1)))
            .map(|(cell, _, write)| Highlight { cell, usage: usage(write) });
        let of_cell = (self.log.references.iter())
            .filter(|found| matches!(found.purpose, Purpose::Read | Purpose::Write))
            .filter(|found| self.cells_of(found).is_some_and(|cells| cells.contains(&cell)))
            .map(|found| Highlight {
                cell: self.step(found.step).cell,
                usage: usage(found.purpose == Purpose::Write),
            });
        let jumps =
            self.flow.jumps_to(cell).map(|j| Highlight { cell: j.from, usage: Usage::Text });
        sorted(jumps.chain(of_registers).chain(of_cell))
    }

    /// The cells of the literals on a cell, or else of the paths from it to their next branch.
    pub(crate) fn companions(&self, cell: Cell) -> Vec<Cell> {
        let literals = self.literals_on(cell);
        if !literals.is_empty() {
            return sorted(
                literals
                    .into_iter()
                    .flat_map(|l| self.symbols_of(l).take(LONGEST_HIGHLIGHT))
                    .map(|s| s.cell),
            );
        }
        let mut visits = self.visits(cell);
        visits.dedup_by_key(|visit| self.step(visit.step).heading);
        sorted(visits.into_iter().flat_map(|visit| {
            let onward = |&node: &NodeId| match (self.block_of(node).end, self.edges_from(node)) {
                (End::Into(_), [edge]) => Some(edge.to),
                _ => None,
            };
            let nodes = std::iter::successors(Some(visit.node), onward).take(LONGEST_HIGHLIGHT);
            let steps = nodes.flat_map(|node| self.steps(&self.steps_of(node)));
            steps.take(LONGEST_HIGHLIGHT).map(|step| step.cell)
        }))
    }

    /// The entry of the routine that a node belongs to.
    pub(crate) fn routine_of(&self, node: NodeId) -> Cell {
        let call = self.graph.contexts.call(self.graph.nodes[node].context);
        call.map_or(self.flow.start.cell, |call| call.entry)
    }

    pub(crate) fn list_routines(&self) -> Vec<Routine> {
        let start = self.flow.start.cell;
        let mut routines: BTreeMap<(bool, Cell), Routine> = BTreeMap::new();
        for node in self.nodes(Confidence::Doubtful) {
            let entry = self.routine_of(node);
            let routine = routines.entry((entry != start, entry)).or_insert_with(|| Routine {
                name: match self.names().label(entry) {
                    _ if entry == start => "start".into(),
                    Some(label) => label.into(),
                    None => format!("subroutine {}", self.shown(entry)),
                },
                entry,
                bounds: Rect::spanning(entry, entry),
                calls: Vec::new(),
            });
            let block = self.graph.nodes[node].block;
            let Rect { min, max } = self.graph.blocks.bounds[block];
            routine.bounds = routine.bounds.including(min).including(max);
            let references = self.references_of(node).iter();
            for call in references.filter(|found| found.purpose == Purpose::Jump(JumpKind::Call)) {
                let (from, entries) = (self.step(call.step).cell, self.cells_of(call));
                routine.calls.extend(entries.into_iter().flatten().map(|entry| (from, entry)));
            }
        }
        let tidy = |routine: Routine| Routine { calls: sorted(routine.calls), ..routine };
        routines.into_values().map(tidy).collect()
    }
}
