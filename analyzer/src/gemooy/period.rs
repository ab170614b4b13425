//! Proves that a run repeats one stretch of itself for ever.
//!
//! Say the IP is back where a lap began, the data pointer has drifted by d, and the lap used the
//! data cells R. Let U be R with all its shifts by d, 2d and so on: the cells that further laps
//! would use. If the field now, shifted back by d, equals on U the field at the lap's beginning,
//! and the IP's path keeps clear of U, the next lap does the same as this one and ends in the same
//! situation, and so does every lap after it. Without a drift the whole state has come round, and
//! the path may cross U.

use gpx_vm::{
    Cell, Ip, Rect,
    gemooy::{Action, Symbol, World},
};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Interrupt};

/// What a run has done since some step.
pub(super) struct Lap {
    pub began: u64,
    ip: Ip,
    data: Cell,
    /// Holds every cell executed.
    path: Rect,
    /// Each data cell used, with what it held at the beginning.
    used: FxHashMap<Cell, Symbol>,
}

impl Lap {
    pub fn begin(world: &World, step: u64) -> Self {
        let (ip, data) = (world.ip(), world.data);
        let path = Rect::spanning(ip.cell, ip.cell);
        Self { began: step, ip, data, path, used: FxHashMap::default() }
    }

    /// Call this before the world performs the action.
    pub fn note(&mut self, world: &World, action: Action) {
        self.path = self.path.including(world.ip().cell);
        if action == Action::Turn || action.writes() {
            self.used.entry(world.data).or_insert_with(|| world.field().get(world.data));
        }
    }

    fn drift(&self, world: &World) -> (i32, i32) {
        (world.data.x - self.data.x, world.data.y - self.data.y)
    }

    /// U, as far as there can be symbols or the path in it.
    pub fn future_data(&self, world: &World) -> impl Iterator<Item = Cell> {
        let (dx, dy) = self.drift(world);
        let reach = world.field().bounds().including(self.path.min).including(self.path.max);
        let onward = move |cell: &Cell| {
            let next = Cell::new(cell.x + dx, cell.y + dy);
            (next != *cell && !reach.is_behind(next, (dx, dy))).then_some(next)
        };
        self.used.keys().flat_map(move |&cell| std::iter::successors(Some(cell), onward))
    }

    /// The drift, if the run goes on repeating this lap for ever.
    pub fn repeats(
        &self,
        world: &World,
        budget: &mut Budget,
    ) -> Result<Option<(i32, i32)>, Interrupt> {
        if world.ip() != self.ip {
            return Ok(None);
        }
        let (drift, field) = (self.drift(world), world.field());
        for cell in self.future_data(world) {
            budget.spend(1)?;
            let before = self.used.get(&cell).copied().unwrap_or_else(|| field.get(cell));
            let shifted = field.get(Cell::new(cell.x + drift.0, cell.y + drift.1));
            if before != shifted || (drift != (0, 0) && self.path.contains(cell)) {
                return Ok(None);
            }
        }
        Ok(Some(drift))
    }
}
