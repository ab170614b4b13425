//! Which way the branches went while they were stepped, so that a block can follow the likelier.

/// Cells share this many counters.
const COUNTERS: usize = 4093;
/// A counter stops here, so that it follows a change of behaviour soon.
const LIMIT: i8 = 16;

/// For each branch, the zeros that it saw less the other values.
pub struct BranchHistory(Box<[i8; COUNTERS]>);

impl Default for BranchHistory {
    fn default() -> Self {
        Self(Box::new([0; COUNTERS]))
    }
}

impl BranchHistory {
    #[inline]
    pub fn record(&mut self, cell: usize, zero: bool) {
        let counter = &mut self.0[cell % COUNTERS];
        *counter = (*counter + if zero { 1 } else { -1 }).clamp(-LIMIT, LIMIT);
    }

    /// Whether the condition in the cell with this index is likely to be 0. `None` for even odds.
    pub fn predict(&self, cell: usize) -> Option<bool> {
        Some(self.0[cell % COUNTERS]).filter(|&counter| counter != 0).map(|counter| counter > 0)
    }
}
