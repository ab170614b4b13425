//! Rows that no frame uses any more, kept to be filled again.

use triomphe::Arc;

use super::frame::{Pixel, Row};

/// An animation replaces most rows in every frame, and would otherwise spend more time in the
/// allocator than on pixels. All rows here have the back buffer's width and no other owner.
#[derive(Debug, Default)]
pub(super) struct RowPool(Vec<Row>);

impl RowPool {
    /// Replaces a row, and keeps the old one if nothing else holds it.
    pub fn replace(&mut self, row: &mut Row, with: &Row) {
        let old = std::mem::replace(row, with.clone());
        if old.is_unique() {
            self.0.push(old);
        }
    }

    /// Gives a row these pixels, without changing the frames that share it.
    pub fn overwrite(&mut self, row: &mut Row, pixels: &[u64]) {
        if !row.is_unique()
            && let Some(unused) = self.0.pop()
        {
            *row = unused;
        }
        match Arc::get_mut(row) {
            Some(row) => row.iter_mut().zip(pixels).for_each(|(old, &new)| *old = Pixel(new)),
            None => *row = pixels.iter().copied().map(Pixel).collect(),
        }
    }
}
