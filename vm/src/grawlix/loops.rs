//! Finds the loops around a command, for a debugger that steps over and out of them.

use super::{Op, Program};
use crate::Loop;

impl Program {
    /// The loops that hold the command at `index`, from the innermost out to its function's edge.
    pub(super) fn loops_around(&self, index: usize) -> impl Iterator<Item = Loop> {
        let before = self.commands.iter().enumerate().take(index + 1).rev();
        before
            .filter_map(move |(at, open)| {
                Some((at, open, open.partner().filter(|&close| close >= index)?))
            })
            .filter(|(_, open, _)| open.op.opens())
            .filter(move |(at, open, _)| open.op != Op::Define || *at != index)
            .take_while(|(_, open, _)| open.op != Op::Define)
            .map(|(_, open, close)| Loop {
                start: open.cell,
                exit: self.commands.get(close + 1).map(|after| after.cell),
            })
    }
}
