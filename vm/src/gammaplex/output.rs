//! The operations that draw and print, which both engines call.

use super::{
    Shape,
    registers::{POSITION_A, POSITION_B, RADIUS},
    state::State,
};
use crate::{
    Rgb,
    numeric::number::{byte, integer},
};

/// An operation that draws, with a stack effect that is always the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Output {
    Shape(Shape),
    /// It moves position A on.
    Character,
    Integer,
    Float,
}

impl Output {
    /// Whether it takes a value to print.
    pub fn pops(self) -> bool {
        !matches!(self, Self::Shape(_))
    }

    /// Whether it gives the length of what it printed.
    pub fn pushes(self) -> bool {
        matches!(self, Self::Integer | Self::Float)
    }
}

impl State {
    /// Gives the number of characters printed.
    #[inline]
    pub fn output(&mut self, output: Output, value: f64) -> f64 {
        match output {
            Output::Shape(shape) => {
                self.draw(shape);
                0.0
            }
            Output::Character => {
                self.print_and_advance(&[byte(value)]);
                1.0
            }
            Output::Integer => self.print_number(&integer(value).to_string()),
            Output::Float if value.is_nan() => self.print_number("nan"),
            Output::Float => self.print_number(&format!("{value:.6}")),
        }
    }

    pub fn colour_at_position(&self) -> Rgb {
        let (x, y) = self.registers.named().position(POSITION_A);
        self.canvas.colour_at(x, y)
    }

    fn draw(&mut self, shape: Shape) {
        let (canvas, named) = (&mut self.canvas, self.registers.named());
        let (a, pen) = (named.position(POSITION_A), named.pen());
        let radius = || integer(self.registers.get(RADIUS));
        match shape {
            Shape::Pixel => canvas.point(a, &pen),
            Shape::Line => canvas.line(a, named.position(POSITION_B), &pen),
            Shape::Box => canvas.rectangle(a, named.position(POSITION_B), &pen),
            Shape::Circle => canvas.circle(a, radius(), &pen),
            Shape::Disc => canvas.disc(a, radius(), &pen),
        }
        self.ports.spend(canvas.take_effort());
    }

    /// Prints, and moves position A to where the next character goes.
    #[inline]
    pub fn print_and_advance(&mut self, text: &[u8]) {
        let (x, y) = self.print(text);
        self.registers.set(POSITION_A, x);
        self.registers.set(POSITION_A + 1, y);
    }

    fn print_number(&mut self, digits: &str) -> f64 {
        self.print(digits.as_bytes());
        digits.len() as f64
    }

    /// Prints from position A on, and gives the position of the character after the text.
    fn print(&mut self, text: &[u8]) -> (f64, f64) {
        let pen = self.registers.named().pen();
        let (mut x, mut y) = (self.registers.get(POSITION_A), self.registers.get(POSITION_A + 1));
        for &character in text {
            self.ports.print(&[character]);
            self.canvas.character((integer(x), integer(y)), character, &pen);
            (x, y) = self.canvas.next_character((x, y));
        }
        self.ports.spend(self.canvas.take_effort());
        (x, y)
    }
}
