//! What is known of the registers, their pointer, the stack program and the screen's size.

use std::sync::Arc;

use gpx_vm::{
    Edit,
    gammaplex::{
        SCREEN_SIZE,
        registers::{self, COLOUR},
    },
};

use crate::tracer::{self, Bounds, Event, Probe, Value, Widening, agree};

/// The most registers that are followed.
const MOST_REGISTERS: usize = 256;

#[derive(Clone)]
pub(crate) struct Memory {
    /// A range may reach past the last register, where addresses wrap round.
    pub pointer: Value,
    /// By address. Copies share it until one is written.
    listed: Arc<Vec<(u32, Value)>>,
    /// Whether the registers that are not listed hold what they started with. If not, they are unknown.
    untouched: bool,
    /// The stack program, if it is known.
    pub list: Option<Arc<[u32]>>,
    pub screen: Option<(u32, u32)>,
}

impl Memory {
    fn unlisted(&self, address: u32) -> Value {
        if self.untouched { Value::of(registers::initial(address)) } else { Value::Any }
    }

    #[inline]
    fn find(&self, address: u32) -> Result<usize, usize> {
        self.listed.binary_search_by_key(&address, |entry| entry.0)
    }

    #[inline]
    pub fn get(&self, address: u32) -> Value {
        self.find(address).map_or_else(|_| self.unlisted(address), |at| self.listed[at].1.clone())
    }

    #[inline]
    pub fn set(&mut self, address: u32, value: Value) {
        match self.find(address) {
            Ok(at) if self.listed[at].1.is_copy_of(&value) => {}
            Ok(at) => Arc::make_mut(&mut self.listed)[at].1 = value,
            Err(_) if self.listed.len() >= MOST_REGISTERS => self.untouched = false,
            Err(at) => Arc::make_mut(&mut self.listed).insert(at, (address, value)),
        }
    }

    /// The address of the selected register.
    pub fn selected(&self) -> Value {
        let wraps = self.pointer.bounds().is_some_and(|it| it.high >= registers::COUNT.into());
        if wraps { Value::Any } else { self.pointer.clone() }
    }

    /// Notes an access to the selected register, of whose address no more than a range is known.
    fn note_range(&self, write: bool, probe: &mut Probe) {
        let bounds = self.pointer.bounds().unwrap_or(Bounds::ALL);
        probe.note(Event::AccessWithin {
            first: bounds.low as u32,
            last: bounds.high as u32,
            write,
        });
    }

    /// The registers that have been written, with what is known of them.
    pub fn known(&self) -> impl Iterator<Item = &(u32, Value)> {
        self.listed.iter().filter(|entry| !entry.1.is_any())
    }

    pub fn forget_registers(&mut self, probe: &mut Probe) {
        probe.note(Event::AccessWithin { first: 0, last: u32::MAX, write: true });
        (self.listed, self.untouched) = (Arc::default(), false);
    }

    #[inline]
    pub fn read(&self, address: u32, probe: &mut Probe) -> Value {
        probe.note(Event::Access { address, write: false, sure: true });
        self.get(address)
    }

    #[inline]
    pub fn write(&mut self, address: u32, value: &Value, probe: &mut Probe) {
        probe.note(Event::Access { address, write: true, sure: true });
        self.set(address, value.computed());
    }

    /// The value of the selected register.
    #[inline]
    pub fn load(&self, probe: &mut Probe) -> Value {
        if let Some(address) = self.pointer.constant() {
            return self.read(address as u32, probe);
        }
        if !self.pointer.is_known() {
            self.note_range(false, probe);
        }
        let values = self.pointer.numbers().map(|address| {
            probe.note(Event::Access { address: address as u32, write: false, sure: false });
            self.get(address as u32)
        });
        Value::any_of(values)
    }

    /// Stores into the selected register. Where that may be one of several, each keeps its old
    /// value as a possibility.
    pub fn store(&mut self, value: &Value, probe: &mut Probe) {
        if let Some(address) = self.pointer.constant() {
            return self.write(address as u32, value, probe);
        }
        let (pointer, value) = (self.pointer.clone(), value.computed());
        for address in pointer.numbers().map(|address| address as u32) {
            probe.note(Event::Access { address, write: true, sure: false });
            self.set(address, Value::any_of([self.get(address), value.clone()]));
        }
        if !pointer.is_known() {
            self.note_range(true, probe);
            let bounds = self.selected().bounds();
            let hit = |entry: &&mut (u32, Value)| {
                bounds.is_none_or(|bounds| bounds.contains(entry.0.into()))
            };
            for entry in Arc::make_mut(&mut self.listed).iter_mut().filter(hit) {
                entry.1 = Value::any_of([entry.1.clone(), value.clone()]);
            }
            self.untouched = false;
        }
    }

    /// Points at the registers that lie `by` places on from those that a value names.
    #[inline]
    pub fn point(&mut self, value: &Value, by: i8) {
        let moved = |at: f64| registers::moved(registers::address(at), by).into();
        self.pointer = value.map(moved).or_else(|| {
            let ends = value.bounds().map(Bounds::truncated);
            match ends.map(|(low, high)| [low, high].map(|end| end.saturating_add(by.into()))) {
                Some([low, high]) if low >= 0 && high < registers::COUNT.into() => {
                    Value::integers(low, high)
                }
                Some([low, _]) if (1..registers::COUNT.into()).contains(&low) => {
                    Value::within(Bounds::new(low as f64, f64::INFINITY, true))
                }
                _ => Value::Any,
            }
        });
    }

    pub fn move_pointer(&mut self, by: i8) {
        self.point(&self.pointer.clone(), by);
    }

    /// The edits that give a fresh machine this memory.
    pub fn edits(&self) -> Vec<Edit> {
        let set = |name: String, value: f64| Edit::Set { name, value };
        let register = |address: u32, value: f64| set(format!("r{address}"), value);
        let execute = |symbol: &str| Edit::Execute { symbol: symbol.into() };
        let mut edits = Vec::new();
        if let Some((width, height)) =
            self.screen.filter(|&size| size != (SCREEN_SIZE, SCREEN_SIZE))
        {
            edits.extend([register(0, width.into()), register(1, height.into()), execute("l")]);
            edits.extend([register(0, 0.0), register(1, 0.0)]);
        }
        if let Some(list) = self.list.as_deref().filter(|list| !list.is_empty()) {
            let values = list.iter().rev().copied().chain([list.len() as u32]);
            edits.extend(values.map(|value| Edit::Push { value: value.into() }));
            edits.push(execute("A"));
        }
        edits.extend(self.known().filter_map(|(at, value)| Some(register(*at, value.sample()?))));
        edits.extend(
            self.selected().sample().filter(|&at| at != 0.0).map(|at| set("rp".into(), at)),
        );
        edits
    }

    fn join_registers(&mut self, other: &Self, widen: Widening) -> bool {
        let pairs = || self.listed.iter().zip(other.listed.iter());
        if self.listed.len() == other.listed.len() && pairs().all(|(a, b)| a.0 == b.0) {
            let first = pairs().position(|(a, b)| !a.1.covers(&b.1));
            if let Some(first) = first {
                let own = Arc::make_mut(&mut self.listed)[first..].iter_mut();
                own.zip(&other.listed[first..]).for_each(|(a, b)| _ = a.1.join(&b.1, widen));
            }
            let lost = self.untouched && !other.untouched;
            self.untouched &= other.untouched;
            return first.is_some() || lost;
        }
        let (mut own, mut others) = (&self.listed[..], &other.listed[..]);
        let (mut listed, mut changed) = (Vec::with_capacity(own.len() + 1), false);
        let first = |list: &[(u32, Value)]| list.first().map_or(u32::MAX, |entry| entry.0);
        while let address @ ..registers::COUNT = first(own).min(first(others)) {
            let mut value = match own.split_first().filter(|(entry, _)| entry.0 == address) {
                Some((entry, rest)) => {
                    own = rest;
                    entry.1.clone()
                }
                None => self.unlisted(address),
            };
            changed |= match others.split_first().filter(|(entry, _)| entry.0 == address) {
                Some((entry, rest)) => {
                    others = rest;
                    value.join(&entry.1, widen)
                }
                None => value.join(&other.unlisted(address), widen),
            };
            listed.push((address, value));
        }
        let roomy = listed.len() <= 2 * MOST_REGISTERS;
        if !roomy {
            listed.retain(|entry| entry.1.is_known());
        }
        let untouched = self.untouched && other.untouched && roomy;
        changed |= untouched != self.untouched;
        (self.listed, self.untouched) = (Arc::new(listed), untouched);
        changed
    }
}

impl tracer::Memory for Memory {
    fn initial() -> Self {
        let white = (COLOUR..COLOUR + 3).map(|at| (at, Value::of(registers::initial(at))));
        Self {
            pointer: Value::of(0),
            listed: Arc::new(white.collect()),
            untouched: true,
            list: Some(Arc::default()),
            screen: Some((SCREEN_SIZE, SCREEN_SIZE)),
        }
    }

    fn unknown() -> Self {
        Self {
            pointer: Value::Any,
            listed: Arc::default(),
            untouched: false,
            list: None,
            screen: None,
        }
    }

    fn join(&mut self, other: &Self, widen: Widening) -> bool {
        let shared = Arc::ptr_eq(&self.listed, &other.listed) && self.untouched == other.untouched;
        agree(&mut self.list, &other.list)
            | agree(&mut self.screen, &other.screen)
            | self.pointer.join(&other.pointer, widen)
            | (!shared && self.join_registers(other, widen))
    }

    fn for_each_value(&mut self, change: &mut dyn FnMut(&mut Value)) {
        change(&mut self.pointer);
        Arc::make_mut(&mut self.listed).iter_mut().for_each(|entry| change(&mut entry.1));
    }

    fn weight(&self) -> usize {
        self.listed.len() / 2
    }
}
