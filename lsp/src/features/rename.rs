//! Rename of jump targets and registers.

use gpx_analyzer::Cancel;
use gpx_vm::{Cell, Heading};
use tower_lsp::lsp_types::{Position, PrepareRenameResponse, WorkspaceEdit};

use crate::snapshot::Snapshot;

/// The cell under the cursor, or else the one before it, as at the end of a word.
fn named_cell(snapshot: &Snapshot, position: Position) -> Option<(Cell, gpx_analyzer::Renamable)> {
    let cell = snapshot.any_cell(position);
    let cells = [cell, cell.toward(Heading::West)];
    cells.into_iter().find_map(|cell| Some((cell, snapshot.analysis.renamable(cell)?)))
}

pub fn prepare(snapshot: &Snapshot, position: Position) -> Option<PrepareRenameResponse> {
    let (cell, renamable) = named_cell(snapshot, position)?;
    let note = renamable.note.as_ref();
    let mut cells = note.into_iter().flat_map(|note| note.cells()).collect::<Vec<_>>();
    if !cells.contains(&cell) {
        cells = vec![cell];
    }
    Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: snapshot.range(*snapshot.source().spans(cells).first()?),
        placeholder: note.map(|note| note.text.clone()).unwrap_or_default(),
    })
}

/// The edit, or a sentence that says why there is none.
pub fn rename(
    snapshot: &Snapshot,
    position: Position,
    name: &str,
    cancel: &Cancel,
) -> Result<WorkspaceEdit, String> {
    let cell = named_cell(snapshot, position).map_or(snapshot.any_cell(position), |found| found.0);
    match snapshot.analysis.rename(cell, name.trim(), cancel) {
        Ok(edits) => Ok(snapshot.workspace_edit(&edits)),
        Err(refusal) => Err(format!("Cannot rename: {}.", refusal.reason)),
    }
}
