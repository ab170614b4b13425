//! The back buffer as one flat array, with marks that say which rows were drawn on.

use std::ops::Range;

use super::Pixel;

/// The row differs from its copy in the canvas's last frame of the back buffer.
pub(super) const UNCOPIED: u8 = 1;
/// The row may differ from the shown frame's.
pub(super) const UNSHOWN: u8 = 2;
/// The row was drawn on since the last clear.
pub(super) const INKED: u8 = 4;
/// What drawing on a row marks it with.
pub(crate) const DRAWN: u8 = UNCOPIED | UNSHOWN | INKED;

/// Pixels after each row. If rows began a power of two apart, a column would crowd into a few sets
/// of the processor's cache.
const PADDING: usize = 8;

#[derive(Debug)]
pub(super) struct Surface {
    pub width: usize,
    pub height: usize,
    /// The bits of each [`Pixel`], [`stride`] to a row. Empty until something is drawn.
    pub pixels: Vec<u64>,
    pub marks: Marks,
    /// Each coordinate's remainder by 6, after which every pattern repeats.
    pub phases: Vec<u8>,
    /// The second colour's share in a gradient, by `x`, by `y` and by `x + y`.
    pub ramps: [Vec<u8>; 3],
}

/// How far apart the rows of a screen of this width begin.
#[inline]
pub(crate) fn stride(width: usize) -> usize {
    width + PADDING
}

impl Surface {
    pub fn unallocated(width: u32, marks: Marks) -> Self {
        let (width, height) = (width as usize, marks.0.len());
        Self { width, height, marks, pixels: vec![], phases: vec![], ramps: Default::default() }
    }

    #[inline]
    pub fn is_allocated(&self) -> bool {
        !self.pixels.is_empty()
    }

    /// Makes room for the pixels, all black.
    pub fn allocate(&mut self) {
        let (width, height) = (self.width, self.height);
        let ramp = |n: usize| (0..n).map(|at| 255 - (256 * (n - at) / n).min(255) as u8).collect();
        self.pixels = vec![0; stride(width) * height];
        self.phases = (0..width.max(height)).map(|at| (at % 6) as u8).collect();
        self.ramps = [width, height, width + height].map(ramp);
    }

    /// Empty if the surface is not allocated.
    #[inline]
    pub fn row(&self, y: usize) -> &[u64] {
        self.pixels.get(self.bounds(y)).unwrap_or_default()
    }

    /// Does nothing if the surface is not allocated.
    pub fn load_row(&mut self, y: usize, row: &[Pixel]) {
        let bounds = self.bounds(y);
        let pixels = self.pixels.get_mut(bounds).unwrap_or_default();
        pixels.iter_mut().zip(row).for_each(|(old, new)| *old = new.0);
    }

    #[inline]
    fn bounds(&self, y: usize) -> Range<usize> {
        let start = y * stride(self.width);
        start..start + self.width
    }
}

/// The marks of each row.
#[derive(Clone, Debug)]
pub(super) struct Marks(pub Vec<u8>);

impl Marks {
    /// The first row from `start` on that has a mark.
    pub fn find(&self, mark: u8, start: usize) -> Option<usize> {
        let rest = self.0.get(start..)?;
        if rest.first()? & mark != 0 {
            return Some(start);
        }
        let is_clear = |run: &&[u8; 32]| run.iter().fold(0, |all, one| all | one) & mark == 0;
        let skipped = 32 * rest.as_chunks().0.iter().take_while(is_clear).count();
        Some(start + skipped + rest[skipped..].iter().position(|one| one & mark != 0)?)
    }

    /// The rows that have a mark.
    pub fn rows(&self, mark: u8) -> impl Iterator<Item = usize> {
        std::iter::successors(self.find(mark, 0), move |y| self.find(mark, y + 1))
    }

    pub fn remove(&mut self, mark: u8) {
        self.0.iter_mut().for_each(|marks| *marks &= !mark);
    }
}
