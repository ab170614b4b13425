//! Edits that overwrite cells and so move no other: directional typing and rectangular paste.

use std::collections::BTreeMap;

use gpx_vm::{Cell, Heading, Ip, Layout, MAX_CELLS, Position, Source, Span};

use crate::{Analysis, TextEdit, write_cells};

/// Edits in reading order, and where typing goes on after them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Typed {
    pub edits: Vec<TextEdit>,
    pub cursor: Ip,
}

/// The way to type from a cell. Just beyond the grid, that is the way of the path that runs off it.
pub fn heading(analysis: &dyn Analysis, cell: Cell) -> Heading {
    let runs_off = |&heading: &Heading| {
        !analysis.source().grid().bounds().contains(cell)
            && analysis.flow().mark(cell.toward(heading.turned(4))).left.contains(heading)
    };
    let outward = [Heading::East, Heading::South, Heading::Southeast].into_iter().find(runs_off);
    outward.unwrap_or_else(|| analysis.heading_at(cell))
}

/// Overwrites one cell with each character, and turns where the program would.
///
/// A character can change what the next one means, as a quote does. Type keys one at a time, each
/// on a fresh analysis.
pub fn type_text(analysis: &dyn Analysis, mut at: Ip, text: &str) -> Result<Typed, String> {
    let mut cells = Vec::new();
    for symbol in text.chars().filter(|symbol| !symbol.is_control()) {
        cells.push((at.cell, symbol));
        at = wrapped(analysis.source(), analysis.after_typing(at, symbol));
    }
    write(analysis.source(), cells, at)
}

/// Blanks the cell behind the cursor, and turns back round a corner if it was one.
pub fn erase(analysis: &dyn Analysis, Ip { cell, heading }: Ip) -> Result<Typed, String> {
    let source = analysis.source();
    let cell = wrapped(source, Ip::new(cell.toward(heading.turned(4)), heading)).cell;
    let symbol = source.grid().get(cell);
    let turns =
        |&entered: &_| analysis.after_typing(Ip::new(cell, entered), symbol).heading == heading;
    let entered = analysis.flow().mark(cell).entered.iter().find(turns);
    write(source, (symbol != ' ').then_some((cell, ' ')), Ip::new(cell, entered.unwrap_or(heading)))
}

/// Lays the text's lines over the grid as a rectangle, with its top left corner at the cursor.
pub fn paste(analysis: &dyn Analysis, corner: Ip, text: &str) -> Result<Typed, String> {
    let block = Source::new(text, Layout::Lines).map_err(|why| format!("Cannot paste: {why}."))?;
    let place = |(Cell { x, y }, symbol)| (Cell::new(corner.cell.x + x, corner.cell.y + y), symbol);
    write(analysis.source(), block.grid().iter().filter(|_| !block.is_empty()).map(place), corner)
}

/// Writes cells, and grows the grid to the right and downward as far as they and the cursor need.
///
/// A row that had the grid's full width keeps it, so a rectangle stays a rectangle. The error is a
/// sentence for the user.
pub fn write(
    source: &Source,
    cells: impl IntoIterator<Item = (Cell, char)>,
    cursor: Ip,
) -> Result<Typed, String> {
    let mut cells: BTreeMap<Cell, char> = cells.into_iter().collect();
    // A cursor cannot stand beyond its line's end, so the line is padded up to it.
    if cursor.cell.x > 0 && source.position(cursor.cell).column > length(source, cursor.cell.y) {
        cells.entry(cursor.cell.toward(Heading::West)).or_insert(' ');
    }
    let old = (source.grid().width(), source.grid().height());
    let (width, height) =
        cells.keys().fold((old.0, old.1.max(cursor.cell.y + 1)), |(width, height), cell| {
            (width.max(cell.x + 1), height.max(cell.y + 1))
        });
    if source.layout() == Layout::Classic && (width, height) != old {
        return Err(
            "In the classic layout, only cells that the grid already has can be written.".into()
        );
    }
    if (width as usize).saturating_mul(height as usize) > MAX_CELLS {
        return Err("The grid would grow over the limit of 4,194,304 cells.".into());
    }
    if width > old.0 {
        let full = |&y: &i32| length(source, y) == source.position(Cell::new(old.0, y)).column;
        for y in (0..old.1).filter(full) {
            cells.entry(Cell::new(width - 1, y)).or_insert(' ');
        }
    }
    let below = cells.split_off(&Cell::new(0, old.1));
    let row = |y| {
        let symbols = (0..width).map(|x| below.get(&Cell::new(x, y)).copied().unwrap_or(' '));
        source.line_end().chars().chain(symbols).collect::<String>()
    };
    let mut edits = write_cells(source, cells);
    append(source, &mut edits, (old.1..height).map(row).collect());
    Ok(Typed { edits, cursor })
}

/// Adds text after the last row. Empty lines at the end stay below it, so a final newline is kept.
fn append(source: &Source, edits: &mut Vec<TextEdit>, text: String) {
    let last = source.line_count().saturating_sub(1);
    let end = Position::new(last, length(source, last as i32));
    match edits.last_mut() {
        Some(last) if last.span.end == end => last.text += &text,
        _ if text.is_empty() => {}
        _ => edits.push(TextEdit { span: Span { start: end, end }, text }),
    }
}

/// The characters written on a row. The classic layout has no padding, so no row is short there.
fn length(source: &Source, row: i32) -> u32 {
    match source.layout() {
        Layout::Classic => u32::MAX,
        _ => source.line(row as u32).chars().count() as u32,
    }
}

/// The grid grows to the right and downward, and wraps at its other two edges.
fn wrapped(source: &Source, ip: Ip) -> Ip {
    let (Cell { x, y }, grid) = (ip.cell, source.grid());
    let around = grid.torus().wrap(x.into(), y.into());
    let grows = source.layout() != Layout::Classic;
    let pick = |plain: i32, around: i32| if grows && plain >= 0 { plain } else { around };
    Ip { cell: Cell::new(pick(x, around.x), pick(y, around.y)), ..ip }
}
