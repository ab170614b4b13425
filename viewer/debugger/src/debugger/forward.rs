//! Running forwards: new steps or replayed ones, in real time, until something stops them.

use gpx_vm::{Cell, Input, Stop};

use super::Debugger;
use crate::{Activity, Reason, Status};

/// The debug modes that a program can choose, beyond 0 for none.
const SHOW_REDRAWS: u8 = 1;
const SHOW_STEPS: u8 = 2;
const PAUSE_AT_STEPS: u8 = 3;
/// The steps a second at which each can be seen.
const VISIBLE_RATE: f64 = 30.0;

/// Where a run forwards ends, if nothing ends it sooner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    End,
    Step(u64),
    /// At most this many open calls, at step `after` or later.
    Depth {
        depth: u64,
        after: u64,
    },
    Cell(Cell),
    /// Until the call at this depth reaches a loop's exit, or returns.
    LoopExit {
        exit: Option<Cell>,
        depth: u64,
    },
}

impl Debugger {
    /// A loop counts as a call that its first cell makes.
    pub(super) fn until_over(&self) -> Until {
        let (machine, depth) = (self.machine(), self.machine().call_depth());
        match machine.loops(1).first().filter(|inner| inner.start == machine.ip().cell) {
            Some(inner) => Until::LoopExit { exit: inner.exit, depth },
            None => Until::Depth { depth, after: machine.steps() + 1 },
        }
    }

    pub(super) fn until_out(&self) -> Until {
        let (machine, depth) = (self.machine(), self.machine().call_depth());
        match machine.loops(2).iter().find(|around| around.start != machine.ip().cell) {
            Some(around) => Until::LoopExit { exit: around.exit, depth },
            None if depth == 0 => Until::End,
            None => Until::Depth { depth: depth - 1, after: machine.steps() + 1 },
        }
    }

    pub(super) fn run_forward(&mut self, until: Until) -> Activity {
        if self.timeline.ending().is_some() {
            self.stop(Reason::Arrived);
            return Activity::Idle;
        }
        let start = self.timeline.steps();
        let mode = if until == Until::End { self.debug_mode() } else { 0 };
        let rate = self.speed.steps_per_second.filter(|_| until == Until::End);
        let visible = Some(rate.map_or(VISIBLE_RATE, |rate| rate.min(VISIBLE_RATE)));
        let allowed = match self.pacer.allowance(if mode == SHOW_STEPS { visible } else { rate }) {
            Ok(allowed) => allowed,
            Err(wait) => return Activity::Sleeping(wait),
        };
        let limit = match until {
            Until::Step(step) | Until::Depth { after: step, .. } if start < step => step - start,
            _ if mode == PAUSE_AT_STEPS => 1,
            _ => allowed,
        };
        self.install_traps_for(until);
        let frames = self.frames();
        let stop = self.advance(limit);
        let steps = self.timeline.steps();
        self.pacer.spend(steps - start);
        if self.launch.window && self.frames() != frames {
            self.pace_frame(mode);
        }
        let met = if steps > start && !stop.is_final() { self.check(true) } else { None };
        let arrived = match until {
            Until::End => false,
            Until::Step(step) => steps >= step,
            Until::Depth { depth, after } => steps >= after && self.machine().call_depth() <= depth,
            Until::Cell(cell) => {
                steps > start && self.machine().is_about_to_execute(&|next| next == cell)
            }
            Until::LoopExit { exit, depth } => {
                let (cell, calls) = (self.machine().ip().cell, self.machine().call_depth());
                calls < depth || (calls == depth && Some(cell) == exit)
            }
        };
        let stepped = until == Until::End && steps > start && self.debug_mode() == PAUSE_AT_STEPS;
        let reason = met
            .or((arrived || stop.is_final()).then_some(Reason::Arrived))
            .or(stepped.then_some(Reason::DebugMode));
        match reason {
            Some(reason) => self.stop(reason),
            None => self.serve(stop),
        }
        Activity::Busy
    }

    /// One slice, with the mouse and the time if the steps are new.
    pub(super) fn advance(&mut self, limit: u64) -> Stop {
        if !self.timeline.is_live() || !self.launch.window {
            return self.timeline.advance(limit, None);
        }
        if self.machine().ports().mouse() != self.mouse {
            // Only edits can fail.
            _ = self.timeline.send(Input::Mouse(self.mouse));
        }
        let now = self.pacer.now(self.machine().ports().time(self.timeline.steps()));
        self.timeline.advance(limit, Some(now))
    }

    /// Does what the machine stopped to ask for.
    pub(super) fn serve(&mut self, stop: Stop) {
        let watched = self.launch.window && self.status == Status::Running;
        match stop {
            Stop::Sleep { milliseconds } if watched => self.pacer.sleep(milliseconds),
            // In a replay, the answer is in the recording.
            _ if !self.timeline.is_live() => {}
            Stop::AnyKey if watched => self.status = Status::AnyKey,
            Stop::Input(prompt) => self.status = Status::Prompting(prompt),
            Stop::ReadFile { ref name } | Stop::WriteFile { ref name, .. } => {
                let files = self.files.as_deref().or(self.launch.files());
                let refusal =
                    || Input::File(Err(format!("cannot use {name:?}: there are no files")));
                let reply = files.and_then(|files| files.answer(&stop)).unwrap_or_else(refusal);
                _ = self.timeline.send(reply);
            }
            _ => {}
        }
    }

    fn debug_mode(&self) -> u8 {
        let mode = self.machine().debug_mode();
        let applies = self.launch.window && (mode != PAUSE_AT_STEPS || self.program_may_pause);
        if applies { mode } else { 0 }
    }

    fn frames(&self) -> u64 {
        self.machine().canvas().map_or(0, |canvas| canvas.frames())
    }

    fn is_game(&self) -> bool {
        self.speed.pace_games && (self.animated || self.machine().ports().has_read_mouse())
    }

    fn pace_frame(&mut self, mode: u8) {
        let reads = self.machine().ports().clock_reads();
        self.animated = std::mem::replace(&mut self.clock_reads, reads) != reads;
        self.pacer.frame(self.is_game() || mode == SHOW_REDRAWS);
    }

    fn install_traps_for(&mut self, until: Until) {
        let frames = self.launch.window && (self.is_game() || self.debug_mode() == SHOW_REDRAWS);
        if !std::mem::take(&mut self.traps_stale) && self.traps.frames == frames {
            return;
        }
        let mut traps = self.watchlist.traps();
        (traps.frames, traps.debug_mode) = (frames, self.launch.window);
        match until {
            Until::Depth { depth, .. } => traps.depth = Some(depth),
            Until::Cell(cell) => _ = traps.cells.insert(cell),
            Until::LoopExit { exit, depth } => {
                traps.cells.extend(exit);
                traps.depth = depth.checked_sub(1);
            }
            Until::End | Until::Step(_) => {}
        }
        self.install_traps(traps);
    }
}
