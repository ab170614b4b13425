//! Follows the path from a place, and makes a block of it.

use std::f64::consts::PI;

use super::{
    block::{Address, Block, Conversion, Exit, MAX_RISE, Node, Place},
    lists::Lists,
    operands::{Operand, Operands},
};
use crate::{
    Ip,
    gammaplex::{Binary, Decoded, Op, Shape, decode, function, registers, state::Code, type_digit},
    numeric::number::integer,
};

const MAX_STEPS: u32 = 2048;
const MAX_NODES: usize = 256;
/// A block this long ends where another begins, so that long loops close.
const LONG: u32 = 512;
/// The most values that one instruction may shuffle in a block.
pub const MAX_SHUFFLE: usize = 32;

/// What the translation must know of the engine around it.
pub trait Surroundings {
    /// Whether the cell with this index has to be stepped.
    fn bars_cell(&self, index: usize) -> bool;
    /// Whether a store has to be stepped.
    fn bars_store(&self, address: Address) -> bool;
    fn bars_plots(&self) -> bool;
    fn has_block(&self, place: &Place) -> bool;
}

/// The block that starts at a place. It has no steps if the first cell has to be stepped.
pub fn translate(
    start: Place,
    code: &Code,
    lists: &mut Lists,
    around: &impl Surroundings,
) -> Block {
    let mut walk = Walk { at: start, operands: Operands::default(), code, lists, around };
    let (mut steps, mut cells) = (0, Vec::new());
    let exit = loop {
        let index = code.size.index(walk.at.ip.cell).unwrap_or_default();
        let decoded = decode(walk.at.mode, code.get(walk.at.ip.cell));
        let outcome = if around.bars_cell(index) { None } else { walk.cell(decoded) };
        let Some(outcome) = outcome else { break Exit::Step(walk.at) };
        steps += 1;
        cells.push(index as u32);
        if let Some(exit) = outcome {
            break exit;
        }
        let Operands { nodes, stack, .. } = &walk.operands;
        let full = nodes.len() >= MAX_NODES || stack.len() + 2 * MAX_SHUFFLE >= MAX_RISE;
        let closes = walk.at == start || (steps >= LONG && around.has_block(&walk.at));
        if full || closes || steps == MAX_STEPS {
            break Exit::Next(walk.at);
        }
    };
    cells.sort_unstable();
    cells.dedup();
    let mut operands = walk.operands;
    let stack = std::mem::take(&mut operands.stack);
    let outputs = stack.into_iter().map(|value| operands.slot(value)).collect();
    let Operands { nodes, inputs, rise, pointer, .. } = operands;
    Block { start, steps, nodes, inputs, outputs, rise, pointer, exit, cells }
}

struct Walk<'a, S> {
    at: Place,
    operands: Operands,
    code: &'a Code,
    lists: &'a mut Lists,
    around: &'a S,
}

impl<S: Surroundings> Walk<'_, S> {
    /// Takes in one cell, and gives the exit if that ends the block. `None`, with nothing changed,
    /// if the cell has to be stepped.
    fn cell(&mut self, decoded: Decoded) -> Option<Option<Exit>> {
        self.compute(decoded.op)?;
        self.at.mode = decoded.next;
        if !decoded.keeps_number {
            self.at.counter = 1f64.to_bits();
        }
        let (size, at, operands) = (self.code.size, self.at, &mut self.operands);
        let moved = |zero| {
            let (heading, skipped) = decoded.motion(at.ip.heading, zero);
            let ip = (0..=skipped).fold(Ip { heading, ..at.ip }, |ip, _| size.advance(ip));
            Place { ip, ..at }
        };
        match decoded.op {
            Op::SkipIfZero(_) => match operands.pop() {
                Operand::Known(value) => self.at = moved(value == 0.0),
                Operand::Computed(condition) => {
                    let (if_zero, otherwise) = (moved(true), moved(false));
                    return Some(Some(Exit::Branch { condition, if_zero, otherwise }));
                }
            },
            Op::Goto | Op::Gosub => {
                if decoded.op == Op::Gosub {
                    operands.add(Node::Call(at.ip));
                }
                match (operands.pop(), operands.pop()) {
                    (Operand::Known(x), Operand::Known(y)) => {
                        self.at.ip.cell = size.wrap(integer(x), integer(y));
                    }
                    (x, y) => {
                        let (x, y) = (operands.slot(x), operands.slot(y));
                        return Some(Some(Exit::Goto { x, y, then: at }));
                    }
                }
            }
            Op::Return => return Some(Some(Exit::Return { then: at })),
            _ => self.at = moved(false),
        }
        Some(None)
    }

    /// An operation's effect on the values. `None`, with nothing changed, if blocks cannot have it.
    fn compute(&mut self, op: Op) -> Option<()> {
        let operands = &mut self.operands;
        match op {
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
            Op::LastColumn => operands.push_node(Node::LastColumn),
            Op::LastRow => operands.push_node(Node::LastRow),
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
                let (_, u) = (operands.pop(), operands.pop_slot());
                if let Some(function) = function {
                    let v = if function.operands == 2 { operands.pop_slot() } else { u };
                    operands.push_node(Node::Function(function, u, v));
                }
            }
            Op::HsvToRgb => self.convert(Conversion::HsvToRgb),
            Op::RgbToHsv => self.convert(Conversion::RgbToHsv),
            Op::GetCell => {
                let node = Node::Cell(operands.pop_slot(), operands.pop_slot());
                operands.push_node(node);
            }
            Op::Draw(Shape::Pixel) if !self.around.bars_plots() => _ = operands.add(Node::Plot),
            Op::Drop => _ = operands.pop(),
            Op::Duplicate(_) | Op::Swap(_) | Op::Roll(_) | Op::Reverse => self.shuffle(op)?,
            _ => self.access_registers(op)?,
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
        let channels = [(); 3].map(|()| self.operands.pop_slot());
        let colour = self.operands.add(Node::Convert(conversion, channels));
        (0..3).rev().for_each(|byte| self.operands.push_node(Node::Byte(colour, byte)));
    }

    fn shuffle(&mut self, op: Op) -> Option<()> {
        let operands = &mut self.operands;
        let count = match op {
            Op::Duplicate(Some(count)) | Op::Swap(Some(count)) | Op::Roll(Some(count)) => {
                count.into()
            }
            _ => {
                let count = integer(operands.known(0)?);
                let count = if op == Op::Reverse { count.saturating_abs() } else { count.max(0) };
                let count = usize::try_from(count).ok().filter(|&count| count <= MAX_SHUFFLE)?;
                operands.pop();
                count
            }
        };
        match op {
            _ if count == 0 => {}
            Op::Duplicate(_) => operands.rearrange(count, |values| values.extend_from_within(..)),
            Op::Swap(_) => operands.rearrange(count + 1, |values| values.swap(0, count)),
            Op::Roll(_) => operands.rearrange(count + 1, |values| values.rotate_left(1)),
            _ => operands.rearrange(count, |values| values.reverse()),
        }
        Some(())
    }

    fn access_registers(&mut self, op: Op) -> Option<()> {
        let operands = &mut self.operands;
        let list = self.lists.get(self.at.list).iter().map(|&address| Address::Fixed(address));
        match op {
            Op::MovePointer(by) => operands.move_pointer(by),
            Op::SetPointer => {
                operands.pointer = Some(match operands.pop() {
                    Operand::Known(value) => Address::Fixed(registers::address(value)),
                    Operand::Computed(slot) => Address::Computed(slot, 0),
                });
            }
            Op::GetPointer => match operands.address() {
                Address::Fixed(address) => operands.push_known(address),
                address => operands.push_node(Node::Address(address)),
            },
            Op::Load => {
                let address = operands.address();
                operands.load(address);
            }
            Op::Store => {
                let address = Some(operands.address()).filter(|&at| !self.around.bars_store(at))?;
                operands.store(address);
            }
            Op::LoadList => list.rev().for_each(|address| operands.load(address)),
            Op::StoreList if !list.clone().any(|address| self.around.bars_store(address)) => {
                list.for_each(|address| operands.store(address));
            }
            Op::PresetList => {
                if let Some((_, addresses)) = registers::preset(operands.known(0)?) {
                    self.at.list = self.lists.number(&Vec::from_iter(addresses));
                }
                operands.pop();
            }
            Op::CustomList => {
                let length = registers::list_length(operands.known(0)?);
                let known = (1..=length).map(|at| operands.known(at).map(registers::address));
                self.at.list = self.lists.number(&known.collect::<Option<Vec<_>>>()?);
                operands.rearrange(length + 1, Vec::clear);
            }
            _ => return None,
        }
        Some(())
    }
}
