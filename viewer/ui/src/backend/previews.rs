//! Running each example briefly, for the gallery's pictures.

use std::{collections::VecDeque, sync::Arc, time::Duration};

use gpx_debugger::{Activity, Clock, Debugger, Goal, Launch};
use gpx_vm::Rgb;

use crate::{Session, actions::IN_BROWSER, examples::EXAMPLES};

/// A preview is what a program shows once it has waited this many milliseconds, or worked this long.
const WAIT: u64 = 2500;
const WORK: Duration = Duration::from_secs(1);
/// A browser is slower, so there a picture that is not finished gets more turns after the others.
const TURNS: u32 = if IN_BROWSER { 8 } else { 1 };

struct Run {
    /// The example's.
    index: usize,
    debugger: Debugger,
    turns: u32,
}

#[derive(Default)]
pub(super) struct Previews {
    /// How many examples have been started.
    started: usize,
    /// The run whose turn it is, and when that ends.
    current: Option<(Run, Duration)>,
    unfinished: VecDeque<Run>,
}

impl Previews {
    /// One slice of work, if the gallery is shown and lacks a picture.
    pub fn work(&mut self, session: &Session, clock: &Arc<dyn Clock>) -> Activity {
        if !session.published().closed {
            return Activity::Idle;
        }
        let current = self.current.take().or_else(|| Some((self.next(clock)?, clock.now() + WORK)));
        let Some((mut run, deadline)) = current else { return Activity::Idle };
        // The time at step 0 leaves out the part of the virtual clock that counts steps.
        let busy =
            run.debugger.work() == Activity::Busy && run.debugger.machine().ports().time(0) < WAIT;
        if busy && clock.now() < deadline {
            self.current = Some((run, deadline));
            return Activity::Busy;
        }
        if let Some(frame) = run.debugger.machine().frame()
            && frame.rows().flatten().any(|pixel| pixel.colour() != Rgb::BLACK)
        {
            session.publish(|published| {
                published.previews.retain(|(index, _)| *index != run.index);
                published.previews.push((run.index, frame.into()));
            });
        }
        run.turns += 1;
        if busy && run.turns < TURNS {
            self.unfinished.push_back(run);
        }
        Activity::Busy
    }

    fn next(&mut self, clock: &Arc<dyn Clock>) -> Option<Run> {
        for (index, example) in EXAMPLES.iter().enumerate().skip(self.started) {
            self.started += 1;
            if let Some(debugger) = start(example, clock) {
                return Some(Run { index, debugger, turns: 0 });
            }
        }
        self.unfinished.pop_front()
    }
}

/// `None` for a program without a screen.
fn start(example: &Launch, clock: &Arc<dyn Clock>) -> Option<Debugger> {
    let launch = Launch { history: 16 << 20, ..example.clone() };
    let mut debugger = Debugger::with_clock(launch, clock.clone()).ok()?;
    debugger.machine().frame()?;
    debugger.start(Goal::Continue);
    Some(debugger)
}
