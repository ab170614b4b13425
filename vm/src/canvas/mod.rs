//! The screen that Gammaplex and Omegaplex draw on: a back buffer, and the frame last shown.

pub(crate) mod brush;
mod frame;
mod paint;
pub(crate) mod pen;
#[cfg(test)]
mod reference;
mod row_pool;
mod shapes;
pub(crate) mod surface;
#[cfg(test)]
mod tests;
mod text;

use std::{ops::Range, sync::OnceLock};

pub use frame::{Frame, Pixel, Rgb};
pub use pen::Pen;
pub use text::{GLYPH_SIZE, glyph};

use self::{
    frame::Row,
    row_pool::RowPool,
    surface::{DRAWN, INKED, Marks, Surface, UNCOPIED, UNSHOWN},
};

/// A double-buffered screen.
///
/// Shapes go onto a flat array. Frames and clones share the rows that did not change between them,
/// so showing, clearing and saving the screen cost the rows that were drawn on.
#[derive(Debug)]
pub struct Canvas {
    surface: Surface,
    /// The back buffer, apart from the rows that are marked [`UNCOPIED`].
    copy: Frame,
    /// The back buffer with those rows too, if it was asked for since the last change.
    fresh_copy: OnceLock<Frame>,
    shown: Frame,
    black: Row,
    row_pool: RowPool,
    /// Empty between shapes, and kept for its memory.
    spans: Vec<paint::Span>,
    strokes: u64,
    frames: u64,
    effort: usize,
}

/// What machine code needs to read and plot pixels. It holds until the canvas is next shown,
/// cleared, resized or copied.
#[cfg(feature = "native")]
pub(crate) struct RawCanvas {
    /// [`surface::stride`] pixels for each row.
    pub pixels: *mut u64,
    /// A byte for each row, which drawing sets to [`DRAWN`].
    pub marks: *mut u8,
    pub strokes: *mut u64,
}

impl Canvas {
    pub fn new(width: u32, height: u32) -> Self {
        let black = Frame::black(width, height);
        Self {
            surface: Surface::unallocated(black.width(), Marks(vec![0; black.rows.len()])),
            fresh_copy: OnceLock::new(),
            black: black.rows[0].clone(),
            shown: black.clone(),
            copy: black,
            row_pool: RowPool::default(),
            spans: Vec::new(),
            strokes: 0,
            frames: 0,
            effort: 0,
        }
    }

    #[inline]
    pub fn width(&self) -> u32 {
        self.surface.width as u32
    }

    #[inline]
    pub fn height(&self) -> u32 {
        self.surface.height as u32
    }

    /// The last frame shown; black if none was.
    pub fn shown(&self) -> &Frame {
        &self.shown
    }

    /// What is drawn, shown or not.
    pub fn pending(&self) -> &Frame {
        if self.surface.marks.find(UNCOPIED, 0).is_none() {
            return &self.copy;
        }
        self.fresh_copy.get_or_init(|| {
            let mut frame = self.copy.clone();
            for y in self.surface.marks.rows(UNCOPIED) {
                RowPool::default().overwrite(&mut frame.rows[y], self.surface.row(y));
            }
            frame
        })
    }

    /// How many shapes and characters have been drawn. See [`Pixel::stroke`].
    pub fn strokes(&self) -> u64 {
        self.strokes
    }

    /// How many frames have been shown.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// This canvas's part of the memory that its rows hold, for [`crate::Saved::bytes`].
    pub fn bytes(&self) -> usize {
        let surface = size_of_val(self.surface.pixels.as_slice()) + self.surface.height;
        surface + self.copy.bytes() + self.shown.bytes()
    }

    /// The work done since the last call, for [`crate::Ports::spend`].
    #[inline]
    pub fn take_effort(&mut self) -> usize {
        std::mem::take(&mut self.effort)
    }

    /// The size that a program gets when it asks for this one.
    pub fn clamp_size(width: i64, height: i64) -> (u32, u32) {
        (width.clamp(64, 1600) as u32, height.clamp(64, 1200) as u32)
    }

    /// Changes the size, within 64–1600 × 64–1200, and clears the back buffer.
    pub fn resize(&mut self, width: i64, height: i64) {
        let (width, height) = Self::clamp_size(width, height);
        if (width, height) == (self.width(), self.height()) {
            return self.clear();
        }
        let mut fresh = Self::new(width, height);
        if self.frames > 0 {
            fresh.shown = self.shown.clone();
            fresh.surface.marks.0.fill(UNSHOWN);
        }
        let effort = self.effort + (width * height / 4) as usize;
        *self = Self { strokes: self.strokes, frames: self.frames, effort, ..fresh };
    }

    /// Makes the back buffer black.
    pub fn clear(&mut self) {
        self.adopt_fresh_copy();
        let mut next = 0;
        while let Some(y) = self.surface.marks.find(INKED, next) {
            self.surface.load_row(y, &self.black);
            self.row_pool.replace(&mut self.copy.rows[y], &self.black);
            (self.surface.marks.0[y], next) = (UNSHOWN, y + 1);
            self.effort += self.surface.width / 4;
        }
    }

    /// Shows the back buffer.
    pub fn show(&mut self) {
        self.adopt_fresh_copy();
        if (self.shown.width(), self.shown.height()) != (self.width(), self.height()) {
            self.shown = self.copy.clone();
        }
        let mut next = 0;
        while let Some(y) = self.surface.marks.find(UNSHOWN, next) {
            let (shown, copy) = (&mut self.shown.rows[y], &mut self.copy.rows[y]);
            if self.surface.marks.0[y] & UNCOPIED != 0 {
                // Letting go of the shown row first lets its memory be used again.
                self.row_pool.replace(shown, &self.black);
                self.row_pool.overwrite(copy, self.surface.row(y));
            }
            self.row_pool.replace(shown, copy);
            self.surface.marks.0[y] &= INKED;
            next = y + 1;
            self.effort += self.surface.width / 4;
        }
        self.frames += 1;
    }

    /// The colour in the back buffer. The position wraps.
    #[inline]
    pub fn colour_at(&self, x: i64, y: i64) -> Rgb {
        let (x, y) = self.wrap(x, y);
        let drawn = self.surface.row(y as usize).get(x as usize).copied().map(Pixel);
        drawn.or_else(|| self.copy.pixel(x as u32, y as u32)).map_or(Rgb::BLACK, Pixel::colour)
    }

    /// A position brought onto the screen by Euclidean remainder.
    #[inline]
    pub fn wrap(&self, x: i64, y: i64) -> (i64, i64) {
        let wrap = |at: i64, size: u32| {
            if (0..size.into()).contains(&at) { at } else { at.rem_euclid(size.into()) }
        };
        (wrap(x, self.width()), wrap(y, self.height()))
    }

    #[cfg(feature = "native")]
    #[inline]
    pub(crate) fn lend(&mut self) -> RawCanvas {
        self.open();
        RawCanvas {
            pixels: self.surface.pixels.as_mut_ptr(),
            marks: self.surface.marks.0.as_mut_ptr(),
            strokes: &raw mut self.strokes,
        }
    }

    /// Readies some rows for one shape, and gives the [`Pixel::stamp`] of its pixels.
    #[inline]
    fn begin_stroke(&mut self, rows: Range<i64>, effort: usize) -> u64 {
        self.open();
        let rows = shapes::clip(rows, self.height());
        match &mut self.surface.marks.0[rows] {
            [only] => *only = DRAWN,
            marks => marks.fill(DRAWN),
        }
        self.effort = self.effort.saturating_add(effort);
        self.strokes += 1;
        Pixel::stamp(self.strokes)
    }

    /// Readies the surface to be drawn on.
    #[inline]
    fn open(&mut self) {
        self.adopt_fresh_copy();
        if !self.surface.is_allocated() {
            self.allocate();
        }
    }

    #[cold]
    fn allocate(&mut self) {
        self.surface.allocate();
        for y in Vec::from_iter(self.surface.marks.rows(INKED)) {
            self.surface.load_row(y, &self.copy.rows[y]);
        }
    }

    /// Comes before every change, which would make the fresh copy wrong.
    #[inline]
    fn adopt_fresh_copy(&mut self) {
        if self.fresh_copy.get().is_some()
            && let Some(frame) = self.fresh_copy.take()
        {
            self.copy = frame;
            self.surface.marks.remove(UNCOPIED);
        }
    }
}

impl Clone for Canvas {
    /// The clone has only shared rows until it is drawn on, which a snapshot never is.
    fn clone(&self) -> Self {
        let mut marks = self.surface.marks.clone();
        marks.remove(UNCOPIED);
        Self {
            surface: Surface::unallocated(self.width(), marks),
            copy: self.pending().clone(),
            fresh_copy: OnceLock::new(),
            shown: self.shown.clone(),
            black: self.black.clone(),
            row_pool: RowPool::default(),
            spans: Vec::new(),
            ..*self
        }
    }

    /// Keeps the surface, and loads only the rows that differ.
    fn clone_from(&mut self, source: &Self) {
        self.adopt_fresh_copy();
        let mut old = std::mem::replace(self, source.clone());
        if (old.width(), old.height()) == (self.width(), self.height()) {
            for (y, row) in self.copy.rows.iter().enumerate() {
                if old.surface.marks.0[y] & UNCOPIED != 0 || !Row::ptr_eq(row, &old.copy.rows[y]) {
                    old.surface.load_row(y, row);
                }
            }
            std::mem::swap(&mut old.surface.marks, &mut self.surface.marks);
            self.surface = old.surface;
        }
    }
}
