//! A picture whose copies share their rows.

use std::ops::Range;

use triomphe::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0; 3]);
    pub const WHITE: Self = Self([255; 3]);
}

/// A colour, and the stroke that drew it.
// Red, green and blue are bytes 0, 2 and 4. With the bytes between them cleared, one multiplication
// scales all three. The other five bytes hold the stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pixel(pub(super) u64);

impl Pixel {
    /// The bits that hold the colour.
    pub(crate) const CHANNELS: u64 = 0x00ff_00ff_00ff;
    /// How far up red, green and blue are shifted.
    pub(crate) const SHIFTS: [u32; 3] = [0, 16, 32];
    /// The parts of a stroke's number, each as its mask and how far up it is shifted.
    pub(crate) const STROKE: [(u64, u32); 3] = [(0xff, 8), (0xff00, 16), (!0xffff, 24)];

    /// The bits of a colour.
    #[inline]
    pub(crate) fn channels(Rgb([r, g, b]): Rgb) -> u64 {
        u64::from(r) | u64::from(g) << 16 | u64::from(b) << 32
    }

    /// The bits of a stroke.
    #[inline]
    pub(super) fn stamp(stroke: u64) -> u64 {
        Self::STROKE.iter().fold(0, |bits, (mask, shift)| bits | (stroke & mask) << shift)
    }

    #[inline]
    pub fn colour(self) -> Rgb {
        Rgb(Self::SHIFTS.map(|shift| (self.0 >> shift) as u8))
    }

    /// What [`super::Canvas::strokes`] became when this was drawn, to 40 bits. `None` if nothing
    /// has drawn it since the screen was cleared.
    pub fn stroke(self) -> Option<u64> {
        let parts = Self::STROKE.iter().map(|(mask, shift)| self.0 >> shift & mask);
        Some(parts.sum()).filter(|&stroke| stroke != 0)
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
        self.fill(x..x.saturating_add(1), y, colour);
    }

    /// Sets some pixels of one row, as [`Self::set`] does.
    pub fn fill(&mut self, columns: Range<u32>, y: u32, colour: Rgb) {
        let columns = columns.start as usize..columns.end.min(self.width) as usize;
        if let Some(row) = self.rows.get_mut(y as usize).filter(|_| !columns.is_empty()) {
            if !row.is_unique() {
                *row = Arc::from(&**row);
            }
            Arc::get_mut(row).unwrap_or_default()[columns].fill(Pixel(Pixel::channels(colour)));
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
