//! What is known of a stack: its top values, and whether anything lies beneath them.

use std::fmt;

use gpx_vm::Edit;

use crate::tracer::{Effect, Value, Widening};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stack {
    /// The top last.
    pub(crate) values: Vec<Value>,
    /// Whether these are all of its values, so that only zeros lie beneath.
    pub(crate) whole: bool,
}

impl Stack {
    /// The most values that are followed.
    pub const LIMIT: usize = 512;

    pub const EMPTY: Self = Self { values: Vec::new(), whole: true };
    pub const UNKNOWN: Self = Self { values: Vec::new(), whole: false };

    /// A stack that holds just this value.
    pub fn of(value: Value) -> Self {
        Self { values: vec![value], whole: true }
    }

    /// The edits that push values which these might be. One that is unknown is 0.
    pub fn edits(&self) -> impl Iterator<Item = Edit> {
        self.values.iter().map(|value| Edit::Push { value: value.sample().unwrap_or(0.0) })
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [Value] {
        &mut self.values
    }

    /// The value `beneath` places under the top.
    pub fn peek(&self, beneath: usize) -> Value {
        self.values.iter().rev().nth(beneath).cloned().unwrap_or_else(|| self.floor())
    }

    /// What lies beneath the values that are followed.
    pub(crate) fn floor(&self) -> Value {
        if self.whole { Value::of(0) } else { Value::Any }
    }

    /// This stack of a caller's, once a subroutine with this effect has returned with `returned`.
    pub fn after_call(&self, effect: Effect, returned: &Self) -> Self {
        let (kept, gives) = (self.values.len().saturating_sub(effect.takes as usize), effect.gives);
        if kept + gives as usize > Self::LIMIT {
            return returned.clone();
        }
        let results = (0..gives as usize).rev().map(|beneath| returned.peek(beneath));
        Self { values: self.values[..kept].iter().cloned().chain(results).collect(), ..*self }
    }

    /// Lines the two up at the top, and says whether this one changed.
    pub fn join(&mut self, other: &Self, widen: Widening) -> bool {
        let excess = self.values.len().saturating_sub(other.values.len());
        let whole = self.whole && other.whole && self.values.len() == other.values.len();
        let changed = excess > 0 || whole != self.whole;
        self.values.drain(..excess);
        self.whole = whole;
        let pairs = self.values.iter_mut().rev().zip(other.values.iter().rev());
        pairs.fold(changed, |changed, (own, other)| own.join(other, widen) | changed)
    }

    /// The values of this stack that `joined` no longer follows.
    pub fn lost_in<'a>(&'a self, joined: &'a Self) -> impl Iterator<Item = &'a Value> {
        let follows = |value: &Value| value.is_known() || value.bases().next().is_some();
        let kept = joined.values.iter().rev().map(follows).chain(std::iter::repeat(false));
        self.values.iter().rev().zip(kept).filter_map(|(value, kept)| (!kept).then_some(value))
    }
}

impl fmt::Display for Stack {
    /// The top last, as in stack effects.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        let hidden = self.values.len().saturating_sub(SHOWN);
        let more = (hidden > 0 || !self.whole).then(|| "…".to_owned());
        let shown: Vec<String> =
            more.into_iter().chain(self.values[hidden..].iter().map(Value::to_string)).collect();
        match (self.values.is_empty(), self.whole) {
            (true, true) => f.write_str("empty"),
            (true, false) => f.write_str("unknown"),
            (false, true) if self.values.iter().all(Value::is_any) => match self.values.len() {
                1 => f.write_str("1 unknown value"),
                count => write!(f, "{count} unknown values"),
            },
            _ => f.write_str(&shown.join(" ")),
        }
    }
}
