//! The new grid while it is being made, and where each old cell has gone.

use gpx_vm::{Cell, Grid, Heading, Ip, Torus, byte_of};

use super::{
    adjacency::{Adjacency, Constraint},
    refuse,
};
use crate::{
    Refusal,
    tracer::{Action, Dialect, Trace},
};

/// The most cells that are slid along to make room.
const LONGEST_SLIDE: i64 = 1024;

/// Identifies a character as it moves: one of the old grid, or a digit that was added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SymbolId(u32);

pub(super) struct Draft<'a, D: Dialect> {
    pub trace: &'a Trace<D>,
    pub adjacency: &'a Adjacency,
    pub grid: Grid,
    /// The new cell of each character. Those of the old grid come first, in reading order.
    cells: Vec<Option<Cell>>,
    /// Which character each new cell holds.
    ids: Vec<Option<SymbolId>>,
}

impl<'a, D: Dialect> Draft<'a, D> {
    pub fn new(
        trace: &'a Trace<D>,
        adjacency: &'a Adjacency,
        size: Torus,
        to: impl Fn(Cell) -> Option<Cell>,
    ) -> Self {
        let old = trace.source.grid();
        let (grid, ids) = (Grid::blank(size.width, size.height), vec![None; size.area()]);
        let mut draft =
            Self { trace, adjacency, grid, cells: vec![None; old.symbols().len()], ids };
        for (index, (cell, symbol)) in (0..).zip(old.iter()) {
            let Some(cell) = to(cell) else { continue };
            draft.cells[index as usize] = Some(cell);
            if draft.grid.get(cell) == ' ' {
                draft.put(cell, Some(SymbolId(index)), symbol);
            }
        }
        draft
    }

    fn old_size(&self) -> Torus {
        self.trace.graph.code.size
    }

    pub fn id_of(&self, old: Cell) -> SymbolId {
        SymbolId(self.old_size().index(old).unwrap_or(0) as u32)
    }

    pub fn cell_of(&self, id: SymbolId) -> Option<Cell> {
        self.cells[id.0 as usize]
    }

    /// Where an old cell has gone.
    pub fn moved(&self, old: Cell) -> Option<Cell> {
        self.cell_of(self.id_of(old))
    }

    /// Where a jump to an old cell must now land. If the cell was deleted, that is the next one.
    pub fn landing(&self, old: Ip) -> Option<Cell> {
        self.moved(old.cell).or_else(|| self.moved(self.old_size().advance(old).cell))
    }

    fn id_at(&self, cell: Cell) -> Option<SymbolId> {
        self.ids[self.grid.torus().index(cell)?]
    }

    /// The old cell that a new one holds.
    pub fn old_cell(&self, cell: Cell) -> Option<Cell> {
        let index = self.id_at(cell)?.0 as usize;
        (index < self.old_size().area()).then(|| self.old_size().cell(index))
    }

    fn put(&mut self, cell: Cell, id: Option<SymbolId>, symbol: char) {
        self.grid.set(cell, symbol);
        if let Some(index) = self.grid.torus().index(cell) {
            self.ids[index] = id;
        }
        if let Some(SymbolId(index)) = id {
            self.cells[index as usize] = Some(cell);
        }
    }

    /// Whether a new cell can slide along this heading: it is not data, and no path crosses it.
    fn can_slide(&self, ip: Ip) -> bool {
        self.old_cell(ip.cell).is_none_or(|old| {
            let mark = self.trace.flow.mark(old);
            let crossing =
                |heading: Heading| heading != ip.heading && heading != ip.heading.turned(4);
            !mark.data && !mark.entered.iter().chain(mark.left.iter()).any(crossing)
        })
    }

    /// Whether a new cell is a blank that can be removed from a path with this heading.
    pub fn is_free(&self, ip: Ip) -> bool {
        let needed = |old: Cell| {
            let behind = Ip::new(old, ip.heading.turned(4));
            self.adjacency.skipped.contains(&old)
                || self.adjacency.ahead(behind) > Some(Constraint::Digits)
        };
        self.grid.get(ip.cell) == ' '
            && self.can_slide(ip)
            && !self.old_cell(ip.cell).is_some_and(needed)
    }

    /// Moves the `count` cells that lie ahead of `gap` back by one, so that the gap moves past them.
    fn slide(&mut self, gap: Ip, count: i64) -> Cell {
        let size = self.grid.torus();
        let (blank, end) = (self.id_at(gap.cell), size.leap(gap, count).cell);
        for index in 0..count {
            let [to, from] = [index, index + 1].map(|cells| size.leap(gap, cells).cell);
            self.put(to, self.id_at(from), self.grid.get(from));
        }
        self.put(end, blank, ' ');
        end
    }

    /// Slides an inserted blank out of a string, a skip, a number or a comment that it has landed in.
    pub fn close_gap(&mut self, gap: Cell, across: Heading) -> Result<(), Refusal> {
        let size = self.grid.torus();
        let old_at = |ip: Ip| Some(Ip { cell: self.old_cell(ip.cell)?, ..ip });
        let before = old_at(size.leap(Ip::new(gap, across), -1));
        // A comment stays where it starts, and so in line with those above and below it.
        let in_comment = before.map_or(0, |before| self.trace.rest_of_comment(before));
        if in_comment > 0 {
            self.slide(Ip::new(gap, across), in_comment as i64);
            return Ok(());
        }
        let Some((before, constraint)) =
            before.and_then(|ip| Some((ip.cell, self.adjacency.ahead(ip)?)))
        else {
            return Ok(());
        };
        let way_out = |gap: Ip, least: Constraint| {
            let cells = (1..=LONGEST_SLIDE).map(|cells| (cells, size.leap(gap, cells)));
            let mut movable =
                cells.take_while(|&(_, ip)| ip.cell != gap.cell && self.can_slide(ip));
            let is_end = |&(_, ip): &(i64, Ip)| {
                old_at(ip).and_then(|old| self.adjacency.ahead(old)) < Some(least)
            };
            movable.find(is_end).map(|(cells, _)| (cells, gap))
        };
        let ways = [across.turned(4), across].map(|heading| Ip::new(gap, heading));
        let shortest =
            |least| ways.iter().filter_map(|&way| way_out(way, least)).min_by_key(|way| way.0);
        match (
            shortest(Constraint::Digits).or_else(|| {
                shortest(Constraint::String).filter(|_| constraint > Constraint::Digits)
            }),
            constraint,
        ) {
            (Some((count, way)), _) => _ = self.slide(way, count),
            (None, Constraint::Digits) => {}
            (None, constraint) => {
                let what = if constraint == Constraint::Skip {
                    "a skip and what it skips"
                } else {
                    "the characters of a string"
                };
                let place = self.trace.shown(before);
                return refuse(
                    format!("a blank would come between {what} at {place}"),
                    Some(before),
                );
            }
        }
        Ok(())
    }

    /// Puts a new digit on a free cell.
    pub fn add(&mut self, cell: Cell) -> SymbolId {
        let id = SymbolId(self.cells.len() as u32);
        self.cells.push(None);
        self.put(cell, Some(id), '0');
        id
    }

    /// How many cells lie between a cell and the first free one ahead, if they can all be slid.
    pub fn room_ahead(&self, from: Ip) -> Option<i64> {
        let cells = std::iter::successors(Some(from), |ip| {
            Some(Ip { cell: ip.cell.toward(ip.heading), ..*ip })
        });
        let turns =
            |ip: Ip| matches!(D::read(0, byte_of(self.grid.get(ip.cell))).action, Action::Turn(_));
        let live = |ip: Ip| self.old_cell(ip.cell).is_none_or(|old| !self.trace.flow.dead(old));
        for (count, ip) in (0..LONGEST_SLIDE).zip(cells.skip(1)) {
            match self.grid.bounds().contains(ip.cell) {
                true if self.is_free(ip) => return Some(count),
                true if self.can_slide(ip) && live(ip) && !turns(ip) => {}
                _ => break,
            }
        }
        None
    }

    /// Slides `count` cells ahead of a cell on by one, and puts a new digit in the gap.
    pub fn add_beside(&mut self, from: Ip, count: i64) -> SymbolId {
        let free = self.grid.torus().leap(from, count + 1);
        let cell = self.slide(Ip { heading: from.heading.turned(4), ..free }, count);
        self.add(cell)
    }

    /// A program without `@` starts in the corner. If that cell has moved, this writes an `@`.
    pub fn keep_start(&mut self) {
        let start = self.trace.flow.start;
        let (Some(mark), Some(cell)) = (D::START_MARK, self.landing(start)) else { return };
        let (now, meant) = (D::start(&self.grid), Ip { cell, ..start });
        if now != meant && self.grid.torus().advance(now) != meant {
            let mut candidates = [meant, self.grid.torus().leap(meant, -1)].into_iter();
            if let Some(free) = candidates.find(|ip| self.grid.get(ip.cell) == ' ') {
                self.grid.set(free.cell, mark);
            }
        }
    }
}
