//! Tells whether a run has met one of its traps.

use super::{state::State, view::Name};
use crate::Traps;

#[derive(Default)]
pub(super) struct Watch {
    pub traps: Traps,
    /// Whether there is any trap at all.
    pub is_set: bool,
    /// Each watched variable, with the bits of its value when the run began.
    variables: Vec<(Name, u64)>,
    /// The counts at which the run stops.
    rewrites: u64,
    frames: u64,
    strokes: u64,
    debug_mode: Option<u8>,
}

impl Watch {
    pub fn new(traps: &Traps) -> Self {
        let names = traps.variables.iter().filter_map(|name| Name::parse(name));
        Self {
            variables: names.map(|name| (name, 0)).collect(),
            is_set: *traps != Traps::default(),
            traps: traps.clone(),
            ..Self::default()
        }
    }

    /// Notes the state from which a run begins.
    pub fn arm(&mut self, state: &State) {
        let (traps, canvas) = (&self.traps, &state.canvas);
        let next = |is_trapped: bool, count: u64| if is_trapped { count + 1 } else { u64::MAX };
        self.rewrites = next(traps.rewrites, state.code.rewrites);
        self.frames = next(traps.frames, canvas.frames());
        self.strokes = traps.stroke.filter(|&stroke| stroke > canvas.strokes()).unwrap_or(u64::MAX);
        self.debug_mode = traps.debug_mode.then_some(state.debug_mode);
        self.variables.iter_mut().for_each(|(name, bits)| *bits = state.value(*name).to_bits());
    }

    #[inline]
    pub fn is_met(&self, state: &State) -> bool {
        self.is_set
            && (state.code.rewrites >= self.rewrites
                || state.canvas.frames() >= self.frames
                || state.canvas.strokes() >= self.strokes
                || self.debug_mode.is_some_and(|mode| mode != state.debug_mode)
                || self.is_shallow(state)
                || (!self.traps.cells.is_empty() && self.traps.cells.contains(&state.ip.cell))
                || self.variables.iter().any(|&(name, bits)| state.value(name).to_bits() != bits))
    }

    #[inline]
    fn is_shallow(&self, state: &State) -> bool {
        self.traps.depth.is_some_and(|depth| state.returns.depth <= depth)
    }

    /// Whether a trap could be met in the middle of a block, so that every cell must be stepped.
    pub fn needs_steps(&self, state: &State) -> bool {
        let is_folded = |name: Name| !matches!(name, Name::Register(_) | Name::AnchorTime);
        self.is_shallow(state) || self.variables.iter().any(|&(name, _)| is_folded(name))
    }

    pub fn registers(&self) -> impl Iterator<Item = u32> {
        self.variables.iter().filter_map(|(name, _)| match name {
            Name::Register(address) => Some(*address),
            _ => None,
        })
    }
}
