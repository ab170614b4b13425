//! Breakpoints and watchpoints, and the decision whether a step met one.

use std::collections::{BTreeMap, BTreeSet};

use gpx_vm::{Cell, Heading, Machine, Traps};

use crate::{Expression, HitCount, Reason, expression::Context, hits::HitCounter};

/// Names a breakpoint or a watchpoint for as long as it exists.
pub type Id = u32;

#[derive(Clone, Debug, PartialEq)]
pub struct Breakpoint {
    pub place: Location,
    pub heading: Option<Heading>,
    pub condition: Option<Expression>,
    /// Counts the arrivals that pass the heading and the condition.
    pub hits: Option<HitCount>,
    /// Logged in place of a stop, with the value of each `{expression}`.
    pub message: Option<String>,
}

impl Breakpoint {
    pub fn at(place: Location) -> Self {
        Self { place, heading: None, condition: None, hits: None, message: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    Cell(Cell),
    /// Each of these cells.
    Any(BTreeSet<Cell>),
    /// One of these cells, when the step before was on none of them.
    Entry(BTreeSet<Cell>),
}

impl Location {
    pub fn contains(&self, cell: Cell) -> bool {
        match self {
            Self::Cell(only) => *only == cell,
            Self::Any(cells) | Self::Entry(cells) => cells.contains(&cell),
        }
    }

    /// Its first cell in reading order.
    pub fn first(&self) -> Option<Cell> {
        match self {
            Self::Cell(only) => Some(*only),
            Self::Any(cells) | Self::Entry(cells) => cells.first().copied(),
        }
    }
}

/// Something whose change stops the run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Watch {
    Variable(String),
    Cell(Cell),
    AnyCell,
}

impl Watch {
    fn read(&self, machine: &dyn Machine) -> Option<u64> {
        match self {
            Self::Variable(name) => machine.value(name).map(f64::to_bits),
            Self::Cell(cell) => Some(machine.symbol(*cell).into()),
            Self::AnyCell => Some(machine.rewrites()),
        }
    }
}

/// A [`Watch`], and which of its changes stop the run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Watchpoint {
    pub watch: Watch,
    /// Tested after the change.
    pub condition: Option<Expression>,
    /// Counts the changes that pass the condition.
    pub hits: Option<HitCount>,
}

impl Watchpoint {
    pub fn on(watch: Watch) -> Self {
        Self { watch, condition: None, hits: None }
    }
}

/// The breakpoints and watchpoints of a session.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Watchlist {
    breakpoints: BTreeMap<Id, (Breakpoint, HitCounter)>,
    /// Each with what it read when it last looked.
    watches: BTreeMap<Id, (Watchpoint, HitCounter, Option<u64>)>,
    last_id: Id,
    /// The step and the cell at which the machine was last looked at.
    seen: Option<(u64, Cell)>,
    messages: Vec<String>,
}

impl Watchlist {
    pub fn breakpoints(&self) -> impl Iterator<Item = (Id, &Breakpoint)> {
        self.breakpoints.iter().map(|(&id, (breakpoint, _))| (id, breakpoint))
    }

    pub fn watches(&self) -> impl Iterator<Item = (Id, &Watch)> {
        self.watches.iter().map(|(&id, (watchpoint, ..))| (id, &watchpoint.watch))
    }

    pub fn is_empty(&self) -> bool {
        self.breakpoints.is_empty() && self.watches.is_empty()
    }

    pub(crate) fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Id {
        self.last_id += 1;
        self.breakpoints.insert(self.last_id, (breakpoint, HitCounter::default()));
        self.last_id
    }

    pub(crate) fn add_watchpoint(&mut self, watchpoint: Watchpoint) -> Id {
        self.last_id += 1;
        self.watches.insert(self.last_id, (watchpoint, HitCounter::default(), None));
        self.last_id
    }

    pub(crate) fn remove(&mut self, id: Id) {
        self.breakpoints.remove(&id);
        self.watches.remove(&id);
    }

    pub(crate) fn take_messages(&mut self) -> Vec<String> {
        std::mem::take(&mut self.messages)
    }

    fn counters(&mut self) -> impl Iterator<Item = &mut HitCounter> {
        let watches = self.watches.values_mut().map(|(_, counter, _)| counter);
        self.breakpoints.values_mut().map(|(_, counter)| counter).chain(watches)
    }

    pub(crate) fn reset_hits(&mut self) {
        self.counters().for_each(|counter| *counter = HitCounter::default());
    }

    /// See [`HitCounter::forget_after`].
    pub(crate) fn forget_hits_after(&mut self, step: u64) -> Option<u64> {
        self.counters().filter_map(|counter| counter.forget_after(step)).min()
    }

    /// Counts the hits of a step that has been reported before.
    pub(crate) fn recount(&mut self, context: Context) {
        let logged = self.messages.len();
        self.check(context, true);
        self.messages.truncate(logged);
    }

    pub(crate) fn traps(&self) -> Traps {
        let mut traps = Traps::default();
        for (_, breakpoint) in self.breakpoints() {
            match &breakpoint.place {
                Location::Cell(cell) => _ = traps.cells.insert(*cell),
                Location::Any(cells) | Location::Entry(cells) => traps.cells.extend(cells),
            }
        }
        for (_, watch) in self.watches() {
            match watch {
                Watch::Variable(name) => traps.variables.push(name.clone()),
                Watch::Cell(_) | Watch::AnyCell => traps.rewrites = true,
            }
        }
        traps
    }

    /// Takes the present state as the one that changes are measured from.
    pub(crate) fn observe(&mut self, machine: &dyn Machine) {
        self.seen = Some((machine.steps(), machine.ip().cell));
        for (watchpoint, _, value) in self.watches.values_mut() {
            *value = watchpoint.watch.read(machine);
        }
    }

    /// The breakpoints or the watchpoint that the last step hit.
    pub(crate) fn check(&mut self, context: Context, forward: bool) -> Option<Reason> {
        if self.is_empty() {
            return None;
        }
        let machine = context.machine;
        let (step, ip) = (machine.steps(), machine.ip());
        // The machine stops on every cell of a location. If it did not stop at the step before,
        // that step was outside the location.
        let before = self.seen.filter(|seen| seen.0 + 1 == step).map(|seen| seen.1);
        let holds = |condition: &Expression| condition.value(context).is_ok_and(|v| v != 0.0);
        let passes = |condition: &Option<_>, hits: Option<_>, counter: &mut HitCounter| {
            condition.as_ref().is_none_or(holds)
                && hits.is_none_or(|hits| counter.stops_at(step, hits, forward))
        };
        let mut met = Vec::new();
        for (&id, (breakpoint, counter)) in &mut self.breakpoints {
            let Breakpoint { place, heading, condition, hits, message } = breakpoint;
            let stayed =
                matches!(place, Location::Entry(_)) && before.is_some_and(|c| place.contains(c));
            if machine.is_about_to_execute(&|cell| place.contains(cell))
                && !stayed
                && heading.is_none_or(|heading| heading == ip.heading)
                && passes(condition, *hits, counter)
            {
                match message {
                    None => met.push(id),
                    Some(message) if forward => self.messages.push(context.fill(message)),
                    Some(_) => {}
                }
            }
        }
        let mut watched = None;
        for (&id, (Watchpoint { watch, condition, hits }, counter, value)) in &mut self.watches {
            if watch.read(machine) != *value && passes(condition, *hits, counter) {
                watched.get_or_insert(Reason::Watchpoint(id));
            }
        }
        self.observe(machine);
        watched.or((!met.is_empty()).then_some(Reason::Breakpoints(met)))
    }
}
