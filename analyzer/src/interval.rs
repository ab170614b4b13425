//! What is known of an integer: the least and the most that it can be.

use std::{
    fmt,
    ops::{Add, Neg, Sub},
};

/// Never empty. The extremes of `i64` stand for no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub min: i64,
    pub max: i64,
}

impl Interval {
    pub const ANY: Self = Self::between(i64::MIN, i64::MAX);
    pub const ZERO: Self = Self::exactly(0);
    pub const POSITIVE: Self = Self::between(1, i64::MAX);

    pub const fn between(min: i64, max: i64) -> Self {
        Self { min, max }
    }

    pub const fn exactly(value: i64) -> Self {
        Self::between(value, value)
    }

    pub fn known(self) -> Option<i64> {
        (self.min == self.max).then_some(self.min)
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let met = Self::between(self.min.max(other.min), self.max.min(other.max));
        (met.min <= met.max).then_some(met)
    }

    pub fn join(self, other: Self) -> Self {
        Self::between(self.min.min(other.min), self.max.max(other.max))
    }

    /// A join in which a bound that moves jumps ahead, so that it can move only a few times.
    /// It pauses around zero, which is what conditions test.
    pub fn widen(self, other: Self) -> Self {
        let min = [self.min, 1, 0, -1].into_iter().find(|&min| min <= self.min.min(other.min));
        let max = [self.max, -1, 0, 1].into_iter().find(|&max| max >= self.max.max(other.max));
        Self::between(min.unwrap_or(i64::MIN), max.unwrap_or(i64::MAX))
    }

    /// As much of it as an interval can keep once 0 is ruled out.
    pub fn without_zero(self) -> Option<Self> {
        let (min, max) = (self.min + i64::from(self.min == 0), self.max - i64::from(self.max == 0));
        (min <= max).then_some(Self::between(min, max))
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum =
            |a: i64, b: i64, none| if a == none || b == none { none } else { a.saturating_add(b) };
        Self::between(sum(self.min, other.min, i64::MIN), sum(self.max, other.max, i64::MAX))
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        let flip = |bound: i64| if bound == i64::MAX { i64::MIN } else { bound.saturating_neg() };
        Self::between(flip(self.max), flip(self.min))
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (i64::MIN, i64::MAX) => f.write_str("unknown"),
            (i64::MIN, max) => write!(f, "{max} or less"),
            (min, i64::MAX) => write!(f, "{min} or more"),
            (min, max) if min == max => write!(f, "{min}"),
            (min, max) => write!(f, "{min} to {max}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_bound_stays_missing() {
        assert_eq!((Interval::POSITIVE - Interval::exactly(3)).to_string(), "-2 or more");
        assert_eq!((Interval::exactly(3) - Interval::POSITIVE).to_string(), "2 or less");
    }

    #[test]
    fn widening_pauses_around_zero() {
        let five = Interval::exactly(5);
        assert_eq!(five.widen(Interval::exactly(4)), Interval::between(1, 5));
        assert_eq!(five.widen(Interval::between(-2, 6)), Interval::ANY);
    }
}
