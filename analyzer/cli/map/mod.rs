//! `--map`: the grid with its paths drawn.

mod svg;
mod text;

use annotate_snippets::renderer::{AnsiColor, Style};
use gpx_analyzer::Flow;
use gpx_vm::{Cell, Class};
pub use svg::write as svg;
pub use text::write as text;

/// What a cell is to the program, as far as its colour tells.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Executed(Class),
    /// A path that the analysis could not follow might execute it.
    Possible,
    Data,
    Dead,
}

impl Role {
    fn of(flow: &Flow, cell: Cell) -> Self {
        let mark = flow.mark(cell);
        if flow.traced(cell) {
            Self::Executed(mark.class.unwrap_or(Class::Nothing))
        } else if mark.data {
            Self::Data
        } else if mark.possible {
            Self::Possible
        } else {
            Self::Dead
        }
    }

    /// The roles of a grid's written cells, for its legend.
    fn legend(flow: &Flow, cells: impl Iterator<Item = (Cell, char)>) -> Vec<Self> {
        let mut roles = Vec::new();
        for role in cells.filter(|&(_, symbol)| symbol != ' ').map(|(cell, _)| Self::of(flow, cell))
        {
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        let all = Class::ALL.map(Self::Executed).into_iter();
        let all = all.chain([Self::Possible, Self::Data, Self::Dead]);
        all.filter(|role| roles.contains(role)).collect()
    }

    fn name(self) -> &'static str {
        match self {
            Self::Executed(class) => class.title(),
            Self::Possible => "Perhaps reached",
            Self::Data => "Data",
            Self::Dead => "Unreachable",
        }
    }

    /// Its style on a terminal, and its colour in a picture.
    fn look(self) -> (Style, &'static str) {
        use AnsiColor::*;
        match self {
            Self::Executed(Class::Literal) => (Cyan.on_default(), "#0b7285"),
            Self::Executed(Class::String) => (Green.on_default(), "#2b8a3e"),
            Self::Executed(Class::Flow) => (Yellow.on_default(), "#b35c00"),
            Self::Executed(Class::Jump) => (BrightRed.on_default().bold(), "#c92a2a"),
            Self::Executed(Class::Stack) => (BrightBlue.on_default(), "#1864ab"),
            Self::Executed(Class::Memory) => (Blue.on_default(), "#5f3dc4"),
            Self::Executed(Class::Arithmetic) => (Style::new().bold(), "#212529"),
            Self::Executed(Class::Graphics) => (Magenta.on_default(), "#a61e9d"),
            Self::Executed(Class::Io) => (BrightGreen.on_default().bold(), "#5c7c0a"),
            Self::Executed(Class::Nothing) => (Style::new(), "#495057"),
            Self::Possible => (Style::new().italic(), "#8c6d4f"),
            Self::Data => (Style::new().underline(), "#4c6a85"),
            Self::Dead => (BrightBlack.on_default(), "#adb5bd"),
        }
    }
}
