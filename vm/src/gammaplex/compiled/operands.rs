//! The stack and the registers as a block sees them while it is being translated.

use super::superblock::{Address, Exit, ExitId, Node, NodeId, Operand, Target};
use crate::gammaplex::{Binary, Unary, register_file::Register, registers};

/// Collects a block's nodes. What can be worked out now is, and leaves no node.
#[derive(Default)]
pub struct Operands {
    pub nodes: Vec<Node>,
    /// What the block has pushed and not yet popped.
    pub stack: Vec<Operand>,
    /// How many values it has popped from beneath those.
    inputs: u16,
    rise: u16,
    /// `None` until the block sets or moves it.
    pub pointer: Option<Address>,
    first_pointer: Option<NodeId>,
    /// Registers whose value is at hand.
    held: Vec<(Address, Operand)>,
}

impl Operands {
    /// An exit that leaves the stack and the pointer as they are now.
    pub fn exit(&self, steps: u32, target: Target) -> Exit {
        let Self { inputs, rise, pointer, .. } = *self;
        Exit { steps, inputs, outputs: self.stack.clone(), rise, pointer, target }
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u16 - 1)
    }

    pub fn node(&mut self, operand: Operand) -> NodeId {
        match operand {
            Operand::Known(value) => self.add(Node::Constant(value)),
            Operand::Computed(node) => node,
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
        let node = self.add(node);
        self.push(Operand::Computed(node));
    }

    pub fn pop(&mut self) -> Operand {
        self.stack.pop().unwrap_or_else(|| {
            self.inputs += 1;
            Operand::Computed(self.add(Node::Input(self.inputs - 1)))
        })
    }

    pub fn pop_node(&mut self) -> NodeId {
        let operand = self.pop();
        self.node(operand)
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
                let node = Node::Binary(binary, self.node(a), self.node(b));
                self.push_node(node);
            }
        }
    }

    /// Adds a guard. One on `!a` becomes the opposite one on `a`.
    pub fn guard(&mut self, mut condition: NodeId, mut leaves_if_zero: bool, exit: ExitId) {
        while let Node::Unary(Unary::Not, negated) = self.nodes[condition.index()] {
            (condition, leaves_if_zero) = (negated, !leaves_if_zero);
        }
        self.add(Node::Guard { condition, leaves_if_zero, exit });
    }

    /// Where the register pointer is now.
    pub fn address(&mut self) -> Address {
        self.pointer.unwrap_or_else(|| {
            let node = self.first_pointer.unwrap_or_else(|| self.add(Node::Pointer));
            Address::Computed(*self.first_pointer.insert(node), 0)
        })
    }

    /// Pops the pointer's new address.
    pub fn set_pointer(&mut self) {
        self.pointer = Some(match self.pop() {
            Operand::Known(value) => Address::Fixed(Register::new(registers::address(value))),
            Operand::Computed(node) => Address::Computed(node, 0),
        });
    }

    pub fn move_pointer(&mut self, by: i8) {
        self.pointer = Some(match self.address() {
            Address::Fixed(at) => Address::Fixed(Register::new(registers::moved(at.address(), by))),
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

    /// Pops a value into a register, with the node that `store` makes for it.
    pub fn store(&mut self, address: Address, store: impl FnOnce(NodeId) -> Node) {
        let value = self.pop();
        let node = store(self.node(value));
        self.add(node);
        self.forget(address);
        self.held.push((address, value));
    }

    /// Notes that a register has changed, and with it any that may be the same one.
    pub fn forget(&mut self, address: Address) {
        self.held.retain(|&(other, _)| match (address, other) {
            (Address::Fixed(a), Address::Fixed(b)) => a != b,
            (Address::Computed(a, on), Address::Computed(b, by)) => a == b && on != by,
            _ => false,
        });
    }
}
