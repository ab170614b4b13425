//! Multiplies out loops that hold other loops, once their passes have become all alike.
//!
//! Take a loop whose inner loops all end on the cell where they began. Its way through a pass
//! depends only on the cells that those loops test. If a pass leaves these cells as it found them,
//! the next pass goes the same way: it takes as many steps, and adds as much to every other cell.
//! So do all later passes, and their number follows from the loop's own cell.

use std::collections::BTreeMap;

use crate::grawlix::{Command, Op};

/// A loop that touches more cells than this is too costly to compare after each pass.
const MOST_CELLS: usize = 64;
/// Comparing costs about as much as this many passes of machine code.
const COST: i64 = 8;
/// A loop is given up once comparing has cost this many passes more than it has saved.
const MOST_CREDIT: i64 = 4096;

/// A loop that may be multiplied out.
#[derive(Debug)]
pub struct Nest {
    /// The loop's own cell comes first.
    cells: Vec<Touched>,
    /// The fuel after the last pass, if that pass was of the current run of this loop.
    last_pass: Option<(Epoch, i64)>,
    credit: i64,
}

/// Tells apart the stretches between which the tape may have been edited or stepped on.
pub type Epoch = u64;

#[derive(Debug)]
struct Touched {
    offset: isize,
    /// Whether the body tests or shifts the cell, and does not only add to it.
    is_read: bool,
    /// Its value after the last pass.
    last: u32,
}

impl Nest {
    /// The loop with this body, if it only works on the tape, at fixed offsets.
    pub fn of(body: &[Command]) -> Option<Self> {
        let (mut reads, mut offset, mut open) = (BTreeMap::from([(0, false)]), 0isize, Vec::new());
        for command in body {
            match command.op {
                Op::Right => offset += 1,
                Op::Left => offset -= 1,
                Op::Increment | Op::Decrement => _ = reads.entry(offset).or_insert(false),
                Op::Halve | Op::Double => _ = reads.insert(offset, true),
                Op::While => {
                    reads.insert(offset, true);
                    open.push(offset);
                }
                Op::EndWhile => _ = open.pop().filter(|&start| start == offset)?,
                Op::Read | Op::Print | Op::ReadNumber | Op::PrintNumber => return None,
                Op::Push | Op::Pop | Op::Until | Op::EndUntil => return None,
                Op::Define | Op::Return | Op::Call | Op::Halt => return None,
            }
        }
        if offset != 0 || reads.len() > MOST_CELLS || reads.remove(&0) != Some(false) {
            return None;
        }
        let cells = [(0, false)].into_iter().chain(reads);
        let cells = cells.map(|(offset, is_read)| Touched { offset, is_read, last: 0 }).collect();
        Some(Self { cells, last_pass: None, credit: MOST_CREDIT })
    }

    pub fn is_worthwhile(&self) -> bool {
        self.credit > 0
    }

    /// Call this after the `]` of every pass. If that pass was like all that are to come, it runs
    /// as many of those as the fuel allows.
    pub fn after_pass(
        &mut self,
        tape: &mut [u32],
        mask: u32,
        pointer: usize,
        fuel: &mut i64,
        epoch: Epoch,
    ) {
        self.credit -= COST;
        let counter = tape[pointer];
        let last_pass = self.last_pass.take().filter(|&(then, _)| then == epoch);
        if counter == 0 {
            return;
        }
        // A cell off the tape was not touched by this pass, and so will not be by one like it.
        let value = |tape: &[u32], cell: &Touched| {
            tape.get(pointer.wrapping_add_signed(cell.offset)).copied().unwrap_or(0)
        };
        if let Some((_, fuel_then)) = last_pass
            && self.cells.iter().all(|cell| !cell.is_read || value(tape, cell) == cell.last)
            && let Some(left) =
                passes_to_zero(counter, counter.wrapping_sub(self.cells[0].last), mask)
        {
            let steps = fuel_then - *fuel;
            let passes = i64::from(left).min(*fuel / steps);
            for cell in &self.cells {
                if let Some(now) = tape.get_mut(pointer.wrapping_add_signed(cell.offset)) {
                    let gain = now.wrapping_sub(cell.last).wrapping_mul(passes as u32);
                    *now = now.wrapping_add(gain) & mask;
                }
            }
            *fuel -= passes * steps;
            self.credit = MOST_CREDIT.min(self.credit + passes);
            return;
        }
        self.cells.iter_mut().for_each(|cell| cell.last = value(tape, cell));
        self.last_pass = Some((epoch, *fuel));
    }
}

/// How often `gain` has to be added to a counter that is not 0 to make it 0, if that ever happens.
fn passes_to_zero(counter: u32, gain: u32, mask: u32) -> Option<u32> {
    let twos = (gain & mask).trailing_zeros();
    if counter.trailing_zeros() < twos {
        return None;
    }
    // Newton's method: each round doubles the correct low bits of an odd number's inverse.
    let odd = gain >> twos;
    let improve =
        |inverse: u32, _| inverse.wrapping_mul(2u32.wrapping_sub(odd.wrapping_mul(inverse)));
    Some((counter >> twos).wrapping_neg().wrapping_mul((0..4).fold(odd, improve)) & (mask >> twos))
}

#[cfg(test)]
mod tests {
    use super::passes_to_zero;

    #[test]
    fn the_passes_are_those_that_counting_finds() {
        for (counter, gain) in
            (1..256).flat_map(|counter| (0..256).map(move |gain| (counter, gain)))
        {
            let counted = (1..=256).find(|passes| (counter + passes * gain) % 256 == 0);
            assert_eq!(passes_to_zero(counter, gain, 255), counted, "{counter} by {gain}");
        }
        assert_eq!(passes_to_zero(1, 3, u32::MAX), Some(u32::MAX / 3));
    }
}
