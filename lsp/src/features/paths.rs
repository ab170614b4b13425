//! The paths as an editor shows them: arrows over blank cells, and the heading at the cursor.

use gpx_analyzer::typing;
use gpx_vm::{Cell, Class, Heading, Headings};
use tower_lsp::lsp_types::Range;

use crate::{
    protocol::{CellInfo, PathArrow},
    snapshot::Snapshot,
};

/// The arrows on a range's lines, between its two columns.
pub fn arrows(snapshot: &Snapshot, range: Range) -> Vec<PathArrow> {
    let arrow = |(at, cell)| {
        let mark = snapshot.analysis.flow().mark(cell);
        // A space in a string is text.
        if snapshot.source().grid().get(cell) != ' ' || mark.class == Some(Class::String) {
            return None;
        }
        let position = snapshot.line_index.to_client_padded(at);
        let wanted = (range.start.character..range.end.character).contains(&position.character);
        Some(PathArrow { position, arrow: glyph(mark.left).filter(|_| wanted)? })
    };
    snapshot.cells_on(range).filter_map(arrow).collect()
}

fn glyph(headings: Headings) -> Option<char> {
    let first = headings.iter().next()?;
    Some(match headings.iter().filter(|&other| other != first).collect::<Vec<_>>()[..] {
        [] => first.arrow(),
        [other] if other == first.turned(4) => ['↕', '⤢', '↔', '⤡'][first as usize % 4],
        _ if headings.iter().any(Heading::is_cardinal) => '┼',
        _ => '╳',
    })
}

pub fn describe(snapshot: &Snapshot, cell: Cell) -> CellInfo {
    let (flow, heading) = (snapshot.analysis.flow(), typing::heading(&*snapshot.analysis, cell));
    CellInfo {
        cell: snapshot.analysis.language().shown(cell),
        heading,
        arrow: heading.arrow(),
        arrows: flow.mark(cell).entered.iter().map(Heading::arrow).collect(),
        reachable: flow.reachable(cell),
    }
}
