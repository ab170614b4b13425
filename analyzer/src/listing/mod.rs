//! A whole program as structured pseudo-code.

use std::fmt;

use gpx_vm::Cell;

/// A program as lines of pseudo-code, each with the cells that it stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    pub lines: Vec<ListingLine>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListingLine {
    /// With its indentation. It holds no control character.
    pub text: String,
    /// The cells that it stands for, in the order in which they run; for a comment, its text.
    pub cells: Vec<Cell>,
    /// Where a breakpoint on this line belongs. `None` if the line runs no code.
    pub breakpoint: Option<Cell>,
}

impl Listing {
    /// The indices of the lines that stand for a cell. Code that several paths share may have many.
    pub fn lines_at(&self, cell: Cell) -> impl Iterator<Item = usize> {
        (0..self.lines.len()).filter(move |&line| self.lines[line].cells.contains(&cell))
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{}", line.text))
    }
}
