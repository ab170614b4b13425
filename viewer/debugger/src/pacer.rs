//! Real time: the program's clock, its sleeps, and the limits on steps and redraws a second.

use std::{sync::Arc, time::Duration};

use crate::Clock;

/// The time between the redraws of a paced game.
const GAME_FRAME: Duration = Duration::from_micros(8_333);
/// The least time between the batches of a run at limited speed.
const TICK: Duration = Duration::from_millis(8);
/// A run that falls further behind its speed than this does not hurry to catch up.
const MAX_BACKLOG: f64 = 0.1;
/// Longer sleeps are cut to this, so that adding one to a time cannot overflow.
const MAX_SLEEP: Duration = Duration::from_secs(365 * 24 * 3600);

/// How fast a run may go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed {
    /// `None` is flat out.
    pub steps_per_second: Option<f64>,
    /// Holds a program that follows the mouse or the clock, and never sleeps, to 120 redraws a
    /// second. Such programs counted on the original interpreter's slow redraw.
    pub pace_games: bool,
}

impl Default for Speed {
    fn default() -> Self {
        Self { steps_per_second: None, pace_games: true }
    }
}

pub(crate) struct Pacer {
    clock: Arc<dyn Clock>,
    /// The program's time when `resumed` was taken. It stands still during a pause.
    time: Duration,
    resumed: Option<Duration>,
    wake: Option<Duration>,
    last_frame: Duration,
    slept_this_frame: bool,
    /// The steps that a limited speed allowed at `credited`.
    credit: f64,
    credited: Duration,
}

impl Pacer {
    pub fn new(clock: Arc<dyn Clock>) -> Self {
        let now = clock.now();
        Self {
            clock,
            time: Duration::ZERO,
            resumed: None,
            wake: None,
            last_frame: now,
            slept_this_frame: false,
            credit: 0.0,
            credited: now,
        }
    }

    /// The program's time in milliseconds, which is at least `floor`. It starts a stopped clock.
    pub fn now(&mut self, floor: u64) -> u64 {
        if self.resumed.is_none() {
            self.time = self.time.max(Duration::from_millis(floor));
        }
        let now = self.clock.now();
        let running = now.saturating_sub(*self.resumed.get_or_insert(now));
        u64::try_from(self.time.saturating_add(running).as_millis()).unwrap_or(u64::MAX).max(floor)
    }

    /// Stops the clock and ends any sleep. The next step is then due at once.
    pub fn pause(&mut self) {
        let now = self.clock.now();
        let running = now.saturating_sub(self.resumed.take().unwrap_or(now));
        self.time = self.time.saturating_add(running);
        (self.wake, self.credit, self.credited) = (None, 1.0, now);
    }

    pub fn sleep(&mut self, milliseconds: u64) {
        self.slept_this_frame = true;
        self.wake = Some(self.clock.now() + Duration::from_millis(milliseconds).min(MAX_SLEEP));
    }

    /// Notes a redraw, and if it is to be `paced`, waits out the frame unless the program did.
    pub fn frame(&mut self, paced: bool) {
        let (now, slept) = (self.clock.now(), std::mem::take(&mut self.slept_this_frame));
        self.last_frame = if paced && !slept { now.max(self.last_frame + GAME_FRAME) } else { now };
        self.wake = self.wake.max(Some(self.last_frame));
    }

    /// How many steps may run now, or how long it is until some may.
    pub fn allowance(&mut self, steps_per_second: Option<f64>) -> Result<u64, Duration> {
        let now = self.clock.now();
        if let Some(wake) = self.wake {
            let left = wake.saturating_sub(now);
            if !left.is_zero() {
                return Err(left);
            }
            self.wake = None;
        }
        let Some(rate) = steps_per_second.map(|rate| rate.max(0.1)) else { return Ok(u64::MAX) };
        if self.credit < 1.0 {
            let earned = now.saturating_sub(std::mem::replace(&mut self.credited, now));
            self.credit += (earned.as_secs_f64() * rate).min((rate * MAX_BACKLOG).max(1.0));
            // A batch is run only after a wait, or a fast limit would spin on tiny batches.
            if self.credit < 1.0 || earned < TICK {
                let wait = Duration::from_secs_f64((1.0 - self.credit).max(0.0) / rate).max(TICK);
                self.wake = Some(self.credited + wait);
                return Err(wait);
            }
        }
        Ok(self.credit as u64)
    }

    pub fn spend(&mut self, steps: u64) {
        self.credit = (self.credit - steps as f64).max(0.0);
    }
}
