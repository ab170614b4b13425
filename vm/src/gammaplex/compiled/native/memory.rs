//! Emits a block's body: its reads and writes of the stack, the registers, the grid and the calls.

use std::{cmp::Reverse, collections::BTreeMap, mem::offset_of};

use cranelift_codegen::ir::{
    InstBuilder, Value,
    condcodes::IntCC,
    types::{F64, I8, I64},
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::{
    Frame, Member,
    arithmetic::Number,
    flow::{Emitter, TRUSTED, WORD},
};
use crate::{
    Canvas, Ip, Ports,
    gammaplex::{
        RETURN_RING,
        compiled::block::{Address, Block, Node, Slot},
        named::Named,
        register_file::PAGE,
        registers::COUNT,
        state::{Returns, pack},
    },
};

/// x86-64 has 16 floating-point registers, and a block needs some for its own values.
const MAX_COPIES: usize = 10;

/// A variable for each of the registers that are read most.
pub fn hot_registers(b: &mut FunctionBuilder, members: &[Member]) -> Vec<(u32, Variable)> {
    let mut reads = BTreeMap::<u32, u64>::new();
    for member in members {
        for node in &member.block.nodes {
            if let Node::Load(Address::Fixed(address)) = node {
                *reads.entry(*address).or_default() += member.runs + 1;
            }
        }
    }
    let mut reads = Vec::from_iter(reads);
    reads.sort_by_key(|&(_, count)| Reverse(count));
    reads.iter().take(MAX_COPIES).map(|&(address, _)| (address, b.declare_var(F64))).collect()
}

impl Emitter<'_, '_> {
    pub fn body(&mut self, block: &Block) {
        let top = self.b.use_var(self.top);
        self.numbers.clear();
        for node in &block.nodes {
            let number = self.node(node, top);
            self.numbers.push(number);
        }
        let inputs = i64::from(block.inputs);
        for (height, &slot) in (-inputs..).zip(&block.outputs) {
            let node = block.nodes[usize::from(slot)];
            if !matches!(node, Node::Input(beneath) if -1 - i64::from(beneath) == height) {
                let value = self.float(slot);
                self.b.ins().store(TRUSTED, value, top, (WORD * height) as i32);
            }
        }
        let growth = block.outputs.len() as i64 - inputs;
        if growth != 0 {
            let top = self.b.ins().iadd_imm_s(top, WORD * growth);
            self.b.def_var(self.top, top);
        }
        if let Some(address) = block.pointer {
            let address = self.address(address);
            self.b.def_var(self.pointer, address);
        }
    }

    fn node(&mut self, node: &Node, top: Value) -> Number {
        match *node {
            Node::Constant(value) => Number::Known(value),
            Node::Input(beneath) => {
                let offset = -WORD * (i64::from(beneath) + 1);
                Number::Float(self.b.ins().load(F64, TRUSTED, top, offset as i32))
            }
            Node::Pointer => Number::Small(self.b.use_var(self.pointer)),
            Node::LastColumn => Number::Small(self.field(I64, offset_of!(Frame, last_column))),
            Node::LastRow => Number::Small(self.field(I64, offset_of!(Frame, last_row))),
            Node::Random => {
                let ports = self.field(I64, offset_of!(Frame, ports));
                Number::Float(self.call(random as *const (), &[ports], &[F64])[0])
            }
            Node::Unary(unary, a) => self.unary(unary, a),
            Node::Binary(binary, a, b) => self.binary(binary, a, b),
            Node::Function(function, u, v) => self.function(function, u, v),
            Node::Convert(conversion, channels) => self.convert(conversion, channels),
            Node::Byte(number, byte) => {
                let number = self.integer(number);
                let shifted = self.b.ins().ushr_imm_u(number, 8 * i64::from(byte));
                Number::Small(self.b.ins().band_imm_u(shifted, 0xff))
            }
            Node::Address(address) => Number::Small(self.address(address)),
            Node::Load(address) => Number::Float(self.load(address)),
            Node::Store(address, value) => {
                self.store(address, value);
                Number::Known(0.0)
            }
            Node::Cell(x, y) => {
                let (x, y) = (self.wrapped(x, self.size.width), self.wrapped(y, self.size.height));
                let row = self.b.ins().imul_imm_s(y, i64::from(self.size.width));
                let cells = self.field(I64, offset_of!(Frame, cells));
                let row = self.b.ins().iadd(cells, row);
                let cell = self.b.ins().iadd(row, x);
                Number::Small(self.b.ins().uload8(I64, TRUSTED, cell, 0))
            }
            Node::Plot => {
                let arguments = [self.registers, self.field(I64, offset_of!(Frame, canvas))];
                self.call(plot as *const (), &arguments, &[]);
                Number::Known(0.0)
            }
            Node::Call(ip) => {
                self.push_return(ip);
                Number::Known(0.0)
            }
        }
    }

    fn address(&mut self, address: Address) -> Value {
        match address {
            Address::Fixed(address) => self.b.ins().iconst(I64, i64::from(address)),
            Address::Computed(base, on) => {
                let base = self.integer(base);
                let moved = self.b.ins().iadd_imm_s(base, i64::from(on));
                self.b.ins().band_imm_u(moved, i64::from(COUNT - 1))
            }
        }
    }

    /// The memory address of the word with this index in an array.
    fn element(&mut self, array: Value, index: Value) -> Value {
        let offset = self.b.ins().ishl_imm_u(index, i64::from(WORD.ilog2()));
        self.b.ins().iadd(array, offset)
    }

    fn copy_of(&self, address: Address) -> Option<Variable> {
        self.copies.iter().find(|(at, _)| Address::Fixed(*at) == address).map(|&(_, copy)| copy)
    }

    fn load(&mut self, address: Address) -> Value {
        if let Some(copy) = self.copy_of(address) {
            return self.b.use_var(copy);
        }
        let index = self.address(address);
        let register = self.element(self.registers, index);
        self.b.ins().load(F64, TRUSTED, register, 0)
    }

    fn store(&mut self, address: Address, slot: Slot) {
        let (value, index) = (self.float(slot), self.address(address));
        let register = self.element(self.registers, index);
        self.b.ins().store(TRUSTED, value, register, 0);
        // The first page always counts as written.
        if !matches!(address, Address::Fixed(address) if (address as usize) < PAGE) {
            let pages = self.field(I64, offset_of!(Frame, written_pages));
            let page = self.b.ins().ushr_imm_u(index, i64::from(PAGE.ilog2()));
            let (flag, written) = (self.b.ins().iadd(pages, page), self.b.ins().iconst(I8, 1));
            self.b.ins().store(TRUSTED, written, flag, 0);
        }
        if let Some(copy) = self.copy_of(address) {
            self.b.def_var(copy, value);
        } else if let Address::Computed(..) = address {
            self.refresh_copies_if_hit(index);
        }
    }

    fn refresh_copies_if_hit(&mut self, index: Value) {
        let addresses = self.copies.iter().map(|&(address, _)| i64::from(address));
        let (Some(lowest), Some(highest)) = (addresses.clone().min(), addresses.max()) else {
            return;
        };
        let within = self.b.ins().iadd_imm_s(index, -lowest);
        let hit = self.b.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, within, highest - lowest);
        let (refresh, rest) = (self.b.create_block(), self.b.create_block());
        self.b.ins().brif(hit, refresh, &[], rest, &[]);
        self.b.set_cold_block(refresh);
        self.b.seal_block(refresh);
        self.b.switch_to_block(refresh);
        self.refresh_copies();
        self.b.ins().jump(rest, &[]);
        self.b.seal_block(rest);
        self.b.switch_to_block(rest);
    }

    /// Loads every copy again. Cranelift drops the loads of those that are not read.
    pub fn refresh_copies(&mut self) {
        for &(address, copy) in &self.copies {
            let offset = WORD * i64::from(address);
            let value = self.b.ins().load(F64, TRUSTED, self.registers, offset as i32);
            self.b.def_var(copy, value);
        }
    }

    /// As [`Returns::push`].
    fn push_return(&mut self, ip: Ip) {
        let (returns, next, depth) = self.returns();
        let (entry, ip) = (self.element(returns, next), self.b.ins().iconst(I64, pack(ip) as i64));
        self.b.ins().store(TRUSTED, ip, entry, offset_of!(Returns, ring) as i32);
        let depth = self.b.ins().iadd_imm_s(depth, 1);
        self.turn_ring(returns, next, 1, depth);
    }

    /// As [`Returns::pop`]. Gives the packed IP and the depth that is left.
    pub fn pop_return(&mut self) -> (Value, Value) {
        let (returns, next, depth) = self.returns();
        let one = self.b.ins().iconst(I64, 1);
        let depth = self.b.ins().umax(depth, one);
        let depth = self.b.ins().isub(depth, one);
        let next = self.turn_ring(returns, next, -1, depth);
        let entry = self.element(returns, next);
        (self.b.ins().load(I64, TRUSTED, entry, offset_of!(Returns, ring) as i32), depth)
    }

    fn returns(&mut self) -> (Value, Value, Value) {
        let returns = self.field(I64, offset_of!(Frame, returns));
        let next = self.b.ins().load(I64, TRUSTED, returns, offset_of!(Returns, next) as i32);
        let depth = self.b.ins().load(I64, TRUSTED, returns, offset_of!(Returns, depth) as i32);
        (returns, next, depth)
    }

    fn turn_ring(&mut self, returns: Value, next: Value, by: i64, depth: Value) -> Value {
        let next = self.b.ins().iadd_imm_s(next, by);
        let next = self.b.ins().band_imm_u(next, RETURN_RING as i64 - 1);
        self.b.ins().store(TRUSTED, next, returns, offset_of!(Returns, next) as i32);
        self.b.ins().store(TRUSTED, depth, returns, offset_of!(Returns, depth) as i32);
        next
    }
}

extern "C" fn plot(registers: Named, canvas: &mut Canvas) {
    registers.plot(canvas);
}

extern "C" fn random(ports: &mut Ports) -> f64 {
    ports.random()
}
