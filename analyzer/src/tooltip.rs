//! The hover of a cell that means one thing on every path.

use gpx_vm::{Cell, Instruction};

use crate::{Flow, Hover, HoverPart};

/// A hover lists at most this many cells.
const MOST_CELLS: usize = 12;

impl Hover {
    /// The instruction under the symbol that it is written with, and whether paths reach it.
    pub(crate) fn of(flow: &Flow, cell: Cell, symbol: char, instruction: &Instruction) -> Self {
        let mut blocks = Vec::from(HoverPart::describing(instruction));
        if let HoverPart::Title { symbol: title, .. } = &mut blocks[0] {
            *title = symbol.into();
        }
        let mark = flow.mark(cell);
        if mark.possible {
            blocks
                .push(HoverPart::Prose("No traced path reaches this cell, but a run may.".into()));
        } else if flow.dead(cell) {
            blocks.push(HoverPart::Prose("No path reaches this cell.".into()));
        }
        Self { cells: vec![cell], blocks }
    }

    pub(crate) fn fact(&mut self, label: &'static str, value: impl ToString) {
        self.blocks.push(HoverPart::fact(label, value.to_string()));
    }

    /// The cell's coordinates, and the headings with which paths enter it.
    pub(crate) fn place(&mut self, flow: &Flow, cell: Cell) {
        let headings: Vec<_> = flow.mark(cell).entered.iter().map(|one| one.name()).collect();
        let heading = if headings.is_empty() { "" } else { ", heading " };
        self.fact("Cell", format!("{cell}{heading}{}", headings.join(" and ")));
    }

    /// Adds nothing for an empty list.
    pub(crate) fn list(&mut self, label: &'static str, items: &[impl ToString]) {
        let shown: Vec<String> = items.iter().take(MOST_CELLS).map(ToString::to_string).collect();
        match items.len() - shown.len() {
            0 if items.is_empty() => {}
            0 => self.fact(label, shown.join("; ")),
            more => self.fact(label, format!("{}; and {more} more", shown.join("; "))),
        }
    }
}
