//! What a debugger can be asked to do, and what it answers.

use std::time::Duration;

use gpx_vm::{Cell, Prompt, Stop};

use crate::Id;

/// Where to take the run. Breakpoints and watchpoints end all but the last three early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To the end, at the chosen speed.
    Continue,
    /// One cell on.
    Step,
    /// One cell on, and through the call or the loop if it begins one.
    Over,
    /// Until the innermost loop ends or the innermost call returns.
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
    /// Whether the run is paused or has ended. It stays so until it is given a new goal.
    pub fn is_stopped(&self) -> bool {
        matches!(self, Self::Paused(_) | Self::Ended(_))
    }

    #[deprecated(note = "renamed to `is_stopped`")]
    pub fn is_at_rest(&self) -> bool {
        self.is_stopped()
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
