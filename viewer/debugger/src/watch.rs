//! Breakpoints and watchpoints, and the decision whether a step met one.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
    str::FromStr,
};

use gpx_vm::{Cell, Heading, Machine, Traps};

use crate::{Expression, Reason, expression::Context};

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

/// Which arrivals stop the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HitCount {
    Exactly(u64),
    From(u64),
    Every(u64),
}

impl FromStr for HitCount {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (operator, digits) =
            text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        match (operator.trim(), digits.trim().parse::<u64>()) {
            ("" | "=" | "==", Ok(count @ 1..)) => Ok(Self::Exactly(count)),
            (">=", Ok(count)) => Ok(Self::From(count)),
            (">", Ok(count)) => Ok(Self::From(count.saturating_add(1))),
            ("%", Ok(count @ 1..)) => Ok(Self::Every(count)),
            _ => Err(format!("{text:?} is not a hit count; write 5, >= 5 or % 5")),
        }
    }
}

impl fmt::Display for HitCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => write!(f, "{count}"),
            Self::From(count) => write!(f, ">= {count}"),
            Self::Every(count) => write!(f, "% {count}"),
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

/// The arrivals at a breakpoint since it was set. A replay stops where the first pass did.
#[derive(Clone, Debug, Default, PartialEq)]
struct HitCounter {
    count: u64,
    /// The step of the last arrival counted.
    last: Option<u64>,
    /// The count at each step that stopped.
    stops: BTreeMap<u64, u64>,
}

impl HitCounter {
    fn stops_at(&mut self, step: u64, hits: HitCount, forward: bool) -> bool {
        if forward && self.last.is_none_or(|last| step > last) {
            (self.count, self.last) = (self.count + 1, Some(step));
            let due = match hits {
                HitCount::Exactly(count) => self.count == count,
                HitCount::From(count) => self.count >= count,
                HitCount::Every(count) => self.count.is_multiple_of(count),
            };
            if due {
                self.stops.insert(step, self.count);
            }
        }
        self.stops.contains_key(&step)
    }
}

/// The breakpoints and watchpoints of a session.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Watchlist {
    breakpoints: BTreeMap<Id, (Breakpoint, HitCounter)>,
    /// Each with what it read when it last looked.
    watches: BTreeMap<Id, (Watch, Option<u64>)>,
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
        self.watches.iter().map(|(&id, (watch, _))| (id, watch))
    }

    pub fn is_empty(&self) -> bool {
        self.breakpoints.is_empty() && self.watches.is_empty()
    }

    pub(crate) fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Id {
        self.last_id += 1;
        self.breakpoints.insert(self.last_id, (breakpoint, HitCounter::default()));
        self.last_id
    }

    pub(crate) fn add_watch(&mut self, watch: Watch) -> Id {
        self.last_id += 1;
        self.watches.insert(self.last_id, (watch, None));
        self.last_id
    }

    pub(crate) fn remove(&mut self, id: Id) {
        self.breakpoints.remove(&id);
        self.watches.remove(&id);
    }

    pub(crate) fn take_messages(&mut self) -> Vec<String> {
        std::mem::take(&mut self.messages)
    }

    /// Takes back the arrivals after a step; after `None`, all.
    pub(crate) fn forget_after(&mut self, step: Option<u64>) {
        for (_, counter) in self.breakpoints.values_mut().filter(|(_, counter)| counter.last > step)
        {
            counter.stops.retain(|&stop, _| Some(stop) <= step);
            counter.count = counter.stops.last_key_value().map_or(0, |(_, &count)| count);
            counter.last = step;
        }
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
        self.watches.values_mut().for_each(|(watch, value)| *value = watch.read(machine));
    }

    /// What the step that the machine has just taken met.
    pub(crate) fn check(&mut self, context: Context, forward: bool) -> Option<Reason> {
        if self.is_empty() {
            return None;
        }
        let machine = context.machine;
        let (step, ip) = (machine.steps(), machine.ip());
        // Every cell of a place traps, so a step that was not seen was outside it.
        let before = self.seen.filter(|seen| seen.0 + 1 == step).map(|seen| seen.1);
        let mut met = Vec::new();
        for (&id, (breakpoint, counter)) in &mut self.breakpoints {
            let Breakpoint { place, heading, condition, hits, message } = breakpoint;
            let stayed =
                matches!(place, Location::Entry(_)) && before.is_some_and(|c| place.contains(c));
            let holds = |condition: &Expression| condition.value(context).is_ok_and(|v| v != 0.0);
            if machine.is_about_to_execute(&|cell| place.contains(cell))
                && !stayed
                && heading.is_none_or(|heading| heading == ip.heading)
                && condition.as_ref().is_none_or(holds)
                && hits.is_none_or(|hits| counter.stops_at(step, hits, forward))
            {
                match message {
                    None => met.push(id),
                    Some(message) if forward => self.messages.push(context.fill(message)),
                    Some(_) => {}
                }
            }
        }
        let changed = self.watches.iter().find(|(_, (watch, value))| watch.read(machine) != *value);
        let watched = changed.map(|(&id, _)| Reason::Watchpoint(id));
        self.observe(machine);
        watched.or((!met.is_empty()).then_some(Reason::Breakpoints(met)))
    }
}
