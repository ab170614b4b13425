//! Rows that no frame uses any more, kept to be drawn on again.

use triomphe::Arc;

use super::frame::{Pixel, Row};

/// An animation replaces most rows in every frame, and would otherwise spend more time in the
/// allocator than on pixels. All rows here have the back buffer's width and no other owner.
#[derive(Debug, Default)]
pub(super) struct SpareRows(Vec<Row>);

impl Clone for SpareRows {
    /// A snapshot needs none.
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl SpareRows {
    /// Replaces a row, and keeps the old one if nothing else holds it.
    pub fn replace(&mut self, row: &mut Row, with: &Row) {
        let old = std::mem::replace(row, with.clone());
        if old.is_unique() {
            self.0.push(old);
        }
    }

    /// A row's pixels, copied first if they are shared.
    #[inline]
    pub fn own<'a>(&mut self, row: &'a mut Row) -> &'a mut [Pixel] {
        if !row.is_unique() {
            *row = self.copy(row);
        }
        Arc::get_mut(row).unwrap_or_default()
    }

    fn copy(&mut self, pixels: &[Pixel]) -> Row {
        let Some(mut spare) = self.0.pop() else { return Arc::from(pixels) };
        Arc::get_mut(&mut spare).unwrap_or_default().copy_from_slice(pixels);
        spare
    }
}
