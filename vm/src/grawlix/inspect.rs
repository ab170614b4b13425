//! The state as a debugger reads and edits it.

use std::ops::Range;

use serde_json::{Map, Value};

use super::{
    Dialect, Op,
    state::{Interruption, Listing, State},
};
use crate::{
    Cell, Edit, EditError, Grid, Language, Scope, ScopeKind, Variable, numeric::number::integer,
};

/// What a variable's name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Pointer,
    Current,
    /// A cell by its number, which is negative left of cell 0.
    Tape(isize),
    /// So many values beneath the top.
    Stack(usize),
}

impl Slot {
    pub fn named(name: &str) -> Option<Self> {
        match name.split_at_checked(1)? {
            ("p", "") => Some(Self::Pointer),
            ("c", "ell") => Some(Self::Current),
            // In an expression, `t-1` would be a subtraction.
            ("t", number) => number.replacen('_', "-", 1).parse().ok().map(Self::Tape),
            ("s", depth) => depth.parse().ok().map(Self::Stack),
            _ => None,
        }
    }
}

impl From<Interruption> for EditError {
    fn from(interruption: Interruption) -> Self {
        Self(match interruption {
            Interruption::Error(message) => message,
            Interruption::Prompt(_) | Interruption::NoInput => "there is no input to read".into(),
            Interruption::Halt => "`^` cannot be executed by hand".into(),
        })
    }
}

impl State {
    /// Cells that the tape has yet to reach, and slots beneath the stack, read as 0.
    pub fn read(&self, slot: Slot) -> f64 {
        let value = match slot {
            Slot::Pointer => return self.number(self.pointer) as f64,
            Slot::Current => self.tape.get(self.pointer),
            Slot::Tape(number) => {
                self.origin.checked_add_signed(number).and_then(|index| self.tape.get(index))
            }
            Slot::Stack(depth) => self.stack.iter().nth_back(depth),
        };
        value.map_or(0.0, |&value| value.into())
    }

    /// The number of the cell with this index.
    fn number(&self, index: usize) -> isize {
        index as isize - self.origin as isize
    }

    /// The indices from cell 0 out to the furthest cell on each side that is not 0.
    fn used_tape(&self) -> Range<usize> {
        let (left, right) = self.tape.split_at(self.origin);
        let start = left.iter().position(|&cell| cell != 0).unwrap_or(self.origin);
        start..self.origin + right.iter().rposition(|&cell| cell != 0).map_or(0, |last| last + 1)
    }

    /// The index of the cell with this number, once the tape has grown to hold it.
    fn index(&mut self, number: isize) -> Result<usize, EditError> {
        if number < 0 && !self.tape_options.is_two_way() {
            return Err(EditError("a one-way tape has no cell left of cell 0".into()));
        }
        if number < self.number(0) {
            self.grow_left(number.abs_diff(self.number(0)))?;
        }
        let index = self.origin.saturating_add_signed(number);
        self.reach(index)?;
        Ok(index)
    }

    pub fn scopes(&self, dialect: Dialect, limit: usize) -> Vec<Scope> {
        let used = self.used_tape();
        let (start, end) = (used.start.min(self.pointer), used.end.max(self.pointer + 1));
        let first = self.pointer.saturating_sub(limit / 2).min(end.saturating_sub(limit));
        let tape = (first.max(start)..end).take(limit).map(|index| {
            let name = format!("t{}", self.number(index)).replace('-', "_");
            let current = index == self.pointer;
            Variable { current, ..Variable::number(name, "", self.tape[index].into()) }
        });
        let pointer = [
            Variable::number("p", "pointer", self.read(Slot::Pointer)),
            Variable::number("cell", "under the pointer", self.read(Slot::Current)),
        ];
        let scope = |name: &str, kind, variables, total| Scope {
            name: name.into(),
            kind,
            variables,
            total,
        };
        let mut scopes = vec![
            scope("Tape", ScopeKind::Tape, tape.collect(), end - start),
            scope("Pointer", ScopeKind::Registers, pointer.into_iter().take(limit).collect(), 2),
        ];
        if dialect == Dialect::Grawlix {
            let values = self.stack.iter().rev().take(limit).enumerate();
            let stack = values
                .map(|(depth, &value)| Variable::number(format!("s{depth}"), "", value.into()));
            scopes.push(scope("Stack", ScopeKind::Stack, stack.collect(), self.stack.len()));
        }
        scopes
    }

    pub fn json(&self) -> Map<String, Value> {
        // As JSON values, a runaway tape would take many times the memory cap.
        const MOST: usize = 1 << 20;
        let (used, stack) = (self.used_tape(), self.stack.as_slice());
        let tape = &self.tape[self.origin..used.end];
        let mut state = Map::from_iter([
            ("pointer".into(), self.number(self.pointer).into()),
            ("tape".into(), tape[..tape.len().min(MOST)].into()),
            ("stack".into(), stack[stack.len().saturating_sub(MOST)..].into()),
            ("calls".into(), self.calls.len().into()),
        ]);
        if self.tape_options.is_two_way() {
            let left = self.tape[used.start..self.origin].iter().rev().take(MOST);
            state.insert("left".into(), left.copied().collect());
        }
        state
    }

    pub fn edit(&mut self, edit: &Edit, dialect: Dialect) -> Result<(), EditError> {
        match edit {
            Edit::Move { to } => {
                let program = &self.listing.program;
                let next = program.index_from(to.cell);
                if next == program.commands.len() || !self.listing.grid.bounds().contains(to.cell) {
                    return Err(EditError(format!("there is no command at or after {}", to.cell)));
                }
                (self.next, self.end) = (next, None);
            }
            Edit::Set { name, value } => self.set(name, *value)?,
            Edit::Push { value } if dialect == Dialect::Grawlix => self.push(self.fit(*value))?,
            Edit::Pop if dialect == Dialect::Grawlix => _ = self.pop()?,
            Edit::Write { cell, symbol } => {
                let mut grid = self.listing.grid.clone();
                if !grid.bounds().contains(*cell) {
                    return Err(EditError(format!("{cell} is outside the grid")));
                }
                grid.set(*cell, *symbol);
                self.relist(grid, dialect)?;
            }
            &Edit::Resize { width, height } => {
                self.relist(self.listing.grid.resized(width, height)?, dialect)?;
            }
            Edit::Execute { symbol } => {
                let op = symbol.parse().ok().and_then(|symbol| Op::of(symbol, dialect));
                let op = op.ok_or_else(|| EditError(format!("{symbol:?} is not a command")))?;
                if op == Op::Call || op.counterpart().is_some() {
                    return Err(EditError(format!("`{symbol}` cannot be executed by hand")));
                }
                self.act(op)?;
            }
            Edit::Push { .. } | Edit::Pop | Edit::DebugMode { .. } => {
                return Err(EditError::unsupported(dialect.name()));
            }
        }
        Ok(())
    }

    fn fit(&self, value: f64) -> u32 {
        integer(value) as u32 & self.mask
    }

    fn set(&mut self, name: &str, value: f64) -> Result<(), EditError> {
        let unknown = || EditError::unknown_variable(name);
        let fitted = self.fit(value);
        match Slot::named(name).ok_or_else(unknown)? {
            Slot::Pointer => self.pointer = self.index(value as isize)?,
            Slot::Current => self.tape[self.pointer] = fitted,
            Slot::Tape(number) => {
                let index = self.index(number)?;
                self.tape[index] = fitted;
            }
            Slot::Stack(depth) => {
                *self.stack.iter_mut().nth_back(depth).ok_or_else(unknown)? = fitted;
            }
        }
        Ok(())
    }

    /// Goes on in a changed grid, from the same cells.
    fn relist(&mut self, grid: Grid, dialect: Dialect) -> Result<(), EditError> {
        if grid == self.listing.grid {
            return Ok(());
        }
        let listing = Listing::new(grid, dialect).map_err(|fault| {
            EditError(format!("at {}, {fault}", fault.cell.unwrap_or_default()))
        })?;
        let (old, new) = (&self.listing.program.commands, &listing.program);
        for after in &mut self.calls {
            let call = after.checked_sub(1).map(|call| old[call as usize].cell);
            *after = call.map_or(0, |call| new.index_from(Cell::new(call.x + 1, call.y)) as u32);
        }
        self.next = old.get(self.next).map_or(new.commands.len(), |one| new.index_from(one.cell));
        self.listing = listing;
        self.rewrites += 1;
        if self.end.is_none() {
            self.halt_past_the_end();
        }
        Ok(())
    }
}
