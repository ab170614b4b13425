//! Emits a region's function: its way in, the checks before each block, and the jumps between them.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    self, InstBuilder, MemFlagsData, Type, Value, condcodes::IntCC, types::I64,
};
use cranelift_frontend::{FunctionBuilder, Switch, Variable};

use super::{
    Frame, LEFT, LEFT_OTHERWISE, Member, REFUSED, WAYS, arithmetic::Number, memory::hot_registers,
};
use crate::{
    Cell, Ip, Torus,
    compile::jit,
    gammaplex::{
        compiled::block::{Block, Exit, Place},
        state::{PACKED_ROW, pack},
    },
};

pub(super) const TRUSTED: MemFlagsData = MemFlagsData::trusted();
/// The bytes in a value.
pub(super) const WORD: i64 = size_of::<f64>() as i64;

pub(super) struct Emitter<'a, 'b> {
    pub b: &'a mut FunctionBuilder<'b>,
    pub size: Torus,
    frame: Value,
    members: &'a [Member],
    labels: Vec<ir::Block>,
    /// Labels that return, each with its result.
    exits: Vec<(ir::Block, u64)>,
    fuel: Variable,
    pub top: Variable,
    pub pointer: Variable,
    pub registers: Value,
    /// Copies of the registers that are read most, by address. Stores write both.
    pub copies: Vec<(u32, Variable)>,
    /// The values of the current block's nodes so far.
    pub numbers: Vec<Number>,
}

pub fn emit(b: &mut FunctionBuilder, frame: Value, entry: Value, members: &[Member], size: Torus) {
    let mut variable = |offset: usize| {
        let (variable, value) =
            (b.declare_var(I64), b.ins().load(I64, TRUSTED, frame, offset as i32));
        b.def_var(variable, value);
        variable
    };
    let mut emitter = Emitter {
        fuel: variable(offset_of!(Frame, fuel)),
        top: variable(offset_of!(Frame, top)),
        pointer: variable(offset_of!(Frame, pointer)),
        registers: b.ins().load(I64, TRUSTED, frame, offset_of!(Frame, registers) as i32),
        copies: hot_registers(b, members),
        labels: members.iter().map(|_| b.create_block()).collect(),
        exits: Vec::new(),
        numbers: Vec::new(),
        members,
        frame,
        size,
        b,
    };
    emitter.refresh_copies();
    jit::dispatch(emitter.b, entry, &emitter.labels);
    for (index, member) in members.iter().enumerate() {
        emitter.b.switch_to_block(emitter.labels[index]);
        let way = index as u64 * WAYS;
        emitter.admit(&member.block, way + REFUSED);
        emitter.body(&member.block);
        emitter.leave(member, way);
    }
    emitter.finish();
}

impl Emitter<'_, '_> {
    /// One of the frame's fields, by its offset.
    pub fn field(&mut self, kind: Type, offset: usize) -> Value {
        self.b.ins().load(kind, TRUSTED, self.frame, offset as i32)
    }

    /// Goes on only if all of the block can run, and takes its fuel.
    fn admit(&mut self, block: &Block, refusal: u64) {
        let refusal = self.exit(refusal);
        self.b.set_cold_block(refusal);
        let (fuel, top) = (self.b.use_var(self.fuel), self.b.use_var(self.top));
        let steps = i64::from(block.steps);
        let enough = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, steps);
        self.require(enough, refusal);
        let (inputs, outputs) = (i64::from(block.inputs), block.outputs.len() as i64);
        if inputs > 0 {
            let lowest = self.b.ins().iadd_imm_s(top, -WORD * inputs);
            let floor = self.field(I64, offset_of!(Frame, floor));
            let fits = self.b.ins().icmp(IntCC::SignedGreaterThanOrEqual, lowest, floor);
            self.require(fits, refusal);
        }
        if outputs > inputs {
            let highest = self.b.ins().iadd_imm_s(top, WORD * (outputs - inputs));
            let ceiling = self.field(I64, offset_of!(Frame, ceiling));
            let fits = self.b.ins().icmp(IntCC::SignedLessThanOrEqual, highest, ceiling);
            self.require(fits, refusal);
        }
        let fuel = self.b.ins().iadd_imm_s(fuel, -steps);
        self.b.def_var(self.fuel, fuel);
    }

    fn require(&mut self, condition: Value, otherwise: ir::Block) {
        let rest = self.b.create_block();
        self.b.ins().brif(condition, rest, &[], otherwise, &[]);
        self.b.seal_block(rest);
        self.b.switch_to_block(rest);
    }

    fn leave(&mut self, member: &Member, way: u64) {
        match member.block.exit {
            Exit::Next(place) => {
                let label = self.label_or_exit(&place, way + LEFT);
                self.b.ins().jump(label, &[]);
            }
            Exit::Step(_) => {
                let label = self.exit(way + LEFT);
                self.b.ins().jump(label, &[]);
            }
            Exit::Branch { condition, if_zero, otherwise } => {
                let if_zero = self.label_or_exit(&if_zero, way + LEFT);
                let otherwise = self.label_or_exit(&otherwise, way + LEFT_OTHERWISE);
                let truth = self.truth(condition);
                self.b.ins().brif(truth, otherwise, &[], if_zero, &[]);
            }
            Exit::Goto { x, y, then } => {
                let (x, y) = (self.wrapped(x, self.size.width), self.wrapped(y, self.size.height));
                let row = self.b.ins().imul_imm_s(y, PACKED_ROW as i64);
                let cell = self.b.ins().iadd(row, x);
                let heading = pack(Ip { cell: Cell::default(), ..then.ip });
                let target = self.b.ins().iadd_imm_s(cell, heading as i64);
                let miss = self.exit(way + LEFT);
                self.note_target(target);
                self.choose(target, member, then, 0, miss);
            }
            Exit::Return { then } => {
                let (target, depth) = self.pop_return();
                let miss = self.exit(way + LEFT);
                self.note_target(target);
                let trap_depth = self.field(I64, offset_of!(Frame, trap_depth));
                let is_free = self.b.ins().icmp(IntCC::SignedGreaterThan, depth, trap_depth);
                self.require(is_free, miss);
                self.choose(target, member, then, 1, miss);
            }
        }
    }

    fn note_target(&mut self, target: Value) {
        self.b.ins().store(TRUSTED, target, self.frame, offset_of!(Frame, target) as i32);
    }

    /// Jumps to the follower that starts `ahead` cells on from a packed IP and is like `then` in
    /// all else.
    fn choose(&mut self, target: Value, member: &Member, then: Place, ahead: i64, miss: ir::Block) {
        let mut switch = Switch::new();
        for place in member.followers.iter().filter(|one| **one == Place { ip: one.ip, ..then }) {
            let key = u128::from(pack(self.size.leap(place.ip, -ahead)));
            if let Some(label) = self.label(place).filter(|_| !switch.entries().contains_key(&key))
            {
                switch.set_entry(key, label);
            }
        }
        switch.emit(self.b, target, miss);
    }

    fn label(&self, place: &Place) -> Option<ir::Block> {
        let index = self.members.iter().position(|member| member.block.start == *place)?;
        Some(self.labels[index])
    }

    fn label_or_exit(&mut self, place: &Place, way: u64) -> ir::Block {
        self.label(place).unwrap_or_else(|| self.exit(way))
    }

    fn exit(&mut self, way: u64) -> ir::Block {
        let label = self.b.create_block();
        self.exits.push((label, way));
        label
    }

    fn finish(self) {
        let Self { b, frame, .. } = self;
        let end = b.create_block();
        for (label, way) in self.exits {
            b.switch_to_block(label);
            let way = b.ins().iconst(I64, way as i64);
            b.ins().jump(end, &[way.into()]);
        }
        let way = b.append_block_param(end, I64);
        b.switch_to_block(end);
        for (variable, offset) in [
            (self.fuel, offset_of!(Frame, fuel)),
            (self.top, offset_of!(Frame, top)),
            (self.pointer, offset_of!(Frame, pointer)),
        ] {
            let value = b.use_var(variable);
            b.ins().store(TRUSTED, value, frame, offset as i32);
        }
        b.ins().return_(&[way]);
    }
}
