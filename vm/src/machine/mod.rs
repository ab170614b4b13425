//! What every language's machine offers to runners and debuggers.

pub mod events;
pub(crate) mod input;
pub(crate) mod inspect;
pub(crate) mod ports;
pub(crate) mod stepper;
pub(crate) mod watch;

use std::{any::Any, collections::BTreeSet, str::FromStr};

use crate::{
    Canvas, Cell, Edit, EditError, Frame, Input, Instruction, Ip, Loop, Pointer, Ports, Prompt,
    Rect, Scope,
};

/// A running program.
///
/// Its state after `n` steps depends only on the program, the [`Options`], and the inputs with the
/// steps at which they were sent. It never depends on the engine, the traps, or how the fuel was
/// sliced.
pub trait Machine: Send {
    /// Executes at most `fuel` steps and says why it stopped. After a final stop
    /// ([`Stop::is_final`]) it takes no step and repeats that stop, until an edit or a restore.
    fn run(&mut self, fuel: u64) -> Stop;

    /// Whether [`Self::run`] returns within milliseconds however much fuel it has. A host need not
    /// slice such a machine's fuel, and should not: it may take billions of steps at once.
    fn yields_in_time(&self) -> bool {
        false
    }

    /// The steps executed so far.
    fn steps(&self) -> u64;

    /// The cell that the next step executes; once the run has ended, the cell that ended it.
    fn ip(&self) -> Ip;

    /// Whether the next step executes a chosen cell: the IP's, or one that it goes on to at once.
    fn is_about_to_execute(&self, chosen: &dyn Fn(Cell) -> bool) -> bool {
        chosen(self.ip().cell)
    }

    /// What the next step executes, if that is in the language's table.
    fn instruction(&self) -> Option<&'static Instruction>;

    fn ports(&self) -> &Ports;

    fn ports_mut(&mut self) -> &mut Ports;

    /// Changes the state by hand. An edit that fails changes nothing.
    fn edit(&mut self, edit: &Edit) -> Result<(), EditError>;

    /// Delivers something from outside. Only an edit can fail.
    fn send(&mut self, input: &Input) -> Result<(), EditError> {
        match input {
            Input::Edit(edit) => return self.edit(edit),
            input => self.ports_mut().receive(input),
        }
        Ok(())
    }

    /// Replaces the traps.
    fn set_traps(&mut self, traps: &Traps);

    /// The whole state, apart from the traps.
    fn snapshot(&self) -> Snapshot;

    /// Returns to a snapshot that a machine for the same program took.
    fn restore(&mut self, snapshot: &Snapshot);

    /// The cells that hold the program now. They may grow beyond the source, in any direction.
    fn bounds(&self) -> Rect;

    /// What a cell holds now; a space outside the bounds.
    fn symbol(&self, cell: Cell) -> char;

    /// How many times a cell has changed.
    fn rewrites(&self) -> u64 {
        0
    }

    /// Pointers into the grid, other than the IP.
    fn pointers(&self) -> Vec<Pointer> {
        Vec::new()
    }

    /// How many calls are open, counting those that the machine has forgotten.
    fn call_depth(&self) -> u64 {
        0
    }

    /// Where the innermost `limit` open calls were made, the innermost first.
    fn calls(&self, _limit: usize) -> Vec<Ip> {
        Vec::new()
    }

    /// The innermost `limit` loops that hold the IP within the innermost call, the innermost first.
    /// Only a language whose loops are bracketed has any.
    fn loops(&self, _limit: usize) -> Vec<Loop> {
        Vec::new()
    }

    /// The state for people to read, with at most `limit` variables in each scope.
    fn scopes(&self, limit: usize) -> Vec<Scope>;

    /// The number that a [`crate::Variable::name`] stands for, whether or not a scope lists it.
    fn value(&self, name: &str) -> Option<f64>;

    /// A variable's other name at this step, which does not depend on a pointer: Omegaplex's `s0`
    /// is `stack7_0` while stack 7 is the current one.
    fn absolute_name(&self, _name: &str) -> Option<String> {
        None
    }

    /// The language's own keys of `gpx-run --state`.
    fn state(&self) -> serde_json::Map<String, serde_json::Value>;

    /// The canvas, if programs of this language draw.
    fn canvas(&self) -> Option<&Canvas> {
        None
    }

    /// The picture to show, if the language has one.
    fn frame(&self) -> Option<Frame> {
        self.canvas().map(|canvas| canvas.shown().clone())
    }

    /// The debug mode that the program asked for: 0 off, 1 show the state at each redraw, 2 at
    /// each step, 3 pause at each step.
    fn debug_mode(&self) -> u8 {
        0
    }

    /// A line for standard error once the run has ended.
    fn farewell(&self) -> Option<String> {
        None
    }
}

/// Why [`Machine::run`] returned.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// The fuel is spent.
    OutOfFuel,
    /// The steps so far did much work or printed much. Take the output and run again.
    Yield,
    /// The last step met one of the [`Traps`].
    Trap,
    /// The last step asks for a pause. The machine's clock has already moved on by it, so a host
    /// without a window just runs again.
    Sleep { milliseconds: u64 },
    /// The last step asks to wait for any key. A host without a window just runs again.
    AnyKey,
    /// The next step needs [`Input::Text`] or [`Input::End`].
    Input(Prompt),
    /// The next step needs this file's contents, as [`Input::File`].
    ReadFile { name: String },
    /// The next step needs this written into a file, and then an empty [`Input::File`].
    WriteFile { name: String, offset: u64, bytes: Vec<u8> },
    /// The program ended as it meant to.
    Halted,
    /// The program read past the end of its input.
    NoInput,
    /// The player died.
    Died(Fault),
    /// The program did what its language forbids, or outgrew the memory cap.
    Error(Fault),
}

impl Stop {
    /// Whether the run is over.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::Halted | Self::NoInput | Self::Died(_) | Self::Error(_))
    }
}

/// What went wrong in a program, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    /// `None` when there is no program to point into.
    pub cell: Option<Cell>,
    pub message: String,
}

impl Fault {
    pub fn at(cell: Cell, message: impl Into<String>) -> Self {
        Self { cell: Some(cell), message: message.into() }
    }

    /// The message for a memory that has passed [`Options::max_memory`].
    pub(crate) fn outgrown(what: &str, cap: usize) -> String {
        if cap.is_multiple_of(1 << 20) {
            format!("{what} outgrew the memory cap of {} MiB", cap >> 20)
        } else {
            format!("{what} outgrew the memory cap of {cap} bytes")
        }
    }

    /// For a language in which an empty grid would run for ever and do nothing.
    pub fn empty_program() -> Self {
        Self { cell: None, message: "the program is empty".into() }
    }
}

/// The steps after which [`Machine::run`] must return.
///
/// It returns [`Stop::Trap`] unless that step has another stop to report, so a debugger looks at
/// the machine after every stop and decides for itself what was hit. A machine may also trap where
/// nothing was asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traps {
    /// A step after which one of these cells is about to be executed.
    pub cells: BTreeSet<Cell>,
    /// A step that changes one of these variables, named as for [`Machine::value`].
    pub variables: Vec<String>,
    /// A step that changes a cell.
    pub rewrites: bool,
    /// A step that leaves [`Machine::call_depth`] at this or less.
    pub depth: Option<u64>,
    /// A step that shows a frame.
    pub frames: bool,
    /// The step that brings [`Canvas::strokes`] to this or more.
    pub stroke: Option<u64>,
    /// A step that changes [`Machine::debug_mode`].
    pub debug_mode: bool,
}

/// A machine's saved state.
pub type Snapshot = Box<dyn Saved>;

/// The contents of a [`Snapshot`]. A machine casts it back through [`Any`].
pub trait Saved: Any + Send + Sync {
    /// The memory that it holds. Of what it shares with others it counts an equal part, so the
    /// figure grows when they are dropped.
    fn bytes(&self) -> usize;
}

/// How a machine executes. The results are identical.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// One cell at a time.
    Step,
    /// Paths compiled to blocks. Languages without a compiler step.
    #[default]
    Compiled,
}

impl FromStr for Engine {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "step" => Ok(Self::Step),
            "compiled" => Ok(Self::Compiled),
            _ => Err(format!("{text:?} is not an engine; use step or compiled")),
        }
    }
}

/// What a host chooses before a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub seed: u64,
    pub engine: Engine,
    /// The cap, in bytes, on memories that the language leaves unbounded.
    pub max_memory: usize,
    /// The width of a tape cell, in languages that have a tape: 8, 16 or 32.
    pub cell_bits: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { seed: 0, engine: Engine::default(), max_memory: 256 << 20, cell_bits: 8 }
    }
}
