//! Tells whether a run has met one of its traps, in any language.

use std::collections::BTreeSet;

use crate::{Cell, Traps};

/// What traps can see of a running program. The defaults are for what a run cannot change.
pub(crate) trait Observable {
    /// A variable's name, in the form in which it is quickest to read.
    type Variable;

    fn variable(&self, variable: &Self::Variable) -> Option<f64>;

    /// Whether the next step executes one of these cells.
    fn is_at(&self, cells: &BTreeSet<Cell>) -> bool;

    fn open_calls(&self) -> u64;

    fn counts(&self) -> Counts {
        Counts::default()
    }
}

/// The counters whose changes can be trapped.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub rewrites: u64,
    pub frames: u64,
    pub strokes: u64,
    pub debug_mode: u8,
}

/// A machine's traps, and what they watch as it was when the run began.
pub(crate) struct Watch<V> {
    traps: Traps,
    is_set: bool,
    /// Each with the bits of its value, so that a NaN that stays NaN is no change.
    variables: Vec<(V, Option<u64>)>,
    start: Counts,
}

impl<V> Default for Watch<V> {
    fn default() -> Self {
        Self::new(&Traps::default(), |_| None)
    }
}

impl<V> Watch<V> {
    /// A variable that `parse` does not know is not watched.
    pub fn new(traps: &Traps, parse: impl Fn(&str) -> Option<V>) -> Self {
        let variables = traps.variables.iter().filter_map(|name| Some((parse(name)?, None)));
        Self {
            variables: variables.collect(),
            is_set: *traps != Traps::default(),
            traps: traps.clone(),
            start: Counts::default(),
        }
    }

    pub fn traps(&self) -> &Traps {
        &self.traps
    }

    /// Whether there is any trap at all.
    pub fn is_set(&self) -> bool {
        self.is_set
    }

    pub fn variables(&self) -> impl Iterator<Item = &V> {
        self.variables.iter().map(|(variable, _)| variable)
    }

    /// Notes the state from which a run begins.
    pub fn arm(&mut self, program: &impl Observable<Variable = V>) {
        self.start = program.counts();
        for (variable, bits) in &mut self.variables {
            *bits = program.variable(variable).map(f64::to_bits);
        }
    }

    /// Whether the steps since [`Self::arm`] have met a trap.
    #[inline]
    pub fn is_met(&self, program: &impl Observable<Variable = V>) -> bool {
        if !self.is_set {
            return false;
        }
        let (traps, start, now) = (&self.traps, self.start, program.counts());
        let has_changed = |(variable, bits): &(V, Option<u64>)| {
            program.variable(variable).map(f64::to_bits) != *bits
        };
        (traps.rewrites && now.rewrites != start.rewrites)
            || (traps.frames && now.frames != start.frames)
            || traps.stroke.is_some_and(|stroke| start.strokes < stroke && stroke <= now.strokes)
            || (traps.debug_mode && now.debug_mode != start.debug_mode)
            || self.is_location_met(program)
            || self.variables.iter().any(has_changed)
    }

    /// Whether the program is at a trapped cell or depth. Compiled code can meet no other trap.
    #[inline]
    pub fn is_location_met(&self, program: &impl Observable) -> bool {
        let cells = &self.traps.cells;
        self.is_depth_met(program) || (!cells.is_empty() && program.is_at(cells))
    }

    /// Whether so few calls are open that any step meets the depth trap.
    #[inline]
    pub fn is_depth_met(&self, program: &impl Observable) -> bool {
        self.traps.depth.is_some_and(|depth| program.open_calls() <= depth)
    }
}
