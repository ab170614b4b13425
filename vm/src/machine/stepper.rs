//! Fuel and traps for machines that go one step at a time.

use std::collections::BTreeSet;

use super::watch::{Counts, Observable, Watch};
use crate::{Canvas, Cell, Machine, Stop};

/// A machine that [`run`] can drive.
pub(crate) trait Stepper: Machine {
    /// Takes one step, or none if it needs something from the host or fails.
    fn step(&mut self) -> Result<(), Stop>;

    /// The final stop, once there has been one.
    fn ending(&mut self) -> &mut Option<Stop>;

    fn watch(&mut self) -> &mut Watch<String>;

    /// How many frames have been shown.
    fn frames(&self) -> u64 {
        self.canvas().map_or(0, Canvas::frames)
    }
}

/// The methods of [`Machine`] that are the same for every [`Stepper`]. It needs the fields `watch`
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
            self.watch = Watch::new(traps, |name| Some(name.into()));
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
    let mut watch = std::mem::take(machine.watch());
    watch.arm(machine);
    let stop = (0..fuel).find_map(|_| match machine.step() {
        Err(stop) => Some(stop),
        Ok(()) if watch.is_met(machine) => Some(Stop::Trap),
        Ok(()) => machine.ports_mut().should_yield().then_some(Stop::Yield),
    });
    *machine.watch() = watch;
    *machine.ending() = stop.clone().filter(Stop::is_final);
    stop.unwrap_or(Stop::OutOfFuel)
}

impl<M: Stepper> Observable for M {
    type Variable = String;

    fn variable(&self, name: &String) -> Option<f64> {
        self.value(name)
    }

    fn is_at(&self, cells: &BTreeSet<Cell>) -> bool {
        self.is_about_to_execute(&|cell| cells.contains(&cell))
    }

    fn open_calls(&self) -> u64 {
        self.call_depth()
    }

    fn counts(&self) -> Counts {
        Counts {
            rewrites: self.rewrites(),
            frames: self.frames(),
            strokes: self.canvas().map_or(0, Canvas::strokes),
            debug_mode: self.debug_mode(),
        }
    }
}
