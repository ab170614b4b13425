//! All that needs an operating system: its clock, its files, and waits that block.

#![expect(clippy::disallowed_methods, clippy::disallowed_types)]

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, RecvError, RecvTimeoutError, TryRecvError},
    },
    time::{Duration, Instant},
};

use gpx_host::{Folder, Program, args::RunArgs};
use gpx_vm::{Fault, Input, Stop};

use crate::{Activity, Clock, Debugger, Files, Launch};

/// Real time, counted from when the clock was made.
#[derive(Clone, Copy, Debug)]
pub struct SystemClock(Instant);

impl Default for SystemClock {
    fn default() -> Self {
        Self(Instant::now())
    }
}

impl Clock for SystemClock {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }

    fn sleep(&self, time: Duration) {
        std::thread::sleep(time);
    }
}

impl Files for Folder {
    fn answer(&self, stop: &Stop) -> Option<Input> {
        Folder::answer(self, stop)
    }
}

impl Debugger {
    /// A run on the system's clock that is paused before its first step.
    pub fn new(launch: Launch) -> Result<Self, Fault> {
        Self::with_clock(launch, Arc::new(SystemClock::default()))
    }
}

impl Launch {
    /// A run of a file, as a command line asks for it.
    pub fn of(program: &Program, run: &RunArgs) -> Self {
        Self {
            name: program.path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            options: run.options(),
            prelude: run.entry(program.language).into_iter().map(Input::Edit).collect(),
            folder: Folder::of(&program.path, run.allow_write),
            ..Self::new(program.language, program.source.clone())
        }
    }
}

impl Activity {
    /// The same, but with any wait ending by this time.
    pub fn at_latest(self, deadline: Instant) -> Self {
        let left = deadline.saturating_duration_since(Instant::now());
        match self {
            Self::Busy => Self::Busy,
            Self::Sleeping(time) => Self::Sleeping(time.min(left)),
            Self::Idle => Self::Sleeping(left),
        }
    }

    /// The next message, waiting for it only while there is nothing else to do.
    pub fn receive<T>(self, messages: &Receiver<T>) -> Result<Option<T>, RecvError> {
        match self {
            Self::Busy => match messages.try_recv() {
                Err(TryRecvError::Disconnected) => Err(RecvError),
                received => Ok(received.ok()),
            },
            Self::Sleeping(time) => match messages.recv_timeout(time) {
                Err(RecvTimeoutError::Disconnected) => Err(RecvError),
                received => Ok(received.ok()),
            },
            Self::Idle => messages.recv().map(Some),
        }
    }
}
