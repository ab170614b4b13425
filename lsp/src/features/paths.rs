//! The paths as an editor shows them: arrows over blank cells, and the heading at the cursor.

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
    let (flow, heading) = (snapshot.analysis.flow(), heading(snapshot, cell));
    CellInfo {
        cell: snapshot.analysis.language().shown(cell),
        heading,
        arrow: heading.arrow(),
        arrows: flow.mark(cell).entered.iter().map(Heading::arrow).collect(),
        reachable: flow.reachable(cell),
    }
}

/// The way to type from a cell. Just beyond the grid, that is the way of the path that runs off it.
pub fn heading(snapshot: &Snapshot, cell: Cell) -> Heading {
    let runs_off = |&heading: &Heading| {
        !snapshot.source().grid().bounds().contains(cell)
            && snapshot.analysis.flow().mark(cell.toward(heading.turned(4))).left.contains(heading)
    };
    let outward = [Heading::East, Heading::South, Heading::Southeast].into_iter().find(runs_off);
    outward.unwrap_or_else(|| snapshot.analysis.heading_at(cell))
}
