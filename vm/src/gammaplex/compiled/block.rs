//! A stretch of path as straight-line code, with no blanks, turns, digits or stack shuffles.

use std::hash::{Hash, Hasher};

use crate::{
    Ip,
    gammaplex::{Binary, Mode, Unary, state::pack},
    numeric::math::Function,
};

/// No block lifts the stack by more than this, even in passing.
pub const MAX_RISE: usize = 256;

/// All that decides what the path from a cell means. A block is translated for one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub ip: Ip,
    pub mode: Mode,
    /// The bits of the decimal counter.
    pub counter: u64,
    /// The stack program, by its number in [`super::lists::Lists`].
    pub list: u32,
}

impl Hash for Place {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(pack(self.ip) ^ (self.mode as u64) << 60);
        state.write_u64(self.counter ^ u64::from(self.list));
    }
}

/// The index of an earlier node of the same block, standing for its value.
pub type Slot = u16;

/// A register's address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    Fixed(u32),
    /// So many registers on from the one that a value names.
    Computed(Slot, u32),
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
    Unary(Unary, Slot),
    Binary(Binary, Slot, Slot),
    /// Of `u` and `v`.
    Function(&'static Function, Slot, Slot),
    /// A converted colour, with its three channels in one number.
    Convert(Conversion, [Slot; 3]),
    /// One byte of an integer, counted from the lowest.
    Byte(Slot, u8),
    /// An address as a number.
    Address(Address),
    Load(Address),
    Store(Address, Slot),
    /// The grid's byte at `x` and `y`.
    Cell(Slot, Slot),
    /// Notes a GOSUB's cell in the return ring.
    Call(Ip),
    /// Draws the pixel that the named registers describe.
    Plot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    HsvToRgb,
    RgbToHsv,
}

impl Conversion {
    /// The first channel is the lowest byte.
    #[inline]
    pub fn apply(self, channels: [f64; 3]) -> u32 {
        let [first, second, third] = match self {
            Self::HsvToRgb => crate::math::hsv_to_rgb(channels),
            Self::RgbToHsv => crate::math::rgb_to_hsv(channels),
        };
        u32::from_le_bytes([first as u8, second as u8, third as u8, 0])
    }
}

/// Where the run goes after a block.
#[derive(Clone, Copy, Debug)]
pub enum Exit {
    Next(Place),
    /// To a cell that only the step engine executes.
    Step(Place),
    Branch {
        condition: Slot,
        if_zero: Place,
        otherwise: Place,
    },
    /// To `then`, with the cell at `x` and `y` in place of its own.
    Goto {
        x: Slot,
        y: Slot,
        then: Place,
    },
    /// To `then`, with the IP that the return ring gives in place of its own.
    Return {
        then: Place,
    },
}

/// It runs as a whole or not at all: it pops its inputs, computes its nodes, pushes its outputs.
#[derive(Debug)]
pub struct Block {
    pub start: Place,
    pub steps: u32,
    pub nodes: Vec<Node>,
    pub inputs: u16,
    /// The top last.
    pub outputs: Vec<Slot>,
    /// How far above its first height the step engine would have lifted the stack.
    pub rise: u16,
    /// Where it leaves the register pointer, if it sets it.
    pub pointer: Option<Address>,
    pub exit: Exit,
    /// The index of each cell that it executes, sorted.
    pub cells: Vec<u32>,
}

#[cfg(feature = "native")]
impl Block {
    /// The places that it may lead to, of those that are known before it runs.
    pub fn successors(&self) -> impl Iterator<Item = Place> {
        let places = match self.exit {
            Exit::Next(place) => [Some(place), None],
            Exit::Branch { if_zero, otherwise, .. } => [Some(if_zero), Some(otherwise)],
            Exit::Step(_) | Exit::Goto { .. } | Exit::Return { .. } => [None; 2],
        };
        places.into_iter().flatten()
    }
}
