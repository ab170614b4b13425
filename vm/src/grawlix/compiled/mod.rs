//! The compiled engine: runs blocks of commands, and machine code for those that are hot.

mod blocks;
#[cfg(feature = "native")]
mod native;
mod nests;
#[cfg(test)]
mod tests;

use std::{collections::BTreeSet, ops::Range};

pub use self::blocks::is_always_stepped;
use self::{blocks::FoldedBlock, nests::Epoch};
use super::{Command, Op, state::State};
use crate::{
    Cell,
    compile::tuning::{Tier, Tuning},
};

/// A program is compiled in sections of between this many commands and twice as many.
const SECTION: usize = 1024;

/// An interpreted block takes about as long as this many steps of machine code.
const BLOCK_WORK: i64 = 16;

pub struct Compiler {
    tuning: Tuning,
    sections: Vec<Section>,
    current: usize,
    epoch: Epoch,
}

struct Section {
    commands: Range<usize>,
    /// How often blocks were asked for. Code that runs once is not worth their memory.
    visits: usize,
    folded: Option<Folded>,
}

struct Folded {
    blocks: Vec<FoldedBlock>,
    /// For each command, the block that starts there, or a number beyond the last block.
    starts: Vec<u16>,
    /// How many blocks have been interpreted.
    heat: u64,
    #[cfg(feature = "native")]
    native: Option<native::Native>,
}

impl Compiler {
    pub fn new(commands: &[Command], tuning: Tuning) -> Self {
        let (mut sections, mut start) = (Vec::new(), 0);
        while start < commands.len() {
            let end = start + section_length(&commands[start..]);
            sections.push(Section { commands: start..end, visits: 0, folded: None });
            start = end;
        }
        Self { tuning, sections, current: 0, epoch: 0 }
    }

    fn section_of(&self, command: usize) -> usize {
        self.sections.partition_point(|section| section.commands.end <= command)
    }

    /// Drops the code around a command whose trap has come or gone.
    pub fn forget(&mut self, command: usize) {
        let index = self.section_of(command);
        self.sections[index].folded = None;
    }

    /// Runs blocks for at most `fuel` steps, within the `open` part of the tape, up to the first
    /// command that has to be stepped. It also stops when it has used up the `work`, which counts
    /// time in steps of machine code.
    pub fn run(
        &mut self,
        state: &mut State,
        fuel: u64,
        work: &mut i64,
        open: Range<usize>,
        traps: &BTreeSet<Cell>,
    ) {
        let commands = &state.listing.program.commands;
        let granted = i64::try_from(fuel).unwrap_or(i64::MAX);
        let (mut fuel, mut pointer) = (granted, state.pointer - open.start);
        let tape = &mut state.tape[open.clone()];
        self.epoch += 1;
        while state.next < commands.len() && *work > 0 {
            if !self.sections[self.current].commands.contains(&state.next) {
                self.current = self.section_of(state.next);
            }
            let Section { commands: range, visits, folded } = &mut self.sections[self.current];
            if *visits < range.len() * usize::from(self.tuning.blocks_after) / 8 {
                *visits += 1;
                break;
            }
            let folded = folded.get_or_insert_with(|| Folded::new(commands, range.clone(), traps));
            let index = usize::from(folded.starts[state.next - range.start]);
            if index >= folded.blocks.len() {
                break;
            }
            #[cfg(feature = "native")]
            if let Some(native) = &folded.native {
                let allowed = fuel.min(*work);
                let mut left = allowed;
                let next = native.run(index, tape, &mut pointer, &mut left);
                if let Some(next) = next.filter(|_| left < allowed) {
                    Tier::Native.took((allowed - left) as u64);
                    fuel -= allowed - left;
                    *work -= allowed - left;
                    state.next = next;
                    continue;
                }
            } else if folded.heat
                == self.tuning.native_after.saturating_mul(folded.blocks.len() as u64)
            {
                folded.native = native::Native::compile(&folded.blocks, state.mask);
            }
            folded.heat += 1;
            *work -= BLOCK_WORK;
            let (block, before) = (&mut folded.blocks[index], fuel);
            let Some(next) = block.run(tape, state.mask, &mut pointer, &mut fuel) else { break };
            state.next = next;
            if let Some(nest) = block.closes.as_mut().filter(|_| block.next.contains(&next)) {
                nest.after_pass(tape, state.mask, pointer, &mut fuel, self.epoch);
                state.next = block.next[usize::from(tape[pointer] != 0)];
                if !nest.is_worthwhile() {
                    block.closes = None;
                    // Machine code would go on stopping before this block.
                    #[cfg(feature = "native")]
                    if folded.native.take().is_some() {
                        folded.heat = 0;
                    }
                }
            }
            Tier::Blocks.took((before - fuel) as u64);
        }
        state.pointer = pointer + open.start;
        state.steps += (granted - fuel) as u64;
    }
}

impl Folded {
    fn new(commands: &[Command], range: Range<usize>, traps: &BTreeSet<Cell>) -> Self {
        let blocks = blocks::fold(commands, range.clone(), traps);
        let mut starts = vec![u16::MAX; range.len()];
        for (index, block) in blocks.iter().enumerate() {
            for entry in block.opening.iter().map(|opening| opening.end).chain([block.start]) {
                starts[entry - range.start] = index as u16;
            }
        }
        Self {
            blocks,
            starts,
            heat: 0,
            #[cfg(feature = "native")]
            native: None,
        }
    }
}

/// Cuts after the bracket that leaves the fewest loops open, since crossing a cut is slow.
fn section_length(commands: &[Command]) -> usize {
    if commands.len() <= 2 * SECTION {
        return commands.len();
    }
    let depths = commands[SECTION..2 * SECTION].iter().scan(0, |depth, command| {
        *depth += i32::from(matches!(command.op, Op::While | Op::Until));
        *depth -= i32::from(matches!(command.op, Op::EndWhile | Op::EndUntil));
        Some(*depth)
    });
    depths.zip(SECTION + 1..).min().map_or(SECTION, |(_, length)| length)
}
