//! Regions of blocks as machine code, and the way into and out of them.

mod arithmetic;
mod flow;
mod memory;

use std::sync::Arc;

use super::{
    block::{Block, Exit, MAX_RISE, Place},
    cache::BlockId,
};
use crate::{
    Canvas, Ports, Torus,
    compile::{jit::Code, tuning::Tier},
    gammaplex::{
        state::{Returns, State, unpack},
        view::Watch,
    },
};

/// Some blocks, compiled into one function that can start at any of them.
pub struct Region {
    code: Code,
    members: Vec<Member>,
    size: Torus,
}

pub struct Member {
    pub id: BlockId,
    pub block: Arc<Block>,
    pub runs: u64,
    /// Where the run has been seen to go next.
    pub followers: Vec<Place>,
}

pub struct Entry {
    pub region: Arc<Region>,
    pub index: usize,
}

/// Where and why machine code gave up.
pub struct Left {
    pub place: Place,
    pub must_step: bool,
    /// The last block, if the region only lacked the one after it.
    pub lost_after: Option<BlockId>,
}

/// What machine code reads on entry. It writes back the first four.
#[repr(C)]
struct Frame {
    fuel: i64,
    /// Just past the top of the stack.
    top: *mut f64,
    pointer: u64,
    /// The packed IP that a computed jump or a return gave.
    target: u64,
    /// The stack's bottom, and the highest that `top` may be between blocks.
    floor: *mut f64,
    ceiling: *mut f64,
    registers: *mut f64,
    written_pages: *mut u8,
    returns: *mut Returns,
    /// A return that leaves no more calls open than this leaves the region.
    trap_depth: i64,
    cells: *const u8,
    canvas: *mut Canvas,
    ports: *mut Ports,
    last_column: u64,
    last_row: u64,
}

/// The function returns a member's index times [`WAYS`], plus one of these.
const WAYS: u64 = 3;
/// The block has not run, for want of fuel or because of the stack's height.
const REFUSED: u64 = 0;
/// It left by its exit; for a branch, with a zero.
const LEFT: u64 = 1;
const LEFT_OTHERWISE: u64 = 2;

impl Region {
    pub fn compile(members: Vec<Member>, size: Torus) -> Option<Self> {
        let code = Code::compile(|b, frame, entry| flow::emit(b, frame, entry, &members, size))?;
        Some(Self { code, members, size })
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }
}

impl Entry {
    /// Runs blocks as [`Block::interpret`] would. `None` if it could not run the first.
    #[expect(unsafe_code)]
    #[inline]
    pub fn run(&self, state: &mut State, watch: &Watch, fuel: u64) -> Option<Left> {
        let Region { code, members, size } = &*self.region;
        assert_eq!(*size, state.code.size);
        let (stack, room) = state.stack.lend(MAX_RISE)?;
        let (registers, written_pages) = state.registers.lend();
        let fuel = i64::try_from(fuel).unwrap_or(i64::MAX);
        let base = stack.as_mut_ptr();
        let mut frame = Frame {
            fuel,
            top: base.wrapping_add(stack.len()),
            pointer: state.pointer.into(),
            target: 0,
            floor: base.wrapping_add(room.start),
            ceiling: base.wrapping_add(room.end),
            registers,
            written_pages,
            returns: &raw mut *state.returns,
            trap_depth: watch.traps().depth.map_or(-1, |depth| depth.min(i64::MAX as u64) as i64),
            cells: state.code.bytes().as_ptr(),
            last_column: (state.canvas.width() - 1).into(),
            last_row: (state.canvas.height() - 1).into(),
            canvas: &raw mut state.canvas,
            ports: &raw mut state.ports,
        };
        // SAFETY: the code masks every register address and ring index, wraps every cell to the
        // size checked above, and runs a block only if it keeps the stack between `floor` and
        // `ceiling`, which is inside the vector's capacity. It writes every value below `top`.
        let way = unsafe {
            let way = code.call(&raw mut frame, self.index as u64);
            stack.set_len(frame.top.offset_from_unsigned(base));
            way
        };
        if frame.fuel == fuel {
            return None;
        }
        Tier::Native.took((fuel - frame.fuel) as u64);
        state.steps += (fuel - frame.fuel) as u64;
        state.pointer = frame.pointer as u32;

        let Member { id, block, .. } = &members[(way / WAYS) as usize];
        let place = match (way % WAYS, &block.exit) {
            (REFUSED, _) => {
                return Some(Left { place: block.start, must_step: false, lost_after: None });
            }
            (_, &Exit::Step(place)) => {
                return Some(Left { place, must_step: true, lost_after: None });
            }
            (_, &Exit::Next(place)) | (LEFT, &Exit::Branch { if_zero: place, .. }) => place,
            (_, &Exit::Branch { otherwise, .. }) => otherwise,
            (_, &Exit::Goto { then, .. }) => Place { ip: unpack(frame.target), ..then },
            (_, &Exit::Return { then }) => {
                Place { ip: state.code.after(unpack(frame.target)), ..then }
            }
        };
        Some(Left { place, must_step: false, lost_after: Some(*id) })
    }
}
