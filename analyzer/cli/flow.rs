//! `--flow`: the reachable cells and the jumps, as JSON.

use std::io::{self, Write};

use gpx_analyzer::{Flow, JumpKind};
use gpx_vm::Cell;

/// Streams it, since a grid has up to four million cells.
pub fn write(out: &mut dyn Write, flow: &Flow) -> io::Result<()> {
    write!(out, "{{\"reachable\": ")?;
    write_cells(out, flow.reachable_cells().chain(flow.beyond.iter().copied()))?;
    write!(out, ",\n \"jumps\": [")?;
    let jumps = flow.jumps.iter().filter(|jump| jump.kind != JumpKind::Return);
    for (index, jump) in jumps.enumerate() {
        write!(out, "{}\n  {{\"from\": [{}], \"to\": ", comma(index), jump.from)?;
        write_cells(out, jump.to.iter().copied())?;
        write!(out, ", \"complete\": {}}}", jump.complete)?;
    }
    writeln!(out, "]}}")
}

fn write_cells(out: &mut dyn Write, cells: impl Iterator<Item = Cell>) -> io::Result<()> {
    write!(out, "[")?;
    cells.enumerate().try_for_each(|(index, cell)| write!(out, "{}[{cell}]", comma(index)))?;
    write!(out, "]")
}

fn comma(index: usize) -> &'static str {
    if index == 0 { "" } else { "," }
}
