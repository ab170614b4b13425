//! The 1,024 stacks, and the operations that only rearrange them.

use std::ops::RangeInclusive;

use super::{STACK_SIZE, STACKS, stack_named};
use crate::{Stack, numeric::number};

const CHARACTERS: RangeInclusive<f64> = 1.0..=255.0;
const DIGITS: RangeInclusive<f64> = 48.0..=57.0;

#[derive(Clone, Debug)]
pub(super) struct Stacks {
    /// Up to the highest one that was changed, and never empty.
    used: Vec<Stack>,
    /// From 1.
    pub pointer: u16,
}

impl Stacks {
    pub fn new() -> Self {
        Self { used: vec![Stack::new(STACK_SIZE)], pointer: 1 }
    }

    /// A stack's values, from the bottom to the top.
    pub fn values(&self, number: u16) -> &[f64] {
        self.used.get(usize::from(number - 1)).map_or(&[], Stack::values)
    }

    /// A stack's top values, the top first.
    pub fn peek<const N: usize>(&self, number: u16) -> [f64; N] {
        let mut values = self.values(number).iter().rev();
        [(); N].map(|()| values.next().copied().unwrap_or(0.0))
    }

    #[inline]
    pub fn get_mut(&mut self, number: u16) -> &mut Stack {
        if usize::from(number) > self.used.len() {
            self.used.resize_with(number.into(), || Stack::new(STACK_SIZE));
        }
        &mut self.used[usize::from(number - 1)]
    }

    #[inline]
    pub fn current(&mut self) -> &mut Stack {
        self.get_mut(self.pointer)
    }

    /// The stacks that are not empty.
    pub fn in_use(&self) -> impl Iterator<Item = (u16, &Stack)> {
        (1..).zip(&self.used).filter(|(_, stack)| stack.depth() > 0)
    }

    pub fn bytes(&self) -> usize {
        self.used.iter().map(|stack| size_of::<Stack>() + stack.bytes()).sum()
    }

    #[inline]
    pub fn pop(&mut self) -> f64 {
        self.current().pop()
    }

    #[inline]
    pub fn push(&mut self, value: impl Into<f64>) {
        self.current().push(value.into());
    }

    /// Pops the number of a stack.
    pub fn pop_stack(&mut self) -> u16 {
        stack_named(self.pop(), self.pointer)
    }

    pub fn pop_count(&mut self) -> usize {
        self.current().pop_integer().clamp(0, STACK_SIZE as i64) as usize
    }

    /// The top values that lie in a range, the top first.
    fn run_of(&self, range: RangeInclusive<f64>) -> impl Iterator<Item = f64> {
        self.values(self.pointer)
            .iter()
            .rev()
            .copied()
            .take_while(move |value| range.contains(value))
    }

    /// The string on top.
    pub fn string(&self) -> Vec<u8> {
        self.run_of(CHARACTERS).map(number::byte).collect()
    }

    pub fn discard(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.pop());
    }

    /// Its first character ends up on top.
    pub fn push_string(&mut self, text: &[u8]) {
        text.iter().rev().for_each(|&byte| self.push(byte));
    }

    pub fn move_pointer(&mut self, by: i8) {
        self.pointer = (self.pointer - 1).wrapping_add_signed(by.into()) % STACKS + 1;
    }

    /// Replaces the top three values.
    pub fn convert_colour(&mut self, convert: fn([f64; 3]) -> [f64; 3]) {
        let converted = convert([(); 3].map(|()| self.pop()));
        converted.into_iter().rev().for_each(|channel| self.push(channel));
    }
}

/// Operations whose cost varies. Each returns its work, in values touched.
impl Stacks {
    /// Pops a stack's number, and copies the current stack onto that one, or the other way round.
    pub fn copy(&mut self, outward: bool) -> usize {
        let (other, current) = (self.pop_stack(), self.pointer);
        let (from, to) = if outward { (current, other) } else { (other, current) };
        let copy = self.values(from).to_vec();
        copy.iter().for_each(|&value| self.get_mut(to).push(value));
        copy.len()
    }

    pub fn roll(&mut self, upward: bool) -> usize {
        let (count, times) = (self.pop_count(), self.current().pop_integer());
        let times = times.rem_euclid(count.max(1) as i64) as usize;
        let values = self.current().top(count);
        if upward {
            values.rotate_right(times)
        } else {
            values.rotate_left(times)
        }
        count
    }

    pub fn reverse_string(&mut self) -> usize {
        let length = self.run_of(CHARACTERS).count();
        self.current().top(length).reverse();
        length
    }

    pub fn duplicate_string(&mut self) -> usize {
        let string = self.string();
        self.push(0);
        self.push_string(&string);
        string.len()
    }

    /// Pops a count and that many numbers, and pushes their text.
    pub fn spell_numbers(&mut self) -> usize {
        let text: String = (0..self.pop_count()).map(|_| number::show(self.pop())).collect();
        self.push_string(text.as_bytes());
        text.len() * 8
    }

    /// Replaces the digits on top with their number.
    pub fn parse_number(&mut self) -> usize {
        let length = self.run_of(DIGITS).count();
        let number = (0..length).fold(0.0, |sum, _| sum * 10.0 + (self.pop().trunc() - 48.0));
        self.push(number);
        length
    }
}
