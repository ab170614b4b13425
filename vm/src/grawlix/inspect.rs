//! The state as a debugger reads and edits it.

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
pub(super) enum Place {
    Pointer,
    Current,
    Tape(usize),
    /// So many values beneath the top.
    Stack(usize),
}

impl Place {
    pub fn named(name: &str) -> Option<Self> {
        match name.split_at_checked(1)? {
            ("p", "") => Some(Self::Pointer),
            ("c", "ell") => Some(Self::Current),
            ("t", index) => index.parse().ok().map(Self::Tape),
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
    /// Cells that the tape has yet to reach, and places beneath the stack, read as 0.
    pub fn read(&self, place: Place) -> f64 {
        let value = match place {
            Place::Pointer => return self.pointer as f64,
            Place::Current => self.tape.get(self.pointer),
            Place::Tape(index) => self.tape.get(index),
            Place::Stack(depth) => self.stack.iter().nth_back(depth),
        };
        value.map_or(0.0, |&value| value.into())
    }

    fn used_tape(&self) -> &[u32] {
        &self.tape[..self.tape.iter().rposition(|&cell| cell != 0).map_or(0, |last| last + 1)]
    }

    pub fn scopes(&self, dialect: Dialect, limit: usize) -> Vec<Scope> {
        let total = self.used_tape().len().max(self.pointer + 1);
        let first = self.pointer.saturating_sub(limit / 2).min(total.saturating_sub(limit));
        let tape = (first..total).take(limit).map(|index| Variable {
            current: index == self.pointer,
            ..Variable::number(format!("t{index}"), "", self.read(Place::Tape(index)))
        });
        let pointer = [
            Variable::number("p", "pointer", self.read(Place::Pointer)),
            Variable::number("cell", "under the pointer", self.read(Place::Current)),
        ];
        let scope = |name: &str, kind, variables, total| Scope {
            name: name.into(),
            kind,
            variables,
            total,
        };
        let mut scopes = vec![
            scope("Tape", ScopeKind::Tape, tape.collect(), total),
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
        let (tape, stack) = (self.used_tape(), self.stack.as_slice());
        Map::from_iter([
            ("pointer".into(), self.pointer.into()),
            ("tape".into(), tape[..tape.len().min(MOST)].into()),
            ("stack".into(), stack[stack.len().saturating_sub(MOST)..].into()),
            ("calls".into(), self.calls.len().into()),
        ])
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
        match Place::named(name).ok_or_else(unknown)? {
            Place::Pointer => {
                let index = usize::try_from(integer(value))
                    .map_err(|_| EditError("the pointer cannot be negative".into()))?;
                self.reach(index)?;
                self.pointer = index;
            }
            Place::Current => self.tape[self.pointer] = fitted,
            Place::Tape(index) => {
                self.reach(index)?;
                self.tape[index] = fitted;
            }
            Place::Stack(depth) => {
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
