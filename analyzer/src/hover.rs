//! Builds a hover. Every language lays its own out from these parts.

use gpx_vm::{Cell, Heading, Instruction};

use crate::{Flow, Hover, HoverPart};

/// A hover lists at most this many items.
const MOST_ITEMS: usize = 12;

impl Hover {
    /// The instruction under the symbol that it is written with, and whether paths reach it.
    pub(crate) fn of(flow: &Flow, cell: Cell, symbol: char, instruction: &Instruction) -> Self {
        let mut parts = HoverPart::describing(instruction);
        if let HoverPart::Title { symbol: title, .. } = &mut parts[0] {
            *title = symbol.into();
        }
        let mut hover = Self { cells: vec![cell], blocks: parts.into() };
        if flow.mark(cell).possible || flow.dead(cell) {
            hover.unreached(flow, cell);
        }
        hover
    }

    /// Says that no traced path executes a cell.
    pub(crate) fn unreached(&mut self, flow: &Flow, cell: Cell) {
        self.prose(match flow.mark(cell).possible {
            true => "No traced path reaches this cell, but a run may.",
            false => "No path reaches this cell.",
        });
    }

    pub(crate) fn prose(&mut self, text: impl Into<String>) {
        self.blocks.push(HoverPart::Prose(text.into()));
    }

    pub(crate) fn fact(&mut self, label: &'static str, value: impl ToString) {
        self.blocks.push(HoverPart::fact(label, value.to_string()));
    }

    /// A cell's coordinates as programs count them, and the headings with which paths enter it.
    pub(crate) fn place(&mut self, shown: Cell, headings: impl Iterator<Item = Heading>) {
        let mut names: Vec<_> = headings.map(Heading::name).collect();
        names.dedup();
        let heading = if names.is_empty() { "" } else { ", heading " };
        self.fact("Cell", format!("{shown}{heading}{}", names.join(" and ")));
    }

    /// Adds nothing for an empty list.
    pub(crate) fn list(&mut self, label: &'static str, items: &[impl ToString]) {
        let shown: Vec<String> = items.iter().take(MOST_ITEMS).map(ToString::to_string).collect();
        match items.len() - shown.len() {
            0 if items.is_empty() => {}
            0 => self.fact(label, shown.join("; ")),
            more => self.fact(label, format!("{}; and {more} more", shown.join("; "))),
        }
    }
}
