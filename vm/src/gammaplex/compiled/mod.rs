//! The compiled engine: steps cold code, runs warm paths as blocks and hot ones as machine code.
//!
//! Blocks compute, move values between the stack and the registers, and plot pixels. Whatever
//! reaches further (shapes, input, time, `Q`) or has a trap on it ends a block and is left to the
//! step engine, so each of those is written once, and every stop falls right after a step.

mod block;
mod cache;
mod interpret;
mod lists;
#[cfg(feature = "native")]
mod native;
mod operands;
#[cfg(feature = "native")]
mod region;
#[cfg(test)]
mod tests;
mod translate;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

pub(super) use self::translate::MAX_SHUFFLE;
use self::{
    block::{Exit, Place},
    cache::{BlockId, Cache},
    lists::Lists,
    translate::translate,
};
use super::{
    Op, decode,
    state::{Code, State},
    view::{Name, Watch},
};
use crate::{
    Stop,
    compile::tuning::{Tier, Tuning},
};

/// The most steps between two looks for a block.
const BURST: u64 = 251;
/// The places that have no block yet share one counter of visits for so many cells, and at least
/// so many counters.
const CELLS_PER_COUNTER: usize = 8;
const MIN_COUNTERS: usize = 4096;
/// Beyond this [`Cache::weight`], about 50 MiB, or this many stack programs, all code is dropped.
const MAX_WEIGHT: usize = 8 << 20;
const MAX_LISTS: usize = 1 << 16;

pub(super) struct Engine {
    tuning: Tuning,
    cache: Cache,
    lists: Lists,
    /// The number of the state's stack program.
    list: u32,
    visits: Vec<u8>,
    values: Vec<f64>,
    #[cfg(feature = "native")]
    planner: region::Planner,
    /// The block that ran last, if machine code might have gone on from it.
    #[cfg(feature = "native")]
    previous: Option<BlockId>,
    /// Whether the cache bars more than the traps ask for now.
    outdated_traps: bool,
    /// How many more exits to the step engine may pass before bars that may be needless are
    /// lifted, and how many it will be the time after.
    patience: u64,
    next_patience: u64,
}

/// What has to come after a run of blocks.
enum Next {
    /// Another block, if there is one.
    Block,
    /// One cell that no block can execute.
    Step,
    /// Steps, up to the next likely start of a block.
    Burst,
}

impl Engine {
    pub fn new(tuning: Tuning, code: &Code) -> Self {
        let counters = (code.size.area() / CELLS_PER_COUNTER).max(MIN_COUNTERS).next_power_of_two();
        Self {
            tuning,
            cache: Cache::default(),
            lists: Lists::default(),
            list: 0,
            visits: vec![0; counters],
            values: Vec::new(),
            #[cfg(feature = "native")]
            planner: region::Planner::new(tuning),
            #[cfg(feature = "native")]
            previous: None,
            outdated_traps: false,
            patience: tuning.patience,
            next_patience: tuning.patience,
        }
    }

    /// Keeps blocks from passing over any trap.
    ///
    /// A trap that is taken away leaves its bar for a while, since a debugger that replays a
    /// stretch of the run will soon put it back.
    pub fn respect(&mut self, watch: &Watch, code: &Code) {
        let cells = watch.traps().cells.iter().filter_map(|&cell| code.size.index(cell));
        let barred = cells.map(|cell| self.cache.bar_cell(cell, code.size.area())).count()
            + watch
                .variables()
                .filter_map(|name| name.register())
                .map(|register| self.cache.bar_register(register))
                .count()
            + watch.traps().stroke.iter().map(|_| self.cache.bar_plots()).count();
        self.outdated_traps = self.cache.trapped > barred;
    }

    /// Drops the code that no longer fits a grid that an edit or a restore has replaced.
    pub fn regrid(&mut self, old: &Code, new: &Code, watch: &Watch) {
        if old.size == new.size {
            old.differences(new).for_each(|cell| self.cache.rewritten(cell));
        } else {
            self.start_afresh(watch, new);
        }
    }

    #[cold]
    fn start_afresh(&mut self, watch: &Watch, code: &Code) {
        let patience = self.next_patience.saturating_mul(2).min(self.tuning.patience << 6);
        *self = Self { patience, next_patience: patience, ..Self::new(self.tuning, code) };
        self.respect(watch, code);
    }

    pub fn run(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Stop {
        let limit = state.steps.saturating_add(fuel);
        // An edit may have been made since the last run.
        self.note_list(state, watch);
        // These traps could be met in the middle of a block.
        let is_folded = |name: &Name| !matches!(name, Name::Register(_) | Name::AnchorTime);
        let needs_steps = watch.is_depth_met(state) || watch.variables().any(is_folded);
        while state.steps < limit {
            let before = state.steps;
            let next = if needs_steps {
                Next::Burst
            } else {
                self.run_block(state, watch, limit - before)
            };
            if state.steps > before && watch.is_met(state) {
                return Stop::Trap;
            }
            let steps = match next {
                Next::Block => continue,
                Next::Step => {
                    self.lose_patience(state, watch);
                    1
                }
                Next::Burst => BURST,
            };
            for _ in 0..steps.min(limit - state.steps) {
                let op = decode(state.mode, state.code.get(state.ip.cell)).op;
                let rewrites = state.code.rewrites;
                let stop = state.step();
                match op {
                    Op::PresetList | Op::CustomList => self.note_list(state, watch),
                    Op::SetCell if state.code.rewrites != rewrites => {
                        self.cache.rewritten(state.code.last_written);
                    }
                    _ => {}
                }
                if let Some(stop) = stop {
                    return stop;
                } else if watch.is_met(state) {
                    return Stop::Trap;
                } else if may_end_block(op) {
                    break;
                }
            }
        }
        Stop::OutOfFuel
    }

    fn note_list(&mut self, state: &State, watch: &Watch) {
        if self.lists.len() > MAX_LISTS {
            self.start_afresh(watch, &state.code);
        }
        if self.lists.get(self.list) != state.list {
            self.list = self.lists.number(&state.list);
        }
    }

    #[inline]
    fn lose_patience(&mut self, state: &State, watch: &Watch) {
        if self.outdated_traps || self.cache.has_restless {
            self.patience -= 1;
            if self.patience == 0 {
                self.start_afresh(watch, &state.code);
                self.note_list(state, watch);
            }
        }
    }

    /// The block for the state's place, which is translated once it has been asked for often.
    #[inline]
    fn find(&mut self, state: &State, watch: &Watch) -> Option<BlockId> {
        let counter = state.counter.to_bits();
        let place = Place { ip: state.ip, mode: state.mode, counter, list: self.list };
        self.cache.find(&place).or_else(|| self.visit(place, state, watch))
    }

    fn visit(&mut self, place: Place, state: &State, watch: &Watch) -> Option<BlockId> {
        let counter = FxBuildHasher.hash_one(place) as usize & (self.visits.len() - 1);
        let visits = &mut self.visits[counter];
        *visits += 1;
        if *visits < self.tuning.blocks_after {
            return None;
        }
        *visits = 0;
        if self.cache.weight > MAX_WEIGHT {
            self.start_afresh(watch, &state.code);
            self.note_list(state, watch);
            return None;
        }
        let block = translate(place, &state.code, &mut self.lists, &self.cache);
        Some(self.cache.insert(block, state.code.size.area()))
    }

    /// Runs the block at the state's place and, in machine code, those after it.
    #[inline]
    fn run_block(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Next {
        let Some(id) = self.find(state, watch) else { return Next::Burst };
        #[cfg(feature = "native")]
        if let Some(previous) = self.previous.take() {
            self.planner.detour(&mut self.cache, previous, id, state.code.size);
        }
        let cached = self.cache.blocks[id as usize].as_ref();
        let Some(cached) = cached.filter(|one| (1..=fuel).contains(&one.block.steps.into())) else {
            return Next::Burst;
        };

        #[cfg(feature = "native")]
        if let Some(left) = cached.native.as_ref().and_then(|entry| entry.run(state, watch, fuel)) {
            self.previous = left.lost_after;
            self.arrive(state, left.place);
            return if left.must_step { Next::Step } else { Next::Block };
        }
        Tier::Blocks.took(cached.block.steps.into());
        let place = cached.block.interpret(state, &mut self.values);
        let next =
            if matches!(cached.block.exit, Exit::Step(_)) { Next::Step } else { Next::Block };
        #[cfg(feature = "native")]
        {
            self.previous = cached.native.is_none().then_some(id);
        }
        self.arrive(state, place);
        next
    }

    #[inline]
    fn arrive(&mut self, state: &mut State, place: Place) {
        (state.ip, state.mode) = (place.ip, place.mode);
        state.counter = f64::from_bits(place.counter);
        if place.list != self.list {
            self.list = place.list;
            self.lists.get(place.list).clone_into(&mut state.list);
        }
    }
}

/// False for the operations that are always in the middle of a block. Looking for one after those
/// would only slow cold code down.
#[inline]
fn may_end_block(op: Op) -> bool {
    use Op::*;
    let reads =
        matches!(op, Nothing | Turn(_) | Skip(_) | Digit(_) | Point | Push(_) | Pi | Coin | Random);
    let computes = matches!(op, Unary(_) | Binary(_) | HsvToRgb | RgbToHsv | LastColumn | LastRow);
    let shuffles = matches!(op, Drop | Duplicate(Some(_)) | Swap(Some(_)) | Roll(Some(_)));
    let points = matches!(op, MovePointer(_) | GetPointer | SetPointer | Position | GetCell);
    !(reads || computes || shuffles || points || matches!(op, Load | Store | LoadList | StoreList))
}
