//! The compiled engine: steps cold code, runs warm paths as blocks and hot ones as machine code.
//!
//! Whatever stops the run, rewrites the grid or has a trap on it ends a block and is left to the
//! step engine, so each of those is written once, and every stop falls right after a step.

mod branches;
mod cache;
mod interpret;
mod ledger;
mod lists;
mod lower;
#[cfg(feature = "native")]
mod native;
mod operands;
#[cfg(feature = "native")]
mod region;
mod superblock;
#[cfg(test)]
mod tests;
mod translate;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use self::{
    cache::{Cache, SuperblockId},
    ledger::Ledger,
    lists::{ListId, Lists},
    superblock::{ControlState, Target},
    translate::{is_glue, translate},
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
/// Control states that have no block yet share counters of their visits: one for so many cells,
/// and at least so many.
const CELLS_PER_COUNTER: usize = 8;
const MIN_COUNTERS: usize = 4096;
/// Beyond this [`Cache::weight`], about 50 MiB, or this many stack programs, all code is dropped.
const MAX_WEIGHT: usize = 8 << 20;
const MAX_LISTS: usize = 1 << 16;

pub(super) struct Compiler {
    tuning: Tuning,
    cache: Cache,
    ledger: Ledger,
    lists: Lists,
    /// The state's stack program.
    list: ListId,
    visits: Vec<u8>,
    values: Vec<f64>,
    #[cfg(feature = "native")]
    planner: region::Planner,
    /// Whether the cache still bars something for a trap that has been taken away.
    has_stale_bars: bool,
    /// Stale bars and volatile cells slow the run down. Once blocks have ended before a stepped
    /// cell this many more times, all code is dropped with them, and the next wait, `backoff`, doubles.
    countdown: u64,
    backoff: u64,
}

/// What has to come after a run of blocks.
enum Next {
    /// Another block, if there is one.
    Lookup,
    /// One cell that no block can execute.
    Step,
    /// Steps, up to the next likely start of a block.
    Burst,
}

impl Compiler {
    pub fn new(tuning: Tuning, code: &Code) -> Self {
        let counters = (code.size.area() / CELLS_PER_COUNTER).max(MIN_COUNTERS).next_power_of_two();
        Self {
            tuning,
            cache: Cache::default(),
            ledger: Ledger::new(tuning.allowance),
            lists: Lists::default(),
            list: ListId::default(),
            visits: vec![0; counters],
            values: Vec::new(),
            #[cfg(feature = "native")]
            planner: region::Planner::new(tuning),
            has_stale_bars: false,
            countdown: tuning.backoff,
            backoff: tuning.backoff,
        }
    }

    /// Bars from blocks every cell, register and output that has a trap on it, so that it is stepped.
    ///
    /// What a removed trap was on stays barred for a while: a debugger that replays a stretch of
    /// the run removes its traps and soon sets them again.
    pub fn set_traps(&mut self, watch: &Watch, code: &Code) {
        let mut barred = 0;
        for cell in watch.traps().cells.iter().filter_map(|&cell| code.size.index(cell)) {
            self.cache.bar_cell(cell, code.size.area());
            barred += 1;
        }
        for register in watch.variables().filter_map(|name| name.register()) {
            self.cache.bar_register(register);
            barred += 1;
        }
        if watch.traps().stroke.is_some() {
            self.cache.bar_outputs();
            barred += 1;
        }
        self.has_stale_bars = self.cache.trapped > barred;
    }

    /// Drops the code that was made for the old grid and does not fit the new one.
    pub fn invalidate(&mut self, old: &Code, new: &Code, watch: &Watch) {
        if old.size == new.size {
            old.differences(new).for_each(|cell| self.cache.rewritten(cell));
        } else {
            self.flush(watch, new);
        }
    }

    /// Drops all code.
    #[cold]
    fn flush(&mut self, watch: &Watch, code: &Code) {
        let backoff = self.backoff.saturating_mul(2).min(self.tuning.backoff << 6);
        let old = std::mem::replace(self, Self::new(self.tuning, code));
        (self.countdown, self.backoff, self.ledger) = (backoff, backoff, old.ledger);
        self.set_traps(watch, code);
    }

    pub fn run(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Stop {
        // These traps could be met in the middle of a block.
        let is_folded = |name: &Name| !matches!(name, Name::Register(_) | Name::AnchorTime);
        if watch.is_depth_met(state) || watch.variables().any(is_folded) {
            return self.step_plainly(state, watch, fuel).unwrap_or(Stop::OutOfFuel);
        }
        let limit = state.steps.saturating_add(fuel);
        // An edit may have been made since the last run.
        self.note_list(state, watch);
        while state.steps < limit {
            let fuel = limit - state.steps;
            let stop = match self.ledger.debt() {
                Some(debt) => self.step_plainly(state, watch, debt.min(fuel)),
                None => self.advance(state, watch, fuel),
            };
            if let Some(stop) = stop {
                return stop;
            }
        }
        Stop::OutOfFuel
    }

    /// Runs the block at the state's cell if there is one, and the steps that have to follow.
    #[inline]
    fn advance(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Option<Stop> {
        let before = state.steps;
        let next = self.run_block(state, watch, fuel);
        let taken = state.steps - before;
        self.ledger.earn(taken);
        if taken > 0 && watch.is_location_met(state) {
            return Some(Stop::Trap);
        } else if taken > 0 && state.ports.should_yield() {
            return Some(Stop::Yield);
        }
        let steps = match next {
            Next::Lookup => return None,
            Next::Step => {
                self.count_down(state, watch);
                1
            }
            Next::Burst => BURST,
        };
        self.step_and_profile(state, watch, steps.min(fuel - taken))
    }

    /// Steps at the step engine's own speed, and learns nothing from it.
    fn step_plainly(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Option<Stop> {
        let (old, before) = (state.code.clone(), state.steps);
        let stop = state.run(watch, fuel);
        self.ledger.earn_share(state.steps - before);
        if state.code.rewrites != old.rewrites {
            self.ledger.spend(old.size.area() as u64 / 64);
            self.invalidate(&old, &state.code, watch);
        }
        self.note_list(state, watch);
        Some(stop).filter(|stop| *stop != Stop::OutOfFuel)
    }

    /// Steps up to the next likely start of a block, and notes which way the branches go.
    #[inline]
    fn step_and_profile(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Option<Stop> {
        let mut may_stop = false;
        for step in 0..fuel {
            let op = decode(state.mode, state.code.get(state.ip.cell)).op;
            if may_stop && !is_glue(op) {
                break;
            } else if let Op::SkipIfZero(_) = op {
                let cell = state.code.size.index(state.ip.cell).unwrap_or_default();
                self.cache.branches.record(cell, state.stack.peek(0) == 0.0);
            }
            self.ledger.spend(step % 2);
            let rewrites = state.code.rewrites;
            let stop = state.step_watched(watch);
            if matches!(op, Op::PresetList | Op::CustomList) {
                self.note_list(state, watch);
            } else if state.code.rewrites != rewrites {
                self.cache.rewritten(state.code.last_written);
            }
            if stop.is_some() {
                return stop;
            }
            may_stop |= may_end_block(op);
        }
        None
    }

    fn note_list(&mut self, state: &State, watch: &Watch) {
        if self.lists.len() > MAX_LISTS {
            self.flush(watch, &state.code);
        }
        if self.lists.get(self.list) != state.list {
            self.list = self.lists.intern(&state.list);
            self.ledger.spend(ledger::LIST);
        }
    }

    #[inline]
    fn count_down(&mut self, state: &State, watch: &Watch) {
        if self.has_stale_bars || self.cache.has_volatile {
            self.countdown -= 1;
            if self.countdown == 0 {
                self.flush(watch, &state.code);
                self.note_list(state, watch);
            }
        }
    }

    /// The block that starts here, which is translated once it has been asked for often.
    #[inline]
    fn find(&mut self, state: &State, watch: &Watch) -> Option<SuperblockId> {
        let counter = state.counter.to_bits();
        let start = ControlState { ip: state.ip, mode: state.mode, counter, list: self.list };
        self.ledger.spend(ledger::LOOKUP);
        self.cache.find(&start).or_else(|| self.visit(start, state, watch))
    }

    fn visit(&mut self, start: ControlState, state: &State, watch: &Watch) -> Option<SuperblockId> {
        let counter = FxBuildHasher.hash_one(start) as usize & (self.visits.len() - 1);
        let visits = &mut self.visits[counter];
        *visits += 1;
        if *visits < self.tuning.blocks_after {
            return None;
        }
        *visits = 0;
        if self.cache.weight > MAX_WEIGHT {
            self.flush(watch, &state.code);
            self.note_list(state, watch);
            return None;
        }
        let block = translate(start, &state.code, &mut self.lists, &self.cache);
        self.ledger.spend(ledger::TRANSLATION + ledger::TRANSLATED_CELL * u64::from(block.steps));
        Some(self.cache.insert(block, state.code.size.area()))
    }

    /// Runs the block that starts here and, in machine code, those after it.
    #[inline]
    fn run_block(&mut self, state: &mut State, watch: &Watch, fuel: u64) -> Next {
        let Some(id) = self.find(state, watch) else { return Next::Burst };
        #[cfg(feature = "native")]
        self.planner.arrive(id, &mut self.cache, &mut self.ledger, state);
        let Some(cached) = self.cache.get(id) else { return Next::Burst };
        if cached.block.steps == 0 {
            return Next::Step;
        } else if u64::from(cached.block.steps) > fuel {
            return Next::Burst;
        }

        #[cfg(feature = "native")]
        if let Some(entry) = &cached.native {
            let mut outcome = entry.run(state, watch, fuel);
            self.planner.leave_region(id, &mut outcome);
            if let Some(next) = outcome.next {
                self.ledger.spend(ledger::LOOKUP);
                self.move_to(state, next);
                return if outcome.must_step { Next::Step } else { Next::Lookup };
            }
        }
        #[cfg(feature = "native")]
        let depth = state.stack.depth();
        let (exit, next) = cached.block.interpret(state, &mut self.values);
        #[cfg(feature = "native")]
        self.planner.leave_block(id, cached, exit, depth);
        Tier::Blocks.took(exit.steps.into());
        let share = cached.block.nodes.len() as u64 * u64::from(exit.steps);
        self.ledger.spend(share / 3 / u64::from(cached.block.steps));
        let must_step = matches!(exit.target, Target::Step(_));
        self.move_to(state, next);
        if must_step { Next::Step } else { Next::Lookup }
    }

    #[inline]
    fn move_to(&mut self, state: &mut State, next: ControlState) {
        (state.ip, state.mode) = (next.ip, next.mode);
        state.counter = f64::from_bits(next.counter);
        if next.list != self.list {
            self.list = next.list;
            self.lists.get(next.list).clone_into(&mut state.list);
        }
    }
}

/// Whether a block often starts after an operation. Looking for one after the others would only
/// slow cold code down.
#[inline]
fn may_end_block(op: Op) -> bool {
    use Op::*;
    match op {
        SkipIfZero(_) | Goto | Gosub | Return | SetCell | Redraw | Clear | Resize => true,
        ReverseString | DuplicateString | PrintString | Read(_) | WaitForKey | Halt => true,
        Anchor | SetAnchor | CycleDebug | ResetDebug => true,
        Nothing | Turn(_) | Skip(_) | Digit(_) | Point | Push(_) | Pi | Position => false,
        Unary(_) | Binary(_) | Function | Coin | Random | HsvToRgb | RgbToHsv => false,
        Drop | Duplicate(_) | Swap(_) | Roll(_) | Reverse => false,
        MovePointer(_) | GetPointer | SetPointer | Load | Store | GetCell => false,
        LoadList | StoreList | PresetList | CustomList => false,
        Draw(_) | GetPixel | LastColumn | LastRow | MousePosition | MouseButtons | Time => false,
        PrintCharacter | PrintInteger | PrintFloat => false,
    }
}
