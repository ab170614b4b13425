//! Finds the jump target or register that a cell stands for.

use gpx_vm::{Cell, Class};

use crate::{
    JumpKind,
    names::Subject,
    tracer::{Action, Confidence, Dialect, Event, Purpose, StepId, Trace},
};

impl<D: Dialect> Trace<D> {
    /// From a note, a jump or its coordinates, an address or an access, or a target's own cell.
    pub(super) fn subject_at(&self, cell: Cell) -> Option<Subject> {
        let names = self.names();
        let acting = self.acting_cell(cell);
        (names.subject_of_note(cell))
            .or_else(|| names.target_subject(self.only_target(acting)?))
            .or_else(|| self.only_register(acting).map(Subject::Register))
            .or_else(|| names.target_subject(cell))
    }

    /// The cell itself, or for a `#` or a prefix the one that it belongs with.
    fn acting_cell(&self, cell: Cell) -> Cell {
        let Some(&visit) = self.visits(cell).first() else { return cell };
        let later = StepId::each(visit.step..self.steps_of(visit.node).end).map(|id| self.step(id));
        let mut written = later.take_while(|step| step.byte != b' ');
        written.find(|step| step.action::<D>() != Action::Nothing).map_or(cell, |step| step.cell)
    }

    fn only_target(&self, cell: Cell) -> Option<Cell> {
        let jumps = self.references_at(cell).into_iter().filter(|found| {
            matches!(found.purpose, Purpose::Jump(JumpKind::Goto | JumpKind::Call))
        });
        only(jumps.filter_map(|jump| self.cells_of(jump)).flatten())
    }

    fn only_register(&self, cell: Cell) -> Option<u32> {
        let accessed = self.events(Confidence::Doubtful).filter_map(|(step, event)| match event {
            Event::Access { address, .. } if self.step(step).cell == cell => Some(address),
            _ => None,
        });
        // An instruction such as `]` stands for the address that it pops.
        let visits = self.visits(cell).into_iter();
        let selecting = visits.filter(|visit| self.step(visit.step).class == Class::Memory);
        let popped = selecting.filter_map(|visit| self.state(visit).stack.peek(0).origins().next());
        let literals = popped.filter_map(|origin| self.literal_at(origin.step()));
        let addresses = (literals.chain(self.literals_on(cell)))
            .filter(|literal| self.is_address(literal))
            .filter_map(|literal| D::address(literal.value));
        only(accessed).or_else(|| only(addresses))
    }
}

/// The item, if all are the same one.
fn only<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|first| items.all(|other| other == *first))
}
