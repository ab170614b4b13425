//! Edits that overwrite cells and so move no other: directional typing and rectangular paste.

use std::collections::BTreeMap;

use gpx_analyzer::write_cells;
use gpx_vm::{Cell, Ip, Layout, MAX_CELLS, Position, Source};
use tower_lsp::lsp_types::{self as lsp, TextEdit};

use crate::{
    features::paths,
    protocol::{Typed, TypingParams},
    snapshot::Snapshot,
};

type Cells = BTreeMap<Cell, char>;

fn start(snapshot: &Snapshot, params: &TypingParams) -> Ip {
    let cell = snapshot.any_cell(params.position);
    Ip::new(cell, params.heading.unwrap_or_else(|| paths::heading(snapshot, cell)))
}

/// The grid grows to the right and downward, and wraps at its other two edges.
fn wrapped(source: &Source, ip: Ip) -> Ip {
    let (Cell { x, y }, grid) = (ip.cell, source.grid());
    let around = grid.torus().wrap(x.into(), y.into());
    let grows = source.layout() == Layout::Lines;
    let pick = |plain: i32, around: i32| if grows && plain >= 0 { plain } else { around };
    Ip { cell: Cell::new(pick(x, around.x), pick(y, around.y)), ..ip }
}

pub fn type_text(snapshot: &Snapshot, params: &TypingParams) -> Result<Typed, String> {
    let (mut ip, mut cells) = (start(snapshot, params), Cells::new());
    for symbol in params.text.chars().filter(|symbol| !symbol.is_control()) {
        cells.insert(ip.cell, symbol);
        ip = wrapped(snapshot.source(), snapshot.analysis.after_typing(ip, symbol));
    }
    overwrite(snapshot, cells, ip)
}

/// Blanks the cell behind the cursor, and turns back round a corner if it was one.
pub fn erase(snapshot: &Snapshot, params: &TypingParams) -> Result<Typed, String> {
    let Ip { cell, heading } = start(snapshot, params);
    let cell = wrapped(snapshot.source(), Ip::new(cell.toward(heading.turned(4)), heading)).cell;
    let symbol = snapshot.source().grid().get(cell);
    let turns = |&entered: &_| {
        snapshot.analysis.after_typing(Ip::new(cell, entered), symbol).heading == heading
    };
    let entered = snapshot.analysis.flow().mark(cell).entered.iter().find(turns);
    let cells = Cells::from_iter((symbol != ' ').then_some((cell, ' ')));
    overwrite(snapshot, cells, Ip::new(cell, entered.unwrap_or(heading)))
}

/// Lays the text's lines over the grid as a rectangle, with its top left corner at the cursor.
pub fn paste(snapshot: &Snapshot, params: &TypingParams) -> Result<Typed, String> {
    let corner = start(snapshot, params);
    let block =
        Source::new(&*params.text, Layout::Lines).map_err(|why| format!("Cannot paste: {why}."))?;
    let place = |(Cell { x, y }, symbol)| (Cell::new(corner.cell.x + x, corner.cell.y + y), symbol);
    let cells = block.grid().iter().filter(|_| !block.is_empty()).map(place);
    overwrite(snapshot, cells.collect(), corner)
}

fn overwrite(snapshot: &Snapshot, mut cells: Cells, cursor: Ip) -> Result<Typed, String> {
    let source = snapshot.source();
    let grid = source.grid();
    let reach = cells.keys().chain([&cursor.cell]);
    let (width, height) = reach.fold((grid.width(), grid.height()), |(width, height), cell| {
        (width.max(cell.x + 1), height.max(cell.y + 1))
    });
    if source.layout() == Layout::Classic && (width, height) != (grid.width(), grid.height()) {
        return Err(
            "In the classic layout, only cells that the grid already has can be written.".into()
        );
    }
    if (width as usize).saturating_mul(height as usize) > MAX_CELLS {
        return Err("The grid would grow over the limit of 4,194,304 cells.".into());
    }
    // A cursor cannot stand beyond its line's end, so the line is padded up to it.
    let at = source.position(cursor.cell);
    if at.column > snapshot.line_index.length(at.line) && cursor.cell.x > 0 {
        cells.entry(Cell::new(cursor.cell.x - 1, cursor.cell.y)).or_insert(' ');
    }
    let encoding = snapshot.capabilities.encoding;
    let mut character = snapshot.line_index.to_client_padded(at).character;
    for (&cell, &symbol) in cells.range(..cursor.cell) {
        if source.position(cell).line == at.line {
            let Position { line, column } = source.position(cell);
            let [from, to] = [column, column + 1]
                .map(|column| snapshot.line_index.to_client_padded(Position::new(line, column)));
            character = character + encoding.width(symbol) - (to.character - from.character);
        }
    }
    Ok(Typed {
        edits: edits(snapshot, cells, at.line),
        position: lsp::Position::new(at.line, character),
        heading: cursor.heading,
        arrow: cursor.heading.arrow(),
    })
}

/// Writes cells, adding lines as far as they and `last_line` need. Empty lines at the end of the
/// text stay below the new ones, so a final newline is kept.
fn edits(snapshot: &Snapshot, mut cells: Cells, last_line: u32) -> Vec<TextEdit> {
    let source = snapshot.source();
    let lines = source.line_count().max(1);
    let below = match source.layout() {
        Layout::Lines => cells.split_off(&Cell::new(0, lines as i32)),
        Layout::Classic => Cells::new(),
    };
    let mut edits = snapshot.edits(&write_cells(source, cells));
    let last_line =
        below.last_key_value().map_or(last_line, |(cell, _)| last_line.max(cell.y as u32));
    let mut rows = vec![Vec::new(); (last_line + 1).saturating_sub(lines) as usize];
    for (Cell { x, y }, symbol) in below {
        if let Some(row) = rows.get_mut(y as usize - lines as usize) {
            row.resize(x as usize, ' ');
            row.push(symbol);
        }
    }
    let added: String =
        rows.into_iter().flat_map(|row| source.line_end().chars().chain(row)).collect();
    let end = snapshot.line_index.to_client(Position::new(u32::MAX, 0));
    match edits.last_mut() {
        Some(last) if last.range.end == end => last.new_text += &added,
        _ if added.is_empty() => {}
        _ => edits.push(TextEdit::new(lsp::Range::new(end, end), added)),
    }
    edits
}
