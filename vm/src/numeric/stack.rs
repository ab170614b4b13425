//! A stack of numbers with zeros beneath its bottom, which forgets its oldest value when full.

use crate::{Scope, ScopeKind, Variable, numeric::number};

/// It behaves as a ring of zeros, but holds only the values that were pushed.
#[derive(Clone, Debug)]
pub struct Stack {
    values: Vec<f64>,
    /// The values before this index are forgotten.
    floor: usize,
    capacity: usize,
}

impl Stack {
    pub fn new(capacity: usize) -> Self {
        Self { values: Vec::new(), floor: 0, capacity }
    }

    /// From the bottom to the top.
    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values[self.floor..]
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.values.len() - self.floor
    }

    pub fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<f64>()
    }

    #[inline]
    pub fn push(&mut self, value: f64) {
        self.values.push(value);
        if self.depth() > self.capacity {
            self.forget();
        }
    }

    #[cold]
    fn forget(&mut self) {
        self.floor = self.floor.max(self.values.len().saturating_sub(self.capacity));
        if self.floor >= self.capacity {
            self.values.drain(..std::mem::take(&mut self.floor));
        }
    }

    #[inline]
    pub fn pop(&mut self) -> f64 {
        if self.values.len() > self.floor { self.values.pop().unwrap_or(0.0) } else { 0.0 }
    }

    #[inline]
    pub fn pop_integer(&mut self) -> i64 {
        number::integer(self.pop())
    }

    /// The value `beneath` places under the top.
    #[inline]
    pub fn peek(&self, beneath: usize) -> f64 {
        self.values().iter().rev().nth(beneath).copied().unwrap_or(0.0)
    }

    /// The top `count` values, at most the capacity, with zeros put beneath the bottom as needed.
    #[inline]
    pub fn top(&mut self, count: usize) -> &mut [f64] {
        let count = count.min(self.capacity);
        if count > self.depth() {
            let zeros = std::iter::repeat_n(0.0, count - self.depth());
            self.values.splice(self.floor..self.floor, zeros);
        }
        let start = self.values.len() - count;
        &mut self.values[start..]
    }

    /// Pushes the top `count` values again, in their order.
    pub fn duplicate(&mut self, count: usize) {
        let count = self.top(count).len();
        self.values.extend_from_within(self.values.len() - count..);
        if self.depth() > self.capacity {
            self.forget();
        }
    }

    /// The lengths between which machine code may move [`Self::raw`], so that `slack` more values
    /// still fit. They are within the vector's capacity. `None` when the stack is too nearly full.
    #[cfg(feature = "native")]
    #[inline]
    pub(crate) fn make_room(&mut self, slack: usize) -> Option<std::ops::Range<usize>> {
        let most = (self.floor + self.capacity).checked_sub(slack)?;
        if self.values.len() > most {
            return None;
        }
        self.values.reserve(slack);
        Some(self.floor..most.min(self.values.capacity()))
    }

    /// The values, forgotten ones included, for machine code that pushes and pops by itself.
    #[cfg(feature = "native")]
    #[inline]
    pub(crate) fn raw(&mut self) -> &mut Vec<f64> {
        &mut self.values
    }

    /// Whether a value can be part of a string.
    pub fn is_character(value: f64) -> bool {
        value > 0.0 && value < 256.0
    }

    /// How many values from the top down are characters.
    pub fn string_length(&self) -> usize {
        self.values().iter().rev().take_while(|&&value| Self::is_character(value)).count()
    }

    /// For debuggers, with the names `s0`, `s1` and so on from the top down.
    pub fn scope(&self, name: impl Into<String>, limit: usize) -> Scope {
        let variable = |(index, &value)| Variable::number(format!("s{index}"), "", value);
        let variables = self.values().iter().rev().take(limit).enumerate().map(variable).collect();
        Scope { name: name.into(), kind: ScopeKind::Stack, variables, total: self.depth() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_stack_forgets_its_oldest_values() {
        let mut stack = Stack::new(3);
        (1..=10).for_each(|value| stack.push(value.into()));
        assert_eq!(stack.values(), [8.0, 9.0, 10.0]);
        stack.duplicate(2);
        assert_eq!([(); 4].map(|()| stack.pop()), [10.0, 9.0, 10.0, 0.0]);
    }

    #[test]
    fn zeros_lie_beneath_the_bottom() {
        let mut stack = Stack::new(4);
        stack.push(5.0);
        assert_eq!(stack.peek(1), 0.0);
        assert_eq!(stack.top(usize::MAX), [0.0, 0.0, 0.0, 5.0]);
    }
}
