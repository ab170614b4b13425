//! The canvas with its settings, and the operations that draw on it from the stacks.

use super::{Op, SCREEN_SIZE, Shape, stacks::Stacks};
use crate::{
    Canvas, Rgb,
    canvas::{GLYPH_SIZE, Pen},
    numeric::{
        math,
        number::{byte, integer},
    },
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
}

/// Where text goes on, as long as position A is still `origin`.
#[derive(Clone, Copy, Debug)]
struct Cursor {
    origin: (i64, i64),
    next: (f64, f64),
}

/// No bit for a number that is no style.
fn style_bit(value: f64) -> u32 {
    let number = integer(value);
    if (1..=Pen::STYLES.len() as i64).contains(&number) { 1 << (number - 1) } else { 0 }
}

impl Screen {
    pub fn new() -> Self {
        let canvas = Canvas::new(SCREEN_SIZE, SCREEN_SIZE);
        Self { canvas, pointers: [1, 2, 3, 4, 5, 6], style: 0, cursor: None }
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

    /// Performs an operation if it is one of the graphics class.
    pub fn perform(&mut self, op: Op, stacks: &mut Stacks) {
        match op {
            Op::Draw(shape) => {
                let (a, b) = (self.position(POSITION_A, stacks), self.position(POSITION_B, stacks));
                let (pen, radius) = (self.pen(stacks), self.number(RADIUS, stacks));
                match shape {
                    Shape::Pixel => self.canvas.point(a, &pen),
                    Shape::Line => self.canvas.line(a, b, &pen),
                    Shape::Circle => self.canvas.circle(a, radius, &pen),
                    Shape::Box => self.canvas.rectangle(a, b, &pen),
                }
            }
            Op::SetGraphicPointer => {
                let (setting, stack) = (integer(stacks.pop()), stacks.pop_stack());
                if (1..=6).contains(&setting) {
                    self.pointers[setting as usize - 1] = stack;
                }
            }
            Op::ToggleStyle => self.style ^= style_bit(stacks.pop()),
            Op::GetStyle => {
                let on = self.style & style_bit(stacks.pop()) != 0;
                stacks.push(on);
            }
            Op::RgbToHsv | Op::HsvToRgb => {
                let convert = if op == Op::HsvToRgb { math::hsv_to_rgb } else { math::rgb_to_hsv };
                let converted = convert([(); 3].map(|()| stacks.pop()));
                converted.into_iter().rev().for_each(|channel| stacks.push(channel));
            }
            Op::Resize => {
                self.canvas.resize(integer(stacks.pop()), integer(stacks.pop()));
                self.cursor = None;
            }
            Op::Clear => {
                self.canvas.clear();
                self.cursor = None;
            }
            Op::Width => stacks.push(self.canvas.width()),
            Op::Height => stacks.push(self.canvas.height()),
            Op::Redraw => self.canvas.show(),
            _ => {}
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
        self.cursor = Some(Cursor { origin, next });
    }
}
