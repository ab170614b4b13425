//! Travelling in time: seeking a step, searching the past for a stop, and finding a pixel's step.

use gpx_vm::Traps;

use super::{Debugger, Task};
use crate::{Activity, Reason, expression::Context};

/// A search for the latest stop before some step. It replays one stretch at a time, each earlier
/// than the last.
pub(super) struct Search {
    /// The last step of the stretch.
    end: u64,
    /// The step before its first, once that is chosen.
    start: Option<u64>,
    /// Whether the machine has reached `start` and is replaying the stretch.
    scanning: bool,
    found: Option<(u64, Reason)>,
}

impl Search {
    pub fn before(step: u64) -> Self {
        Self { end: step.saturating_sub(1), start: None, scanning: false, found: None }
    }
}

impl Debugger {
    pub(super) fn seek(&mut self, step: u64, reason: Reason) -> Activity {
        // The other traps stay set: they only end a slice early, and changing them recompiles the code.
        if self.traps.stroke.is_some() || self.traps.depth.is_some() {
            self.install_traps(Traps { stroke: None, depth: None, ..self.traps.clone() });
        }
        if !self.timeline.approach(step) {
            return Activity::Busy;
        }
        let left = step.saturating_sub(self.timeline.steps());
        if left == 0 || self.timeline.ending().is_some() {
            self.stop(reason);
        } else {
            let stop = self.advance(left);
            self.serve(stop);
        }
        Activity::Busy
    }

    pub(super) fn search(&mut self) -> Activity {
        let Some(Task::Search(mut search)) = self.task.take() else { return Activity::Idle };
        let (earliest, rate) = (self.timeline.earliest(), self.speed.steps_per_second);
        let mut activity = Activity::Busy;
        match search.start {
            None if search.end <= earliest || (rate.is_none() && self.watchlist.is_empty()) => {
                self.assign(Task::Seek { step: earliest, reason: Reason::Entry });
                return activity;
            }
            None => match self.pacer.allowance(rate) {
                Ok(allowed) => {
                    let saved = self.timeline.checkpoints().last_with(|c| c.steps < search.end);
                    let start = saved.steps.max(search.end.saturating_sub(allowed));
                    self.pacer.spend(search.end - start);
                    search.start = Some(start);
                }
                Err(wait) => activity = Activity::Sleeping(wait),
            },
            Some(start) if !search.scanning => {
                search.scanning = self.timeline.approach(start);
                self.watchlist.observe(self.timeline.machine());
            }
            Some(start) => {
                if !self.scan(&mut search) {
                    if let Some((step, reason)) = search.found {
                        self.assign(Task::Seek { step, reason });
                        return activity;
                    }
                    search = Search::before(start + 1);
                }
            }
        }
        self.task = Some(Task::Search(search));
        activity
    }

    /// Replays one slice of the stretch, and says whether more of it is left.
    fn scan(&mut self, search: &mut Search) -> bool {
        if std::mem::take(&mut self.traps_stale) {
            self.install_traps(Traps { debug_mode: self.launch.window, ..self.watchlist.traps() });
        }
        let before = self.timeline.steps();
        let stop = self.timeline.advance(search.end - before, None);
        let steps = self.timeline.steps();
        if steps > before
            && let Some(reason) = self.check(false)
        {
            search.found = Some((steps, reason));
        }
        steps < search.end && (steps > before || stop == gpx_vm::Stop::Yield)
    }

    /// Replays from `start` to the present step, so that hit counts catch up.
    pub(super) fn recount_hits(&mut self, start: u64) {
        self.install_traps(self.watchlist.traps());
        let Self { timeline, launch, symbols, watchlist, .. } = self;
        let present = timeline.steps();
        timeline.explore(|timeline| {
            while !timeline.approach(start) {}
            watchlist.observe(timeline.machine());
            while timeline.steps() < present.min(timeline.frontier()) {
                let before = timeline.steps();
                let stop = timeline.advance(present - before, None);
                if timeline.steps() > before {
                    watchlist.recount(Context { machine: timeline.machine(), launch, symbols });
                } else if stop != gpx_vm::Stop::Yield {
                    break;
                }
            }
        });
        self.watchlist_changed();
    }

    pub(super) fn find_stroke(&mut self, stroke: u64) -> Task {
        let saved = self.timeline.checkpoints().last_with(|known| known.strokes < stroke);
        self.timeline.rewind(saved.steps);
        self.install_traps(Traps { stroke: Some(stroke), ..Traps::default() });
        Task::FindStroke(stroke)
    }

    pub(super) fn run_to_stroke(&mut self, stroke: u64) -> Activity {
        let drawn = self.machine().canvas().is_none_or(|canvas| canvas.strokes() >= stroke);
        let steps = self.timeline.steps();
        if drawn || self.timeline.is_live() {
            self.assign(Task::Seek { step: steps.saturating_sub(1), reason: Reason::Arrived });
        } else if self.timeline.advance(u64::MAX, None).is_final() && self.timeline.steps() == steps
        {
            self.stop(Reason::Arrived);
        }
        Activity::Busy
    }
}
