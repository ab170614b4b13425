//! Completion of instructions.

use gpx_analyzer::{Completion, HoverPart};
use gpx_vm::Cell;
use tower_lsp::lsp_types::*;

use crate::{
    features::{hover, paths},
    snapshot::Snapshot,
};

pub fn complete(snapshot: &Snapshot, position: Position) -> Vec<CompletionItem> {
    let cell = snapshot.any_cell(position);
    let item = |(index, Completion { instruction, insert })| {
        let (edit, additional_text_edits) = place(snapshot, position, cell, insert);
        let documentation =
            hover::render(&HoverPart::describing(instruction), snapshot.capabilities.plain_hover);
        CompletionItem {
            label: instruction.symbol.into(),
            label_details: Some(CompletionItemLabelDetails {
                detail: None,
                description: Some(instruction.name.into()),
            }),
            kind: Some(CompletionItemKind::OPERATOR),
            detail: Some(instruction.name.into()),
            documentation: Some(Documentation::MarkupContent(documentation)),
            // The table's order keeps related instructions together.
            sort_text: Some(format!("{index:04}")),
            filter_text: Some(format!("{insert} {}", instruction.name)),
            text_edit: Some(edit.into()),
            additional_text_edits,
            ..Default::default()
        }
    };
    snapshot.analysis.completions(cell).into_iter().enumerate().map(item).collect()
}

/// Where the path ahead is blank, an instruction is written over it so that no cell moves.
fn place(
    snapshot: &Snapshot,
    position: Position,
    cell: Cell,
    insert: &str,
) -> (TextEdit, Option<Vec<TextEdit>>) {
    let (source, heading) = (snapshot.source(), paths::heading(snapshot, cell));
    let ahead = std::iter::successors(Some(cell), |cell| Some(cell.toward(heading)));
    let cells: Vec<_> = ahead.zip(insert.chars()).collect();
    let free = |&(cell, _): &(Cell, char)| {
        source.grid().bounds().contains(cell) && source.grid().get(cell) == ' '
    };
    let inserted = TextEdit::new(Range::new(position, position), insert.into());
    if !cells.iter().all(free) {
        return (inserted, None);
    }
    let mut edits = snapshot.edits(&gpx_analyzer::write_cells(source, cells.iter().copied()));
    // The main edit must hold the cursor.
    let main =
        edits.iter().position(|edit| (edit.range.start..=edit.range.end).contains(&position));
    main.map_or((inserted, None), |main| {
        (edits.remove(main), Some(edits).filter(|rest| !rest.is_empty()))
    })
}
