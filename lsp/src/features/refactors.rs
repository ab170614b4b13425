//! The grid refactors, as code actions and for `gpx/refactor`.

use gpx_analyzer::{Cancel, Refactor};
use gpx_vm::{Cell, Rect};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::*;

use crate::{
    protocol::{Change, Destination, RefactorParams},
    snapshot::Snapshot,
};

const MOVE_BLOCK: &str = "refactor.grid.moveBlock";
pub const KINDS: [&str; 5] = [
    "refactor.grid.insertRow",
    "refactor.grid.insertColumn",
    "refactor.grid.deleteRow",
    "refactor.grid.deleteColumn",
    MOVE_BLOCK,
];

/// Up to this many cells, trying every refactor is quick enough to do before a menu opens.
const EAGER_CELLS: usize = 4096;

/// What an action carries in place of its edit until it is resolved.
#[derive(Deserialize, Serialize)]
pub struct Unresolved {
    pub version: i32,
    pub params: RefactorParams,
}

impl Unresolved {
    pub fn of(action: &CodeAction) -> Option<Self> {
        serde_json::from_value(action.data.clone()?).ok()
    }
}

pub fn offer(
    snapshot: &Snapshot,
    range: Range,
    wanted: impl Fn(&str) -> bool,
    cancel: &Cancel,
) -> Vec<CodeAction> {
    if !snapshot.analysis.has_refactors() {
        return Vec::new();
    }
    let lines = [
        (Change::InsertRow, "Insert a row above"),
        (Change::InsertColumn, "Insert a column to the left"),
        (Change::DeleteRow, "Delete this row"),
        (Change::DeleteColumn, "Delete this column"),
    ];
    let nudges = [
        (0, -1, "Move the block up"),
        (0, 1, "Move the block down"),
        (-1, 0, "Move the block left"),
        (1, 0, "Move the block right"),
    ]
    .map(|(dx, dy, title)| {
        (MOVE_BLOCK, (Change::MoveBlock { to: Destination::Offset { dx, dy } }, title))
    });
    let changes =
        KINDS.into_iter().zip(lines).chain(nudges.into_iter().filter(|_| range.start != range.end));
    let capabilities = snapshot.capabilities;
    // A refusal is better seen in the menu than after the choice, where that is quick.
    let lazy = capabilities.resolves_edits
        && !(capabilities.shows_disabled && snapshot.source().grid().torus().area() <= EAGER_CELLS);
    let action = |(kind, (change, title)): (&'static str, (Change, &str))| {
        let text_document = TextDocumentIdentifier::new(snapshot.uri.clone());
        let params = RefactorParams { text_document, range, change };
        let mut action =
            CodeAction { title: title.into(), kind: Some(kind.into()), ..Default::default() };
        if lazy {
            action.data =
                serde_json::to_value(Unresolved { version: snapshot.version, params }).ok();
            return action;
        }
        match edit_for(snapshot, &params, cancel) {
            Ok(edit) => CodeAction { edit: Some(edit), ..action },
            Err(reason) => snapshot.disabled(action, reason),
        }
    };
    changes.filter(|(kind, _)| wanted(kind) && cancel.check().is_ok()).map(action).collect()
}

/// The edit, or a sentence that says why there is none.
pub fn edit_for(
    snapshot: &Snapshot,
    params: &RefactorParams,
    cancel: &Cancel,
) -> Result<WorkspaceEdit, String> {
    let cell = snapshot.any_cell(params.range.start);
    let (refactor, what) = match params.change {
        Change::InsertRow => (Refactor::InsertRow(cell.y), "insert a row"),
        Change::InsertColumn => (Refactor::InsertColumn(cell.x), "insert a column"),
        Change::DeleteRow => (Refactor::DeleteRow(cell.y), "delete the row"),
        Change::DeleteColumn => (Refactor::DeleteColumn(cell.x), "delete the column"),
        Change::MoveBlock { to } => {
            let block = block(snapshot, params.range);
            (Refactor::MoveBlock { block, to: locate(snapshot, to, block.min) }, "move the block")
        }
        Change::PointJump { to } => (
            Refactor::Retarget { jump: cell, to: locate(snapshot, to, cell) },
            "point the jump there",
        ),
    };
    match snapshot.analysis.refactor(refactor, cancel) {
        Ok(edits) => Ok(snapshot.workspace_edit(&edits)),
        Err(refusal) => Err(format!("Cannot {what}: {}.", refusal.reason)),
    }
}

/// The cells between a selection's two ends. One that ends at a line's start takes whole rows.
fn block(snapshot: &Snapshot, range: Range) -> Rect {
    let (start, end) = (snapshot.any_cell(range.start), snapshot.any_cell(range.end));
    let Rect { min, max } = Rect::spanning(start, end);
    let max = match (max.x, max.y > min.y) {
        (0, true) => Cell::new(snapshot.source().grid().width() - 1, max.y - 1),
        _ => Cell::new(min.x.max(max.x - 1), max.y),
    };
    Rect { min, max }
}

fn locate(snapshot: &Snapshot, to: Destination, from: Cell) -> Cell {
    let origin = snapshot.analysis.language().origin();
    let (from, dx, dy) = match to {
        Destination::Position(position) => return snapshot.any_cell(position),
        Destination::Cell(cell) => (cell, -origin, -origin),
        Destination::Offset { dx, dy } => (from, dx, dy),
    };
    Cell::new(from.x.saturating_add(dx), from.y.saturating_add(dy))
}
