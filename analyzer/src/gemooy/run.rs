//! Follows the run until it halts, provably repeats, or has used up the budget.

use gpx_vm::{
    Cell, Class, Grid, Rect,
    gemooy::{Action, World},
};
use rustc_hash::FxHashSet;

use super::period::Lap;
use crate::{
    Cancel, Cancelled, Caveat, Flow,
    budget::{Budget, Interrupt},
};

/// The budget is this, and one more for each cell of the grid.
const BASE_WORK: usize = 500_000;
/// No rule needs leads, accesses or cells beyond the source, so a huge run keeps only this many.
const MOST_LINKS: usize = 200_000;

pub(super) struct Run {
    pub flow: Flow,
    /// How many steps were followed.
    pub steps: u64,
    pub ending: Ending,
    pub leads: FxHashSet<Lead>,
    pub accesses: FxHashSet<Access>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Halts,
    /// For ever, with the data pointer moved by `drift` each time.
    Repeats {
        period: u64,
        drift: (i32, i32),
    },
    Unknown,
}

/// Two symbols of the source that run one after the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Lead {
    pub from: Cell,
    pub to: Cell,
}

/// A symbol's use of a cell of the source as data.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Access {
    pub data: Cell,
    pub by: Cell,
    pub writes: bool,
}

impl Run {
    pub fn follow(grid: &Grid, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut world = World::new(grid);
        let mut run = Self {
            flow: Flow::new(grid, world.ip()),
            steps: 0,
            ending: Ending::Unknown,
            leads: FxHashSet::default(),
            accesses: FxHashSet::default(),
        };
        for marker in [world.ip().cell, world.data] {
            run.flow.update(marker, |mark| mark.data = matches!(grid.get(marker), '$' | '%'));
        }
        let mut budget = Budget::new(BASE_WORK + grid.torus().area(), cancel);
        if !Interrupt::finished(run.explore(&mut world, grid.bounds(), &mut budget))? {
            run.flow.give_up();
            let message = format!(
                "the run neither halts nor repeats in its first {} steps, so any cell might run later",
                run.steps
            );
            run.flow.caveats.push(Caveat { cell: run.flow.start.cell, message });
        }
        Ok(run)
    }

    fn explore(
        &mut self,
        world: &mut World,
        source: Rect,
        budget: &mut Budget,
    ) -> Result<(), Interrupt> {
        let (mut lap, mut last_symbol) = (Lap::begin(world, 0), world.ip().cell);
        while !world.halted() {
            budget.spend(1)?;
            let (ip, data, action) = (world.ip(), world.data, world.action());
            lap.note(world, action);
            world.perform(action);
            self.steps += 1;

            let class = match action {
                Action::Nothing => Class::Nothing,
                Action::Turn => Class::Flow,
                Action::Move | Action::Increment | Action::Decrement => Class::Memory,
            };
            self.flow.visit(ip, world.ip().heading, class);
            if !source.contains(ip.cell) && self.flow.beyond.len() < MOST_LINKS {
                self.flow.beyond.insert(ip.cell);
            }
            if action == Action::Move {
                self.flow.update(ip.cell.toward(ip.heading), |mark| mark.skipped = true);
            }
            let uses_data = action == Action::Turn || action.writes();
            if uses_data {
                self.flow.update(data, |mark| mark.data = true);
            }
            let linked = self.leads.len() + self.accesses.len();
            if action != Action::Nothing && source.contains(ip.cell) && linked < MOST_LINKS {
                self.leads.insert(Lead { from: last_symbol, to: ip.cell });
                last_symbol = ip.cell;
                if uses_data && source.contains(data) {
                    self.accesses.insert(Access { data, by: ip.cell, writes: action.writes() });
                }
            }

            if let Some(drift) = lap.repeats(world, budget)? {
                lap.future_data(world)
                    .for_each(|cell| self.flow.update(cell, |mark| mark.data = true));
                self.ending = Ending::Repeats { period: self.steps - lap.began, drift };
                return Ok(());
            }
            // Brent's cycle detection: each lap is twice as long as the last, so one comes to hold the period.
            if self.steps.is_power_of_two() {
                lap = Lap::begin(world, self.steps);
            }
        }
        self.ending = Ending::Halts;
        Ok(())
    }
}
