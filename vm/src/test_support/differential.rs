//! Drives a step machine and a compiled one alike, at random, and checks that they never differ.

use std::{cell::RefCell, ops::Range};

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use crate::{
    Cell, Edit, Input, Machine, Mouse, Stop, Traps,
    compile::tuning::{Tier, Tuning},
};

thread_local!(static STEPS: RefCell<[u64; 2]> = const { RefCell::new([0; 2]) });

pub fn count(tier: Tier, steps: u64) {
    STEPS.with_borrow_mut(|counts| counts[tier as usize] += steps);
}

/// The steps taken in a tier since this test, or its last [`Subject::check`], began.
pub fn steps_in(tier: Tier) -> u64 {
    STEPS.with_borrow(|counts| counts[tier as usize])
}

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }
}

/// What the test needs to know of a language.
pub struct Subject {
    pub program: fn(&mut Dice) -> String,
    pub machine: fn(&str, Option<Tuning>, u64) -> Box<dyn Machine>,
    /// Variables to watch and to set, and values to set them to.
    pub variables: &'static [&'static str],
    pub values: &'static [f64],
    /// What an edit may write into a cell.
    pub symbols: &'static [char],
}

/// Thresholds so low that short runs reach the tier.
pub fn eager(tier: Tier) -> Tuning {
    let native_after = if tier == Tier::Blocks { u64::MAX } else { 24 };
    Tuning { blocks_after: 2, native_after, backoff: 40, allowance: 1 << 40 }
}

impl Subject {
    /// Tries one program for each seed, and fails unless the tier took a good part of the steps.
    /// `GPX_DIFFERENTIAL=100` at build time tries a hundred times as many.
    pub fn check(&self, tier: Tier, seeds: Range<u64>) {
        let factor = option_env!("GPX_DIFFERENTIAL").map_or(1, |factor| factor.parse().unwrap());
        let seeds = seeds.start * factor..seeds.end * factor;
        STEPS.set([0; 2]);
        let steps: u64 = seeds.map(|seed| self.check_one(eager(tier), seed)).sum();
        let share = steps_in(tier) * 100 / steps;
        assert!(share >= 25, "only {share}% of {steps} steps were taken in {tier:?}");
    }

    fn check_one(&self, tuning: Tuning, seed: u64) -> u64 {
        let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
        let text = (self.program)(&mut dice);
        let case = format!("seed {seed}:\n{text}\n");
        let mut machines = [None, Some(tuning)].map(|tuning| (self.machine)(&text, tuning, seed));
        let (mut snapshots, mut steps) = (Vec::new(), 0);
        for _ in 0..40 {
            match dice.below(12) {
                0 => snapshots.push(machines.each_ref().map(|one| (one.snapshot(), look(&**one)))),
                1 if !snapshots.is_empty() => {
                    let saved = &snapshots[dice.below(snapshots.len())];
                    for (machine, (snapshot, seen)) in machines.iter_mut().zip(saved) {
                        machine.restore(snapshot);
                        assert_eq!(look(&**machine), *seen, "{case}");
                    }
                }
                2 => {
                    let traps = self.traps(&mut dice, &*machines[0]);
                    machines.iter_mut().for_each(|machine| machine.set_traps(&traps));
                }
                3..6 => {
                    let input = self.input(&mut dice, &*machines[0]);
                    let [expected, found] = machines.each_mut().map(|machine| machine.send(&input));
                    assert_eq!(found, expected, "{case}");
                }
                _ => {}
            }
            let most = dice.pick(&[4, 60, 1000, 3000]);
            let before = machines[0].steps();
            let limit = before + dice.below(most) as u64;
            for _ in 0..20 {
                let [expected, found] = machines.each_mut().map(|machine| {
                    // Compiled code yields only between blocks.
                    let mut stop = Stop::Yield;
                    while stop == Stop::Yield {
                        stop = machine.run(limit - machine.steps());
                    }
                    (stop, machine.steps(), machine.ip(), machine.ports_mut().take_output())
                });
                assert_eq!(found, expected, "{case}");
                if expected.1 == limit || expected.0.is_final() {
                    break;
                }
            }
            steps += machines[0].steps() - before;
            assert_eq!(look(&*machines[1]), look(&*machines[0]), "{case}");
            // Instructions that copy so large a stack would make the test slow.
            if machines[0].scopes(0).iter().any(|scope| scope.total > 20_000) {
                break;
            }
        }
        assert_alike(&*machines[1], &*machines[0], &case);
        steps
    }

    fn traps(&self, dice: &mut Dice, machine: &dyn Machine) -> Traps {
        if dice.one_in(2) {
            return Traps::default();
        }
        let strokes = machine.canvas().map_or(0, |canvas| canvas.strokes());
        Traps {
            cells: (0..dice.below(3)).map(|_| any_cell(dice, machine)).collect(),
            variables: Vec::from_iter(dice.one_in(2).then(|| dice.pick(self.variables).into())),
            rewrites: dice.one_in(3),
            depth: machine
                .call_depth()
                .checked_sub(dice.below(3) as u64)
                .filter(|_| dice.one_in(3)),
            frames: dice.one_in(3),
            stroke: dice.one_in(3).then(|| strokes + dice.below(20) as u64),
            debug_mode: dice.one_in(2),
        }
    }

    fn input(&self, dice: &mut Dice, machine: &dyn Machine) -> Input {
        let (cell, value) = (any_cell(dice, machine), dice.pick(self.values));
        let corner = machine.bounds().max;
        match dice.below(24) {
            0..3 => Input::Text(b"12\nab\n".into()),
            3 => Input::Mouse(Mouse { x: cell.x, y: cell.y, left: true, right: false }),
            4 => Input::Clock(dice.below(1000) as u64),
            5 | 6 => Input::Edit(Edit::Write { cell, symbol: dice.pick(self.symbols) }),
            7 => Input::Edit(Edit::Execute { symbol: dice.pick(self.symbols).into() }),
            8 => Input::Edit(Edit::Move { to: crate::Ip { cell, ..machine.ip() } }),
            9 if dice.one_in(4) => {
                let width = corner.x + dice.below(3) as i32;
                Input::Edit(Edit::Resize { width, height: corner.y + 1 })
            }
            10 => Input::Edit(Edit::Push { value }),
            _ => Input::Edit(Edit::Set { name: dice.pick(self.variables).into(), value }),
        }
    }
}

fn any_cell(dice: &mut Dice, machine: &dyn Machine) -> Cell {
    let corner = machine.bounds().max;
    Cell::new(dice.below(corner.x as usize + 1) as i32, dice.below(corner.y as usize + 1) as i32)
}

/// What a debugger shows, as text, in which NaN equals NaN and 0 differs from −0.
fn look(machine: &dyn Machine) -> String {
    let scopes = machine.scopes(24).into_iter().map(|scope| {
        (scope.total, Vec::from_iter(scope.variables.into_iter().map(|one| (one.name, one.value))))
    });
    let calls = (machine.call_depth(), machine.calls(4));
    let counts = (machine.steps(), machine.rewrites(), machine.ports().clock_reads());
    format!("{:?}", (machine.ip(), counts, calls, Vec::from_iter(scopes)))
}

pub fn assert_alike(found: &dyn Machine, expected: &dyn Machine, case: &str) {
    assert_eq!(look(found), look(expected), "{case}");
    assert!(found.state() == expected.state(), "the states differ for {case}");
    let [found, expected] = [found, expected].map(|machine| {
        let grid = String::from_iter(machine.bounds().cells().map(|cell| machine.symbol(cell)));
        (grid, machine.frame(), machine.canvas().map(|canvas| canvas.pending().clone()))
    });
    assert!(found == expected, "the grids or the pictures differ for {case}");
}
