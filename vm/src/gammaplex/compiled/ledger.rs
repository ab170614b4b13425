//! Weighs what compiling costs against what it saves, so that no program runs much slower for it.
//!
//! The unit is the time of one step of the step engine. The prices are rough measurements.

/// Looking for a block.
pub const LOOKUP: u64 = 4;
/// Looking up a stack program, and noting it if it is new.
pub const LIST: u64 = 24;
/// Translating a block, and each of its cells.
pub const TRANSLATION: u64 = 400;
pub const TRANSLATED_CELL: u64 = 12;
/// Compiling a region to machine code, and each unit of its size.
#[cfg(feature = "native")]
pub const COMPILATION: u64 = 200_000;
#[cfg(feature = "native")]
pub const COMPILED_NODE: u64 = 2000;

/// One part in so many of the time of plain steps may be spent on trying to compile.
const SHARE: u64 = 32;
/// What is saved beyond this, about a twentieth of a second, cannot be spent later.
const MAX_BALANCE: i64 = 1 << 24;
/// Plain steps go on until this much is earned, so that the next try is long enough to find loops.
const RESERVE: u64 = 1 << 10;

pub struct Ledger {
    balance: i64,
    cap: i64,
    /// The balance below which steps are plain ones: 0, or more while a debt is being paid off.
    floor: i64,
    /// The last price that could not be afforded.
    wanted: u64,
}

impl Ledger {
    pub fn new(allowance: i64) -> Self {
        Self { balance: allowance, cap: allowance.max(MAX_BALANCE), floor: 0, wanted: 0 }
    }

    /// Notes steps that were taken in a block.
    #[inline]
    pub fn earn(&mut self, steps: u64) {
        self.balance = self.balance.saturating_add_unsigned(steps).min(self.cap);
    }

    /// Notes steps that were taken as the step engine takes them.
    pub fn earn_share(&mut self, steps: u64) {
        self.earn(steps.div_ceil(SHARE));
    }

    #[inline]
    pub fn spend(&mut self, price: u64) {
        self.balance -= price as i64;
    }

    /// Spends the price if the balance covers it.
    ///
    /// If not, the next plain steps save up for it. A loop of a few cells gains nothing from being
    /// interpreted, and would otherwise never earn its machine code.
    #[cfg(feature = "native")]
    pub fn try_spend(&mut self, price: u64) -> bool {
        let can_afford = self.balance >= price as i64;
        self.wanted = if can_afford { 0 } else { price + price / 8 };
        self.spend(if can_afford { price } else { 0 });
        can_afford
    }

    /// How many plain steps have to be taken before compiling may go on.
    #[inline]
    pub fn debt(&mut self) -> Option<u64> {
        let is_owed = self.balance < self.floor;
        self.floor = if is_owed { (RESERVE + self.wanted) as i64 } else { 0 };
        is_owed.then(|| self.floor.abs_diff(self.balance) * SHARE)
    }
}
