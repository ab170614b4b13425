//! What is known of one cell's value, whether cells have 8, 16 or 32 bits.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    /// The cell holds as many of these low bits as it has.
    Known(i32),
    NotZero,
    Any,
}

impl Value {
    pub const ZERO: Self = Self::Known(0);

    pub fn plus(self, by: i32) -> Self {
        self.map(|value| Some(value.wrapping_add(by)))
    }

    pub fn doubled(self) -> Self {
        self.map(|value| Some(value.wrapping_mul(2)))
    }

    pub fn halved(self) -> Self {
        // Halving brings down a bit that narrower cells may not have.
        self.map(|value| (0..256).contains(&value).then_some(value / 2))
    }

    fn map(self, change: impl FnOnce(i32) -> Option<i32>) -> Self {
        self.known().and_then(change).map_or(Self::Any, Self::Known)
    }

    pub fn known(self) -> Option<i32> {
        if let Self::Known(value) = self { Some(value) } else { None }
    }

    fn is_never_zero(self) -> bool {
        self == Self::NotZero || self.known().is_some_and(|value| value as u8 != 0)
    }

    /// What it is on the side of a test that finds it zero, or not, if that side can be taken.
    pub fn assuming(self, zero: bool) -> Option<Self> {
        match self {
            _ if zero => (!self.is_never_zero()).then_some(Self::ZERO),
            Self::ZERO => None,
            Self::Any => Some(Self::NotZero),
            _ => Some(self),
        }
    }

    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            _ if self.is_never_zero() && other.is_never_zero() => Self::NotZero,
            _ => Self::Any,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Known(value @ 0..256) => write!(f, "{value}"),
            Self::Known(value) => write!(f, "{} in 8 bits", value as u8),
            Self::NotZero => f.write_str("not 0"),
            Self::Any => f.write_str("unknown"),
        }
    }
}
