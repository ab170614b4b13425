//! Follows the likeliest path from a control state, and makes a block of it.

use super::{
    cache::Cache,
    lists::Lists,
    operands::Operands,
    superblock::{ControlState, Exit, ExitId, MAX_RISE, Node, Operand, Superblock, Target},
};
use crate::{
    Ip,
    gammaplex::{Decoded, Op, RETURN_RING, decode, state::Code},
    numeric::number::integer,
};

const MAX_STEPS: u32 = 2048;
const MAX_NODES: usize = 256;
const MAX_BRANCHES: usize = 8;
/// A machine yields only between blocks, so one block must not draw for long.
const MAX_OUTPUTS: usize = 8;
/// A block this long ends where another begins, so that long loops close.
const LONG: u32 = 512;
/// The most cells of glue that an exit takes in.
const MAX_GLUE: usize = 256;
/// The most values that one instruction may shuffle in a block.
pub const MAX_SHUFFLE: usize = 32;

// Each call is a node, so the ring still holds a block's own calls when they return.
const _: () = assert!(MAX_NODES < RETURN_RING);

/// The block that starts at a control state. It has no steps if the first cell has to be stepped.
pub fn translate(start: ControlState, code: &Code, lists: &mut Lists, cache: &Cache) -> Superblock {
    let mut walk = Walk {
        at: start,
        steps: 0,
        operands: Operands::default(),
        exits: Vec::new(),
        cells: Vec::new(),
        branches: Vec::new(),
        calls: Vec::new(),
        outputs: 0,
        code,
        lists,
        cache,
    };
    let last = loop {
        if let Some(exit) = walk.take_cell() {
            break exit;
        } else if walk.at == start || walk.is_full() || walk.joins_another() {
            break walk.exit(Target::Next(walk.at));
        }
    };
    let Walk { operands, mut exits, mut cells, .. } = walk;
    exits.push(last);
    cells.sort_unstable();
    cells.dedup();
    let steps = exits.iter().map(|exit| exit.steps).max().unwrap_or(0);
    Superblock { start, nodes: operands.nodes, exits, steps, cells }
}

/// Whether an operation only connects the code before a branch with the code after it, as do all
/// of `?GDD`. Exits take such cells in, so that the coordinates never reach the stack, and no block
/// is begun on one.
#[inline]
pub fn is_glue(op: Op) -> bool {
    matches!(op, Op::Nothing | Op::Turn(_) | Op::Skip(_) | Op::Goto | Op::Drop)
}

pub struct Walk<'a> {
    pub at: ControlState,
    pub steps: u32,
    pub operands: Operands,
    exits: Vec<Exit>,
    cells: Vec<u32>,
    /// The branches that have a guard.
    branches: Vec<Ip>,
    /// The GOSUBs of this block that have not returned.
    calls: Vec<Ip>,
    /// How many nodes draw more than a pixel.
    pub outputs: usize,
    code: &'a Code,
    pub lists: &'a mut Lists,
    pub cache: &'a Cache,
}

impl Walk<'_> {
    fn is_full(&self) -> bool {
        self.operands.nodes.len() >= MAX_NODES
            || self.operands.stack.len() + 2 * MAX_SHUFFLE >= MAX_RISE
            || self.outputs == MAX_OUTPUTS
            || self.steps == MAX_STEPS
    }

    /// Whether to end here and go on in another block. Before the first branch, copying that block
    /// is better, and so it is while a constant on the stack may still fold away.
    fn joins_another(&self) -> bool {
        let may_end = !self.branches.is_empty() && self.operands.known(0).is_none();
        (may_end || self.steps >= LONG) && self.cache.find(&self.at).is_some()
    }

    fn exit(&self, target: Target) -> Exit {
        self.operands.exit(self.steps, target)
    }

    fn add_exit(&mut self, exit: Exit) -> ExitId {
        self.exits.push(exit);
        ExitId(self.exits.len() as u16 - 1)
    }

    /// An exit that leaves the present cell to the step engine.
    pub fn add_bailout(&mut self) -> ExitId {
        self.add_exit(self.exit(Target::Step(self.at)))
    }

    /// A cell's index and meaning, unless it has to be stepped whatever it is.
    fn read(&self, at: ControlState) -> Option<(usize, Decoded)> {
        let index = self.code.size.index(at.ip.cell).filter(|&at| !self.cache.bars_cell(at))?;
        Some((index, decode(at.mode, self.code.get(at.ip.cell))))
    }

    /// The control state after a cell that does not jump. `zero` is the outcome of its condition.
    fn after(&self, at: ControlState, decoded: Decoded, zero: bool) -> ControlState {
        let (heading, skipped) = decoded.motion(at.ip.heading, zero);
        let ip = (0..=skipped).fold(Ip { heading, ..at.ip }, |ip, _| self.code.size.advance(ip));
        let counter = if decoded.keeps_number { at.counter } else { 1f64.to_bits() };
        ControlState { ip, mode: decoded.next, counter, ..at }
    }

    /// Takes in one cell, and gives the last exit if that ends the block.
    fn take_cell(&mut self) -> Option<Exit> {
        let read = self.read(self.at).filter(|(_, decoded)| self.compute(decoded.op).is_some());
        let Some((index, decoded)) = read else { return Some(self.exit(Target::Step(self.at))) };
        self.steps += 1;
        self.cells.push(index as u32);
        let before = self.at;
        self.at = self.after(before, decoded, false);
        if let Op::SkipIfZero(_) = decoded.op {
            return self.branch(before.ip, index, self.after(before, decoded, true));
        } else if decoded.op == Op::Gosub {
            self.operands.add(Node::Call(before.ip));
            self.calls.push(before.ip);
        } else if decoded.op == Op::Return {
            let Some(call) = self.calls.pop() else {
                return Some(self.exit(Target::Return { then: self.at }));
            };
            self.operands.add(Node::Return);
            self.at.ip = self.code.after(call);
        }
        if matches!(decoded.op, Op::Goto | Op::Gosub) { self.jump() } else { None }
    }

    fn jump(&mut self) -> Option<Exit> {
        match (self.operands.pop(), self.operands.pop()) {
            (Operand::Known(x), Operand::Known(y)) => {
                self.at.ip.cell = self.code.size.wrap(integer(x), integer(y));
                None
            }
            (x, y) => {
                let (x, y) = (self.operands.node(x), self.operands.node(y));
                Some(self.exit(Target::Goto { x, y, then: self.at }))
            }
        }
    }

    /// Goes the likelier way from the branch in the cell with this index, and adds an exit for the
    /// other. The walk is already where a condition other than 0 leads.
    fn branch(&mut self, ip: Ip, index: usize, if_zero: ControlState) -> Option<Exit> {
        let condition = match self.operands.pop() {
            Operand::Known(value) => {
                self.at = if value == 0.0 { if_zero } else { self.at };
                return None;
            }
            Operand::Computed(condition) => condition,
        };
        let expects_zero = self.cache.branches.predict(index);
        let leaves_if_zero = expects_zero != Some(true);
        let unlikely =
            if leaves_if_zero { if_zero } else { std::mem::replace(&mut self.at, if_zero) };
        let exit = self.exit_through_glue(unlikely);
        let exit = self.add_exit(exit);
        self.operands.guard(condition, leaves_if_zero, exit);
        // Meeting a branch again means an inner loop, which is better off in a block of its own.
        let is_repeated = self.branches.contains(&ip);
        self.branches.push(ip);
        (expects_zero.is_none() || is_repeated || self.branches.len() == MAX_BRANCHES)
            .then(|| self.exit_through_glue(self.at))
    }

    fn exit_through_glue(&mut self, mut at: ControlState) -> Exit {
        let mut exit = self.exit(Target::Next(at));
        for _ in 0..MAX_GLUE {
            let Some((index, decoded)) = self.read(at) else {
                return Exit { target: Target::Step(at), ..exit };
            };
            let mut next = self.after(at, decoded, false);
            if decoded.op == Op::Goto {
                let [.., Operand::Known(y), Operand::Known(x)] = exit.outputs[..] else { break };
                next.ip.cell = self.code.size.wrap(integer(x), integer(y));
                exit.outputs.truncate(exit.outputs.len() - 2);
            } else if decoded.op == Op::Drop {
                exit.inputs += u16::from(exit.outputs.pop().is_none());
            } else if !is_glue(decoded.op) {
                break;
            }
            (at, exit.steps) = (next, exit.steps + 1);
            self.cells.push(index as u32);
        }
        Exit { target: Target::Next(at), ..exit }
    }
}
