//! Emits a region's function: its way in, the checks before each block, and the jumps between them.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    Block as Label, InstBuilder, MemFlagsData, Value,
    condcodes::IntCC,
    types::{F64, I64},
};
use cranelift_frontend::{FunctionBuilder, Switch, Variable};

use super::{
    Ending, Member, VmContext,
    arithmetic::Number,
    copies::Copies,
    memory::{RegisterCopy, Stored},
    ranges, screen_size,
};
use crate::{
    Cell, Ip, Torus,
    compile::jit,
    gammaplex::{
        Shape,
        compiled::superblock::{ControlState, ExitId, Node, Target},
        output::Output,
        registers::{STYLE, style},
        state::{PACKED_ROW, State, pack},
    },
    machine::ports::EFFORT_PER_RUN,
};

pub(super) const TRUSTED: MemFlagsData = MemFlagsData::trusted();

pub(super) struct Emitter<'a, 'b> {
    pub b: &'a mut FunctionBuilder<'b>,
    pub size: Torus,
    /// The screen's size and the drawing style, as they are at compilation.
    pub screen: [u32; 2],
    pub style: u32,
    pub context: Value,
    members: &'a [Member],
    labels: Vec<Label>,
    /// The labels that return, each with what that means.
    endings: Vec<(Label, Ending)>,
    pub fuel: Variable,
    pub top: Variable,
    pub calls: Variable,
    /// A copy of the value on top of the stack, if any block reads that.
    pub top_value: Option<Variable>,
    /// The fields of the context that are read most.
    pub registers: Value,
    pub floor: Value,
    pub ceiling: Value,
    pub ring: Value,
    fewest_calls: Value,
    pub copies: Vec<RegisterCopy>,
    /// The index of the member that is being emitted, and the values of its nodes so far.
    current: usize,
    pub numbers: Vec<Number>,
    pub stored: Vec<Stored>,
}

/// Gives the meaning of each number that the function may return.
pub fn emit(
    b: &mut FunctionBuilder,
    context: Value,
    entry: Value,
    members: &[Member],
    copies: &Copies,
    state: &State,
) -> Vec<Ending> {
    let mut variable = |offset: usize| {
        let (variable, value) =
            (b.declare_var(I64), b.ins().load(I64, TRUSTED, context, offset as i32));
        b.def_var(variable, value);
        variable
    };
    let [fuel, top, calls] = WRITTEN_BACK.map(&mut variable);
    let integers = copies.integers.iter().map(|&register| (register, I64));
    let floats = copies.floats.iter().map(|&register| (register, F64));
    let mut nodes = members.iter().flat_map(|member| &member.block.nodes);
    let mut field = |offset: usize| b.ins().load(I64, TRUSTED, context, offset as i32);
    let mut emitter = Emitter {
        registers: field(offset_of!(VmContext, registers)),
        floor: field(offset_of!(VmContext, floor)),
        ceiling: field(offset_of!(VmContext, ceiling)),
        ring: field(offset_of!(VmContext, ring)),
        fewest_calls: field(offset_of!(VmContext, fewest_calls)),
        top_value: nodes.any(|node| matches!(node, Node::Input(0))).then(|| b.declare_var(F64)),
        copies: integers
            .chain(floats)
            .map(|(at, kind)| RegisterCopy::declare(b, at, kind))
            .collect(),
        labels: members.iter().map(|_| b.create_block()).collect(),
        endings: Vec::new(),
        current: 0,
        numbers: Vec::new(),
        stored: Vec::new(),
        fuel,
        top,
        calls,
        members,
        context,
        size: state.code.size,
        screen: screen_size(state),
        style: style(state.registers.get(STYLE)),
        b,
    };
    let mistyped = emitter.ending(Ending::Mistyped);
    emitter.load_copies(mistyped);
    emitter.load_top_value();
    jit::dispatch(emitter.b, entry, &emitter.labels);
    for (index, member) in members.iter().enumerate() {
        emitter.begin(index);
        for (node, kind) in
            member.block.nodes.iter().zip(ranges::infer(&member.block, &copies.integers))
        {
            let number = emitter.node(node, kind);
            emitter.numbers.push(number);
        }
        emitter.leave(member.block.last_exit());
    }
    emitter.finish()
}

/// The fields of the context that are variables while the function runs.
const WRITTEN_BACK: [usize; 3] =
    [offset_of!(VmContext, fuel), offset_of!(VmContext, top), offset_of!(VmContext, calls)];

impl<'a> Emitter<'a, '_> {
    pub fn member(&self) -> &'a Member {
        &self.members[self.current]
    }

    /// One of the context's fields, by its offset.
    pub fn field(&mut self, offset: usize) -> Value {
        self.b.ins().load(I64, TRUSTED, self.context, offset as i32)
    }

    pub fn set_field(&mut self, offset: usize, value: Value) {
        self.b.ins().store(TRUSTED, value, self.context, offset as i32);
    }

    pub fn add_to(&mut self, variable: Variable, amount: i64) {
        let value = self.b.use_var(variable);
        let value = self.b.ins().iadd_imm_s(value, amount);
        self.b.def_var(variable, value);
    }

    pub fn cold_label(&mut self) -> Label {
        let label = self.b.create_block();
        self.b.set_cold_block(label);
        label
    }

    /// Goes on at a label that nothing else will jump to.
    pub fn continue_at(&mut self, label: Label) {
        self.b.seal_block(label);
        self.b.switch_to_block(label);
    }

    pub fn require(&mut self, condition: Value, otherwise: Label) {
        let rest = self.b.create_block();
        self.b.ins().brif(condition, rest, &[], otherwise, &[]);
        self.continue_at(rest);
    }

    /// Starts a member's code, which goes on only if all of the block can run.
    fn begin(&mut self, member: usize) {
        self.b.switch_to_block(self.labels[member]);
        self.current = member;
        self.numbers.clear();
        self.stored.clear();
        let (block, refusal) = (&self.member().block, self.ending(Ending::Refused(member)));
        let (fuel, steps) = (self.b.use_var(self.fuel), i64::from(block.steps));
        let enough = self.b.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, steps);
        self.require(enough, refusal);
        self.require_stack_room(refusal);
        let is_costly = |node: &Node| matches!(node, Node::Output(output, _) if *output != Output::Shape(Shape::Pixel));
        if block.nodes.iter().any(is_costly) {
            let effort = self.field(offset_of!(VmContext, effort));
            let effort = self.b.ins().load(I64, TRUSTED, effort, 0);
            let limit = EFFORT_PER_RUN as i64;
            let may_go_on = self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, effort, limit);
            self.require(may_go_on, refusal);
        }
    }

    /// Takes an exit if the condition is 0, or if it is not.
    pub fn guard(&mut self, condition: Number, leaves_if_zero: bool, exit: ExitId) {
        let stays_in_region = match self.member().block.exit(exit).target {
            Target::Next(next) => self.label(&next).is_some(),
            Target::Step(_) | Target::Goto { .. } | Target::Return { .. } => false,
        };
        let away = if stays_in_region { self.b.create_block() } else { self.cold_label() };
        let (rest, truth) = (self.b.create_block(), self.truth(condition));
        let (if_zero, otherwise) = if leaves_if_zero { (away, rest) } else { (rest, away) };
        self.b.ins().brif(truth, otherwise, &[], if_zero, &[]);
        self.continue_at(away);
        self.leave(exit);
        self.continue_at(rest);
    }

    /// Returns by a bailout exit.
    pub fn bail_out(&mut self, exit: ExitId) {
        self.commit(exit);
        let ending = self.ending(Ending::Aliased(self.current, exit));
        self.b.ins().jump(ending, &[]);
    }

    /// Makes the machine's state what it is at an exit.
    fn commit(&mut self, exit: ExitId) {
        let exit = self.member().block.exit(exit);
        self.write_stored();
        self.write_outputs(exit);
        if let Some(address) = exit.pointer {
            let address = self.address(address);
            self.set_field(offset_of!(VmContext, pointer), address);
        }
        self.add_to(self.fuel, -i64::from(exit.steps));
    }

    fn leave(&mut self, exit: ExitId) {
        self.commit(exit);
        let miss = self.ending(Ending::Left(self.current, exit));
        match self.member().block.exit(exit).target {
            Target::Step(_) => _ = self.b.ins().jump(miss, &[]),
            Target::Next(next) => {
                let label = self.label(&next).inspect(|_| self.require_narrow_copies(miss));
                self.b.ins().jump(label.unwrap_or(miss), &[]);
            }
            Target::Goto { x, y, then } => {
                let cell = self.cell_index(x, y, PACKED_ROW as i64);
                let heading = pack(Ip { cell: Cell::default(), ..then.ip });
                let target = self.b.ins().iadd_imm_s(cell, heading as i64);
                self.set_field(offset_of!(VmContext, target), target);
                self.require_narrow_copies(miss);
                self.choose(target, then, 0, miss);
            }
            Target::Return { then } => {
                self.require_narrow_copies(miss);
                let calls = self.b.use_var(self.calls);
                let is_free = self.b.ins().icmp(IntCC::SignedGreaterThan, calls, self.fewest_calls);
                self.require(is_free, miss);
                let (target, unknown) = (self.pop_return(), self.cold_label());
                self.choose(target, then, 1, unknown);
                self.continue_at(unknown);
                self.add_to(self.calls, 1);
                self.b.ins().jump(miss, &[]);
            }
        }
    }

    /// Jumps to the follower that starts `ahead` cells on from a packed IP and is like `then` in
    /// all else.
    fn choose(&mut self, target: Value, then: ControlState, ahead: i64, miss: Label) {
        let mut switch = Switch::new();
        let is_like = |one: &&ControlState| **one == ControlState { ip: one.ip, ..then };
        for next in self.member().followers.iter().filter(is_like) {
            let key = u128::from(pack(self.size.leap(next.ip, -ahead)));
            if let Some(label) = self.label(next).filter(|_| !switch.entries().contains_key(&key)) {
                switch.set_entry(key, label);
            }
        }
        switch.emit(self.b, target, miss);
    }

    fn label(&self, start: &ControlState) -> Option<Label> {
        let index = self.members.iter().position(|member| member.block.start == *start)?;
        Some(self.labels[index])
    }

    fn ending(&mut self, ending: Ending) -> Label {
        let label = self.cold_label();
        self.endings.push((label, ending));
        label
    }

    fn finish(mut self) -> Vec<Ending> {
        let (end, endings) = (self.cold_label(), std::mem::take(&mut self.endings));
        for (number, (label, _)) in (0..).zip(&endings) {
            self.b.switch_to_block(*label);
            let number = self.b.ins().iconst(I64, number);
            self.b.ins().jump(end, &[number.into()]);
        }
        let number = self.b.append_block_param(end, I64);
        self.b.switch_to_block(end);
        for (variable, offset) in [self.fuel, self.top, self.calls].into_iter().zip(WRITTEN_BACK) {
            let value = self.b.use_var(variable);
            self.set_field(offset, value);
        }
        self.b.ins().return_(&[number]);
        endings.into_iter().map(|(_, ending)| ending).collect()
    }
}
