//! Omegaplex behind the [`Machine`] seam.

use std::sync::Arc;

use super::{Mode, Omegaplex, Op, decode, state::State};
use crate::{
    Canvas, Cell, Edit, EditError, Grid, Instruction, Ip, Language, Machine, Options, Ports, Rect,
    Scope, Stop, Traps, byte_of,
    machine::{
        stepper::{Stepper, stepped_machine},
        watch::Watch,
    },
};

pub(super) struct OmegaplexMachine {
    state: State,
    watch: Watch<String>,
}

impl OmegaplexMachine {
    pub fn new(grid: &Grid, options: &Options) -> Self {
        Self { state: State::new(grid, options), watch: Watch::default() }
    }

    fn on_grid(&self, cell: Cell) -> Result<Cell, EditError> {
        let outside = || EditError(format!("{} is outside the grid", Omegaplex.shown(cell)));
        self.bounds().contains(cell).then_some(cell).ok_or_else(outside)
    }

    fn execute(&mut self, symbol: &str) -> Result<(), EditError> {
        let decoded = symbol.parse().ok().map(|symbol| decode(Mode::Normal, byte_of(symbol)));
        let Some(decoded) = decoded.filter(|decoded| decoded.instruction().is_some()) else {
            return Err(EditError(format!("{symbol:?} is not an Omegaplex command")));
        };
        let mode = self.state.mode;
        self.state.perform(decoded).map_err(EditError::stopped)?;
        if decoded.next == Mode::Normal {
            self.state.mode = mode;
        }
        self.state.ending = (decoded.op == Op::Halt).then_some(Stop::Halted);
        Ok(())
    }
}

impl Stepper for OmegaplexMachine {
    #[inline]
    fn step(&mut self) -> Result<(), Stop> {
        self.state.step()
    }

    fn ending(&mut self) -> &mut Option<Stop> {
        &mut self.state.ending
    }

    fn watch(&mut self) -> &mut Watch<String> {
        &mut self.watch
    }
}

impl Machine for OmegaplexMachine {
    stepped_machine!();

    fn ip(&self) -> Ip {
        self.state.ip
    }

    fn instruction(&self) -> Option<&'static Instruction> {
        decode(self.state.mode, self.state.byte(self.state.ip.cell)).instruction()
    }

    fn edit(&mut self, edit: &Edit) -> Result<(), EditError> {
        match *edit {
            Edit::Move { to } if !to.heading.is_cardinal() => {
                return Err(EditError(format!("an Omegaplex IP cannot head {}", to.heading)));
            }
            Edit::Move { to } => {
                self.on_grid(to.cell)?;
                (self.state.ip, self.state.mode, self.state.decimal) = (to, Mode::Normal, 0);
            }
            Edit::Set { ref name, value } => self.state.set(name, value)?,
            Edit::Push { value } => self.state.stacks.push(value),
            Edit::Pop => self.state.stacks.discard(1),
            Edit::Write { cell, symbol } => self.state.write(self.on_grid(cell)?, byte_of(symbol)),
            Edit::Resize { width, height } => {
                let (Cell { x, y }, state) = (self.ip().cell, &mut self.state);
                state.grid = Arc::new(state.grid.resized(width, height)?);
                state.ip.cell = state.grid.torus().wrap(x.into(), y.into());
                state.rewrites += 1;
            }
            Edit::Execute { ref symbol } => return self.execute(symbol),
            Edit::DebugMode { mode } if mode > 3 => {
                return Err(EditError(format!("{mode} is not a debug mode; they go from 0 to 3")));
            }
            Edit::DebugMode { mode } => {
                self.state.debug_mode = mode;
                return Ok(());
            }
        }
        // The IP is still on the cell that ended the run, which the edit may have mended.
        self.state.ending = None;
        Ok(())
    }

    fn bounds(&self) -> Rect {
        self.state.grid.bounds()
    }

    fn symbol(&self, cell: Cell) -> char {
        self.state.grid.get(cell)
    }

    fn scopes(&self, limit: usize) -> Vec<Scope> {
        self.state.scopes(limit)
    }

    fn value(&self, name: &str) -> Option<f64> {
        self.state.value(name)
    }

    fn absolute_name(&self, name: &str) -> Option<String> {
        self.state.absolute_name(name)
    }

    fn state(&self) -> serde_json::Map<String, serde_json::Value> {
        self.state.to_json()
    }

    fn canvas(&self) -> Option<&Canvas> {
        Some(&self.state.screen.canvas)
    }

    fn debug_mode(&self) -> u8 {
        self.state.debug_mode
    }
}
