//! What a debugger can be asked to do, and what it answers.

use std::{
    sync::mpsc::{Receiver, RecvError, RecvTimeoutError, TryRecvError},
    time::{Duration, Instant},
};

use gpx_vm::{Cell, Prompt, Stop};

use crate::Id;

/// Where to take the run. Breakpoints and watchpoints end all but the last three early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To the end, at the chosen speed.
    Continue,
    /// One cell on.
    Step,
    /// One cell on, and through the call if it makes one.
    Over,
    /// Until the innermost call returns.
    Out,
    /// Until the IP is on this cell, at full speed.
    Cell(Cell),
    /// Backwards, at the chosen speed.
    Reverse,
    /// One step back.
    Back,
    /// To this step, running on past the frontier if need be.
    Seek(u64),
    /// To just before the step that drew this [`gpx_vm::canvas::Pixel::stroke`].
    Stroke(u64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Paused(Reason),
    Running,
    Reversing,
    /// On the way to a step. The machine's state is of no interest until it arrives.
    Seeking,
    /// The program waits for text.
    Prompting(Prompt),
    /// The program waits for any key.
    AnyKey,
    Ended(Stop),
}

impl Status {
    /// Whether it stays so until it is given a new goal.
    pub fn is_at_rest(&self) -> bool {
        matches!(self, Self::Paused(_) | Self::Ended(_))
    }
}

/// Why a run is paused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It is at the start of its history.
    Entry,
    Requested,
    /// It reached its goal.
    Arrived,
    Breakpoints(Vec<Id>),
    Watchpoint(Id),
    /// The program chose the debug mode that pauses at each step.
    DebugMode,
}

/// When [`crate::Debugger::work`] should be called again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Busy,
    Sleeping(Duration),
    /// Not before something is asked of it.
    Idle,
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
