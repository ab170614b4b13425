//! The map as a picture.

use std::{
    io::{self, Write},
    path::Path,
};

use gpx_analyzer::{Analysis, Flow, JumpKind};
use gpx_host::terminal;
use gpx_vm::{Cell, Grid, Heading, Ip};

use super::Role;

/// A cell's side, in pixels.
const SIDE: i32 = 18;
/// The room for the rulers, above and to the left.
const MARGIN: i32 = 3 * SIDE;
const LEGEND_WIDTH: i32 = 170;
const STYLE: &str = "\
text{font:15px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;text-anchor:middle}\
.ruler{font-size:10px;fill:#868e96}\
.legend{font-size:11px;text-anchor:start}\
.path{fill:none;stroke:#d6eafc;stroke-width:5;stroke-linecap:round}\
.arrow{fill:#4d9de8}\
.jump{fill:none;stroke:#e03131;stroke-opacity:.45;stroke-dasharray:4 3;marker-end:url(#tip)}";

pub fn write(out: &mut dyn Write, analysis: &dyn Analysis, path: &Path) -> io::Result<()> {
    let (grid, flow) = (analysis.source().grid(), analysis.flow());
    let legend = Role::legend(flow, grid.iter());
    let columns = (grid.width() * SIDE / LEGEND_WIDTH).max(2);
    let width = MARGIN + (grid.width() * SIDE).max(columns * LEGEND_WIDTH) + SIDE;
    let height = MARGIN + (grid.height() + 2 + legend.len() as i32 / columns) * SIDE;
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<title>{}</title>
<style>{STYLE}</style>
<defs><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z" fill="#e03131"/></marker></defs>
<rect width="{width}" height="{height}" fill="#fff"/>
<rect x="{MARGIN}" y="{MARGIN}" width="{}" height="{}" fill="#f8f9fa" stroke="#dee2e6"/>"##,
        terminal::path(path).chars().map(escape).collect::<String>(),
        grid.width() * SIDE,
        grid.height() * SIDE,
    )?;
    write_rulers(out, grid, analysis.language().origin())?;
    write_paths(out, grid, flow)?;
    write_jumps(out, analysis)?;
    write_symbols(out, grid, flow)?;
    for (index, role) in (0..).zip(legend) {
        let x = MARGIN + index % columns * LEGEND_WIDTH;
        let y = MARGIN + (grid.height() + 1 + index / columns) * SIDE;
        let (colour, name) = (role.look().1, role.name());
        writeln!(out, r#"<text class="legend" x="{x}" y="{y}" fill="{colour}">■ {name}</text>"#)?;
    }
    writeln!(out, "</svg>")
}

fn write_rulers(out: &mut dyn Write, grid: &Grid, origin: i32) -> io::Result<()> {
    let columns = (0..grid.width()).step_by(5).map(|x| (Cell::new(x, -1), x));
    let rows = (0..grid.height()).map(|y| (Cell::new(-1, y), y));
    columns.chain(rows).try_for_each(|(cell, number)| {
        let (x, y) = centre(cell);
        writeln!(out, r#"<text class="ruler" x="{x}" y="{}">{}</text>"#, y + 4, number + origin)
    })
}

fn write_paths(out: &mut dyn Write, grid: &Grid, flow: &Flow) -> io::Result<()> {
    write!(out, r#"<path class="path" d=""#)?;
    for (cell, _) in grid.iter() {
        for heading in Heading::ALL {
            if let Some(((x, y), (to_x, to_y))) = stretch(flow, Ip::new(cell, heading)) {
                write!(out, "M{x} {y}L{to_x} {to_y}")?;
            }
        }
    }
    write!(out, "\"/>\n<path class=\"arrow\" d=\"")?;
    for (cell, _) in grid.iter().filter(|&(_, symbol)| symbol == ' ') {
        for heading in flow.mark(cell).entered.iter() {
            // One at the first of a row of blanks, and now and then along it.
            let (dx, dy) = heading.delta();
            let along = if dx == 0 { cell.y } else { cell.x };
            if along % 6 == 0 || grid.get(cell.toward(heading.turned(4))) != ' ' {
                let (x, y) = centre(cell);
                let (tip, side) = ((x + 5 * dx, y + 5 * dy), (3 * dy, -3 * dx));
                write!(out, "M{} {}L{} {}", tip.0, tip.1, x + side.0, y + side.1)?;
                write!(out, "L{} {}z", x - side.0, y - side.1)?;
            }
        }
    }
    let (x, y) = centre(flow.start.cell);
    writeln!(out, r##""/><circle cx="{x}" cy="{y}" r="10" fill="#d3f9d8" stroke="#2b8a3e"/>"##)
}

/// The ends of the straight stretch of path that begins in this cell, if one does.
fn stretch(flow: &Flow, Ip { cell, heading }: Ip) -> Option<((i32, i32), (i32, i32))> {
    let enters = |cell| flow.mark(cell).entered.contains(heading);
    let leaves = |cell| flow.mark(cell).left.contains(heading);
    let begins = if enters(cell) { !leaves(cell.toward(heading.turned(4))) } else { leaves(cell) };
    if !begins {
        return None;
    }
    let mut last = cell;
    while leaves(last) && enters(last.toward(heading)) {
        last = last.toward(heading);
    }
    let point = |cell, halves: i32| {
        let ((x, y), (dx, dy)) = (centre(cell), heading.delta());
        (x + dx * halves * SIDE / 2, y + dy * halves * SIDE / 2)
    };
    Some((point(cell, -i32::from(enters(cell))), point(last, leaves(last).into())))
}

fn write_jumps(out: &mut dyn Write, analysis: &dyn Analysis) -> io::Result<()> {
    for jump in analysis.flow().jumps.iter().filter(|jump| jump.kind != JumpKind::Return) {
        let (x, y) = centre(jump.from);
        for &target in &jump.to {
            let (to_x, to_y) = centre(target);
            let bend = |length: i32| (length / 6).clamp(-2 * SIDE, 2 * SIDE);
            let (via_x, via_y) = ((x + to_x) / 2 - bend(to_y - y), (y + to_y) / 2 + bend(to_x - x));
            write!(out, r#"<path class="jump" d="M{x} {y}Q{via_x} {via_y} {to_x} {to_y}""#)?;
            match analysis.names().label(target) {
                Some(label) => {
                    let label: String = terminal::safe(label).chars().map(escape).collect();
                    writeln!(out, "><title>{label}</title></path>")?
                }
                None => writeln!(out, "/>")?,
            }
        }
    }
    Ok(())
}

/// Each character is placed by itself, so the columns hold in any font.
fn write_symbols(out: &mut dyn Write, grid: &Grid, flow: &Flow) -> io::Result<()> {
    for (row, symbols) in (0..).zip(grid.rows()) {
        let written = (0..).zip(symbols).filter(|(_, symbol)| **symbol != ' ');
        let cells: Vec<(Cell, char)> =
            written.map(|(x, &symbol)| (Cell::new(x, row), symbol)).collect();
        for run in cells.chunk_by(|a, b| Role::of(flow, a.0) == Role::of(flow, b.0)) {
            write!(out, r#"<g fill="{}">"#, Role::of(flow, run[0].0).look().1)?;
            for &(cell, symbol) in run {
                let (x, y) = centre(cell);
                write!(out, r#"<text x="{x}" y="{}">{}</text>"#, y + 5, escape(symbol))?;
            }
            writeln!(out, "</g>")?;
        }
    }
    Ok(())
}

fn centre(cell: Cell) -> (i32, i32) {
    (MARGIN + cell.x * SIDE + SIDE / 2, MARGIN + cell.y * SIDE + SIDE / 2)
}

fn escape(symbol: char) -> String {
    match symbol {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        // XML cannot hold control characters, not even as references.
        _ => terminal::visible(symbol).into(),
    }
}
