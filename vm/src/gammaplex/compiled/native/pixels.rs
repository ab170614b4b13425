//! Emits the reads and writes of single pixels, for one size of the screen and the likely styles.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::{FloatCC, IntCC},
    types::{I8, I64},
};

use super::{
    VmContext,
    arithmetic::Number,
    flow::{Emitter, TRUSTED},
};
use crate::{
    canvas::{
        Pixel,
        brush::{ONES, holes},
        pen::*,
        surface::{DRAWN, stride},
    },
    gammaplex::{
        output::Output,
        register_file::Register,
        registers::{self, COLOUR, POSITION_A, SECOND_COLOUR, STYLE, TRANSPARENCY},
    },
};

const CHANNELS: i64 = Pixel::CHANNELS as i64;

impl Emitter<'_, '_> {
    /// The bits of the pixel at position A.
    pub fn read_pixel(&mut self) -> Value {
        let position = self.position();
        let pixel = self.pixel_address(position);
        self.b.ins().load(I64, TRUSTED, pixel, 0)
    }

    /// Plots a pixel itself if the style is 0 or what it was at compilation. If it is another, it
    /// calls the canvas.
    pub fn plot(&mut self, output: &Output) {
        self.flush_stored();
        let style = self.load(Register::new(STYLE));
        if let Number::Known(style) = style {
            return self.plot_in_style(registers::style(style));
        }
        let (style, rest) = (self.float(style), self.b.create_block());
        for likely in [self.style, 0].into_iter().take(if self.style == 0 { 1 } else { 2 }) {
            let (other, expected) = (self.cold_label(), self.b.ins().f64const(f64::from(likely)));
            let is_expected = self.b.ins().fcmp(FloatCC::Equal, style, expected);
            self.require(is_expected, other);
            self.plot_in_style(likely);
            self.b.ins().jump(rest, &[]);
            self.continue_at(other);
        }
        self.output(output, Number::Known(0.0));
        self.b.ins().jump(rest, &[]);
        self.continue_at(rest);
    }

    /// As [`crate::Canvas::point`].
    fn plot_in_style(&mut self, style: u32) {
        let position @ [_, y] = self.position();
        let (pixel, stamp) = (self.pixel_address(position), self.next_stamp());
        let old = self.b.ins().load(I64, TRUSTED, pixel, 0);
        let new = self.paint(style, position, old, stamp);
        self.b.ins().store(TRUSTED, new, pixel, 0);
        let marks = self.field(offset_of!(VmContext, canvas.marks));
        let mark = self.b.ins().iadd(marks, y);
        let drawn = self.b.ins().iconst(I8, i64::from(DRAWN));
        self.b.ins().store(TRUSTED, drawn, mark, 0);
    }

    /// Position A, wrapped onto the screen.
    fn position(&mut self) -> [Value; 2] {
        [0, 1].map(|axis| {
            let at = self.load(Register::new(POSITION_A + axis));
            self.wrapped(at, self.screen[axis as usize].into())
        })
    }

    fn pixel_address(&mut self, [x, y]: [Value; 2]) -> Value {
        let start = self.b.ins().imul_imm_s(y, stride(self.screen[0] as usize) as i64);
        let index = self.b.ins().iadd(start, x);
        let pixels = self.field(offset_of!(VmContext, canvas.pixels));
        self.element(pixels, index)
    }

    /// Counts a stroke, and gives its bits of a pixel.
    fn next_stamp(&mut self) -> Value {
        let strokes = self.field(offset_of!(VmContext, canvas.strokes));
        let stroke = self.b.ins().load(I64, TRUSTED, strokes, 0);
        let stroke = self.b.ins().iadd_imm_s(stroke, 1);
        self.b.ins().store(TRUSTED, stroke, strokes, 0);
        self.join(Pixel::STROKE.map(|(mask, shift)| (stroke, mask, shift)))
    }

    /// Masks each value, shifts it up, and puts them together.
    fn join(&mut self, parts: [(Value, u64, u32); 3]) -> Value {
        let [a, b, c] = parts.map(|(value, mask, shift)| {
            let part = self.b.ins().band_imm_s(value, mask as i64);
            self.b.ins().ishl_imm_u(part, i64::from(shift))
        });
        let both = self.b.ins().bor(a, b);
        self.b.ins().bor(both, c)
    }

    fn integer_in(&mut self, address: u32) -> Value {
        let number = self.load(Register::new(address));
        self.integer(number)
    }

    /// The colour in three registers, as [`Pixel::channels`].
    fn colour(&mut self, first: u32) -> Value {
        let part = |at: usize| (self.integer_in(first + at as u32), 0xff, Pixel::SHIFTS[at]);
        let parts = std::array::from_fn(part);
        self.join(parts)
    }

    /// The canvas's `Brush::paint`, for a style that is known.
    fn paint(&mut self, style: u32, position: [Value; 2], old: Value, stamp: Value) -> Value {
        let has = |bits: u32| style & bits != 0;
        let mut colour = self.colour(COLOUR);
        if has(GRADIENT_X | GRADIENT_Y) {
            let (second, share) = (self.colour(SECOND_COLOUR), self.share(style, position));
            colour = self.weigh(colour, second, share, 255);
        }
        let under = self.b.ins().band_imm_s(old, CHANNELS);
        let under = self.b.ins().bxor_imm_s(under, if has(NEGATIVE) { CHANNELS } else { 0 });
        let unpainted = if has(NEGATIVE) { self.b.ins().bor(under, stamp) } else { old };
        let blended = self.blend(style, colour, under);
        let mut new = self.b.ins().bor(blended, stamp);
        if has(AVOID_SECOND | ONLY_SECOND) && !has(GRADIENT_X | GRADIENT_Y) {
            let key = self.colour(SECOND_COLOUR);
            let is_keyed = self.b.ins().icmp(IntCC::Equal, under, key);
            let (keyed, other) = if !has(ONLY_SECOND) {
                (unpainted, new)
            } else if !has(AVOID_SECOND) {
                (new, unpainted)
            } else {
                let half = self.b.ins().iconst(I64, 128);
                let halved = self.weigh(blended, under, half, 256);
                (self.b.ins().bor(halved, stamp), new)
            };
            new = self.b.ins().select(is_keyed, keyed, other);
        }
        if holes(style) != 0 {
            let [column, row] = position.map(|at| self.b.ins().urem_imm_u(at, 6));
            let start = self.b.ins().imul_imm_s(row, 6);
            let bit = self.b.ins().iadd(start, column);
            let holes = self.b.ins().iconst(I64, holes(style) as i64);
            let shifted = self.b.ins().ushr(holes, bit);
            let is_hole = self.b.ins().band_imm_u(shifted, 1);
            new = self.b.ins().select(is_hole, unpainted, new);
        }
        new
    }

    /// The second colour's share of a gradient.
    fn share(&mut self, style: u32, position: [Value; 2]) -> Value {
        let (mut at, mut length) = (self.b.ins().iconst(I64, 0), 0);
        for (axis, bit) in [GRADIENT_X, GRADIENT_Y].into_iter().enumerate() {
            if style & bit != 0 {
                at = self.b.ins().iadd(at, position[axis]);
                length += i64::from(self.screen[axis]);
            }
        }
        let left = self.subtract_from(length, at);
        let scaled = self.b.ins().imul_imm_s(left, 256);
        let (first, most) =
            (self.b.ins().udiv_imm_u(scaled, length), self.b.ins().iconst(I64, 255));
        let first = self.b.ins().umin(first, most);
        self.subtract_from(255, first)
    }

    fn blend(&mut self, style: u32, colour: Value, under: Value) -> Value {
        let (over, whole) = match (style & TRANSPARENT != 0, style & MULTIPLY != 0) {
            (false, false) => return colour,
            (true, false) => (colour, 256),
            (false, true) => {
                let products = Pixel::SHIFTS.map(|shift| {
                    let [a, b] = [colour, under].map(|both| self.channel(both, shift));
                    let product = self.b.ins().imul(a, b);
                    (self.b.ins().ushr_imm_u(product, 8), 0xff, shift)
                });
                (self.join(products), 255)
            }
            (true, true) => {
                let doubled = self.b.ins().iadd(colour, colour);
                let sum = self.b.ins().iadd(under, doubled);
                let [in_range, too_large] = [8, 9].map(|bit| {
                    let shifted = self.b.ins().ushr_imm_u(sum, bit);
                    let set = self.b.ins().band_imm_s(shifted, ONES as i64);
                    self.b.ins().imul_imm_s(set, 0xff)
                });
                let kept = self.b.ins().band(sum, in_range);
                (self.b.ins().bor(kept, too_large), 255)
            }
        };
        let transparency = self.integer_in(TRANSPARENCY);
        let transparency = self.b.ins().band_imm_u(transparency, 0xff);
        self.weigh(over, under, transparency, whole)
    }

    /// The byte of a colour that is shifted up so far.
    pub fn channel(&mut self, colour: Value, shift: u32) -> Value {
        let shifted = self.b.ins().ushr_imm_u(colour, i64::from(shift));
        self.b.ins().band_imm_u(shifted, 0xff)
    }

    /// `(a × (whole − share) + b × share) ÷ 256` in each channel.
    fn weigh(&mut self, a: Value, b: Value, share: Value, whole: i64) -> Value {
        let rest = self.subtract_from(whole, share);
        let (a, b) = (self.b.ins().imul(a, rest), self.b.ins().imul(b, share));
        let sum = self.b.ins().iadd(a, b);
        let scaled = self.b.ins().ushr_imm_u(sum, 8);
        self.b.ins().band_imm_s(scaled, CHANNELS)
    }

    fn subtract_from(&mut self, constant: i64, value: Value) -> Value {
        let constant = self.b.ins().iconst(I64, constant);
        self.b.ins().isub(constant, value)
    }
}
