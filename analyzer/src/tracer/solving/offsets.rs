//! Keeps track of the base in "literal plus index", so that refactors can move tables.
//!
//! In `02+`, the sum keeps the origin of `02` as its base: it grows by as much as that literal does.
//! The other operand escapes. Either choice of base is sound, so the choice is only a good guess.

use crate::tracer::{Bounds, Probe, Value};

/// Sums of whole numbers below this are exact, also after a coordinate has been added to them.
const LARGEST: f64 = 1e15;

impl Probe<'_> {
    /// `a + b`, for two values that were popped and have not escaped.
    #[inline]
    pub fn add(&mut self, a: &Value, b: &Value) -> Value {
        // The best base is a position that `g` pushed, and then the literal that was pushed last.
        let rank = |value: &Value| {
            let base = value.bases().next()?;
            let age = self.step.raw().wrapping_sub(base.step().raw());
            Some((base.is_position(), !base.is_offset(), std::cmp::Reverse(age)))
        };
        let (base, index) = if rank(a) > rank(b) { (a, b) } else { (b, a) };
        self.offset(base, index, |base, index| base + index)
    }

    /// `a - b`, for two values that were popped and have not escaped.
    #[inline]
    pub fn subtract(&mut self, a: &Value, b: &Value) -> Value {
        self.offset(a, b, |base, index| base - index)
    }

    fn offset(&mut self, base: &Value, index: &Value, function: fn(f64, f64) -> f64) -> Value {
        self.escape(index);
        let result =
            base.combine(index, function).or_else(|| self.ranged(|| base.sum(index, function)));
        let exact = |bounds: &Bounds| {
            bounds.whole && !bounds.nan && bounds.low.abs().max(bounds.high) < LARGEST
        };
        let based = base.bounds().filter(exact).zip(index.bounds().filter(exact));
        let based = based.and_then(|(Bounds { base: origin, .. }, _)| match result.is_known() {
            true => base.offset_by(index, function),
            false => Some(Value::within(Bounds { base: origin?.into(), ..result.bounds()? })),
        });
        based.unwrap_or_else(|| {
            self.escape(base);
            result
        })
    }
}
