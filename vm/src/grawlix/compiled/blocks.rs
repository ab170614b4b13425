//! Folds commands into blocks, and interprets a block.

use std::{collections::BTreeSet, ops::Range};

use super::nests::Nest;
use crate::{
    Cell,
    grawlix::{Command, Op},
};

/// A stretch of commands with one way in. It touches only the tape and the pointer.
#[derive(Debug, Default)]
pub struct FoldedBlock {
    /// The index of its first command.
    pub start: usize,
    /// Its steps, apart from the passes of its opening loop.
    pub steps: i64,
    /// How far the pointer goes to the left and to the right of where it starts.
    pub behind: usize,
    pub ahead: usize,
    pub opening: Option<CountedLoop>,
    pub changes: Vec<Change>,
    /// Where the pointer ends up.
    pub shift: isize,
    /// The next command if the cell there is 0, and if it is not.
    pub next: [usize; 2],
    /// The loop whose `]` ends the block, while it is watched for passes that are alike.
    pub closes: Option<Box<Nest>>,
}

/// A loop such as `[->++<]`, which counts its own cell to 0 and only adds to others.
#[derive(Debug)]
pub struct CountedLoop {
    /// The index of its `]`, which does just what its `[` does.
    pub end: usize,
    pub counts_up: bool,
    pub steps_per_pass: i64,
    /// What each pass adds, by offset.
    pub additions: Vec<(isize, u32)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub offset: isize,
    pub action: Action,
}

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Add(u32),
    Halve,
    Double,
}

/// Whether a command reaches beyond the tape, so that no block has it.
#[inline]
pub fn is_always_stepped(op: Op) -> bool {
    use Op::*;
    matches!(op, Read | Print | ReadNumber | PrintNumber | Push | Pop | Call | Return | Halt)
}

/// The blocks that cover a range of commands, in order. They leave out the commands that reach
/// beyond the tape and those in trapped cells, which are stepped.
pub fn fold(
    commands: &[Command],
    range: Range<usize>,
    trapped: &BTreeSet<Cell>,
) -> Vec<FoldedBlock> {
    let free = |index: usize| range.contains(&index) && !trapped.contains(&commands[index].cell);
    let (mut blocks, mut index) = (Vec::new(), range.start);
    while index < range.end {
        let mut block = FoldedBlock { start: index, ..FoldedBlock::default() };
        if let Some((folded, end)) = counted_loop(commands, index, &free) {
            (block, index) = (folded, end);
        }
        let branch = loop {
            if !free(index) {
                break None;
            }
            let command = commands[index];
            let partner = command.partner().unwrap_or(index);
            match command.op {
                Op::Right | Op::Left | Op::Increment | Op::Decrement | Op::Halve | Op::Double => {
                    index += usize::from(block.absorb(command.op));
                }
                Op::While if counted_loop(commands, index, &free).is_some() => break None,
                Op::While => break Some([partner + 1, index + 1]),
                Op::EndWhile => {
                    if (partner..index).all(free) {
                        block.closes = Nest::of(&commands[partner + 1..index]).map(Box::new);
                    }
                    break Some([index + 1, partner + 1]);
                }
                Op::Until => break Some([index + 1, partner + 1]),
                // `)` goes to the `(` itself, so that must start a block.
                Op::EndUntil => break Some([partner; 2]),
                Op::Define => break Some([partner + 1; 2]),
                Op::Read | Op::Print | Op::ReadNumber | Op::PrintNumber => break None,
                Op::Push | Op::Pop | Op::Call | Op::Return | Op::Halt => break None,
            }
            if commands.get(index).is_some_and(|next| next.op == Op::Until) {
                break None;
            }
        };
        block.next = branch.unwrap_or([index; 2]);
        block.steps += i64::from(branch.is_some());
        index += usize::from(branch.is_some() || block.steps == 0);
        if block.steps > 0 {
            blocks.push(block);
        }
    }
    blocks
}

/// The block that opens with the counted loop at `start`, and the index after that loop.
fn counted_loop(
    commands: &[Command],
    start: usize,
    free: &impl Fn(usize) -> bool,
) -> Option<(FoldedBlock, usize)> {
    let end = commands[start].partner().filter(|_| commands[start].op == Op::While)?;
    let mut pass = FoldedBlock::default();
    let straight = (start + 1..end).all(|index| free(index) && pass.absorb(commands[index].op));
    if !straight || !free(start) || !free(end) || pass.shift != 0 {
        return None;
    }
    let (mut counter, mut additions) = (0u32, Vec::new());
    for Change { offset, action } in pass.changes {
        match action {
            Action::Add(amount) if offset == 0 => counter = counter.wrapping_add(amount),
            Action::Add(amount) => additions.push((offset, amount)),
            Action::Halve | Action::Double => return None,
        }
    }
    let opening =
        CountedLoop { end, counts_up: counter == 1, steps_per_pass: pass.steps + 1, additions };
    let block =
        FoldedBlock { start, steps: 1, opening: Some(opening), changes: Vec::new(), ..pass };
    (counter == 1 || counter == u32::MAX).then_some((block, end + 1))
}

impl FoldedBlock {
    /// Appends a command, if it is one that only moves the pointer or changes its cell.
    fn absorb(&mut self, op: Op) -> bool {
        match op {
            Op::Right => self.shift += 1,
            Op::Left => self.shift -= 1,
            Op::Increment => self.change(Action::Add(1)),
            Op::Decrement => self.change(Action::Add(u32::MAX)),
            Op::Halve => self.change(Action::Halve),
            Op::Double => self.change(Action::Double),
            Op::Read | Op::Print | Op::ReadNumber | Op::PrintNumber | Op::Push | Op::Pop => {
                return false;
            }
            Op::While | Op::EndWhile | Op::Until | Op::EndUntil => return false,
            Op::Define | Op::Return | Op::Call | Op::Halt => return false,
        }
        self.behind = self.behind.max(self.shift.min(0).unsigned_abs());
        self.ahead = self.ahead.max(self.shift.max(0).unsigned_abs());
        self.steps += 1;
        true
    }

    fn change(&mut self, action: Action) {
        match (self.changes.last_mut(), action) {
            (Some(Change { offset, action: Action::Add(sum) }), Action::Add(amount))
                if *offset == self.shift =>
            {
                *sum = sum.wrapping_add(amount);
            }
            _ => self.changes.push(Change { offset: self.shift, action }),
        }
    }

    /// Runs all of the block and gives the next command, or nothing of it if it would leave the
    /// tape. With too little fuel it runs only whole passes of its loop, and stops on the `]`.
    #[inline]
    pub fn run(
        &self,
        tape: &mut [u32],
        mask: u32,
        pointer: &mut usize,
        fuel: &mut i64,
    ) -> Option<usize> {
        let cells = tape.get_mut(pointer.checked_sub(self.behind)?..=*pointer + self.ahead)?;
        let at = |offset: isize| self.behind.wrapping_add_signed(offset);
        let mut steps = self.steps;
        if let Some(opening) = &self.opening {
            let counter = cells[at(0)];
            let passes = if opening.counts_up { counter.wrapping_neg() & mask } else { counter };
            steps += i64::from(passes) * opening.steps_per_pass;
            let done = match steps <= *fuel {
                true => passes,
                false => (*fuel / opening.steps_per_pass).min(passes.into()) as u32,
            };
            let left = passes - done;
            cells[at(0)] = if opening.counts_up { left.wrapping_neg() & mask } else { left };
            for &(offset, amount) in &opening.additions {
                let cell = &mut cells[at(offset)];
                *cell = cell.wrapping_add(done.wrapping_mul(amount)) & mask;
            }
            if steps > *fuel {
                *fuel -= i64::from(done) * opening.steps_per_pass;
                return (done > 0).then_some(opening.end);
            }
        } else if steps > *fuel {
            return None;
        }
        for change in &self.changes {
            let cell = &mut cells[at(change.offset)];
            *cell = match change.action {
                Action::Add(amount) => cell.wrapping_add(amount) & mask,
                Action::Halve => *cell >> 1,
                Action::Double => *cell << 1 & mask,
            };
        }
        *fuel -= steps;
        *pointer = pointer.wrapping_add_signed(self.shift);
        Some(self.next[usize::from(cells[at(self.shift)] != 0)])
    }
}
