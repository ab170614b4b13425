//! A picture whose copies share their rows.

use std::ops::Range;

// Without weak references, a test for sole ownership is a plain load. Every pixel drawn makes one.
use triomphe::Arc;

use super::spare::SpareRows;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);
}

/// A colour, and the stroke that drew it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pixel(u64);

impl Pixel {
    #[inline]
    pub(super) fn new(Rgb([r, g, b]): Rgb, stroke: u64) -> Self {
        Self(stroke << 24 | u64::from(u32::from_le_bytes([r, g, b, 0])))
    }

    #[inline]
    pub fn colour(self) -> Rgb {
        let [r, g, b, ..] = self.0.to_le_bytes();
        Rgb([r, g, b])
    }

    /// What [`super::Canvas::strokes`] became when this was drawn, to 40 bits. `None` if nothing
    /// has drawn it since the screen was cleared.
    pub fn stroke(self) -> Option<u64> {
        Some(self.0 >> 24).filter(|&stroke| stroke != 0)
    }
}

pub(super) type Row = Arc<[Pixel]>;

/// A picture of at least 1 × 1 pixels. A clone copies no pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    width: u32,
    pub(super) rows: Vec<Row>,
}

impl Frame {
    pub fn black(width: u32, height: u32) -> Self {
        let width = width.max(1);
        let row: Row = vec![Pixel::default(); width as usize].into();
        Self { width, rows: vec![row; height.max(1) as usize] }
    }

    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    #[inline]
    pub fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    pub fn pixel(&self, x: u32, y: u32) -> Option<Pixel> {
        self.rows.get(y as usize)?.get(x as usize).copied()
    }

    /// Sets one pixel, as part of no stroke. Does nothing outside the picture.
    pub fn set(&mut self, x: u32, y: u32, colour: Rgb) {
        if x < self.width && y < self.height() {
            SpareRows::default().own(&mut self.rows[y as usize])[x as usize] =
                Pixel::new(colour, 0);
        }
    }

    /// Sets some pixels of one row, as [`Self::set`] does.
    pub fn fill(&mut self, columns: Range<u32>, y: u32, colour: Rgb) {
        let columns = columns.start as usize..columns.end.min(self.width) as usize;
        if !columns.is_empty() && y < self.height() {
            SpareRows::default().own(&mut self.rows[y as usize])[columns]
                .fill(Pixel::new(colour, 0));
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Pixel]> {
        self.rows.iter().map(|row| &**row)
    }

    /// Three bytes a pixel, in reading order.
    pub fn to_rgb(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.width as usize * self.rows.len() * 3);
        self.rows().flatten().for_each(|pixel| bytes.extend_from_slice(&pixel.colour().0));
        bytes
    }

    pub(super) fn bytes(&self) -> usize {
        let share = |row: &Row| size_of::<Row>() + size_of_val(&**row) / Arc::strong_count(row);
        self.rows.iter().map(share).sum()
    }
}
