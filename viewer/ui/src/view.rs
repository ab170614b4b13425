//! A copy of all that the window shows of a run, taken between two slices.

use std::{collections::HashMap, sync::Arc};

use gpx_debugger::{HeatMap, Launch, Speed, StackFrame, Status, Watchlist};
use gpx_vm::{Cell, Frame, Instruction, Ip, Pointer, Rect, Scope};

use crate::{Origin, document::Draft, findings::Analysed, terminal::Terminal};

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
    /// That of the run. See [`Self::is_stale`].
    pub launch: Arc<Launch>,
    pub name: String,
    pub draft: Draft,
    pub origin: Origin,
    /// For a moment after an edit, that of an earlier text.
    pub analysed: Option<Arc<Analysed>>,
    pub question: Option<Question>,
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
    /// The IP, and then the open calls.
    pub frames: Vec<StackFrame>,
    pub scopes: Vec<Scope>,
    /// By a variable's identifier: its author's name for it, or else the machine's label.
    pub labels: HashMap<String, String>,
    pub debug_mode: u8,
    pub farewell: Option<String>,
    pub shown: Option<Frame>,
    pub pending: Option<Frame>,
    pub output: Arc<Terminal>,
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

/// What the user must decide before the viewer goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Whether to save the edits before the program is closed.
    Save,
    /// Whether to drop the edits for the file's new text.
    Reload,
    /// Whether a save may replace the file's new text.
    Overwrite,
}

impl View {
    /// Whether the run is of an earlier text, since the edited one cannot start.
    pub fn is_stale(&self) -> bool {
        !Arc::ptr_eq(&self.launch.source, &self.draft.source)
    }

    /// What a cell in sight holds now.
    pub fn symbol_at(&self, cell: Cell) -> char {
        self.rewritten.get(&cell).copied().unwrap_or_else(|| self.draft.source.grid().get(cell))
    }

    /// What a variable such as `r16` means. It may be empty.
    pub fn label(&self, variable: &str) -> &str {
        self.labels.get(variable).map_or("", String::as_str)
    }

    /// A variable with the name that a comment gives it, if any: `r16 (first)`.
    pub fn title_of(&self, variable: &str) -> String {
        let named =
            self.analysed.as_ref().and_then(|found| found.analysis.name_of_variable(variable));
        named.map_or_else(|| variable.into(), |name| format!("{variable} ({name})"))
    }

    /// A cell as the language counts it.
    pub fn shown_cell(&self, cell: Cell) -> Cell {
        self.launch.language.shown(cell)
    }

    /// Whether the language has a listing.
    pub fn has_listing(&self) -> bool {
        self.analysed.as_ref().is_some_and(|analysed| analysed.analysis.has_listing())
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
