//! Gammaplex behind the [`Machine`] seam: fuel, traps, snapshots and edits.

use std::any::Any;

use super::{
    Mode, Op,
    compiled::Compiler,
    decode,
    execute::After,
    register_file::SavedRegisters,
    state::State,
    view::{Name, Watch},
};
use crate::{
    Canvas, Cell, Edit, EditError, Grid, Instruction, Ip, Machine, Ports, Rect, Scope, Snapshot,
    Stop, Torus, Traps, byte_of, char_of, compile::tuning::Tuning,
};

pub(super) struct GammaplexMachine {
    state: State,
    watch: Watch,
    compiler: Option<Compiler>,
}

impl GammaplexMachine {
    /// Without a tuning, it only steps.
    pub fn new(grid: &Grid, seed: u64, tuning: Option<Tuning>) -> Self {
        let state = State::new(grid, seed);
        let compiler = tuning.map(|tuning| Compiler::new(tuning, &state.code));
        Self { state, watch: Watch::default(), compiler }
    }

    /// Makes a change that may replace any of the grid, and keeps the compiled code that still fits.
    fn changing_grid<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let old = self.state.code.clone();
        let result = change(self);
        if let Some(compiler) = &mut self.compiler {
            compiler.invalidate(&old, &self.state.code, &self.watch);
        }
        result
    }

    fn on_grid(&self, cell: Cell) -> Result<Cell, EditError> {
        let Torus { width, height } = self.state.code.size;
        let outside =
            || EditError(format!("{cell} is outside the grid of {width} × {height} cells"));
        self.bounds().contains(cell).then_some(cell).ok_or_else(outside)
    }

    fn apply(&mut self, edit: &Edit) -> Result<(), EditError> {
        match *edit {
            Edit::Move { to } => {
                self.on_grid(to.cell)?;
                if !to.heading.is_cardinal() {
                    let heading = to.heading;
                    return Err(EditError(format!("a Gammaplex IP cannot head {heading}")));
                }
                let state = &mut self.state;
                (state.ip, state.mode, state.counter, state.halted) =
                    (to, Mode::Normal, 1.0, false);
            }
            Edit::Set { ref name, value } => {
                let known = Name::parse(name).ok_or_else(|| EditError::unknown_variable(name))?;
                self.state.set(known, value)?;
            }
            Edit::Push { value } => self.state.stack.push(value),
            Edit::Pop => _ = self.state.stack.pop(),
            Edit::Write { cell, symbol } => {
                self.state.code.set(self.on_grid(cell)?, byte_of(symbol));
                self.state.halted &= cell != self.state.ip.cell;
            }
            Edit::Resize { width, height } => {
                let size = Grid::checked_size(width, height)?;
                let ip = &mut self.state.ip;
                ip.cell = size.wrap(ip.cell.x.into(), ip.cell.y.into());
                self.state.code.resize(size);
            }
            Edit::Execute { ref symbol } => self.execute(symbol)?,
            Edit::DebugMode { mode: mode @ 0..4 } => self.state.debug_mode = mode,
            Edit::DebugMode { mode } => {
                return Err(EditError(format!("{mode} is not a debug mode; they go from 0 to 3")));
            }
        }
        Ok(())
    }

    fn execute(&mut self, symbol: &str) -> Result<(), EditError> {
        let decoded = match symbol.as_bytes() {
            [byte] => Some(decode(Mode::Normal, *byte)),
            [b'X', byte] => Some(decode(Mode::Extended, *byte)),
            _ => None,
        };
        let Some(decoded) = decoded.filter(|decoded| decoded.instruction().is_some()) else {
            return Err(EditError(format!("{symbol:?} is not a Gammaplex instruction")));
        };
        if matches!(decoded.op, Op::Read(_)) {
            return Err(EditError(format!("{symbol} waits for input; push the value instead")));
        }
        let state = &mut self.state;
        if let After::Move { zero } = state.perform(decoded.op) {
            let (heading, skipped) = decoded.motion(state.ip.heading, zero);
            state.ip = state.code.size.leap(Ip { heading, ..state.ip }, skipped.into());
        }
        state.halted = decoded.op == Op::Halt;
        if matches!(symbol, "X" | "X\"") {
            state.mode = decoded.next;
        }
        if !decoded.keeps_number {
            state.counter = 1.0;
        }
        Ok(())
    }
}

impl Machine for GammaplexMachine {
    fn run(&mut self, fuel: u64) -> Stop {
        let Self { state, watch, compiler } = self;
        if state.halted {
            return Stop::Halted;
        }
        watch.arm(state);
        match compiler {
            Some(compiler) => compiler.run(state, watch, fuel),
            None => state.run(watch, fuel),
        }
    }

    fn steps(&self) -> u64 {
        self.state.steps
    }

    fn ip(&self) -> Ip {
        self.state.ip
    }

    fn instruction(&self) -> Option<&'static Instruction> {
        decode(self.state.mode, self.state.code.get(self.state.ip.cell)).instruction()
    }

    fn ports(&self) -> &Ports {
        &self.state.ports
    }

    fn ports_mut(&mut self) -> &mut Ports {
        &mut self.state.ports
    }

    fn edit(&mut self, edit: &Edit) -> Result<(), EditError> {
        self.changing_grid(|machine| machine.apply(edit))
    }

    fn set_traps(&mut self, traps: &Traps) {
        self.watch = Watch::new(traps, Name::parse);
        if let Some(compiler) = &mut self.compiler {
            compiler.set_traps(&self.watch, &self.state.code);
        }
    }

    fn snapshot(&self) -> Snapshot {
        Box::new(self.state.save())
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        if let Some(state) = (&**snapshot as &dyn Any).downcast_ref::<State<SavedRegisters>>() {
            self.changing_grid(|machine| machine.state.restore(state));
        }
    }

    fn bounds(&self) -> Rect {
        self.state.code.size.bounds()
    }

    fn symbol(&self, cell: Cell) -> char {
        char_of(self.state.code.get(cell))
    }

    fn rewrites(&self) -> u64 {
        self.state.code.rewrites
    }

    fn call_depth(&self) -> u64 {
        self.state.returns.depth()
    }

    fn calls(&self, limit: usize) -> Vec<Ip> {
        self.state.returns.open().take(limit).collect()
    }

    fn scopes(&self, limit: usize) -> Vec<Scope> {
        self.state.scopes(limit)
    }

    fn value(&self, name: &str) -> Option<f64> {
        Name::parse(name).map(|name| self.state.value(name))
    }

    fn state(&self) -> serde_json::Map<String, serde_json::Value> {
        self.state.to_json()
    }

    fn canvas(&self) -> Option<&Canvas> {
        Some(&self.state.canvas)
    }

    fn debug_mode(&self) -> u8 {
        self.state.debug_mode
    }
}
