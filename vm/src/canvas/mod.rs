//! The screen that Gammaplex and Omegaplex draw on: a back buffer, and the frame last shown.

mod frame;
mod pen;
mod shapes;
mod spare;
#[cfg(test)]
mod tests;
mod text;

pub use frame::{Frame, Pixel, Rgb};
pub use pen::Pen;
pub use text::{GLYPH_SIZE, glyph};

/// A double-buffered screen.
///
/// Rows are shared until they are drawn on, so showing, clearing and saving it cost what changed.
#[derive(Clone, Debug)]
pub struct Canvas {
    back: Frame,
    shown: Frame,
    /// Rows in which the back buffer may differ from the shown frame.
    unshown: RowSet,
    /// Rows drawn on since the last clear.
    inked: RowSet,
    black: frame::Row,
    spare: spare::SpareRows,
    strokes: u64,
    frames: u64,
    effort: usize,
}

impl Canvas {
    pub fn new(width: u32, height: u32) -> Self {
        let back = Frame::black(width, height);
        Self {
            black: back.rows[0].clone(),
            spare: spare::SpareRows::default(),
            shown: back.clone(),
            unshown: RowSet::new(back.height()),
            inked: RowSet::new(back.height()),
            back,
            strokes: 0,
            frames: 0,
            effort: 0,
        }
    }

    pub fn width(&self) -> u32 {
        self.back.width()
    }

    pub fn height(&self) -> u32 {
        self.back.height()
    }

    /// The last frame shown; black if none was.
    pub fn shown(&self) -> &Frame {
        &self.shown
    }

    /// What is drawn, shown or not.
    pub fn pending(&self) -> &Frame {
        &self.back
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
        self.back.bytes() + self.shown.bytes() + self.height() as usize * 10
    }

    /// The work done since the last call, for [`crate::Ports::spend`].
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
        let mut fresh = Self::new(width, height);
        if self.frames > 0 {
            fresh.shown = self.shown.clone();
            (0..height).for_each(|y| fresh.unshown.insert(y));
        }
        let effort = self.effort + 16 * (width + height) as usize;
        *self = Self { strokes: self.strokes, frames: self.frames, effort, ..fresh };
    }

    /// Makes the back buffer black.
    pub fn clear(&mut self) {
        for y in self.inked.drain() {
            self.spare.replace(&mut self.back.rows[y as usize], &self.black);
            self.unshown.insert(y);
            self.effort += 16;
        }
    }

    /// Shows the back buffer.
    pub fn show(&mut self) {
        if (self.shown.width(), self.shown.height()) != (self.width(), self.height()) {
            self.shown = self.back.clone();
        }
        for y in self.unshown.drain() {
            self.spare.replace(&mut self.shown.rows[y as usize], &self.back.rows[y as usize]);
            self.effort += self.back.width() as usize / 8;
        }
        self.frames += 1;
    }

    /// The colour in the back buffer. The position wraps.
    pub fn colour_at(&self, x: i64, y: i64) -> Rgb {
        let (x, y) = self.wrap(x, y);
        self.back.pixel(x as u32, y as u32).map_or(Rgb::BLACK, Pixel::colour)
    }

    /// A position brought onto the screen by Euclidean remainder.
    #[inline]
    pub fn wrap(&self, x: i64, y: i64) -> (i64, i64) {
        let wrap = |at: i64, size: u32| {
            if (0..size.into()).contains(&at) { at } else { at.rem_euclid(size.into()) }
        };
        (wrap(x, self.width()), wrap(y, self.height()))
    }

    /// Paints `from..to` of one row, clipped to the screen, as part of the current stroke.
    #[inline]
    fn paint(&mut self, from: i64, to: i64, y: i64, pen: &Pen) {
        let (width, height) = (self.width(), self.height());
        let (from, to) = (from.max(0), to.min(width.into()));
        if from >= to || !(0..height.into()).contains(&y) {
            return;
        }
        let y = y as u32;
        self.unshown.insert(y);
        self.inked.insert(y);
        self.effort += (to - from) as usize + 4;
        let span = &mut self.spare.own(&mut self.back.rows[y as usize])[from as usize..to as usize];
        if pen.is_plain() {
            return span.fill(Pixel::new(pen.colour, self.strokes));
        }
        for (x, pixel) in (from as u32..).zip(span) {
            if let Some(colour) = pen.blend(pixel.colour(), (x, y), (width, height)) {
                *pixel = Pixel::new(colour, self.strokes);
            }
        }
    }
}

/// A set of row numbers that is emptied at the cost of its members.
#[derive(Clone, Debug)]
struct RowSet {
    member: Vec<bool>,
    rows: Vec<u32>,
}

impl RowSet {
    fn new(height: u32) -> Self {
        Self { member: vec![false; height as usize], rows: Vec::new() }
    }

    #[inline]
    fn insert(&mut self, y: u32) {
        if !std::mem::replace(&mut self.member[y as usize], true) {
            self.rows.push(y);
        }
    }

    fn drain(&mut self) -> impl Iterator<Item = u32> {
        self.rows.drain(..).inspect(|&y| self.member[y as usize] = false)
    }
}
