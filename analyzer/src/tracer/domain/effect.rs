//! What a piece of code does to the height of the stack.

/// A subroutine that reaches deeper than this into its caller's stack has no known effect.
const MOST_TAKEN: u32 = 64;

/// It replaces the top `takes` values with `gives` others, and leaves the rest alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effect {
    pub takes: u32,
    pub gives: u32,
}

impl Effect {
    pub const NONE: Self = Self { takes: 0, gives: 0 };
    pub const PUSH: Self = Self { takes: 0, gives: 1 };
    pub const POP: Self = Self { takes: 1, gives: 0 };

    pub fn growth(self) -> i64 {
        i64::from(self.gives) - i64::from(self.takes)
    }

    /// `takes 1 value and leaves 2`.
    pub fn in_words(self) -> String {
        let values = if self.takes == 1 { "value" } else { "values" };
        format!("takes {} {values} and leaves {}", self.takes, self.gives)
    }

    /// The effect of this code followed by other code.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        let passed = self.gives.min(next.takes);
        Self {
            takes: self.takes.saturating_add(next.takes - passed),
            gives: next.gives.saturating_add(self.gives - passed),
        }
    }

    /// Makes `own` the effect of either of two paths, and says whether it changed. There is none
    /// if they end at different heights.
    pub fn join(own: &mut Option<Self>, other: Option<Self>) -> bool {
        let both = own.zip(other).filter(|(a, b)| a.growth() == b.growth());
        let joined = both.and_then(|(a, b)| match a.takes < b.takes {
            true => Some(b).filter(|b| b.takes <= MOST_TAKEN),
            false => Some(a),
        });
        std::mem::replace(own, joined) != joined
    }
}
