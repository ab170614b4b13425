//! The nodes that each operation becomes.

use std::f64::consts::PI;

use super::{
    superblock::{Address, Conversion, MousePart, Node, Operand},
    translate::{MAX_SHUFFLE, Walk},
};
use crate::{
    canvas::Pixel,
    gammaplex::{
        Binary, Op, Shape, function,
        output::Output,
        register_file::Register,
        registers::{self, POSITION_A},
        type_digit,
    },
    numeric::number::integer,
};

/// The registers that printing a character moves on.
pub const CURSOR: [Register; 2] = [Register::new(POSITION_A), Register::new(POSITION_A + 1)];

impl Walk<'_> {
    /// An operation's effect on the values. `None`, with nothing changed, if it has to be stepped.
    pub fn compute(&mut self, op: Op) -> Option<()> {
        let operands = &mut self.operands;
        match op {
            // The walk itself follows these.
            Op::Nothing | Op::Turn(_) | Op::Skip(_) | Op::SkipIfZero(_) => {}
            Op::Goto | Op::Gosub | Op::Return => {}

            Op::Digit(digit) => self.digit(digit),
            Op::Point => {
                if f64::from_bits(self.at.counter) == 1.0 {
                    operands.push_known(0);
                }
                self.at.counter = 0.1f64.to_bits();
            }
            Op::Push(value) => operands.push_known(value),
            Op::Pi => operands.push_known(PI),
            Op::Position => {
                operands.push_known(self.at.ip.cell.y);
                operands.push_known(self.at.ip.cell.x);
            }
            Op::Random => operands.push_node(Node::Random),
            Op::Coin => {
                let (half, random) =
                    (operands.add(Node::Constant(0.5)), operands.add(Node::Random));
                operands.push_node(Node::Binary(Binary::Greater, half, random));
            }
            Op::Unary(unary) => operands.unary(unary),
            Op::Binary(binary) => {
                let b = operands.pop();
                operands.binary(binary, b);
            }
            Op::Function => {
                let function = function(operands.known(0)?);
                let (_, u) = (operands.pop(), operands.pop_node());
                if let Some(function) = function {
                    let v = if function.operands == 2 { operands.pop_node() } else { u };
                    operands.push_node(Node::Function(function, u, v));
                }
            }
            Op::HsvToRgb => self.convert(Conversion::HsvToRgb),
            Op::RgbToHsv => self.convert(Conversion::RgbToHsv),

            Op::Drop => _ = operands.pop(),
            Op::Duplicate(count) => self.shuffle(count, 0, |top| top.extend_from_within(..))?,
            Op::Swap(count) => self.shuffle(count, 1, |top| {
                let last = top.len() - 1;
                top.swap(0, last);
            })?,
            Op::Roll(count) => self.shuffle(count, 1, |top| top.rotate_left(1))?,
            Op::Reverse => {
                let count = integer(operands.known(0)?).unsigned_abs();
                let count = usize::try_from(count).ok().filter(|&count| count <= MAX_SHUFFLE)?;
                operands.pop();
                operands.rearrange(count, |top| top.reverse());
            }

            Op::MovePointer(by) => operands.move_pointer(by),
            Op::SetPointer => operands.set_pointer(),
            Op::GetPointer => match operands.address() {
                Address::Fixed(register) => operands.push_known(register.address()),
                address @ Address::Computed(..) => operands.push_node(Node::Address(address)),
            },
            Op::Load => {
                let address = operands.address();
                operands.load(address);
            }
            Op::Store => {
                let address = Some(operands.address()).filter(|&at| !self.cache.bars_store(at))?;
                self.store(address);
            }
            Op::LoadList => self.list().into_iter().rev().for_each(|at| self.operands.load(at)),
            Op::StoreList => {
                let is_free = |list: &Vec<_>| !list.iter().any(|&at| self.cache.bars_store(at));
                Some(self.list()).filter(is_free)?.into_iter().for_each(|at| self.store(at));
            }
            Op::PresetList => {
                if let Some((_, addresses)) = registers::preset(operands.known(0)?) {
                    self.at.list = self.lists.intern(&Vec::from_iter(addresses));
                }
                operands.pop();
            }
            Op::CustomList => {
                let length = registers::list_length(operands.known(0)?);
                let known = (1..=length).map(|at| operands.known(at).map(registers::address));
                self.at.list = self.lists.intern(&known.collect::<Option<Vec<_>>>()?);
                operands.rearrange(length + 1, Vec::clear);
            }
            Op::GetCell => {
                let node = Node::Cell(operands.pop_node(), operands.pop_node());
                operands.push_node(node);
            }

            Op::Draw(shape) => self.output(Output::Shape(shape))?,
            Op::PrintCharacter => self.output(Output::Character)?,
            Op::PrintInteger => self.output(Output::Integer)?,
            Op::PrintFloat => self.output(Output::Float)?,
            Op::GetPixel => self.push_channels(Node::GetPixel, Pixel::SHIFTS.into_iter()),
            Op::LastColumn => operands.push_node(Node::LastColumn),
            Op::LastRow => operands.push_node(Node::LastRow),
            Op::MousePosition => self.mouse([MousePart::Y, MousePart::X]),
            Op::MouseButtons => self.mouse([MousePart::Right, MousePart::Left]),
            Op::Time => operands.push_node(Node::Time(self.steps)),

            // What these do to the stack depends on the values in it.
            Op::ReverseString | Op::DuplicateString | Op::PrintString => return None,
            // These stop the run, may meet a trap, or change what machine code takes as given.
            Op::Halt | Op::Read(_) | Op::WaitForKey | Op::Anchor | Op::SetAnchor => return None,
            Op::CycleDebug | Op::ResetDebug | Op::SetCell => return None,
            Op::Redraw | Op::Clear | Op::Resize => return None,
        }
        Some(())
    }

    fn digit(&mut self, digit: u8) {
        let (operands, counter) = (&mut self.operands, f64::from_bits(self.at.counter));
        if counter == 1.0 {
            operands.push_known(digit);
            self.at.counter = 0f64.to_bits();
            return;
        }
        if counter == 0.0 {
            operands.binary(Binary::Multiply, Operand::Known(10.0));
        }
        let (worth, counter) = type_digit(0.0, counter, digit);
        operands.binary(Binary::Add, Operand::Known(worth));
        self.at.counter = counter.to_bits();
    }

    fn convert(&mut self, conversion: Conversion) {
        let channels = [(); 3].map(|()| self.operands.pop_node());
        self.push_channels(Node::Convert(conversion, channels), Pixel::SHIFTS.into_iter().rev());
    }

    fn push_channels(&mut self, colour: Node, shifts: impl Iterator<Item = u32>) {
        let colour = self.operands.add(colour);
        shifts.for_each(|shift| self.operands.push_node(Node::Channel(colour, shift)));
    }

    fn mouse(&mut self, parts: [MousePart; 2]) {
        parts.into_iter().for_each(|part| self.operands.push_node(Node::Mouse(part)));
    }

    /// Rearranges the top `count + extra` values, unless the count is 0.
    fn shuffle(
        &mut self,
        count: Option<u8>,
        extra: usize,
        change: fn(&mut Vec<Operand>),
    ) -> Option<()> {
        let count = match count {
            Some(count) => count.into(),
            None => {
                let count = usize::try_from(integer(self.operands.known(0)?).max(0)).ok();
                let count = count.filter(|&count| count <= MAX_SHUFFLE)?;
                self.operands.pop();
                count
            }
        };
        if count > 0 {
            self.operands.rearrange(count + extra, change);
        }
        Some(())
    }

    fn list(&self) -> Vec<Address> {
        self.lists.get(self.at.list).iter().map(|&at| Address::Fixed(Register::new(at))).collect()
    }

    fn store(&mut self, address: Address) {
        match address {
            Address::Fixed(at) => self.operands.store(address, |value| Node::Store(at, value)),
            Address::Computed(base, offset) => {
                let bailout = self.add_bailout();
                let store = |value| Node::StoreComputed { base, offset, value, bailout };
                self.operands.store(address, store);
            }
        }
    }

    fn output(&mut self, output: Output) -> Option<()> {
        if self.cache.bars_output(output) {
            return None;
        }
        let operands = &mut self.operands;
        let value = output.pops().then(|| operands.pop_node());
        let length = operands.add(Node::Output(output, value));
        if output.pushes() {
            operands.push(Operand::Computed(length));
        }
        if output == Output::Character {
            CURSOR.into_iter().for_each(|register| operands.forget(Address::Fixed(register)));
        }
        self.outputs += usize::from(output != Output::Shape(Shape::Pixel));
        Some(())
    }
}
