//! What an analysis found out about each cell, in terms that fit every language.

use std::{collections::BTreeSet, iter::successors};

use gpx_vm::{Cell, Class, Grid, Heading, Headings, Ip, Shape};

use crate::{Highlight, Usage};

/// The paths of a program. It is sound: a cell that some run executes is [`Flow::reachable`].
#[derive(Clone, Debug)]
pub struct Flow {
    shape: Shape,
    marks: Vec<Mark>,
    pub start: Ip,
    /// Every reachable jump, one for each cell and kind, in reading order.
    pub jumps: Vec<Jump>,
    /// Where the analysis could not tell, and so claims less.
    pub caveats: Vec<Caveat>,
    /// The cells outside the source that traced paths execute, where the grid has no edge.
    pub beyond: BTreeSet<Cell>,
}

/// What is known of one cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    /// The headings with which traced paths enter it. Empty if none does.
    pub entered: Headings,
    /// The headings with which they leave it.
    pub left: Headings,
    /// What it does on those paths.
    pub class: Option<Class>,
    /// No traced path enters it, but one that the analysis could not follow might.
    pub possible: bool,
    /// It matters without being executed: a table that is read, or a platform.
    pub data: bool,
    /// An unconditional skip passes over it, so its author knows that it does not run.
    pub skipped: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jump {
    pub from: Cell,
    pub kind: JumpKind,
    /// The known targets, in reading order. For a return, the cells that run next.
    pub to: Vec<Cell>,
    /// Whether `to` holds every possible target.
    pub complete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum JumpKind {
    Goto,
    Call,
    Return,
}

/// A place where the analysis had to give up on something.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Caveat {
    pub cell: Cell,
    pub message: String,
}

impl Flow {
    /// A flow in which nothing is reached yet.
    pub fn new(grid: &Grid, start: Ip) -> Self {
        let shape = grid.shape().clone();
        let marks = vec![Mark::default(); shape.count()];
        Self {
            shape,
            marks,
            start,
            jumps: Vec::new(),
            caveats: Vec::new(),
            beyond: BTreeSet::new(),
        }
    }

    /// The default mark outside the grid.
    #[inline]
    pub fn mark(&self, cell: Cell) -> Mark {
        self.shape.index(cell).map(|index| self.marks[index]).unwrap_or_default()
    }

    /// Whether a traced path executes the cell.
    pub fn traced(&self, cell: Cell) -> bool {
        !self.mark(cell).entered.is_empty()
    }

    /// Whether any run might execute the cell.
    pub fn reachable(&self, cell: Cell) -> bool {
        self.traced(cell) || self.mark(cell).possible
    }

    /// Whether the cell is proven to play no part in any run.
    pub fn dead(&self, cell: Cell) -> bool {
        !self.reachable(cell) && !self.mark(cell).data
    }

    /// Every reachable cell, in reading order.
    pub fn reachable_cells(&self) -> impl Iterator<Item = Cell> {
        self.shape.cells().filter(|&cell| self.reachable(cell))
    }

    /// The jumps that leave from a cell.
    pub fn jumps_from(&self, cell: Cell) -> impl Iterator<Item = &Jump> {
        let first = self.jumps.partition_point(|jump| jump.from < cell);
        self.jumps[first..].iter().take_while(move |jump| jump.from == cell)
    }

    /// The jumps that are known to land on a cell.
    pub fn jumps_to(&self, cell: Cell) -> impl Iterator<Item = &Jump> {
        self.jumps.iter().filter(move |jump| jump.to.binary_search(&cell).is_ok())
    }

    /// The traced cells before and after one, for as long as the path goes straight on.
    pub(crate) fn straight_path_through(&self, cell: Cell) -> Vec<Highlight> {
        let goes_on = |&way: &Heading| self.mark(cell.toward(way)).entered.contains(way);
        let Mark { left, entered, .. } = self.mark(cell);
        let Some(heading) = left.iter().find(goes_on).or(entered.iter().next()) else {
            return Vec::new();
        };
        let joined = |from: Cell, to: Cell| {
            self.mark(from).left.contains(heading) && self.mark(to).entered.contains(heading)
        };
        let back = |&at: &Cell| Some(at.toward(heading.turned(4))).filter(|&from| joined(from, at));
        let on = |&at: &Cell| Some(at.toward(heading)).filter(|&to| joined(at, to));
        let first = successors(Some(cell), back).last();
        let mut cells: Vec<Cell> = successors(first, on).collect();
        cells.sort_unstable();
        cells.into_iter().map(|cell| Highlight { cell, usage: Usage::Text }).collect()
    }

    /// Records a traced path through a cell. Of two classes, the earlier in [`Class`] stays.
    #[inline]
    pub fn visit(&mut self, ip: Ip, left: Heading, class: Class) {
        self.update(ip.cell, |mark| {
            mark.possible = false;
            mark.entered.insert(ip.heading);
            mark.left.insert(left);
            mark.class = Some(mark.class.map_or(class, |known| known.min(class)));
        });
    }

    /// Changes a cell's mark. Does nothing outside the grid.
    #[inline]
    pub fn update(&mut self, cell: Cell, change: impl FnOnce(&mut Mark)) {
        if let Some(index) = self.shape.index(cell) {
            change(&mut self.marks[index]);
        }
    }

    /// Claims nothing more: any cell might run, and any jump might go elsewhere too.
    pub fn give_up(&mut self) {
        self.marks.iter_mut().for_each(|mark| mark.possible = mark.entered.is_empty());
        self.jumps.iter_mut().for_each(|jump| jump.complete = false);
    }
}
