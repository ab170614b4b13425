//! The stack and the registers as a block sees them while it is being translated.

use super::block::{Address, Node, Slot};
use crate::gammaplex::{Binary, Unary, registers};

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Known(f64),
    Computed(Slot),
}

/// Collects a block's nodes. What can be worked out now is, and leaves no node.
#[derive(Default)]
pub struct Operands {
    pub nodes: Vec<Node>,
    /// What the block has pushed and not yet popped.
    pub stack: Vec<Operand>,
    /// How many values it has popped from beneath those.
    pub inputs: u16,
    pub rise: u16,
    /// `None` until the block sets or moves it.
    pub pointer: Option<Address>,
    first_pointer: Option<Slot>,
    /// Registers whose value is at hand.
    held: Vec<(Address, Operand)>,
}

impl Operands {
    pub fn add(&mut self, node: Node) -> Slot {
        self.nodes.push(node);
        (self.nodes.len() - 1) as Slot
    }

    pub fn slot(&mut self, operand: Operand) -> Slot {
        match operand {
            Operand::Known(value) => self.add(Node::Constant(value)),
            Operand::Computed(slot) => slot,
        }
    }

    pub fn push(&mut self, operand: Operand) {
        self.stack.push(operand);
        self.rise = self.rise.max((self.stack.len() as u16).saturating_sub(self.inputs));
    }

    pub fn push_known(&mut self, value: impl Into<f64>) {
        self.push(Operand::Known(value.into()));
    }

    pub fn push_node(&mut self, node: Node) {
        let slot = self.add(node);
        self.push(Operand::Computed(slot));
    }

    pub fn pop(&mut self) -> Operand {
        self.stack.pop().unwrap_or_else(|| {
            self.inputs += 1;
            Operand::Computed(self.add(Node::Input(self.inputs - 1)))
        })
    }

    pub fn pop_slot(&mut self) -> Slot {
        let operand = self.pop();
        self.slot(operand)
    }

    /// The value so far beneath the top, if it is known.
    pub fn known(&self, beneath: usize) -> Option<f64> {
        match self.stack.iter().nth_back(beneath)? {
            Operand::Known(value) => Some(*value),
            Operand::Computed(_) => None,
        }
    }

    /// Pops `count` values, and pushes what `change` makes of them. The top is last.
    pub fn rearrange(&mut self, count: usize, change: impl FnOnce(&mut Vec<Operand>)) {
        let mut values: Vec<_> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        change(&mut values);
        values.into_iter().for_each(|value| self.push(value));
    }

    pub fn unary(&mut self, unary: Unary) {
        match (unary, self.pop()) {
            (_, Operand::Known(a)) => self.push_known(unary.apply(a)),
            (Unary::Zero, _) => self.push_known(0),
            (_, Operand::Computed(a)) => self.push_node(Node::Unary(unary, a)),
        }
    }

    /// Replaces the top value `a` with the result for `a` and `b`.
    pub fn binary(&mut self, binary: Binary, b: Operand) {
        match (self.pop(), b) {
            (Operand::Known(a), Operand::Known(b)) => self.push_known(binary.apply(a, b)),
            (a, b) => {
                let node = Node::Binary(binary, self.slot(a), self.slot(b));
                self.push_node(node);
            }
        }
    }

    /// Where the register pointer is now.
    pub fn address(&mut self) -> Address {
        self.pointer.unwrap_or_else(|| {
            let slot = self.first_pointer.unwrap_or_else(|| self.add(Node::Pointer));
            Address::Computed(*self.first_pointer.insert(slot), 0)
        })
    }

    pub fn move_pointer(&mut self, by: i8) {
        self.pointer = Some(match self.address() {
            Address::Fixed(address) => Address::Fixed(registers::moved(address, by)),
            Address::Computed(base, on) => Address::Computed(base, registers::moved(on, by)),
        });
    }

    pub fn load(&mut self, address: Address) {
        let held = self.held.iter().find(|(at, _)| *at == address).map(|&(_, value)| value);
        let value = held.unwrap_or_else(|| {
            let value = Operand::Computed(self.add(Node::Load(address)));
            self.held.push((address, value));
            value
        });
        self.push(value);
    }

    pub fn store(&mut self, address: Address) {
        let value = self.pop();
        let slot = self.slot(value);
        self.add(Node::Store(address, slot));
        self.held.retain(|&(other, _)| match (address, other) {
            (Address::Fixed(a), Address::Fixed(b)) => a != b,
            (Address::Computed(a, on), Address::Computed(b, by)) => a == b && on != by,
            _ => false,
        });
        self.held.push((address, value));
    }
}
