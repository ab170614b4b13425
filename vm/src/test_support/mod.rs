//! Runs machines for tests, and checks the contract that every [`Machine`] has with debuggers.

pub mod differential;

use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed, TestRunner},
};

use crate::{Input, Language, Layout, Machine, Options, Source, Stop, Traps};

pub fn start_with(language: &dyn Language, text: &str, options: &Options) -> Box<dyn Machine> {
    language.machine(&Source::new(text, Layout::Lines).unwrap(), options).unwrap()
}

/// A machine that has been given all of its input.
pub fn start(language: &dyn Language, text: &str, input: &str) -> Box<dyn Machine> {
    let mut machine = start_with(language, text, &Options::default());
    machine.send(&Input::Text(input.into())).unwrap();
    machine.send(&Input::End).unwrap();
    machine
}

/// Runs through pauses and traps, in slices of fuel, until that many steps have been taken in all.
fn run_sliced(machine: &mut dyn Machine, steps: u64, slice: u64) -> Stop {
    loop {
        match machine.run(slice.min(steps - machine.steps())) {
            Stop::OutOfFuel if machine.steps() == steps => return Stop::OutOfFuel,
            Stop::OutOfFuel | Stop::Yield | Stop::Trap | Stop::AnyKey | Stop::Sleep { .. } => {}
            stop => return stop,
        }
    }
}

pub fn run_to(machine: &mut dyn Machine, steps: u64) -> Stop {
    run_sliced(machine, steps, u64::MAX)
}

pub fn printed(machine: &mut dyn Machine) -> String {
    machine.ports_mut().take_output().into_iter().map(char::from).collect()
}

/// On seeded random grids of these characters, fuel slices, traps and snapshots change nothing.
pub fn check_determinism(language: &dyn Language, alphabet: &str) {
    const STEPS: u64 = 400;
    let rows = vec(vec(select(alphabet.chars().collect::<Vec<_>>()), 9), 2..8);
    let config = Config { rng_seed: RngSeed::Fixed(7), cases: 100, ..Config::default() };
    let mut runner = TestRunner::new(Config { failure_persistence: None, ..config });
    let result = runner.run(&(rows, 1..9u64, 0..30u64), |(rows, slice, pause)| {
        let text: Vec<String> = rows.into_iter().map(String::from_iter).collect();
        let fresh = || start(language, &text.join("\n"), "12\n-3\nabc\n");
        let finish = |machine: &mut dyn Machine, slice| {
            let stop = run_sliced(machine, STEPS, slice);
            let grid: String = machine.bounds().cells().map(|cell| machine.symbol(cell)).collect();
            let progress = (machine.steps(), machine.ip(), machine.rewrites());
            ((stop, progress, grid, machine.state(), printed(machine)), machine.frame())
        };
        let (expected, frame) = finish(&mut *fresh(), STEPS);

        let mut watched = fresh();
        let cells = watched.bounds().cells().step_by(3).collect();
        watched.set_traps(&Traps { cells, rewrites: true, frames: true, ..Traps::default() });
        run_to(&mut *watched, pause);
        let snapshot = watched.snapshot();
        for slice in [slice, STEPS] {
            let outcome = finish(&mut *watched, slice);
            prop_assert_eq!(&outcome.0, &expected);
            prop_assert!(outcome.1 == frame, "the frames differ");
            watched.restore(&snapshot);
        }
        Ok(())
    });
    result.unwrap();
}
