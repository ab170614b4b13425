//! The plain data in which an analysis answers an editor.

use gpx_vm::{Cell, Instruction, Rect};

use crate::{Cancelled, Flow, Note, TextEdit};

/// What a cell does, for a tooltip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    /// The cells that it speaks of, such as a whole literal.
    pub cells: Vec<Cell>,
    pub blocks: Vec<HoverPart>,
}

/// A piece of a hover. Only `Prose` is Markdown; all else may hold the program's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HoverPart {
    /// Opens one reading of the cell. A cell that paths read in different ways has several.
    Title { symbol: String, name: String, effect: String },
    /// Our own words.
    Prose(String),
    /// A short labelled value.
    Fact { label: &'static str, value: String },
    /// Lines of pseudo-code.
    Code(String),
}

impl HoverPart {
    pub fn fact(label: &'static str, value: impl Into<String>) -> Self {
        Self::Fact { label, value: value.into() }
    }

    /// The title and description of a row of an instruction table.
    pub fn describing(instruction: &Instruction) -> [Self; 2] {
        let Instruction { symbol, name, effect, description, .. } = *instruction;
        [
            Self::Title { symbol: symbol.into(), name: name.into(), effect: effect.into() },
            Self::Prose(description.into()),
        ]
    }
}

/// A cell that belongs with the one asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Highlight {
    pub cell: Cell,
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Text,
    Read,
    Write,
}

/// The start of the program, or a subroutine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    pub name: String,
    pub entry: Cell,
    /// Holds all of its cells, the entry included.
    pub bounds: Rect,
    /// Each call that it makes: the calling cell, and the entry of the routine called.
    pub calls: Vec<(Cell, Cell)>,
}

impl Routine {
    /// The whole of a program that has no subroutines.
    pub(crate) fn whole(flow: &Flow) -> Self {
        let entry = flow.start.cell;
        let traced = flow.reachable_cells().filter(|&cell| flow.traced(cell));
        let bounds = traced.fold(Rect::spanning(entry, entry), Rect::including);
        Self { name: "start".into(), entry, bounds, calls: Vec::new() }
    }
}

/// An instruction that can be typed at a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Completion {
    pub instruction: &'static Instruction,
    /// What is left to type: the symbol, less a prefix that the path has already read.
    pub insert: &'static str,
}

/// A name, and the code that stands for it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameCompletion {
    pub label: String,
    /// It names a jump target, and not a register.
    pub is_jump: bool,
    /// What the code does, such as `call 0,4`.
    pub detail: String,
    /// The author's comment. May be empty.
    pub comment: String,
    /// The code, such as `04#00XG`.
    pub text: String,
    /// The start of the name that stands before the cursor, and that the edits replace.
    pub typed: String,
    pub edits: Vec<TextEdit>,
}

/// A jump target or register that can be given a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Renamable {
    /// The name that it has now.
    pub note: Option<Note>,
}

/// A change of layout that keeps what the program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refactor {
    /// A new row before this one.
    InsertRow(i32),
    /// A new column before this one.
    InsertColumn(i32),
    DeleteRow(i32),
    DeleteColumn(i32),
    /// Moves a block so that its top left corner lands on `to`.
    MoveBlock {
        block: Rect,
        to: Cell,
    },
    /// Points the jump at (or with a coordinate at) `jump` at another cell. This one does change
    /// what the program does.
    Retarget {
        jump: Cell,
        to: Cell,
    },
}

/// Why a refactor is not offered.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// A sentence without its full stop, naming the place.
    pub reason: String,
    pub cell: Option<Cell>,
}

impl From<Cancelled> for Refusal {
    fn from(Cancelled: Cancelled) -> Self {
        Self { reason: "the request was cancelled".into(), cell: None }
    }
}
