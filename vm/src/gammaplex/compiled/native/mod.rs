//! Regions of blocks as machine code, and the way into and out of them.

mod arithmetic;
mod copies;
mod flow;
mod memory;
mod nodes;
mod pixels;
mod ranges;
mod runtime;

use std::{ptr::null_mut, sync::Arc};

use self::copies::Copies;
pub use self::copies::{Demotion, Demotions};
use super::{
    cache::SuperblockId,
    region::Detour,
    superblock::{ControlState, ExitId, MAX_RISE, Node, Superblock, Target},
};
use crate::{
    Torus,
    canvas::RawCanvas,
    compile::{jit::Code, tuning::Tier},
    gammaplex::{
        Shape,
        output::Output,
        register_file::Register,
        state::{State, unpack},
        view::Watch,
    },
};

/// Some blocks, compiled into one function that can start at any of them.
pub struct Region {
    code: Code,
    members: Vec<Member>,
    /// What each number that the function returns stands for.
    endings: Vec<Ending>,
    copies: Copies,
    size: Torus,
    /// The size of the screen that it was compiled for, if it uses the screen.
    screen: Option<[u32; 2]>,
}

pub struct Member {
    pub id: SuperblockId,
    pub block: Arc<Superblock>,
    pub runs: u64,
    /// Where its computed jump or its return has been seen to lead.
    pub followers: Vec<ControlState>,
    /// Whether its code has to cope with popping an empty stack.
    pub underflows: bool,
}

pub struct Entry {
    pub region: Arc<Region>,
    pub index: usize,
}

/// Where and why machine code returned.
#[derive(Default)]
pub struct Outcome {
    /// `None` if it took no step.
    pub next: Option<ControlState>,
    pub must_step: bool,
    pub detour: Option<Detour>,
    /// Whether the region rests on a guess that no longer holds, and has to be dropped.
    pub is_mistaken: bool,
    pub demotion: Option<Demotion>,
}

/// A way in which a region's function returns. The numbers are indices of members.
#[derive(Clone, Copy)]
enum Ending {
    /// A register that was to be kept as an integer holds none. Nothing has run.
    Mistyped,
    /// This block has not run: for want of fuel, for the stack's height, or because it is time to
    /// yield.
    Refused(usize),
    /// It left by this exit. The entry for a return is still on the ring.
    Left(usize, ExitId),
    /// It left by this bailout, before a computed store to a register that has a copy.
    Aliased(usize, ExitId),
}

/// What machine code knows of the machine. It writes only the first five fields.
#[repr(C)]
struct VmContext {
    fuel: i64,
    /// Just past the top of the stack.
    top: *mut f64,
    pointer: u64,
    /// The return ring's `top`.
    calls: i64,
    /// The packed IP that a computed jump gave.
    target: u64,
    /// The step at which the fuel is spent.
    last_step: u64,
    /// The stack's bottom, and the highest that `top` may be between blocks.
    floor: *mut f64,
    ceiling: *mut f64,
    /// What is read in place of the values beneath the bottom.
    zero: f64,
    registers: *mut f64,
    written_pages: *mut u8,
    ring: *mut u64,
    /// With no more `calls` than this, a return finds no open call or meets a trap.
    fewest_calls: i64,
    cells: *const u8,
    /// Null unless the region uses the screen.
    canvas: RawCanvas,
    effort: *const usize,
    /// For the functions of [`runtime`].
    state: *mut State,
}

#[inline]
fn screen_size(state: &State) -> [u32; 2] {
    [state.canvas.width(), state.canvas.height()]
}

impl Region {
    /// `None` if there can be no machine code.
    pub fn compile(members: Vec<Member>, state: &State, demotions: &Demotions) -> Option<Self> {
        let (copies, size) = (Copies::choose(&members, state, demotions), state.code.size);
        let mut endings = Vec::new();
        let code = Code::compile(|b, context, entry| {
            endings = flow::emit(b, context, entry, &members, &copies, state);
        })?;
        let uses_screen = members.iter().flat_map(|member| &member.block.nodes).any(|node| {
            matches!(node, Node::GetPixel | Node::LastColumn | Node::LastRow)
                || matches!(node, Node::Output(Output::Shape(Shape::Pixel), _))
        });
        let screen = uses_screen.then(|| screen_size(state));
        Some(Self { code, members, endings, copies, size, screen })
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }
}

impl Entry {
    /// Runs blocks as [`Superblock::interpret`] would.
    #[expect(unsafe_code)]
    #[inline]
    pub fn run(&self, state: &mut State, watch: &Watch, fuel: u64) -> Outcome {
        let region = &*self.region;
        assert_eq!(region.size, state.code.size);
        if region.screen.is_some_and(|screen| screen != screen_size(state)) {
            return Outcome { is_mistaken: true, ..Outcome::default() };
        }
        let Some(room) = state.stack.make_room(MAX_RISE) else { return Outcome::default() };
        let (registers, written_pages) = state.registers.lend();
        let fuel = i64::try_from(fuel).unwrap_or(i64::MAX);
        let base = state.stack.raw().as_mut_ptr();
        let trapped_depths = watch.traps().depth.map_or(0, |depth| depth.saturating_add(1));
        let mut context = VmContext {
            fuel,
            top: base.wrapping_add(state.stack.raw().len()),
            pointer: state.pointer.into(),
            calls: state.returns.top,
            target: 0,
            last_step: state.steps.wrapping_add_signed(fuel),
            floor: base.wrapping_add(room.start),
            ceiling: base.wrapping_add(room.end),
            zero: 0.0,
            registers,
            written_pages,
            ring: state.returns.ring.as_mut_ptr(),
            fewest_calls: state.returns.low.saturating_add_unsigned(trapped_depths),
            cells: state.code.bytes().as_ptr(),
            canvas: match region.screen.is_some() {
                true => state.canvas.lend(),
                false => RawCanvas { pixels: null_mut(), marks: null_mut(), strokes: null_mut() },
            },
            effort: state.ports.lend_effort(),
            state: &raw mut *state,
        };
        // SAFETY: the code stays inside each array that it is given.
        // - Registers: a fixed address is a `Register`, and a computed one is masked with
        //   `Register::MASK`. That constant asserts that it fits the values and the page flags.
        // - The ring: every index is masked with `Returns::MASK`, which asserts the same.
        // - Cells and pixels: both coordinates are wrapped, to the sizes that are checked above. No
        //   node rewrites a cell or shows, clears or resizes the canvas, so neither array moves.
        // - The stack: a block runs only if it keeps `top` between `floor` and `ceiling`, which is
        //   inside the vector's capacity, and it writes every value that it adds below `top`.
        let ending = unsafe {
            let ending = region.code.call(&raw mut context, self.index as u64);
            state.stack.raw().set_len(context.top.offset_from_unsigned(base));
            ending
        };
        let steps = (fuel - context.fuel) as u64;
        Tier::Native.took(steps);
        state.steps += steps;
        state.pointer = context.pointer as u32;
        state.returns.top = context.calls;
        let outcome = region.outcome(region.endings[ending as usize], state, context.target);
        Outcome { next: outcome.next.filter(|_| steps > 0), ..outcome }
    }
}

impl Region {
    #[inline]
    fn outcome(&self, ending: Ending, state: &mut State, target: u64) -> Outcome {
        let (member, exit, demotion) = match ending {
            Ending::Mistyped => {
                let demotion = self.copies.mistyped(state);
                return Outcome { is_mistaken: true, demotion, ..Outcome::default() };
            }
            Ending::Refused(member) => {
                let next = Some(self.members[member].block.start);
                return Outcome { next, ..Outcome::default() };
            }
            Ending::Left(member, exit) => (member, exit, None),
            Ending::Aliased(member, exit) => {
                (member, exit, Some(Demotion::ToMemory(Register::new(state.pointer))))
            }
        };
        let Member { id, block, .. } = &self.members[member];
        let exit = block.exit(exit);
        let next = match exit.target {
            Target::Step(next) => {
                let (next, is_mistaken) = (Some(next), demotion.is_some());
                return Outcome { next, must_step: true, detour: None, is_mistaken, demotion };
            }
            Target::Next(next) => next,
            Target::Goto { then, .. } => ControlState { ip: unpack(target), ..then },
            Target::Return { then } => {
                ControlState { ip: state.code.after(state.returns.pop()), ..then }
            }
        };
        let is_computed = exit.target.is_computed();
        let detour = Some(Detour { from: *id, is_computed, underflowed: false });
        Outcome { next: Some(next), detour, ..Outcome::default() }
    }
}
