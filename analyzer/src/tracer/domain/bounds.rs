//! Ranges of values, for programs that index tables with loop counters.
//!
//! They cost time, so they are only made on a second attempt, after sets alone have lost track.

use std::sync::Arc;

use gpx_vm::number::integer;

use super::value::{Origin, SET_LIMIT};
use crate::tracer::Value;

/// The most cells that a range may name and still be followed.
pub(crate) const MOST_NAMED: usize = 4096;
const MOST_THRESHOLDS: usize = 96;

/// A value from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: f64,
    pub high: f64,
    /// Whether it has no fraction.
    pub whole: bool,
    /// Whether it may be NaN instead.
    pub nan: bool,
    /// The constant that all of it is an offset from, if there is one.
    pub base: Option<Origin>,
}

impl Bounds {
    /// Every value. Unlike [`Value::Any`], a range can have copies, and so a guard can narrow it.
    pub const ALL: Self = Self { nan: true, ..Self::new(f64::NEG_INFINITY, f64::INFINITY, false) };

    pub const fn new(low: f64, high: f64, whole: bool) -> Self {
        Self { low, high, whole, nan: false, base: None }
    }

    /// The least and the greatest integer that it may be truncated to.
    pub fn truncated(self) -> (i64, i64) {
        let (low, high) = (integer(self.low), integer(self.high));
        if self.nan { (low.min(0), high.max(0)) } else { (low, high) }
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        let (low, high) = (self.low.min(other.low), self.high.max(other.high));
        let base = self.base.filter(|_| self.base == other.base);
        Self { low, high, whole: self.whole && other.whole, nan: self.nan || other.nan, base }
    }

    fn around(numbers: impl IntoIterator<Item = f64>) -> Option<Self> {
        let point = |n: f64| (!n.is_nan()).then_some(Self::new(n, n, n.trunc() == n));
        numbers.into_iter().map(point).reduce(|all, one| Some(all?.hull(one?)))?
    }

    fn is_finite(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn contains(self, number: f64) -> bool {
        (self.low..=self.high).contains(&number) || self.nan && number.is_nan()
    }
}

/// How a join makes sure that a loop settles.
#[derive(Clone, Copy, Default)]
pub(crate) struct Widening<'a> {
    /// Whether a value that is still growing must now be widened.
    pub due: bool,
    /// What ranges are widened to. `None` while no ranges are made.
    pub thresholds: Option<&'a Thresholds>,
}

/// The numbers that the program compares with, in order. Loops tend to end there.
#[derive(Default)]
pub(crate) struct Thresholds(Vec<f64>);

impl Thresholds {
    pub fn add(&mut self, number: f64) {
        for near in [number - 1.0, number, number + 1.0] {
            let found = self.0.binary_search_by(|known| known.total_cmp(&near));
            if let (Err(index), true) = (found, self.0.len() < MOST_THRESHOLDS && near.is_finite())
            {
                self.0.insert(index, near);
            }
        }
    }

    /// `grown`, with each end that has moved since `old` taken on to a threshold.
    pub(crate) fn widen(&self, old: Bounds, grown: Bounds) -> Bounds {
        let below = self.0.iter().rev().copied().find(|&mark| mark <= grown.low);
        let above = self.0.iter().copied().find(|&mark| mark >= grown.high);
        Bounds {
            low: if grown.low < old.low { below.unwrap_or(f64::NEG_INFINITY) } else { grown.low },
            high: if grown.high > old.high { above.unwrap_or(f64::INFINITY) } else { grown.high },
            ..grown
        }
    }
}

/// What a comparison with a constant says of the other value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relation {
    /// Whether the value may lie below the constant, on it, and above it.
    pub allows: [bool; 3],
    pub allows_nan: bool,
    pub constant: f64,
}

impl Relation {
    pub(crate) fn negated(self) -> Self {
        Self { allows: self.allows.map(|allowed| !allowed), allows_nan: !self.allows_nan, ..self }
    }

    fn admits(self, number: f64) -> bool {
        number
            .partial_cmp(&self.constant)
            .map_or(self.allows_nan, |order| self.allows[(order as i8 + 1) as usize])
    }
}

impl Value {
    pub fn within(bounds: Bounds) -> Self {
        Self::Range(Arc::new(bounds))
    }

    /// A whole number from `low` to `high`: a set if that is small enough.
    pub fn integers(low: i64, high: i64) -> Self {
        match high.abs_diff(low) < SET_LIMIT as u64 {
            true => Self::among((low..=high).map(|number| number as f64)),
            false => Self::within(Bounds::new(low as f64, high as f64, true)),
        }
    }

    pub fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Range(bounds) => Some(**bounds),
            _ => {
                let bases = self.atoms().iter().map(|atom| atom.base().map(Origin::offset));
                let base = bases.reduce(|all, one| all.filter(|_| all == one))?;
                Some(Bounds { base, ..Bounds::around(self.numbers())? })
            }
        }
    }

    /// Whether nothing at all is known of it.
    pub fn is_any(&self) -> bool {
        self.covers(&Self::within(Bounds::ALL))
    }

    /// A number that it may be.
    pub fn sample(&self) -> Option<f64> {
        let nearest_zero = |bounds: Bounds| 0.0_f64.clamp(bounds.low, bounds.high);
        self.numbers().next().or_else(|| self.bounds().map(nearest_zero))
    }

    /// The integers that it may be truncated to, if they are few enough.
    pub fn truncations(&self) -> Option<Vec<i64>> {
        match self {
            Self::Any => None,
            Self::Range(bounds) => {
                let (low, high) = bounds.truncated();
                (high.abs_diff(low) < MOST_NAMED as u64).then(|| (low..=high).collect())
            }
            _ => Some(self.numbers().map(integer).collect()),
        }
    }

    /// The range of a sum or a difference, which `function` computes.
    pub fn sum(&self, other: &Self, function: impl Fn(f64, f64) -> f64) -> Self {
        self.corners(other, true, function)
    }

    pub fn product(&self, other: &Self) -> Self {
        // 0 times infinity could lie between the corners.
        let finite =
            [self, other].iter().all(|value| value.bounds().is_some_and(Bounds::is_finite));
        if finite { self.corners(other, true, |a, b| a * b) } else { Self::Any }
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        let safe =
            divisor.bounds().is_some_and(|bounds| bounds.is_finite() && !bounds.contains(0.0));
        if safe { self.corners(divisor, false, |a, b| a / b) } else { Self::Any }
    }

    /// The range of a function that only rises or only falls in each operand.
    fn corners(&self, other: &Self, whole: bool, function: impl Fn(f64, f64) -> f64) -> Self {
        let bounds = self.bounds().zip(other.bounds()).and_then(|(a, b)| {
            let corners = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
            let all = Bounds::around(corners.map(|(a, b)| function(a, b)))?;
            Some(Bounds { whole: whole && a.whole && b.whole, nan: a.nan || b.nan, ..all })
        });
        bounds.map_or(Self::Any, Self::within)
    }

    /// What is left of it where a relation holds. `None` if that is nothing or no less.
    pub(crate) fn narrowed(&self, relation: Relation) -> Option<Self> {
        let Self::Range(bounds) = self else {
            return self.filtered(|number| relation.admits(number));
        };
        let Relation { allows: [below, on, above], allows_nan, constant } = relation;
        let mut bounds = Bounds { nan: bounds.nan && allows_nan, ..**bounds };
        let exact = bounds.whole && constant.abs() < 1e15;
        if !below || bounds.low == constant && !on {
            let next = if on { constant.ceil() } else { constant.floor() + 1.0 };
            bounds.low = bounds.low.max(if exact { next } else { constant });
        }
        if !above || bounds.high == constant && !on {
            let previous = if on { constant.floor() } else { constant.ceil() - 1.0 };
            bounds.high = bounds.high.min(if exact { previous } else { constant });
        }
        (bounds.low <= bounds.high).then(|| Self::within(bounds))
    }
}
