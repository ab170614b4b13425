//! Runs a block without machine code: while it warms up, and wherever Cranelift cannot run.

use super::superblock::{Address, ControlState, Exit, Node, NodeId, Operand, Superblock, Target};
use crate::{
    Ip,
    canvas::Pixel,
    gammaplex::{STACK_SIZE, register_file::Register, registers, state::State},
    numeric::number::integer,
};

impl Superblock {
    /// Runs it, and gives the exit taken and where that leads. `values` is scratch space.
    pub fn interpret(&self, state: &mut State, values: &mut Vec<f64>) -> (&Exit, ControlState) {
        if values.len() < self.nodes.len() {
            values.resize(self.nodes.len(), 0.0);
        }
        let exit = self.evaluate(state, values);
        let value = |node: NodeId| values[node.index()];

        let rise = usize::from(exit.rise);
        let mut drops = usize::from(exit.inputs);
        if state.stack.depth() + rise > STACK_SIZE {
            // A value that was only pushed in passing still makes a full stack forget its oldest.
            (0..rise).for_each(|_| state.stack.push(0.0));
            drops += rise;
        }
        (0..drops).for_each(|_| _ = state.stack.pop());
        for output in &exit.outputs {
            state.stack.push(match *output {
                Operand::Known(known) => known,
                Operand::Computed(node) => value(node),
            });
        }
        if let Some(address) = exit.pointer {
            state.pointer = resolve(address, values);
        }
        state.steps += u64::from(exit.steps);

        let next = match exit.target {
            Target::Next(next) | Target::Step(next) => next,
            Target::Goto { x, y, then } => {
                let cell = state.code.size.wrap(integer(value(x)), integer(value(y)));
                ControlState { ip: Ip { cell, ..then.ip }, ..then }
            }
            Target::Return { then } => {
                ControlState { ip: state.code.after(state.returns.pop()), ..then }
            }
        };
        (exit, next)
    }

    /// Computes the nodes up to the exit that is taken.
    #[inline]
    fn evaluate(&self, state: &mut State, values: &mut [f64]) -> &Exit {
        for (index, node) in self.nodes.iter().enumerate() {
            let value = |node: NodeId| values[node.index()];
            values[index] = match *node {
                Node::Constant(constant) => constant,
                Node::Input(beneath) => state.stack.peek(beneath.into()),
                Node::Pointer => state.pointer.into(),
                Node::LastColumn => (state.canvas.width() - 1).into(),
                Node::LastRow => (state.canvas.height() - 1).into(),
                Node::Random => state.ports.random(),
                Node::Time(steps) => state.ports.read_clock(state.steps + u64::from(steps)) as f64,
                Node::Mouse(part) => part.of(state.ports.read_mouse()).into(),
                Node::Unary(unary, a) => unary.apply(value(a)),
                Node::Binary(binary, a, b) => binary.apply(value(a), value(b)),
                Node::Function(function, u, v) => (function.apply)(value(u), value(v)),
                Node::Convert(conversion, channels) => {
                    conversion.apply(channels.map(|channel| integer(value(channel)))) as f64
                }
                Node::GetPixel => Pixel::channels(state.colour_at_position()) as f64,
                Node::Channel(colour, shift) => ((integer(value(colour)) >> shift) as u8).into(),
                Node::Address(address) => resolve(address, values).into(),
                Node::Load(address) => state.registers.get(resolve(address, values)),
                Node::Cell(x, y) => {
                    let cell = state.code.size.wrap(integer(value(x)), integer(value(y)));
                    state.code.get(cell).into()
                }
                Node::Output(output, printed) => state.output(output, printed.map_or(0.0, value)),
                Node::Store(register, stored) => {
                    state.registers.set(register.address(), value(stored));
                    continue;
                }
                Node::StoreComputed { base, offset, value: stored, .. } => {
                    let address = resolve(Address::Computed(base, offset), values);
                    state.registers.set(address, value(stored));
                    continue;
                }
                Node::Call(ip) => {
                    state.returns.push(ip);
                    continue;
                }
                Node::Return => {
                    state.returns.pop();
                    continue;
                }
                Node::Guard { condition, leaves_if_zero, exit } => {
                    if (value(condition) == 0.0) == leaves_if_zero {
                        return self.exit(exit);
                    }
                    continue;
                }
            };
        }
        self.exit(self.last_exit())
    }
}

#[inline]
fn resolve(address: Address, values: &[f64]) -> u32 {
    match address {
        Address::Fixed(register) => register.address(),
        Address::Computed(base, on) => {
            Register::new(registers::address(values[base.index()]) + on).address()
        }
    }
}
