//! Where the debugger gets the time.

use std::{
    sync::atomic::{AtomicU64, Ordering},
    time::Duration,
};

/// A monotonic clock. It may be coarse, as a browser's is, or even stand still.
pub trait Clock: Send + Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    /// Lets this much time pass. Only [`crate::Debugger::finish`] calls it, and polls if it
    /// returns early.
    fn sleep(&self, _time: Duration) {}
}

/// A clock that moves only when it is told to, so that tests need not wait.
#[derive(Debug, Default)]
pub struct ManualClock {
    nanoseconds: AtomicU64,
}

impl ManualClock {
    pub fn advance(&self, time: Duration) {
        let nanoseconds = u64::try_from(time.as_nanos()).unwrap_or(u64::MAX);
        self.nanoseconds.fetch_add(nanoseconds, Ordering::Relaxed);
    }
}

impl Clock for ManualClock {
    fn now(&self) -> Duration {
        Duration::from_nanos(self.nanoseconds.load(Ordering::Relaxed))
    }

    fn sleep(&self, time: Duration) {
        self.advance(time);
    }
}
