//! Compiles a section's blocks into one function of machine code.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    self, InstBuilder, MemFlagsData, Type, Value,
    condcodes::IntCC,
    types::{I32, I64},
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::blocks::{Action, Block};
use crate::jit::{self, Code};

const STRIDE: i64 = size_of::<u32>() as i64;
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

pub struct Native(Code);

/// What machine code reads on entry, and writes back.
#[repr(C)]
struct Frame {
    first: *mut u32,
    end: *mut u32,
    cell: *mut u32,
    fuel: i64,
}

impl Native {
    pub fn compile(blocks: &[Block], mask: u32) -> Option<Self> {
        let cell_type = Type::int(mask.count_ones() as u16)?;
        Code::compile(|builder, frame, entry| emit(builder, frame, entry, blocks, cell_type))
            .map(Self)
    }

    /// Runs from a block on as [`Block::run`] would, and gives the first command not executed.
    #[expect(unsafe_code)]
    #[inline]
    pub fn run(
        &self,
        block: usize,
        tape: &mut [u32],
        pointer: &mut usize,
        fuel: &mut i64,
    ) -> usize {
        assert!(*pointer < tape.len());
        let std::ops::Range { start: first, end } = tape.as_mut_ptr_range();
        let mut frame = Frame { first, end, cell: first.wrapping_add(*pointer), fuel: *fuel };
        // SAFETY: the cell is on the tape, and each block first checks that all it touches is too.
        let next = unsafe { self.0.call(&raw mut frame, block as u64) };
        (*pointer, *fuel) = ((frame.cell.addr() - first.addr()) / size_of::<u32>(), frame.fuel);
        next as usize
    }
}

fn emit(b: &mut FunctionBuilder, frame: Value, entry: Value, blocks: &[Block], cell_type: Type) {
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
        labels: &labels,
        first,
        end,
        cell_type,
        b,
    };
    emitter.b.def_var(emitter.cell, cell);
    emitter.b.def_var(emitter.fuel, fuel);
    jit::dispatch(emitter.b, entry, &labels);
    for (block, &label) in blocks.iter().zip(&labels) {
        emitter.b.switch_to_block(label);
        emitter.block(block);
    }
    emitter.finish(frame);
}

struct Emitter<'a, 'b> {
    b: &'a mut FunctionBuilder<'b>,
    blocks: &'a [Block],
    labels: &'a [ir::Block],
    first: Value,
    end: Value,
    cell_type: Type,
    /// The address of the cell under the pointer.
    cell: Variable,
    fuel: Variable,
    exit: ir::Block,
    /// Labels that return, each with the command to go on from.
    exits: Vec<(ir::Block, usize)>,
}

impl Emitter<'_, '_> {
    fn block(&mut self, block: &Block) {
        let refusal = self.exit_to(block.start);
        let cell = self.b.use_var(self.cell);
        if block.behind > 0 {
            let lowest = self.b.ins().iadd_imm_s(cell, -STRIDE * block.behind as i64);
            let fits = self.b.ins().icmp(IntCC::SignedGreaterThanOrEqual, lowest, self.first);
            self.require(fits, refusal);
        }
        if block.ahead > 0 {
            let highest = self.b.ins().iadd_imm_s(cell, STRIDE * block.ahead as i64);
            let fits = self.b.ins().icmp(IntCC::SignedLessThan, highest, self.end);
            self.require(fits, refusal);
        }

        let mut steps = self.b.ins().iconst(I64, block.steps);
        let opening = block.opening.as_ref().map(|opening| {
            let counter = self.load(cell, 0);
            let passes = if opening.counts_up { self.b.ins().ineg(counter) } else { counter };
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
        let if_zero = self.label_of(block.next[0]);
        if block.next[0] == block.next[1] {
            self.b.ins().jump(if_zero, &[]);
        } else {
            let (value, otherwise) = (self.load(cell, block.shift), self.label_of(block.next[1]));
            self.b.ins().brif(value, otherwise, &[], if_zero, &[]);
        }
    }

    fn constant(&mut self, value: u32) -> Value {
        let mask = u32::MAX >> (I32.bits() - self.cell_type.bits());
        self.b.ins().iconst(self.cell_type, i64::from(value & mask))
    }

    fn load(&mut self, cell: Value, offset: isize) -> Value {
        self.b.ins().load(self.cell_type, TRUSTED, cell, (STRIDE * offset as i64) as i32)
    }

    fn store(&mut self, cell: Value, offset: isize, value: Value) {
        self.b.ins().store(TRUSTED, value, cell, (STRIDE * offset as i64) as i32);
    }

    fn require(&mut self, condition: Value, otherwise: ir::Block) {
        let rest = self.b.create_block();
        self.b.ins().brif(condition, rest, &[], otherwise, &[]);
        self.b.seal_block(rest);
        self.b.switch_to_block(rest);
    }

    fn label_of(&mut self, command: usize) -> ir::Block {
        match self.blocks.binary_search_by_key(&command, |block| block.start) {
            Ok(index) => self.labels[index],
            Err(_) => self.exit_to(command),
        }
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
