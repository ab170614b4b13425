//! Emits the reads and writes of the stack, the registers and the return ring.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    Block as Label, InstBuilder, MemFlagsData, Type, Value,
    condcodes::IntCC,
    types::{F64, I8, I32, I64},
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::{
    VmContext,
    arithmetic::Number,
    flow::{Emitter, TRUSTED},
    ranges::{Kind, Range},
};
use crate::{
    Ip,
    gammaplex::{
        compiled::superblock::{Address, Exit, ExitId, Node, Operand},
        register_file::{PAGE, Register},
        state::{Returns, pack},
    },
};

/// The bytes in a value, a pixel and an entry of the ring.
const WORD: i64 = 8;

/// A register's copy in the processor.
pub(super) struct RegisterCopy {
    register: Register,
    variable: Variable,
    is_integer: bool,
}

impl RegisterCopy {
    pub fn declare(b: &mut FunctionBuilder, register: Register, kind: Type) -> Self {
        Self { register, variable: b.declare_var(kind), is_integer: kind == I64 }
    }
}

/// The last store into a register in the current block.
#[derive(Clone, Copy)]
pub(super) struct Stored {
    register: Register,
    /// `None` once something else may have changed the register.
    number: Option<Number>,
    kind: Kind,
    /// Memory is written only when it has to be, since a later store may make that needless.
    is_written: bool,
}

fn offset(register: Register) -> i32 {
    WORD as i32 * register.address() as i32
}

impl Emitter<'_, '_> {
    /// The memory address of the word with this index in an array.
    pub fn element(&mut self, array: Value, index: Value) -> Value {
        let offset = self.b.ins().ishl_imm_u(index, i64::from(WORD.ilog2()));
        self.b.ins().iadd(array, offset)
    }

    /// Goes on only if every exit of the block keeps the stack between its floor and its ceiling.
    pub fn require_stack_room(&mut self, refusal: Label) {
        let (member, top) = (self.member(), self.b.use_var(self.top));
        let popped = |exit: &Exit| if member.underflows { 0 } else { i64::from(exit.inputs) };
        let exits = || member.block.exits.iter();
        let deepest = exits().map(popped).max().unwrap_or(0);
        let highest =
            exits().map(|exit| exit.outputs.len() as i64 - popped(exit)).max().unwrap_or(0);
        for (height, limit, condition) in [
            (-deepest, self.floor, IntCC::SignedGreaterThanOrEqual),
            (highest.max(0), self.ceiling, IntCC::SignedLessThanOrEqual),
        ] {
            if height != 0 {
                let reached = self.b.ins().iadd_imm_s(top, WORD * height);
                let fits = self.b.ins().icmp(condition, reached, limit);
                self.require(fits, refusal);
            }
        }
    }

    pub fn input(&mut self, beneath: u16) -> Value {
        match self.top_value.filter(|_| beneath == 0) {
            Some(variable) => self.b.use_var(variable),
            None => self.peek(beneath, self.member().underflows),
        }
    }

    pub fn load_top_value(&mut self) {
        if let Some(variable) = self.top_value {
            let value = self.peek(0, true);
            self.b.def_var(variable, value);
        }
    }

    fn peek(&mut self, beneath: u16, may_underflow: bool) -> Value {
        let top = self.b.use_var(self.top);
        let mut address = self.b.ins().iadd_imm_s(top, -WORD * (i64::from(beneath) + 1));
        if may_underflow {
            let zero = self.b.ins().iadd_imm_s(self.context, offset_of!(VmContext, zero) as i64);
            let is_beneath = self.b.ins().icmp(IntCC::SignedLessThan, address, self.floor);
            address = self.b.ins().select(is_beneath, zero, address);
        }
        self.b.ins().load(F64, TRUSTED, address, 0)
    }

    /// Pops an exit's inputs and pushes its outputs.
    pub fn write_outputs(&mut self, exit: &Exit) {
        let (member, inputs) = (self.member(), i64::from(exit.inputs));
        let top = self.b.use_var(self.top);
        let mut base = self.b.ins().iadd_imm_s(top, -WORD * inputs);
        if member.underflows {
            base = self.b.ins().smax(base, self.floor);
        }
        for (height, &output) in (0..).zip(&exit.outputs) {
            let is_unmoved = matches!(output, Operand::Computed(node) if matches!(
                member.block.nodes[node.index()],
                Node::Input(beneath) if inputs - 1 - i64::from(beneath) == height
            ));
            if !is_unmoved || member.underflows {
                self.write_value(self.operand(output), base, (WORD * height) as i32);
            }
        }
        let growth = exit.outputs.len() as i64;
        if growth != inputs || member.underflows {
            let top = self.b.ins().iadd_imm_s(base, WORD * growth);
            self.b.def_var(self.top, top);
        }
        if let Some((variable, &last)) = self.top_value.zip(exit.outputs.last()) {
            let value = self.float(self.operand(last));
            self.b.def_var(variable, value);
        } else if inputs > 0 {
            self.load_top_value();
        }
    }

    fn operand(&self, operand: Operand) -> Number {
        match operand {
            Operand::Known(value) => Number::Known(value),
            Operand::Computed(node) => self.number(node),
        }
    }

    fn write_value(&mut self, number: Number, base: Value, offset: i32) {
        let value = match number {
            Number::Known(value) => self.b.ins().iconst(I64, value.to_bits() as i64),
            _ => self.float(number),
        };
        self.b.ins().store(TRUSTED, value, base, offset);
    }

    pub fn address(&mut self, address: Address) -> Value {
        match address {
            Address::Fixed(register) => self.b.ins().iconst(I64, i64::from(register.address())),
            Address::Computed(base, on) => {
                let base = self.integer(self.number(base));
                let moved = self.b.ins().iadd_imm_s(base, i64::from(on));
                self.b.ins().band_imm_u(moved, i64::from(Register::MASK))
            }
        }
    }

    fn copy_of(&self, register: Register) -> Option<(Variable, bool)> {
        let copy = self.copies.iter().find(|copy| copy.register == register)?;
        Some((copy.variable, copy.is_integer))
    }

    pub fn load(&mut self, register: Register) -> Number {
        let stored = self.stored.iter().find(|stored| stored.register == register);
        match (stored.and_then(|stored| stored.number), self.copy_of(register)) {
            (Some(number), _) => number,
            (None, Some((variable, true))) => Number::Whole(self.b.use_var(variable)),
            (None, Some((variable, false))) => Number::Float(self.b.use_var(variable)),
            (None, None) => {
                Number::Float(self.b.ins().load(F64, TRUSTED, self.registers, offset(register)))
            }
        }
    }

    pub fn store(&mut self, register: Register, number: Number, kind: Kind) {
        self.stored.retain(|stored| stored.register != register);
        self.stored.push(Stored { register, number: Some(number), kind, is_written: false });
        if let Some((variable, is_integer)) = self.copy_of(register) {
            let value = if is_integer { self.integer(number) } else { self.float(number) };
            self.b.def_var(variable, value);
        }
    }

    /// Writes the stores that memory still lacks, on a path that leaves the block's main one.
    pub fn write_stored(&mut self) {
        for Stored { register, number, is_written, .. } in self.stored.clone() {
            let Some(number) = number.filter(|_| !is_written) else { continue };
            self.write_value(number, self.registers, offset(register));
            // The first page always counts as written.
            if register.address() as usize >= PAGE {
                let index = self.address(Address::Fixed(register));
                self.mark_page(index);
            }
        }
    }

    /// Brings memory up to date, on the block's main path.
    pub fn flush_stored(&mut self) {
        self.write_stored();
        self.stored.iter_mut().for_each(|stored| stored.is_written = true);
    }

    /// Notes that any register but the integer copies may have changed. Memory must be up to date.
    pub fn forget_stored(&mut self) {
        self.stored.iter_mut().for_each(|stored| stored.number = None);
    }

    fn mark_page(&mut self, index: Value) {
        let pages = self.field(offset_of!(VmContext, written_pages));
        let page = self.b.ins().ushr_imm_u(index, i64::from(PAGE.ilog2()));
        let (flag, written) = (self.b.ins().iadd(pages, page), self.b.ins().iconst(I8, 1));
        self.b.ins().store(TRUSTED, written, flag, 0);
    }

    pub fn load_computed(&mut self, address: Address) -> Value {
        self.flush_stored();
        let index = self.address(address);
        let register = self.element(self.registers, index);
        self.b.ins().load(F64, TRUSTED, register, 0)
    }

    pub fn store_computed(&mut self, address: Address, number: Number, bailout: ExitId) {
        self.flush_stored();
        self.forget_stored();
        let index = self.address(address);
        if let Some(highest) = self.copies.iter().map(|copy| copy.register.address()).max() {
            let (near, hit, rest) = (self.cold_label(), self.cold_label(), self.b.create_block());
            let is_far =
                self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, index, i64::from(highest));
            self.b.ins().brif(is_far, rest, &[], near, &[]);
            self.continue_at(near);
            let mut is_copied = self.b.ins().iconst(I8, 0);
            for copy in &self.copies {
                let address = i64::from(copy.register.address());
                let is_this = self.b.ins().icmp_imm_u(IntCC::Equal, index, address);
                is_copied = self.b.ins().bor(is_copied, is_this);
            }
            self.b.ins().brif(is_copied, hit, &[], rest, &[]);
            self.continue_at(hit);
            self.bail_out(bailout);
            self.continue_at(rest);
        }
        let register = self.element(self.registers, index);
        self.write_value(number, register, 0);
        self.mark_page(index);
    }

    /// Loads every copy at the function's start, and goes on only if the integers are `i32`s.
    pub fn load_copies(&mut self, mistyped: Label) {
        self.reload_floats();
        for index in 0..self.copies.len() {
            let RegisterCopy { register, variable, is_integer: true } = self.copies[index] else {
                continue;
            };
            let float = self.b.ins().load(F64, TRUSTED, self.registers, offset(register));
            let narrow = self.b.ins().fcvt_to_sint_sat(I32, float);
            let back = self.b.ins().fcvt_from_sint(F64, narrow);
            let [bits, back] =
                [float, back].map(|one| self.b.ins().bitcast(I64, MemFlagsData::new(), one));
            let is_exact = self.b.ins().icmp(IntCC::Equal, bits, back);
            self.require(is_exact, mistyped);
            let integer = self.b.ins().sextend(I64, narrow);
            self.b.def_var(variable, integer);
        }
    }

    /// Loads the float copies. Memory must be up to date.
    pub fn reload_floats(&mut self) {
        for &RegisterCopy { register, variable, is_integer } in &self.copies {
            if !is_integer {
                let value = self.b.ins().load(F64, TRUSTED, self.registers, offset(register));
                self.b.def_var(variable, value);
            }
        }
    }

    /// Goes on only if the integer copies that the block changed still hold `i32`s.
    pub fn require_narrow_copies(&mut self, otherwise: Label) {
        for Stored { register, kind, .. } in self.stored.clone() {
            let is_narrow = kind.whole().is_some_and(|range| range.is_within(Range::I32));
            if let Some((variable, true)) = self.copy_of(register).filter(|_| !is_narrow) {
                let value = self.b.use_var(variable);
                let narrow = self.b.ins().ireduce(I32, value);
                let back = self.b.ins().sextend(I64, narrow);
                let fits = self.b.ins().icmp(IntCC::Equal, value, back);
                self.require(fits, otherwise);
            }
        }
    }

    /// As [`Returns::push`].
    pub fn push_return(&mut self, ip: Ip) {
        let (entry, ip) = (self.ring_entry(), self.b.ins().iconst(I64, pack(ip) as i64));
        self.b.ins().store(TRUSTED, ip, entry, 0);
        self.add_to(self.calls, 1);
    }

    /// As [`Returns::pop`] with a call open. Gives the packed IP.
    pub fn pop_return(&mut self) -> Value {
        self.add_to(self.calls, -1);
        let entry = self.ring_entry();
        self.b.ins().load(I64, TRUSTED, entry, 0)
    }

    fn ring_entry(&mut self) -> Value {
        let calls = self.b.use_var(self.calls);
        let index = self.b.ins().band_imm_u(calls, Returns::MASK);
        self.element(self.ring, index)
    }
}
