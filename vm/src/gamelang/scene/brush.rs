//! Boxes, sprites and text, clipped to one band of a frame.

use std::ops::Range;

use super::sprites::{self, Sprite};
use crate::{Frame, Rgb, canvas};

/// A position in pixels.
pub(super) type Point = (i32, i32);

pub(super) const GLYPH: i32 = canvas::GLYPH_SIZE as i32;

pub(super) struct Brush<'a> {
    pub frame: &'a mut Frame,
    /// The rows that may be painted.
    pub band: Range<i32>,
}

impl Brush<'_> {
    pub fn fill(&mut self, (left, top): Point, (width, height): Point, colour: Rgb) {
        for y in top.max(self.band.start)..(top + height).min(self.band.end) {
            self.frame.fill(left.max(0) as u32..(left + width).max(0) as u32, y as u32, colour);
        }
    }

    /// Each pixel of the sprite becomes a square of `scale`. A negative scale mirrors it too.
    pub fn sprite(&mut self, (left, top): Point, sprite: Sprite, scale: i32) {
        let size = scale.abs();
        for (y, row) in (0..).zip(sprite.split_ascii_whitespace()) {
            for (x, letter) in (0..).zip(row.bytes()) {
                let x = if scale < 0 { row.len() as i32 - 1 - x } else { x };
                if let Some(colour) = sprites::colour(letter) {
                    self.fill((left + x * size, top + y * size), (size, size), colour);
                }
            }
        }
    }

    pub fn text(&mut self, (left, top): Point, text: &[u8], colour: Rgb) {
        for (column, &byte) in (0..).zip(text) {
            for (x, y, _) in canvas::glyph(byte).filter(|&(.., inked)| inked) {
                self.fill((left + column * GLYPH + x as i32, top + y as i32), (1, 1), colour);
            }
        }
    }
}

/// `part` of `whole` of the way from one colour to another.
pub(super) fn mix(from: Rgb, to: Rgb, part: i32, whole: i32) -> Rgb {
    Rgb(std::array::from_fn(|channel| {
        let (from, to) = (i32::from(from.0[channel]), i32::from(to.0[channel]));
        (from + (to - from) * part / whole) as u8
    }))
}
