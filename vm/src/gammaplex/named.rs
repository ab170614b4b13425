//! The named registers, as drawing reads them.

use super::registers::{COLOUR, NAMES, SECOND_COLOUR, STYLE, TRANSPARENCY, style};
use crate::{
    Rgb,
    canvas::Pen,
    numeric::number::{byte, integer},
};

#[derive(Clone, Copy)]
pub struct Named<'a>(pub &'a [f64; NAMES.len()]);

impl Named<'_> {
    #[inline]
    fn get(self, address: u32) -> f64 {
        self.0[address as usize]
    }

    #[inline]
    pub fn position(self, first: u32) -> (i64, i64) {
        (integer(self.get(first)), integer(self.get(first + 1)))
    }

    #[inline]
    pub fn colour(self, first: u32) -> Rgb {
        Rgb([byte(self.get(first)), byte(self.get(first + 1)), byte(self.get(first + 2))])
    }

    #[inline]
    pub fn pen(self) -> Pen {
        if self.get(STYLE) == 0.0 {
            return Pen::plain(self.colour(COLOUR));
        }
        Pen {
            colour: self.colour(COLOUR),
            second: self.colour(SECOND_COLOUR),
            transparency: byte(self.get(TRANSPARENCY)),
            style: style(self.get(STYLE)),
        }
    }
}
