//! Runs a block without machine code: while it warms up, and wherever Cranelift cannot run.

use super::block::{Address, Block, Exit, Node, Place, Slot};
use crate::{
    Ip,
    gammaplex::{STACK_SIZE, registers, state::State},
    numeric::number::integer,
};

impl Block {
    /// Takes all of its steps, and gives the place that they lead to. `values` is scratch space.
    pub fn interpret(&self, state: &mut State, values: &mut Vec<f64>) -> Place {
        if values.len() < self.nodes.len() {
            values.resize(self.nodes.len(), 0.0);
        }
        for (slot, node) in self.nodes.iter().enumerate() {
            values[slot] = evaluate(node, state, values);
        }
        let value = |slot: Slot| values[usize::from(slot)];

        let rise = usize::from(self.rise);
        let mut drops = usize::from(self.inputs);
        if state.stack.depth() + rise > STACK_SIZE {
            // A value that was only pushed in passing still makes a full stack forget its oldest.
            (0..rise).for_each(|_| state.stack.push(0.0));
            drops += rise;
        }
        (0..drops).for_each(|_| _ = state.stack.pop());
        self.outputs.iter().for_each(|&slot| state.stack.push(value(slot)));
        if let Some(address) = self.pointer {
            state.pointer = resolve(address, values);
        }
        state.steps += u64::from(self.steps);

        match self.exit {
            Exit::Next(place) | Exit::Step(place) => place,
            Exit::Branch { condition, if_zero, .. } if value(condition) == 0.0 => if_zero,
            Exit::Branch { otherwise, .. } => otherwise,
            Exit::Goto { x, y, then } => {
                let cell = state.code.size.wrap(integer(value(x)), integer(value(y)));
                Place { ip: Ip { cell, ..then.ip }, ..then }
            }
            Exit::Return { then } => Place { ip: state.code.after(state.returns.pop()), ..then },
        }
    }
}

#[inline]
fn evaluate(node: &Node, state: &mut State, values: &[f64]) -> f64 {
    let value = |slot: Slot| values[usize::from(slot)];
    match *node {
        Node::Constant(constant) => constant,
        Node::Input(beneath) => state.stack.peek(beneath.into()),
        Node::Pointer => state.pointer.into(),
        Node::LastColumn => (state.canvas.width() - 1).into(),
        Node::LastRow => (state.canvas.height() - 1).into(),
        Node::Random => state.ports.random(),
        Node::Unary(unary, a) => unary.apply(value(a)),
        Node::Binary(binary, a, b) => binary.apply(value(a), value(b)),
        Node::Function(function, u, v) => (function.apply)(value(u), value(v)),
        Node::Convert(conversion, channels) => conversion.apply(channels.map(value)).into(),
        Node::Byte(number, byte) => ((integer(value(number)) >> (8 * byte)) as u8).into(),
        Node::Address(address) => resolve(address, values).into(),
        Node::Load(address) => state.registers.get(resolve(address, values)),
        Node::Store(address, stored) => {
            state.registers.set(resolve(address, values), value(stored));
            0.0
        }
        Node::Cell(x, y) => {
            state.code.get(state.code.size.wrap(integer(value(x)), integer(value(y)))).into()
        }
        Node::Plot => {
            state.registers.named().plot(&mut state.canvas);
            0.0
        }
        Node::Call(ip) => {
            state.returns.push(ip);
            0.0
        }
    }
}

#[inline]
fn resolve(address: Address, values: &[f64]) -> u32 {
    match address {
        Address::Fixed(address) => address,
        Address::Computed(base, on) => {
            (registers::address(values[usize::from(base)]) + on) % registers::COUNT
        }
    }
}
