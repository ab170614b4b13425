//! What is known of the stacks that are not in use, and of the settings for drawing.

use std::{collections::BTreeMap, sync::Arc};

use gpx_vm::{
    Edit,
    number::integer,
    omegaplex::{SCREEN_SIZE, stack_named},
};

use crate::{
    Hover, Names,
    tracer::{self, Probe, Stack, Value, Widening, agree},
};

/// The most stacks that are followed.
const MOST_STACKS: usize = 64;

/// Which stack a value names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Named {
    Current,
    /// Surely not the current one.
    Other(u16),
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Memory {
    /// While it is unknown, so are all the other stacks.
    pub pointer: Option<u16>,
    others: Arc<BTreeMap<u16, Stack>>,
    /// Whether the stacks that are not listed are empty. If not, they are unknown.
    untouched: bool,
    pub graphic_pointers: [Option<u16>; 6],
    pub style: Option<u32>,
    pub screen: Option<(u32, u32)>,
}

impl Memory {
    /// The number of the stack that a value names.
    pub fn number(&self, value: &Value) -> Option<u16> {
        let number = value.constant()?;
        if integer(number) == 0 { self.pointer } else { Some(stack_named(number, 1)) }
    }

    pub(super) fn named(&self, value: &Value) -> Named {
        match (self.number(value), self.pointer) {
            _ if value.constant().map(integer) == Some(0) => Named::Current,
            (Some(number), Some(pointer)) if number == pointer => Named::Current,
            (Some(number), Some(_)) => Named::Other(number),
            _ => Named::Unknown,
        }
    }

    pub fn other(&self, number: u16) -> Stack {
        let unlisted = if self.untouched { Stack::EMPTY } else { Stack::UNKNOWN };
        self.others.get(&number).cloned().unwrap_or(unlisted)
    }

    fn forget_others(&mut self, probe: &mut Probe) {
        self.others.values().flat_map(Stack::values).for_each(|value| probe.escape(value));
        (self.others, self.untouched) = (Arc::default(), false);
    }

    fn park(&mut self, number: u16, stack: Stack, probe: &mut Probe) {
        if self.others.len() >= MOST_STACKS {
            self.forget_others(probe);
        }
        Arc::make_mut(&mut self.others).insert(number, stack);
    }

    /// Puts the stack of this number to use.
    pub fn select(&mut self, number: Option<u16>, probe: &mut Probe) {
        match (self.pointer, number) {
            (Some(old), Some(new)) if old == new => {}
            (Some(old), Some(new)) => {
                let parked = probe.switch(self.other(new));
                Arc::make_mut(&mut self.others).remove(&new);
                self.park(old, parked, probe);
            }
            _ => {
                probe.forget();
                self.forget_others(probe);
            }
        }
        self.pointer = number;
    }

    /// A copy of a stack. If it might be any, the program may depend on the values of all.
    pub(super) fn read(&self, named: Named, probe: &mut Probe) -> Stack {
        match named {
            Named::Current => probe.stack().clone(),
            Named::Other(number) => self.other(number),
            Named::Unknown => {
                let current = probe.stack().clone();
                let all = self.others.values().chain([&current]).flat_map(Stack::values);
                all.for_each(|value| probe.escape(value));
                Stack::UNKNOWN
            }
        }
    }

    /// Pushes all of one stack onto another.
    pub(super) fn append(&mut self, named: Named, values: &Stack, probe: &mut Probe) {
        let current = self.pointer;
        match named {
            Named::Current => {}
            Named::Other(number) => self.select(Some(number), probe),
            Named::Unknown => {
                values.values().iter().for_each(|value| probe.escape(value));
                probe.forget();
                return self.forget_others(probe);
            }
        }
        probe.append(values);
        if named != Named::Current {
            self.select(current, probe);
        }
    }

    /// Drawing reads the top of the stacks that the graphic pointers name.
    pub fn draw(&self, probe: &mut Probe) {
        for (pointer, count) in self.graphic_pointers.into_iter().zip([2, 2, 3, 3, 1, 1]) {
            let stack = self.read(self.named(&pointer.map_or(Value::Any, Value::of)), probe);
            (0..count).for_each(|beneath| probe.escape(&stack.peek(beneath)));
        }
    }

    pub fn describe(&self, names: &Names, hover: &mut Hover) {
        let name = |&number: &u16| match names.register(number.into()) {
            Some(name) => format!("{number} ({name})"),
            None => number.to_string(),
        };
        hover.list("Stack number", self.pointer.as_ref().map(name).as_slice());
        let filled =
            self.others.iter().filter(|(_, stack)| stack.values().iter().any(Value::is_known));
        let shown: Vec<String> =
            filled.map(|(number, stack)| format!("{}: {stack}", name(number))).collect();
        hover.list("Other stacks", &shown);
    }

    /// The edits that give a fresh machine this memory.
    pub fn edits(&self) -> Vec<Edit> {
        let set = |name: &str, value: u32| Edit::Set { name: name.into(), value: value.into() };
        let mut edits = Vec::new();
        if let Some((width, height)) =
            self.screen.filter(|&size| size != (SCREEN_SIZE, SCREEN_SIZE))
        {
            edits.extend([height, width].map(|value| Edit::Push { value: value.into() }));
            edits.push(Edit::Execute { symbol: "r".into() });
        }
        for (&number, stack) in self.others.iter() {
            edits.push(set("sp", number.into()));
            edits.extend(stack.edits());
        }
        let moved =
            (1..).zip(self.graphic_pointers).filter(|&(setting, stack)| stack != Some(setting));
        edits.extend(
            moved.filter_map(|(setting, stack)| Some(set(&format!("g{setting}"), stack?.into()))),
        );
        edits.extend(self.style.filter(|&style| style != 0).map(|style| set("style", style)));
        edits.extend(self.pointer.map(|pointer| set("sp", pointer.into())));
        edits
    }
}

impl tracer::Memory for Memory {
    fn initial() -> Self {
        Self {
            pointer: Some(1),
            untouched: true,
            graphic_pointers: [1, 2, 3, 4, 5, 6].map(Some),
            style: Some(0),
            screen: Some((SCREEN_SIZE, SCREEN_SIZE)),
            ..Self::unknown()
        }
    }

    fn unknown() -> Self {
        let (others, graphic_pointers) = (Arc::default(), [None; 6]);
        Self {
            pointer: None,
            others,
            untouched: false,
            graphic_pointers,
            style: None,
            screen: None,
        }
    }

    fn join(&mut self, other: &Self, widen: Widening) -> bool {
        let mut changed = agree(&mut self.pointer, &other.pointer)
            | agree(&mut self.style, &other.style)
            | agree(&mut self.screen, &other.screen);
        for (own, other) in self.graphic_pointers.iter_mut().zip(&other.graphic_pointers) {
            changed |= agree(own, other);
        }
        let untouched = self.untouched && other.untouched && self.pointer.is_some();
        let numbers =
            self.others.keys().chain(other.others.keys()).filter(|_| self.pointer.is_some());
        let joined = numbers.map(|&number| {
            let mut stack = self.other(number);
            changed |= stack.join(&other.other(number), widen);
            (number, stack)
        });
        self.others = Arc::new(joined.collect());
        changed | (std::mem::replace(&mut self.untouched, untouched) != untouched)
    }

    fn for_each_value(&mut self, change: &mut dyn FnMut(&mut Value)) {
        Arc::make_mut(&mut self.others).values_mut().flat_map(Stack::values_mut).for_each(change);
    }

    fn weight(&self) -> usize {
        self.others.values().map(|stack| 2 + stack.values().len()).sum()
    }

    fn lost_in<'a>(&'a self, joined: &'a Self) -> Vec<&'a Value> {
        static UNKNOWN: Stack = Stack::UNKNOWN;
        let lost = |(number, stack): (_, &'a Stack)| {
            stack.lost_in(joined.others.get(number).unwrap_or(&UNKNOWN))
        };
        self.others.iter().flat_map(lost).collect()
    }
}
