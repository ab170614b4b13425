//! Keeps comments whole while the cells round them move.
//!
//! All text that no path uses counts, so that dead code is not cut either.

use gpx_vm::{Cell, Heading, Ip, Rect};

use super::refuse;
use crate::{
    Refusal,
    tracer::{Dialect, Trace},
};

/// This many blanks end a comment.
pub(super) const GAP: usize = 3;

/// The cells from one on, without wrapping round.
fn ray(from: Ip) -> impl Iterator<Item = Cell> {
    std::iter::successors(Some(from.cell), move |cell| Some(cell.toward(from.heading)))
}

impl<D: Dialect> Trace<D> {
    pub(super) fn is_unused(&self, cell: Cell) -> bool {
        self.source.grid().bounds().contains(cell)
            && self.flow.dead(cell)
            && !self.flow.mark(cell).skipped
    }

    /// Whether a cell and the next in a heading belong to one comment.
    fn is_within_comment(&self, ip: Ip) -> bool {
        let (grid, next) = (self.source.grid(), ip.cell.toward(ip.heading));
        if matches!(ip.heading, Heading::North | Heading::South) {
            let is_lone_letter = |cell: Cell| {
                let beside = [Heading::West, Heading::East].map(|side| grid.get(cell.toward(side)));
                self.is_unused(cell) && grid.get(cell).is_alphanumeric() && beside == [' '; 2]
            };
            return is_lone_letter(ip.cell) && is_lone_letter(next);
        }
        let blanks_to_text = |from: Ip| {
            let mut unused = ray(from).take(GAP).take_while(|&cell| self.is_unused(cell));
            unused.position(|cell| grid.get(cell) != ' ')
        };
        let behind = blanks_to_text(Ip::new(ip.cell, ip.heading.turned(4)));
        behind.zip(blanks_to_text(Ip::new(next, ip.heading))).is_some_and(|(a, b)| a + b < GAP)
    }

    /// How many cells of its comment follow a cell.
    pub(super) fn rest_of_comment(&self, ip: Ip) -> usize {
        ray(ip).take_while(|&cell| self.is_within_comment(Ip { cell, ..ip })).count()
    }

    fn is_in_comment(&self, Ip { cell, heading }: Ip) -> bool {
        [heading, heading.turned(4)]
            .into_iter()
            .any(|way| self.is_within_comment(Ip::new(cell, way)))
    }

    /// The cell to remove when a row or column is deleted through `ip`, which heads across it.
    ///
    /// That is the cell itself, unless it is part of a comment. Then it is a blank beside the
    /// comment that does not leave two texts touching, or else the cell beyond the grid's edge.
    pub(super) fn cell_to_delete(&self, ip: Ip) -> Result<Cell, Refusal> {
        if !self.is_in_comment(ip) {
            return Ok(ip.cell);
        }
        let is_blank = |cell: Cell| self.source.grid().get(cell) == ' ';
        let spare = |heading: Heading| {
            ray(Ip::new(ip.cell, heading)).take_while(|&cell| self.is_unused(cell)).find(|&cell| {
                is_blank(cell)
                    && is_blank(cell.toward(heading))
                    && !self.is_in_comment(Ip::new(cell, heading))
            })
        };
        let beyond = || {
            let end = ray(ip).find(|&cell| !self.is_unused(cell));
            end.filter(|&cell| !self.source.grid().bounds().contains(cell))
        };
        let found = spare(ip.heading).or_else(|| spare(ip.heading.turned(4))).or_else(beyond);
        found.map_or_else(|| self.refuse_cut(ip.cell), Ok)
    }

    /// Refuses a block that holds only a part of some comment.
    pub(super) fn check_block_edges(&self, block: Rect) -> Result<(), Refusal> {
        let exits = block.cells().flat_map(|cell| Heading::CARDINAL.map(|way| Ip::new(cell, way)));
        let mut exits = exits.filter(|ip| !block.contains(ip.cell.toward(ip.heading)));
        exits.find(|&ip| self.is_within_comment(ip)).map_or(Ok(()), |ip| self.refuse_cut(ip.cell))
    }

    pub(super) fn refuse_cut<T>(&self, cell: Cell) -> Result<T, Refusal> {
        refuse(format!("the comment at {} would be cut", self.shown(cell)), Some(cell))
    }
}
