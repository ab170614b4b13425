//! A rectangle of characters.

use crate::{Cell, EditError, MAX_CELLS, Rect, Torus};

/// A program's cells. It is at least 1 × 1, and one character is one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    size: Torus,
    cells: Vec<char>,
}

impl Grid {
    /// A grid of spaces. The caller has checked its size against [`crate::MAX_CELLS`].
    pub fn blank(width: i32, height: i32) -> Self {
        let size = Torus { width: width.max(1), height: height.max(1) };
        Self { size, cells: vec![' '; size.area()] }
    }

    pub fn width(&self) -> i32 {
        self.size.width
    }

    pub fn height(&self) -> i32 {
        self.size.height
    }

    pub fn torus(&self) -> Torus {
        self.size
    }

    pub fn bounds(&self) -> Rect {
        self.size.bounds()
    }

    /// The cell's character; a space outside the grid.
    #[inline]
    pub fn get(&self, cell: Cell) -> char {
        self.size.index(cell).map_or(' ', |index| self.cells[index])
    }

    /// Does nothing outside the grid.
    pub fn set(&mut self, cell: Cell, symbol: char) {
        if let Some(index) = self.size.index(cell) {
            self.cells[index] = symbol;
        }
    }

    /// A copy that is cropped, or padded with spaces.
    pub fn resized(&self, width: i32, height: i32) -> Result<Self, EditError> {
        let size = Self::checked_size(width, height)?;
        Ok(Self { size, cells: size.bounds().cells().map(|cell| self.get(cell)).collect() })
    }

    /// The size that an edit asks for, if a grid can have it.
    pub(crate) fn checked_size(width: i32, height: i32) -> Result<Torus, EditError> {
        if width < 1 || height < 1 || i64::from(width) * i64::from(height) > MAX_CELLS as i64 {
            let limits = "a grid has at least 1 and at most 4,194,304 cells";
            return Err(EditError(format!("{width} × {height} cannot be: {limits}")));
        }
        Ok(Torus { width, height })
    }

    /// Every character, in reading order.
    pub fn symbols(&self) -> &[char] {
        &self.cells
    }

    pub fn rows(&self) -> impl Iterator<Item = &[char]> {
        self.cells.chunks(self.size.width as usize)
    }

    /// Every cell with its character, in reading order.
    pub fn iter(&self) -> impl Iterator<Item = (Cell, char)> {
        self.bounds().cells().zip(self.cells.iter().copied())
    }
}
