//! Runs a tape program on fuel, and stops it at traps.

use std::{any::Any, collections::BTreeSet, ops::Range, sync::Arc};

use super::{
    Dialect,
    compiled::{Compiler, is_always_stepped},
    inspect::Slot,
    state::{Listing, State},
};
use crate::{
    Cell, Edit, EditError, Fault, Grid, Heading, Instruction, Ip, Loop, Machine, Options, Ports,
    Rect, Scope, Snapshot, Stop, TapeOptions, Traps,
    compile::tuning::Tuning,
    machine::watch::{Observable, Watch},
};

/// Entering the compiled engine costs about this many steps.
const WORTHWHILE: u64 = 6;
/// Where blocks took fewer steps than that, the next so many visits go to the step engine.
const BACKOFF: u8 = 30;
/// The work after which a run yields, in steps of machine code. Multiplied-out steps are no work.
const WORK_PER_RUN: i64 = 1 << 25;
/// A stepped command takes about as long as this many steps of machine code.
const STEP_WORK: i64 = 16;

pub(super) struct TapeMachine {
    dialect: Dialect,
    state: State,
    tuning: Option<Tuning>,
    /// With the listing that it compiles.
    compiler: Option<(Compiler, Arc<Listing>)>,
    /// What is left of each command's [`BACKOFF`], by the low bits of its index.
    backoff: [u8; 1024],
    watch: Watch<Slot>,
}

impl TapeMachine {
    pub fn new(
        dialect: Dialect,
        grid: &Grid,
        options: &Options,
        tape: TapeOptions,
        tuning: Option<Tuning>,
    ) -> Result<Self, Fault> {
        if ![8, 16, 32].contains(&options.cell_bits) {
            let message = format!("cells have 8, 16 or 32 bits, and not {}", options.cell_bits);
            return Err(Fault { cell: None, message });
        }
        Ok(Self {
            dialect,
            state: State::new(Listing::new(grid.clone(), dialect)?, options, tape),
            tuning,
            compiler: None,
            backoff: [0; _],
            watch: Watch::default(),
        })
    }

    /// The cells round the pointer that no trap watches. `None` if every step has to be looked at.
    fn open_tape(&self) -> Option<Range<usize>> {
        if self.watch.is_depth_met(&self.state) {
            return None;
        }
        let pointer = self.state.pointer;
        self.watch.variables().try_fold(0..self.state.tape.len(), |open, slot| match *slot {
            Slot::Tape(number) => match self.state.origin.checked_add_signed(number) {
                Some(index) if index < pointer => Some(open.start.max(index + 1)..open.end),
                Some(index) if index > pointer => Some(open.start..open.end.min(index)),
                Some(_) => None,
                None => Some(open),
            },
            Slot::Pointer | Slot::Current => None,
            Slot::Stack(_) => Some(open),
        })
    }

    /// Runs as far as the compiled engine can, and says whether that was any step at all.
    #[inline]
    fn run_blocks(&mut self, fuel: u64, work: &mut i64) -> bool {
        let Some(tuning) = self.tuning else { return false };
        let entry = self.state.next % self.backoff.len();
        if self.backoff[entry] > 0 {
            self.backoff[entry] -= 1;
            return false;
        }
        let Some(open) = self.open_tape() else { return false };
        let listing = &self.state.listing;
        self.compiler.take_if(|(_, compiled)| !Arc::ptr_eq(compiled, listing));
        let (compiler, _) = self.compiler.get_or_insert_with(|| {
            (Compiler::new(&listing.program.commands, tuning), listing.clone())
        });
        let before = self.state.steps;
        compiler.run(&mut self.state, fuel, work, open, &self.watch.traps().cells);
        let gained = self.state.steps - before;
        let next = self.state.listing.program.commands.get(self.state.next);
        if gained < WORTHWHILE && next.is_some_and(|command| is_always_stepped(command.op)) {
            self.backoff[entry] = BACKOFF;
        }
        gained > 0
    }
}

impl Observable for State {
    type Variable = Slot;

    fn variable(&self, &slot: &Slot) -> Option<f64> {
        Some(self.read(slot))
    }

    fn is_at(&self, cells: &BTreeSet<Cell>) -> bool {
        cells.contains(&self.ip_at(self.next).cell)
    }

    fn open_calls(&self) -> u64 {
        self.calls.len() as u64
    }
}

impl State {
    fn ip_at(&self, index: usize) -> Ip {
        let commands = &self.listing.program.commands;
        let command = commands.get(index).or(commands.last());
        Ip::new(command.map(|command| command.cell).unwrap_or_default(), Heading::East)
    }
}

impl Machine for TapeMachine {
    fn run(&mut self, fuel: u64) -> Stop {
        if let Some(end) = &self.state.end {
            return end.clone();
        }
        self.watch.arm(&self.state);
        let limit = self.state.steps.saturating_add(fuel);
        let mut work = WORK_PER_RUN;
        while self.state.steps < limit {
            work -= STEP_WORK;
            if work <= 0 {
                return Stop::Yield;
            }
            let ran = self.run_blocks(limit - self.state.steps, &mut work);
            let stop = if ran { self.state.halt_past_the_end() } else { self.state.step() };
            if let Some(stop) = stop {
                return stop;
            }
            if self.watch.is_met(&self.state) {
                return Stop::Trap;
            }
            if self.state.ports.should_yield() {
                return Stop::Yield;
            }
        }
        Stop::OutOfFuel
    }

    fn yields_in_time(&self) -> bool {
        true
    }

    fn steps(&self) -> u64 {
        self.state.steps
    }

    fn ip(&self) -> Ip {
        self.state.ip_at(self.state.next)
    }

    fn instruction(&self) -> Option<&'static Instruction> {
        let command = self.state.listing.program.commands.get(self.state.next)?;
        Some(command.op.instruction())
    }

    fn ports(&self) -> &Ports {
        &self.state.ports
    }

    fn ports_mut(&mut self) -> &mut Ports {
        &mut self.state.ports
    }

    fn edit(&mut self, edit: &Edit) -> Result<(), EditError> {
        self.state.edit(edit, self.dialect)
    }

    fn set_traps(&mut self, traps: &Traps) {
        if let Some((compiler, listing)) = &mut self.compiler {
            let changed = traps.cells.symmetric_difference(&self.watch.traps().cells);
            let commands = changed.filter_map(|&cell| listing.program.index_at(cell));
            commands.for_each(|command| compiler.forget(command));
        }
        self.watch = Watch::new(traps, Slot::named);
    }

    fn snapshot(&self) -> Snapshot {
        Box::new(self.state.clone())
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        if let Some(state) = (&**snapshot as &dyn Any).downcast_ref() {
            self.state.clone_from(state);
        }
    }

    fn bounds(&self) -> Rect {
        self.state.listing.grid.bounds()
    }

    fn symbol(&self, cell: Cell) -> char {
        self.state.listing.grid.get(cell)
    }

    fn rewrites(&self) -> u64 {
        self.state.rewrites
    }

    fn call_depth(&self) -> u64 {
        self.state.open_calls()
    }

    fn calls(&self, limit: usize) -> Vec<Ip> {
        let open = self.state.calls.iter().rev().take(limit);
        open.map(|after| self.state.ip_at(after.saturating_sub(1) as usize)).collect()
    }

    fn loops(&self, limit: usize) -> Vec<Loop> {
        self.state.listing.program.loops_around(self.state.next).take(limit).collect()
    }

    fn scopes(&self, limit: usize) -> Vec<Scope> {
        self.state.scopes(self.dialect, limit)
    }

    fn value(&self, name: &str) -> Option<f64> {
        Slot::named(name).map(|slot| self.state.read(slot))
    }

    fn state(&self) -> serde_json::Map<String, serde_json::Value> {
        self.state.json()
    }
}
