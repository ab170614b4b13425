//! Text in an 8 × 8 font: printed by programs, and drawn over a frame for prompts.

use font8x8::legacy::{BASIC_LEGACY, LATIN_LEGACY};

use super::{Canvas, Frame, Pen, Rgb, paint::Outline};
use crate::Prompt;

/// The width and height of a character, in pixels.
pub const GLYPH_SIZE: u32 = 8;

/// A Latin-1 character's pixels as bits, in reading order from the lowest.
#[inline]
fn bitmap(byte: u8) -> u64 {
    u64::from_le_bytes(match byte {
        0..0x80 => BASIC_LEGACY[usize::from(byte)],
        0x80..0xa0 => [0; 8],
        0xa0.. => LATIN_LEGACY[usize::from(byte - 0xa0)],
    })
}

/// A Latin-1 character's pixels as `(x, y, inked)`.
pub fn glyph(byte: u8) -> impl Iterator<Item = (u32, u32, bool)> {
    let bits = bitmap(byte);
    (0..u64::BITS).map(move |bit| (bit % GLYPH_SIZE, bit / GLYPH_SIZE, bits >> bit & 1 != 0))
}

/// Some pixels of a character's square, as in [`bitmap`].
struct Stencil {
    left: usize,
    top: usize,
    bits: u64,
}

impl Outline for Stencil {
    #[inline(always)]
    fn trace(mut self, mut plot: impl FnMut(usize, usize)) {
        while self.bits != 0 {
            let bit = self.bits.trailing_zeros();
            plot(self.left + (bit % GLYPH_SIZE) as usize, self.top + (bit / GLYPH_SIZE) as usize);
            self.bits &= self.bits - 1;
        }
    }
}

impl Canvas {
    /// One character. Its position wraps, and its pixels are clipped.
    #[inline]
    pub fn character(&mut self, (x, y): (i64, i64), byte: u8, pen: &Pen) {
        let (x, y) = self.wrap(x, y);
        let (left, top, bits) = (x as usize, y as usize, bitmap(byte));
        let stamp = self.begin_stroke(y..y + i64::from(GLYPH_SIZE), 64);
        self.surface.trace(Stencil { left, top, bits }, pen, stamp);
        if let Some(pen) = pen.background() {
            self.surface.trace(Stencil { left, top, bits: !bits }, &pen, stamp);
        }
    }

    /// Where the character after one at `(x, y)` goes: on to the right, then down, then to the top.
    #[inline]
    pub fn next_character(&self, (mut x, mut y): (f64, f64)) -> (f64, f64) {
        let size = f64::from(GLYPH_SIZE);
        let fold = |at: f64| (crate::number::integer(at) % i64::from(GLYPH_SIZE)) as f64;
        x += size;
        if x > f64::from(self.width()) - size {
            (x, y) = (fold(x), y + size);
        }
        if y > f64::from(self.height()) - size {
            y = fold(y);
        }
        (x, y)
    }
}

impl Frame {
    /// This frame with a prompt's message, the text typed so far and a cursor drawn over it.
    pub fn with_prompt(&self, prompt: &Prompt, typed: &[u8]) -> Self {
        let mut frame = self.clone();
        let Some((mut left, mut top)) = prompt.at else { return frame };
        // Black on black would hide what the user types.
        let ink = if prompt.colour == Rgb::BLACK { Rgb::WHITE } else { prompt.colour };
        for &byte in prompt.message.as_bytes().iter().chain(typed).chain(b"_") {
            if left + GLYPH_SIZE > frame.width() {
                (left, top) = (left % GLYPH_SIZE, top + GLYPH_SIZE);
            }
            if top + GLYPH_SIZE > frame.height() {
                top %= GLYPH_SIZE;
            }
            for (dx, dy, inked) in glyph(byte) {
                frame.set(left + dx, top + dy, if inked { ink } else { Rgb::BLACK });
            }
            left += GLYPH_SIZE;
        }
        frame
    }
}
