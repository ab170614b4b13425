//! A copy of all that the window shows of a run, taken between two slices.

use std::{collections::HashMap, sync::Arc};

use gpx_debugger::{HeatMap, Launch, Speed, Status, Watchlist};
use gpx_vm::{Cell, Frame, Instruction, Ip, Pointer, Rect, Scope};

/// Above this many steps a second, a trail would be a flicker.
const MAX_TRACED_SPEED: f64 = 2000.0;

/// The parts of a view that are costly to compute, and that the grid panel asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layers {
    /// The cells in sight.
    pub cells: Option<Rect>,
    pub trail: bool,
    pub heat: bool,
}

#[derive(Clone)]
#[non_exhaustive]
pub struct View {
    pub launch: Arc<Launch>,
    /// Changes when another program is opened, and not when the same one is run again.
    pub program_id: u64,
    pub status: Status,
    /// Tells two pauses alike apart.
    pub stop_count: u64,
    pub speed: Speed,
    pub steps: u64,
    pub earliest: u64,
    pub frontier: u64,
    pub steps_per_second: f64,
    pub ip: Ip,
    pub symbol: char,
    pub instruction: Option<&'static Instruction>,
    pub pointers: Vec<Pointer>,
    pub call_depth: u64,
    pub calls: Vec<Ip>,
    pub scopes: Vec<Scope>,
    pub debug_mode: u8,
    pub farewell: Option<String>,
    pub shown: Option<Frame>,
    pub pending: Option<Frame>,
    pub output: String,
    /// The line being typed at a prompt.
    pub typed: Vec<u8>,
    /// Holds the program's cells and every pointer.
    pub bounds: Rect,
    /// The cells in sight that differ from the source.
    pub rewritten: Arc<HashMap<Cell, char>>,
    pub trail: Arc<Vec<Ip>>,
    pub heat: Arc<HeatMap>,
    pub watchlist: Watchlist,
    pub recording: bool,
    /// Whether an editor can be asked to show a cell.
    pub linked: bool,
}

impl View {
    /// What a cell in sight holds now.
    pub fn symbol_at(&self, cell: Cell) -> char {
        self.rewritten.get(&cell).copied().unwrap_or_else(|| self.launch.source.grid().get(cell))
    }

    /// A cell as the language counts it.
    pub fn shown_cell(&self, cell: Cell) -> Cell {
        self.launch.language.shown(cell)
    }

    /// Whether the IP moves slowly enough for the eye to follow.
    pub fn is_traceable(&self) -> bool {
        is_traceable(&self.status, self.speed, self.debug_mode)
    }
}

pub fn is_traceable(status: &Status, speed: Speed, debug_mode: u8) -> bool {
    !matches!(status, Status::Running | Status::Reversing | Status::Seeking)
        || speed.steps_per_second.is_some_and(|rate| rate <= MAX_TRACED_SPEED)
        || debug_mode >= 2
}
