//! The likeliest path from a cell as straight-line code, with an exit at each branch on it.
//!
//! Blanks, turns, digits, stack shuffles and constant jumps leave nothing in it.

use std::hash::{Hash, Hasher};

use super::lists::ListId;
use crate::{
    Ip, Rgb,
    canvas::Pixel,
    gammaplex::{Binary, Mode, Unary, output::Output, register_file::Register, state::pack},
    numeric::math::{self, Function},
};

/// No block lifts the stack by more than this, even in passing.
pub const MAX_RISE: usize = 256;

/// All that decides what the path from a cell means. A block is translated for one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControlState {
    pub ip: Ip,
    pub mode: Mode,
    /// The bits of the decimal counter.
    pub counter: u64,
    /// The stack program.
    pub list: ListId,
}

impl Hash for ControlState {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(pack(self.ip) ^ (self.mode as u64) << 60);
        state.write_u64(self.counter ^ self.list.index() as u64);
    }
}

/// An earlier node of the same block, standing for its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub u16);

/// One of a block's exits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExitId(pub u16);

impl NodeId {
    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Known(f64),
    Computed(NodeId),
}

/// A register's address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    Fixed(Register),
    /// So many registers on from the one that a value names.
    Computed(NodeId, u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Constant(f64),
    /// The value that lay so far beneath the top of the stack when the block began.
    Input(u16),
    /// The register pointer when the block began.
    Pointer,
    LastColumn,
    LastRow,
    /// The next random number below 1.
    Random,
    /// The clock, once so many steps of the block have run.
    Time(u32),
    Mouse(MousePart),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    /// Of `u` and `v`.
    Function(&'static Function, NodeId, NodeId),
    /// A converted colour, as [`Pixel::channels`].
    Convert(Conversion, [NodeId; 3]),
    /// The colour at position A, as [`Pixel::channels`].
    GetPixel,
    /// The byte of a colour that is shifted up so far.
    Channel(NodeId, u32),
    /// An address as a number.
    Address(Address),
    Load(Address),
    Store(Register, NodeId),
    /// A store at [`Address::Computed`]. Machine code may leave it to the step engine instead, by
    /// an exit that leads to its cell.
    StoreComputed {
        base: NodeId,
        offset: u32,
        value: NodeId,
        #[cfg_attr(not(feature = "native"), expect(dead_code))]
        bailout: ExitId,
    },
    /// The grid's byte at `x` and `y`.
    Cell(NodeId, NodeId),
    /// Notes a GOSUB's cell in the return ring.
    Call(Ip),
    /// Takes the entry of an earlier call in this block off the ring.
    Return,
    /// Draws, or prints the value. Gives the number of characters printed.
    Output(Output, Option<NodeId>),
    /// Leaves the block if the condition is 0, or if it is not.
    Guard {
        condition: NodeId,
        leaves_if_zero: bool,
        exit: ExitId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MousePart {
    X,
    Y,
    Left,
    Right,
}

impl MousePart {
    #[inline]
    pub fn of(self, mouse: crate::Mouse) -> i32 {
        match self {
            Self::X => mouse.x,
            Self::Y => mouse.y,
            Self::Left => mouse.left.into(),
            Self::Right => mouse.right.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    HsvToRgb,
    RgbToHsv,
}

impl Conversion {
    #[inline]
    pub fn apply(self, channels: [i64; 3]) -> u64 {
        Pixel::channels(Rgb(match self {
            Self::HsvToRgb => math::integer_hsv_to_rgb(channels),
            Self::RgbToHsv => math::rgb_to_hsv(channels.map(|c| c as f64)).map(|c| c as u8),
        }))
    }
}

/// Where the run goes after a block.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Next(ControlState),
    /// To a cell that only the step engine executes.
    Step(ControlState),
    /// To `then`, with the cell at `x` and `y` in place of its own.
    Goto {
        x: NodeId,
        y: NodeId,
        then: ControlState,
    },
    /// To `then`, with the IP that the return ring gives in place of its own.
    Return {
        then: ControlState,
    },
}

/// A way out of a block. Only here do the steps count, and the stack and the pointer change.
#[derive(Debug)]
pub struct Exit {
    pub steps: u32,
    /// How many values are popped.
    pub inputs: u16,
    /// What is pushed then, the top last.
    pub outputs: Vec<Operand>,
    /// How far above its first height the step engine would have lifted the stack.
    pub rise: u16,
    /// Where it leaves the register pointer, if it sets it.
    pub pointer: Option<Address>,
    pub target: Target,
}

/// A block of code with one entry and several exits. The other files call it a block.
#[derive(Debug)]
pub struct Superblock {
    pub start: ControlState,
    pub nodes: Vec<Node>,
    /// The last is taken after the last node. Only its target may be computed.
    pub exits: Vec<Exit>,
    /// The most steps of any exit. With less fuel than this, the block does not run at all.
    pub steps: u32,
    /// The index of each cell that it may execute, sorted.
    pub cells: Vec<u32>,
}

impl Superblock {
    #[inline]
    pub fn exit(&self, id: ExitId) -> &Exit {
        &self.exits[usize::from(id.0)]
    }

    #[inline]
    pub fn last_exit(&self) -> ExitId {
        ExitId(self.exits.len() as u16 - 1)
    }

    /// A measure of the memory that it holds, and of the time that compiling it takes.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.exits.iter().map(|exit| 8 + exit.outputs.len()).sum::<usize>()
    }
}
