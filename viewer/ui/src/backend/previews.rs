//! Running each example briefly, for the gallery's pictures.

use std::{sync::Arc, time::Duration};

use gpx_debugger::{Activity, Clock, Debugger, Goal, Launch};
use gpx_vm::Rgb;

use crate::{Session, examples::EXAMPLES};

/// A preview is what a program shows once it has waited this many milliseconds, or worked this long.
const WAIT: u64 = 2500;
const WORK: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Previews {
    /// The example that is next, or running.
    index: usize,
    /// Its run, and when that must end.
    run: Option<(Debugger, Duration)>,
}

impl Previews {
    /// One slice of work, if the gallery is shown and lacks a picture.
    pub fn work(&mut self, session: &Session, clock: &Arc<dyn Clock>) -> Activity {
        let wanted = EXAMPLES.get(self.index).filter(|_| session.published().closed);
        let Some(example) = wanted else { return Activity::Idle };
        let started = || Some((start(example, clock)?, clock.now() + WORK));
        if let Some((mut debugger, deadline)) = self.run.take().or_else(started) {
            let busy = debugger.work() == Activity::Busy;
            // The time at step 0 leaves out the part of the virtual clock that counts steps.
            if busy && clock.now() < deadline && debugger.machine().ports().time(0) < WAIT {
                self.run = Some((debugger, deadline));
                return Activity::Busy;
            }
            if let Some(frame) = debugger.machine().frame()
                && frame.rows().flatten().any(|pixel| pixel.colour() != Rgb::BLACK)
            {
                session.publish(|published| published.previews.push((self.index, frame.into())));
            }
        }
        self.index += 1;
        Activity::Busy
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
