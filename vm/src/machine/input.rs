//! Everything that can reach a machine from outside.

use serde::{Deserialize, Serialize};

use crate::{Cell, Ip, Stop};

/// Something that a host sends between steps. The inputs with their steps are a run's recording.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// The mouse's state from now on.
    Mouse(Mouse),
    /// The time in milliseconds. From the first one on, steps no longer move the clock.
    Clock(u64),
    /// Starts the random numbers afresh.
    Seed(u64),
    /// More bytes for the program to read.
    Text(Vec<u8>),
    /// No more text will come.
    End,
    /// The answer to [`crate::Stop::ReadFile`] or [`crate::Stop::WriteFile`], or why it is refused.
    File(Result<Vec<u8>, String>),
    Edit(Edit),
}

/// The pointer, in the screen's pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mouse {
    pub x: i32,
    pub y: i32,
    pub left: bool,
    pub right: bool,
}

/// A change made by hand: in a debugger, or to set up "run from here".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "edit", rename_all = "snake_case")]
pub enum Edit {
    /// Puts the IP on a cell, in the normal mode. A run that had ended can go on.
    Move {
        to: Ip,
    },
    /// Sets the variable of this [`crate::Variable::name`].
    Set {
        name: String,
        #[serde(with = "crate::number::json")]
        value: f64,
    },
    Push {
        #[serde(with = "crate::number::json")]
        value: f64,
    },
    Pop,
    /// Changes one cell of the grid.
    Write {
        cell: Cell,
        symbol: char,
    },
    /// Crops the grid, or pads it with spaces.
    Resize {
        width: i32,
        height: i32,
    },
    /// Executes one instruction where the IP stands, without a step or a move of its own.
    Execute {
        symbol: String,
    },
    /// See [`crate::Machine::debug_mode`].
    DebugMode {
        mode: u8,
    },
}

/// Why an edit cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EditError(pub String);

impl EditError {
    pub fn unknown_variable(name: &str) -> Self {
        Self(format!("there is no variable {name:?} that can be set"))
    }

    /// For [`Edit::Execute`] of an instruction that could not be carried out.
    pub(crate) fn stopped(stop: Stop) -> Self {
        Self(match stop {
            Stop::Error(fault) => fault.message,
            _ => "that instruction waits for input; set the value instead".into(),
        })
    }

    pub fn unsupported(language: &str) -> Self {
        Self(format!("{language} has nothing that this edit could change"))
    }
}
