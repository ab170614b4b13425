//! What one step does, for the machine and the analyzer.

use super::{Field, Symbol};
use crate::{Cell, Grid, Heading, Ip};

/// What executing a cell does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Nothing,
    /// Reads the data cell and turns by it.
    Turn,
    /// Moves the data pointer along the heading, and skips a cell.
    Move,
    Increment,
    Decrement,
}

impl Action {
    pub fn of(symbol: Symbol, heading: Heading) -> Self {
        match (symbol, heading) {
            (Symbol::Blank, _) => Self::Nothing,
            (Symbol::At, _) => Self::Turn,
            (Symbol::Hash, Heading::Northeast | Heading::Northwest) => Self::Increment,
            (Symbol::Hash, Heading::Southeast | Heading::Southwest) => Self::Decrement,
            (Symbol::Hash, _) => Self::Move,
        }
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Increment | Self::Decrement)
    }

    /// Where the IP is after this action, when the data cell holds `data`.
    pub fn next(self, ip: Ip, data: Symbol) -> Ip {
        let heading = match (self, data) {
            (Self::Turn, Symbol::Blank) => ip.heading.turned(1),
            (Self::Turn, Symbol::Hash) => ip.heading.turned(-1),
            (Self::Turn, Symbol::At) => ip.heading,
            (Self::Nothing | Self::Move | Self::Increment | Self::Decrement, _) => ip.heading,
        };
        let cell = ip.cell.toward(heading);
        Ip::new(if self == Self::Move { cell.toward(heading) } else { cell }, heading)
    }
}

/// The field and both pointers: all the state that a program has.
#[derive(Clone, Debug)]
pub struct World {
    field: Field,
    ip: Ip,
    pub data: Cell,
    /// The blanks before the next symbol. Only a symbol can turn the IP or change the field, so
    /// the halting test looks ahead once for each symbol executed and not once for each step.
    blanks: Option<u32>,
}

impl World {
    pub fn new(grid: &Grid) -> Self {
        let last = |marker: char| {
            let index = grid.symbols().iter().rposition(|&symbol| symbol == marker);
            grid.torus().cell(index.unwrap_or(0))
        };
        let (field, ip) = (Field::new(grid), Ip::new(last('$'), Heading::Southeast));
        Self { blanks: field.blanks_ahead(ip), field, ip, data: last('%') }
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    pub fn ip(&self) -> Ip {
        self.ip
    }

    pub fn halted(&self) -> bool {
        self.blanks.is_none()
    }

    /// What the next step does.
    #[inline]
    pub fn action(&self) -> Action {
        match self.blanks {
            Some(0) => Action::of(self.field.get(self.ip.cell), self.ip.heading),
            _ => Action::Nothing,
        }
    }

    /// Takes the step that [`Self::action`] announced.
    #[inline]
    pub fn perform(&mut self, action: Action) {
        if action == Action::Nothing {
            self.ip = action.next(self.ip, Symbol::Blank);
            self.blanks = self.blanks.map(|blanks| blanks.saturating_sub(1));
            return;
        }
        let data = self.field.get(self.data);
        match action {
            Action::Move => self.data = self.data.toward(self.ip.heading),
            Action::Increment => self.field.set(self.data, data.plus(1)),
            Action::Decrement => self.field.set(self.data, data.plus(-1)),
            Action::Turn | Action::Nothing => {}
        }
        self.move_to(action.next(self.ip, data));
    }

    pub(super) fn move_to(&mut self, ip: Ip) {
        (self.ip, self.blanks) = (ip, self.field.blanks_ahead(ip));
    }

    pub(super) fn write(&mut self, cell: Cell, symbol: Symbol) {
        self.field.set(cell, symbol);
        self.move_to(self.ip);
    }
}
