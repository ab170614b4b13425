//! The canvas with its settings, and the operations that draw on it from the stacks.

use super::{SCREEN_SIZE, Shape, stacks::Stacks};
use crate::{
    Canvas, Rgb,
    canvas::{GLYPH_SIZE, Pen},
    numeric::number::{byte, integer},
};

const POSITION_A: usize = 0;
const POSITION_B: usize = 1;
pub(super) const COLOUR_A: usize = 2;
pub(super) const COLOUR_B: usize = 3;
const RADIUS: usize = 4;
const TRANSPARENCY: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Screen {
    pub canvas: Canvas,
    /// The stack that holds each setting.
    pub pointers: [u16; 6],
    pub style: u32,
    cursor: Option<Cursor>,
    unshown_text: bool,
}

/// Where text goes on, as long as position A is still `origin`.
#[derive(Clone, Copy, Debug)]
struct Cursor {
    origin: (i64, i64),
    next: (f64, f64),
}

/// The bit of a style's number, or 0 if no style has that number.
pub(super) fn style_bit(value: f64) -> u32 {
    let number = integer(value);
    if (1..=Pen::STYLES.len() as i64).contains(&number) { 1 << (number - 1) } else { 0 }
}

impl Screen {
    pub fn new() -> Self {
        let canvas = Canvas::new(SCREEN_SIZE, SCREEN_SIZE);
        Self { canvas, pointers: [1, 2, 3, 4, 5, 6], style: 0, cursor: None, unshown_text: false }
    }

    fn position(&self, setting: usize, stacks: &Stacks) -> (i64, i64) {
        stacks.peek(self.pointers[setting]).map(integer).into()
    }

    fn number(&self, setting: usize, stacks: &Stacks) -> i64 {
        self.position(setting, stacks).0
    }

    pub fn colour(&self, setting: usize, stacks: &Stacks) -> Rgb {
        let unset = setting == COLOUR_A && stacks.values(self.pointers[setting]).is_empty();
        if unset { Rgb::WHITE } else { Rgb(stacks.peek(self.pointers[setting]).map(byte)) }
    }

    fn pen(&self, stacks: &Stacks) -> Pen {
        Pen {
            colour: self.colour(COLOUR_A, stacks),
            second: self.colour(COLOUR_B, stacks),
            transparency: (self.number(TRANSPARENCY, stacks).clamp(1, 256) - 1) as u8,
            style: self.style,
        }
    }

    pub fn draw(&mut self, shape: Shape, stacks: &Stacks) {
        let (a, b) = (self.position(POSITION_A, stacks), self.position(POSITION_B, stacks));
        let (pen, radius) = (self.pen(stacks), self.number(RADIUS, stacks));
        match shape {
            Shape::Pixel => self.canvas.point(a, &pen),
            Shape::Line => self.canvas.line(a, b, &pen),
            Shape::Circle => self.canvas.circle(a, radius, &pen),
            Shape::Box => self.canvas.rectangle(a, b, &pen),
        }
    }

    /// Pops the number of a setting, and then that of the stack that is to hold it.
    pub fn set_pointer(&mut self, stacks: &mut Stacks) {
        let (setting, stack) = (integer(stacks.pop()), stacks.pop_stack());
        if (1..=6).contains(&setting) {
            self.pointers[setting as usize - 1] = stack;
        }
    }

    pub fn resize(&mut self, width: i64, height: i64) {
        self.canvas.resize(width, height);
        (self.cursor, self.unshown_text) = (None, false);
    }

    pub fn clear(&mut self) {
        self.canvas.clear();
        (self.cursor, self.unshown_text) = (None, false);
    }

    pub fn show(&mut self) {
        self.canvas.show();
        self.unshown_text = false;
    }

    pub fn has_unshown_text(&self) -> bool {
        self.unshown_text
    }

    /// Shows the canvas if text has been printed on it since it was last shown.
    pub fn show_text(&mut self) {
        if self.unshown_text {
            self.show();
        }
    }

    pub fn print(&mut self, text: &[u8], stacks: &Stacks) {
        let (origin, pen) = (self.position(POSITION_A, stacks), self.pen(stacks));
        let (left, top) = self.canvas.wrap(origin.0, origin.1);
        let cursor = self.cursor.filter(|cursor| cursor.origin == origin);
        let mut next = cursor.map_or((left as f64, top as f64), |cursor| cursor.next);
        for &character in text {
            let (x, y) = next;
            next = if character == b'\n' {
                let size = f64::from(GLYPH_SIZE);
                (left as f64, self.canvas.next_character((-size, y + size)).1)
            } else {
                self.canvas.character((integer(x), integer(y)), character, &pen);
                self.canvas.next_character(next)
            };
        }
        self.unshown_text |= !text.is_empty();
        self.cursor = Some(Cursor { origin, next });
    }
}
