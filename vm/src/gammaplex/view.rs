//! The state by name: for debuggers, for "run from here", and for `gpx-run --state`.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

use super::{
    Mode, STACK_SIZE,
    registers::{self, COLOUR, NAMES, SECOND_COLOUR},
    state::State,
};
use crate::{
    Cell, EditError, Scope, ScopeKind, Variable,
    machine::watch::{self, Counts, Observable},
    numeric::number::{integer, json, show},
};

/// A variable: `r12`, `s0`, `depth`, `rp`, `dc`, `mode`, `anchor`, or a register's own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Register(u32),
    Stack(usize),
    Depth,
    Pointer,
    Counter,
    Mode,
    AnchorTime,
}

impl Name {
    pub fn register(self) -> Option<u32> {
        if let Self::Register(address) = self { Some(address) } else { None }
    }

    pub fn parse(name: &str) -> Option<Self> {
        if let Some(address) = NAMES.iter().position(|&known| known == name) {
            return Some(Self::Register(address as u32));
        }
        let numbered = |prefix| name.strip_prefix(prefix)?.parse::<u32>().ok();
        Some(match (name, numbered('r'), numbered('s')) {
            ("depth", ..) => Self::Depth,
            ("rp", ..) => Self::Pointer,
            ("dc", ..) => Self::Counter,
            ("mode", ..) => Self::Mode,
            ("anchor", ..) => Self::AnchorTime,
            (_, Some(address @ ..registers::COUNT), _) => Self::Register(address),
            (_, _, Some(index)) if (index as usize) < STACK_SIZE => Self::Stack(index as usize),
            _ => return None,
        })
    }
}

pub(super) type Watch = watch::Watch<Name>;

impl Observable for State {
    type Variable = Name;

    #[inline]
    fn variable(&self, &name: &Name) -> Option<f64> {
        Some(self.value(name))
    }

    #[inline]
    fn is_at(&self, cells: &BTreeSet<Cell>) -> bool {
        cells.contains(&self.ip.cell)
    }

    #[inline]
    fn open_calls(&self) -> u64 {
        self.returns.depth()
    }

    #[inline]
    fn counts(&self) -> Counts {
        Counts {
            rewrites: self.code.rewrites,
            frames: self.canvas.frames(),
            strokes: self.canvas.strokes(),
            debug_mode: self.debug_mode,
        }
    }
}

impl State {
    pub fn value(&self, name: Name) -> f64 {
        let value = match name {
            Name::Register(address) => self.registers.get(address),
            Name::Stack(index) => self.stack.peek(index),
            Name::Depth => self.stack.depth() as f64,
            Name::Pointer => self.pointer.into(),
            Name::Counter => self.counter,
            Name::Mode => (self.mode as u8).into(),
            Name::AnchorTime => self.anchor_time as f64,
        };
        // A NaN's sign and payload depend on the order of operands that a compiler chose.
        if value.is_nan() { f64::NAN } else { value }
    }

    pub fn set(&mut self, name: Name, value: f64) -> Result<(), EditError> {
        match name {
            Name::Register(address) => self.registers.set(address, value),
            Name::Stack(index) => self.stack.top(index + 1)[0] = value,
            Name::Depth => return Err(EditError::unknown_variable("depth")),
            Name::Pointer => self.pointer = registers::address(value),
            Name::Counter if value == 1.0 || (0.0..=0.1).contains(&value) => self.counter = value,
            Name::Counter => return Err(EditError("dc is 1, or lies between 0 and 0.1".into())),
            Name::Mode => {
                let mode = Mode::ALL.into_iter().find(|&mode| f64::from(mode as u8) == value);
                let refuse = || format!("{} is not a mode; they go from 0 to 4", show(value));
                self.mode = mode.ok_or_else(|| EditError(refuse()))?;
            }
            Name::AnchorTime => self.anchor_time = integer(value).max(0) as u64,
        }
        Ok(())
    }

    pub fn scopes(&self, limit: usize) -> Vec<Scope> {
        let named = NAMES.len() as u32;
        let mut addresses: Vec<u32> = (0..named).collect();
        addresses.extend(self.registers.in_use().map(|(at, _)| at).filter(|&at| at >= named));
        if let Err(index) = addresses.binary_search(&self.pointer) {
            addresses.insert(index, self.pointer);
        }
        let register = |&address: &u32| {
            let label = NAMES.get(address as usize).copied().unwrap_or("");
            Variable {
                swatch: [COLOUR, SECOND_COLOUR]
                    .contains(&address)
                    .then(|| self.registers.named().colour(address)),
                current: address == self.pointer,
                ..Variable::number(format!("r{address}"), label, self.registers.get(address))
            }
        };
        let list: Vec<String> = self.list.iter().map(|address| format!("r{address}")).collect();
        let list = if list.is_empty() { "none".into() } else { list.join(" ") };
        let machine = [
            Variable::number("rp", "register pointer", self.value(Name::Pointer)),
            Variable::number("dc", "decimal counter", self.counter),
            Variable::number("mode", self.mode.name(), self.value(Name::Mode)),
            Variable::text("list", "stack program", list),
            Variable::number("anchor", "anchor time", self.value(Name::AnchorTime)),
        ];
        let scope = |name: &str, total, variables| Scope {
            name: name.into(),
            kind: ScopeKind::Registers,
            variables,
            total,
        };
        vec![
            self.stack.scope("Stack", limit),
            scope(
                "Registers",
                addresses.len(),
                addresses.iter().take(limit).map(register).collect(),
            ),
            scope("Machine", machine.len(), machine.into_iter().take(limit).collect()),
        ]
    }

    pub fn to_json(&self) -> Map<String, Value> {
        let stack = self.stack.values().iter().map(|&value| json::value(value));
        let registers =
            self.registers.in_use().map(|(at, value)| (at.to_string(), json::value(value)));
        Map::from_iter([
            ("register_pointer".into(), self.pointer.into()),
            ("stack".into(), stack.collect()),
            ("registers".into(), Value::Object(registers.collect())),
        ])
    }
}
