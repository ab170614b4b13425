//! Compiles a section's blocks into one function of machine code.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    self, InstBuilder, MemFlagsData, Value,
    condcodes::IntCC,
    types::{I32, I64},
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::blocks::{Action, FoldedBlock};
use crate::compile::jit::{self, Code};

const STRIDE: i64 = size_of::<u32>() as i64;
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

pub struct Native {
    code: Code,
    reaches: Vec<Reach>,
}

/// How many cells must lie on each side of the pointer when a block begins.
#[derive(Clone, Copy)]
struct Reach {
    behind: isize,
    ahead: isize,
}

/// A block takes on the reach of one that always follows it, so that one check serves both.
fn reaches(blocks: &[FoldedBlock]) -> Vec<Reach> {
    let own =
        |block: &FoldedBlock| Reach { behind: block.behind as isize, ahead: block.ahead as isize };
    let mut reaches: Vec<Reach> = blocks.iter().map(own).collect();
    for (index, pair) in blocks.windows(2).enumerate().rev() {
        if pair[0].next == [pair[1].start; 2] {
            let (next, reach) = (reaches[index + 1], &mut reaches[index]);
            reach.behind = reach.behind.max(next.behind - pair[0].shift);
            reach.ahead = reach.ahead.max(next.ahead + pair[0].shift);
        }
    }
    reaches
}

/// What machine code reads on entry, and writes back.
#[repr(C)]
struct Frame {
    first: *mut u32,
    end: *mut u32,
    cell: *mut u32,
    fuel: i64,
}

impl Native {
    pub fn compile(blocks: &[FoldedBlock], mask: u32) -> Option<Self> {
        let reaches = reaches(blocks);
        let code = Code::compile(|b, frame, entry| emit(b, frame, entry, blocks, &reaches, mask))?;
        Some(Self { code, reaches })
    }

    /// Runs from a block on as [`FoldedBlock::run`] would, and gives the first command not executed.
    /// It stops before a block that closes a nest. `None` if the first block is too near an end of the tape.
    #[expect(unsafe_code)]
    #[inline]
    pub fn run(
        &self,
        block: usize,
        tape: &mut [u32],
        pointer: &mut usize,
        fuel: &mut i64,
    ) -> Option<usize> {
        let Reach { behind, ahead } = self.reaches[block];
        tape.get(pointer.checked_add_signed(-behind)?..=pointer.checked_add_signed(ahead)?)?;
        let std::ops::Range { start: first, end } = tape.as_mut_ptr_range();
        let mut frame = Frame { first, end, cell: first.wrapping_add(*pointer), fuel: *fuel };
        // SAFETY: the first block's reach is on the tape, and each jump checks that of the next.
        let next = unsafe { self.code.call(&raw mut frame, block as u64) };
        (*pointer, *fuel) = ((frame.cell.addr() - first.addr()) / size_of::<u32>(), frame.fuel);
        Some(next as usize)
    }
}

fn emit(
    b: &mut FunctionBuilder,
    frame: Value,
    entry: Value,
    blocks: &[FoldedBlock],
    reaches: &[Reach],
    mask: u32,
) {
    let [first, end, cell, fuel] = [
        offset_of!(Frame, first),
        offset_of!(Frame, end),
        offset_of!(Frame, cell),
        offset_of!(Frame, fuel),
    ]
    .map(|offset| b.ins().load(I64, TRUSTED, frame, offset as i32));
    let labels: Vec<_> = blocks.iter().map(|_| b.create_block()).collect();
    let mut emitter = Emitter {
        cell: b.declare_var(I64),
        fuel: b.declare_var(I64),
        exit: b.create_block(),
        exits: Vec::new(),
        blocks,
        reaches,
        labels: &labels,
        first,
        end,
        mask,
        b,
    };
    emitter.b.def_var(emitter.cell, cell);
    emitter.b.def_var(emitter.fuel, fuel);
    jit::dispatch(emitter.b, entry, &labels);
    for (index, block) in blocks.iter().enumerate() {
        emitter.b.switch_to_block(labels[index]);
        emitter.block(block, reaches[index]);
    }
    emitter.finish(frame);
}

struct Emitter<'a, 'b> {
    b: &'a mut FunctionBuilder<'b>,
    blocks: &'a [FoldedBlock],
    reaches: &'a [Reach],
    labels: &'a [ir::Block],
    first: Value,
    end: Value,
    mask: u32,
    /// The address of the cell under the pointer.
    cell: Variable,
    fuel: Variable,
    exit: ir::Block,
    /// Labels that return, each with the command to go on from.
    exits: Vec<(ir::Block, usize)>,
}

impl Emitter<'_, '_> {
    fn block(&mut self, block: &FoldedBlock, reach: Reach) {
        let refusal = self.exit_to(block.start);
        if block.closes.is_some() {
            self.b.ins().jump(refusal, &[]);
            return;
        }
        let cell = self.b.use_var(self.cell);
        let mut steps = self.b.ins().iconst(I64, block.steps);
        let opening = block.opening.as_ref().map(|opening| {
            let counter = self.load(cell, 0);
            let negated = self.b.ins().ineg(counter);
            let passes = if opening.counts_up { self.rolled_over(negated) } else { counter };
            let wide = self.b.ins().uextend(I64, passes);
            let looped = self.b.ins().imul_imm_s(wide, opening.steps_per_pass);
            steps = self.b.ins().iadd(looped, steps);
            (opening, passes)
        });
        let fuel = self.b.use_var(self.fuel);
        let enough = self.b.ins().icmp(IntCC::SignedGreaterThanOrEqual, fuel, steps);
        self.require(enough, refusal);
        let fuel = self.b.ins().isub(fuel, steps);
        self.b.def_var(self.fuel, fuel);

        if let Some((opening, passes)) = opening {
            let zero = self.constant(0);
            self.store(cell, 0, zero);
            for &(offset, amount) in &opening.additions {
                let (old, amount) = (self.load(cell, offset), self.constant(amount));
                let added = self.b.ins().imul(passes, amount);
                let new = self.b.ins().iadd(old, added);
                self.store(cell, offset, new);
            }
        }
        for change in &block.changes {
            let old = self.load(cell, change.offset);
            let new = match change.action {
                Action::Add(amount) => {
                    let amount = self.constant(amount);
                    self.b.ins().iadd(old, amount)
                }
                Action::Halve => self.b.ins().ushr_imm_u(old, 1),
                Action::Double => self.b.ins().iadd(old, old),
            };
            self.store(cell, change.offset, new);
        }

        let moved = self.b.ins().iadd_imm_s(cell, STRIDE * block.shift as i64);
        self.b.def_var(self.cell, moved);
        let known = Reach { behind: reach.behind + block.shift, ahead: reach.ahead - block.shift };
        if block.next[0] == block.next[1] {
            return self.go_to(block.next[0], known);
        }
        let value = self.load(cell, block.shift);
        let arms = block.next.map(|_| self.b.create_block());
        // The second arm is laid out first, and is the one that loops take.
        let is_zero = self.b.ins().icmp_imm_u(IntCC::Equal, value, 0);
        self.b.ins().brif(is_zero, arms[0], &[], arms[1], &[]);
        for (arm, command) in arms.into_iter().zip(block.next) {
            self.b.seal_block(arm);
            self.b.switch_to_block(arm);
            self.go_to(command, known);
        }
    }

    /// Jumps to a command's block, having checked the part of its reach that is not known to fit.
    fn go_to(&mut self, command: usize, known: Reach) {
        let Ok(index) = self.blocks.binary_search_by_key(&command, |block| block.start) else {
            let exit = self.exit_to(command);
            self.b.ins().jump(exit, &[]);
            return;
        };
        let (Reach { behind, ahead }, cell) = (self.reaches[index], self.b.use_var(self.cell));
        for (is_unknown, offset, condition, bound) in [
            (behind > known.behind, -behind, IntCC::SignedGreaterThanOrEqual, self.first),
            (ahead > known.ahead, ahead, IntCC::SignedLessThan, self.end),
        ] {
            if is_unknown {
                let furthest = self.b.ins().iadd_imm_s(cell, STRIDE * offset as i64);
                let (fits, exit) =
                    (self.b.ins().icmp(condition, furthest, bound), self.exit_to(command));
                self.require(fits, exit);
            }
        }
        self.b.ins().jump(self.labels[index], &[]);
    }

    fn constant(&mut self, value: u32) -> Value {
        self.b.ins().iconst(I32, i64::from(value))
    }

    /// Cells are read and written whole, since narrow stores are slow to read back.
    fn rolled_over(&mut self, value: Value) -> Value {
        self.b.ins().band_imm_u(value, i64::from(self.mask))
    }

    fn load(&mut self, cell: Value, offset: isize) -> Value {
        self.b.ins().load(I32, TRUSTED, cell, (STRIDE * offset as i64) as i32)
    }

    fn store(&mut self, cell: Value, offset: isize, value: Value) {
        let value = self.rolled_over(value);
        self.b.ins().store(TRUSTED, value, cell, (STRIDE * offset as i64) as i32);
    }

    fn require(&mut self, condition: Value, otherwise: ir::Block) {
        let rest = self.b.create_block();
        self.b.ins().brif(condition, rest, &[], otherwise, &[]);
        self.b.seal_block(rest);
        self.b.switch_to_block(rest);
    }

    fn exit_to(&mut self, command: usize) -> ir::Block {
        let label = self.b.create_block();
        self.b.set_cold_block(label);
        self.exits.push((label, command));
        label
    }

    fn finish(self, frame: Value) {
        let Self { b, exit, .. } = self;
        for (label, command) in self.exits {
            b.switch_to_block(label);
            let command = b.ins().iconst(I64, command as i64);
            b.ins().jump(exit, &[command.into()]);
        }
        let command = b.append_block_param(exit, I64);
        b.set_cold_block(exit);
        b.switch_to_block(exit);
        let (cell, fuel) = (b.use_var(self.cell), b.use_var(self.fuel));
        b.ins().store(TRUSTED, cell, frame, offset_of!(Frame, cell) as i32);
        b.ins().store(TRUSTED, fuel, frame, offset_of!(Frame, fuel) as i32);
        b.ins().return_(&[command]);
    }
}
