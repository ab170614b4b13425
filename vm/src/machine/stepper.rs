//! Fuel and traps for machines that go one step at a time.

use crate::{Canvas, Machine, Stop, Traps};

/// A machine that [`run`] can drive.
pub(crate) trait Stepper: Machine {
    /// Takes one step, or none if it needs something from the host or fails.
    fn step(&mut self) -> Result<(), Stop>;

    /// The final stop, once there has been one.
    fn ending(&mut self) -> &mut Option<Stop>;

    fn traps(&self) -> &Traps;

    /// How many frames have been shown.
    fn frames(&self) -> u64 {
        self.canvas().map_or(0, Canvas::frames)
    }
}

/// The methods of [`Machine`] that are the same for every [`Stepper`]. It needs the fields `traps`
/// and `state`, a [`crate::Saved`] value that has `steps`, `rewrites` and `ports`.
macro_rules! stepped_machine {
    () => {
        fn run(&mut self, fuel: u64) -> Stop {
            $crate::machine::stepper::run(self, fuel)
        }

        fn steps(&self) -> u64 {
            self.state.steps
        }

        fn rewrites(&self) -> u64 {
            self.state.rewrites
        }

        fn ports(&self) -> &Ports {
            &self.state.ports
        }

        fn ports_mut(&mut self) -> &mut Ports {
            &mut self.state.ports
        }

        fn set_traps(&mut self, traps: &Traps) {
            self.traps.clone_from(traps);
        }

        fn snapshot(&self) -> $crate::Snapshot {
            Box::new(self.state.clone())
        }

        fn restore(&mut self, snapshot: &$crate::Snapshot) {
            if let Some(state) = (&**snapshot as &dyn std::any::Any).downcast_ref() {
                self.state.clone_from(state);
            }
        }
    };
}
pub(crate) use stepped_machine;

/// [`Machine::run`].
pub(crate) fn run(machine: &mut impl Stepper, fuel: u64) -> Stop {
    if let Some(stop) = machine.ending() {
        return stop.clone();
    }
    let before = (*machine.traps() != Traps::default()).then(|| Watched::of(machine));
    for _ in 0..fuel {
        if let Err(stop) = machine.step() {
            if stop.is_final() {
                *machine.ending() = Some(stop.clone());
            }
            return stop;
        }
        if before.as_ref().is_some_and(|before| before.traps(machine)) {
            return Stop::Trap;
        }
        if machine.ports_mut().should_yield() {
            return Stop::Yield;
        }
    }
    Stop::OutOfFuel
}

/// What the traps watch, as it was when a run began. The first change ends the run.
struct Watched {
    variables: Vec<Option<u64>>,
    rewrites: u64,
    frames: u64,
    strokes: u64,
    debug_mode: u8,
}

impl Watched {
    fn of(machine: &impl Stepper) -> Self {
        Self {
            variables: variables(machine).collect(),
            rewrites: machine.rewrites(),
            frames: machine.frames(),
            strokes: machine.canvas().map_or(0, Canvas::strokes),
            debug_mode: machine.debug_mode(),
        }
    }

    fn traps(&self, machine: &impl Stepper) -> bool {
        let traps = machine.traps();
        let strokes = self.strokes + 1..=machine.canvas().map_or(0, Canvas::strokes);
        machine.is_about_to_execute(&|cell| traps.cells.contains(&cell))
            || !variables(machine).eq(self.variables.iter().copied())
            || (traps.rewrites && machine.rewrites() != self.rewrites)
            || traps.depth.is_some_and(|depth| machine.call_depth() <= depth)
            || (traps.frames && machine.frames() != self.frames)
            || traps.stroke.is_some_and(|stroke| strokes.contains(&stroke))
            || (traps.debug_mode && machine.debug_mode() != self.debug_mode)
    }
}

/// Compared as bits, so that a NaN that stays NaN is no change.
fn variables(machine: &impl Stepper) -> impl Iterator<Item = Option<u64>> {
    machine.traps().variables.iter().map(|name| machine.value(name).map(f64::to_bits))
}
