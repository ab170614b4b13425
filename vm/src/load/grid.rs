//! A rectangle of characters.

use std::{ops::Range, sync::Arc};

use crate::{Cell, EditError, MAX_CELLS, Rect, Torus};

/// A program's cells. It is at least 1 × 1, and one character is one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    shape: Shape,
    cells: Vec<char>,
}

/// Which cells a grid stores: all of its rectangle, or only each row's own text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    size: Torus,
    /// Without padding: the index of each row's first cell, and then the number of cells.
    starts: Option<Arc<[u32]>>,
}

impl Shape {
    /// A stored cell's index in reading order.
    #[inline]
    pub fn index(&self, cell: Cell) -> Option<usize> {
        match self.starts {
            None => self.size.index(cell),
            Some(_) => self.row(cell.y).nth(cell.x.try_into().ok()?),
        }
    }

    /// How many cells are stored.
    pub fn count(&self) -> usize {
        self.row(self.size.height - 1).end
    }

    /// How many cells of a row are stored.
    pub fn row_width(&self, y: i32) -> i32 {
        self.row(y).len() as i32
    }

    /// The stored cells, in reading order.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        (0..self.size.height).flat_map(|y| (0..self.row_width(y)).map(move |x| Cell::new(x, y)))
    }

    fn row(&self, y: i32) -> Range<usize> {
        if !(0..self.size.height).contains(&y) {
            return 0..0;
        }
        let (y, width) = (y as usize, self.size.width as usize);
        match &self.starts {
            None => y * width..(y + 1) * width,
            Some(starts) => starts[y] as usize..starts[y + 1] as usize,
        }
    }
}

impl Grid {
    /// A grid of spaces. The caller has checked its size against [`crate::MAX_CELLS`].
    pub fn blank(width: i32, height: i32) -> Self {
        let size = Torus { width: width.max(1), height: height.max(1) };
        Self { shape: Shape { size, starts: None }, cells: vec![' '; size.area()] }
    }

    /// A grid of spaces that stores only rows of these widths. There is at least one.
    pub(crate) fn ragged(widths: impl Iterator<Item = usize>) -> Self {
        let (mut starts, mut count, mut widest) = (vec![0], 0, 1);
        for width in widths {
            (count, widest) = (count + width, widest.max(width));
            starts.push(count as u32);
        }
        let size = Torus { width: widest as i32, height: starts.len() as i32 - 1 };
        Self { shape: Shape { size, starts: Some(starts.into()) }, cells: vec![' '; count] }
    }

    pub fn width(&self) -> i32 {
        self.shape.size.width
    }

    pub fn height(&self) -> i32 {
        self.shape.size.height
    }

    pub fn torus(&self) -> Torus {
        self.shape.size
    }

    /// Without padding, it can hold far more cells than are stored: iterate over [`Self::shape`].
    pub fn bounds(&self) -> Rect {
        self.shape.size.bounds()
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The cell's character; a space outside the grid.
    #[inline]
    pub fn get(&self, cell: Cell) -> char {
        self.shape.index(cell).map_or(' ', |index| self.cells[index])
    }

    /// Does nothing outside the grid's bounds.
    pub fn set(&mut self, cell: Cell, symbol: char) {
        if let Some(index) = self.shape.index(cell) {
            self.cells[index] = symbol;
        } else if self.bounds().contains(cell) {
            // The row is stored without padding, and has to grow.
            let row = self.shape.row(cell.y);
            let blanks = cell.x as usize - row.len();
            self.cells.splice(row.end..row.end, std::iter::repeat_n(' ', blanks).chain([symbol]));
            let starts = self.shape.starts.iter_mut().flat_map(Arc::make_mut);
            starts.skip(cell.y as usize + 1).for_each(|start| *start += blanks as u32 + 1);
        }
    }

    /// A copy that is cropped, or padded with spaces.
    pub fn resized(&self, width: i32, height: i32) -> Result<Self, EditError> {
        let size = Self::checked_size(width, height)?;
        let cells = size.bounds().cells().map(|cell| self.get(cell)).collect();
        Ok(Self { shape: Shape { size, starts: None }, cells })
    }

    /// The size that an edit asks for, if a grid can have it.
    pub(crate) fn checked_size(width: i32, height: i32) -> Result<Torus, EditError> {
        if width < 1 || height < 1 || i64::from(width) * i64::from(height) > MAX_CELLS as i64 {
            let limits = "a grid has at least 1 and at most 4,194,304 cells";
            return Err(EditError(format!("{width} × {height} cannot be: {limits}")));
        }
        Ok(Torus { width, height })
    }

    /// Every stored character, in reading order.
    pub fn symbols(&self) -> &[char] {
        &self.cells
    }

    pub fn rows(&self) -> impl Iterator<Item = &[char]> {
        (0..self.height()).map(|y| &self.cells[self.shape.row(y)])
    }

    /// Every stored cell with its character, in reading order.
    pub fn iter(&self) -> impl Iterator<Item = (Cell, char)> {
        self.shape.cells().zip(self.cells.iter().copied())
    }
}
