//! When the compiled engines move code from one tier to the next.

use crate::Engine;

/// Thresholds that trade the time spent compiling against the time saved. None changes a result.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// How often a path is stepped before it becomes a block.
    pub blocks_after: u8,
    /// About how often blocks are interpreted before they become machine code.
    #[cfg_attr(not(feature = "native"), expect(dead_code))]
    pub native_after: u64,
    /// How often blocks may end at a cell that is no longer rewritten or trapped, at first, before
    /// they are translated again.
    pub backoff: u64,
    /// The time that compiling may cost before it has saved any, in steps of the step engine.
    pub allowance: i64,
}

impl Tuning {
    /// `None` for the engine that compiles nothing.
    pub fn of(engine: Engine) -> Option<Self> {
        match engine {
            Engine::Step => None,
            Engine::Compiled => Some(Self {
                blocks_after: 16,
                native_after: 2000,
                backoff: 1 << 19,
                allowance: 1 << 15,
            }),
        }
    }
}

/// A way of taking steps other than one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    Blocks,
    #[cfg(feature = "native")]
    Native,
}

impl Tier {
    /// Lets the differential tests see that they exercise this tier. Does nothing outside them.
    #[inline]
    pub fn took(self, _steps: u64) {
        #[cfg(test)]
        crate::test_support::differential::count(self, _steps);
    }
}
