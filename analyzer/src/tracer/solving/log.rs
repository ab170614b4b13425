//! What the last run over the blocks writes down, for rules, queries and refactors.

use crate::{
    JumpKind,
    tracer::{NodeId, StepId, Value, domain::value::Origin},
};

/// Something that happened at a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// It used a value from beneath the bottom of the stack.
    Underflow,
    DivisionByZero,
    /// It returned while no call was open.
    NoCall,
    /// It read or wrote a register. `sure` says that the address can be no other.
    Access {
        address: u32,
        write: bool,
        sure: bool,
    },
    /// It read or wrote one register from `first` to `last`, and more is not known. An address
    /// that runs past the last register and wraps round is not counted.
    AccessWithin {
        first: u32,
        last: u32,
        write: bool,
    },
    /// The analysis cannot tell where it leads, or what it writes to.
    Lost,
}

/// Why a step names a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Jump(JumpKind),
    Read,
    Write,
}

/// A step's use of two values as the coordinates of a cell.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub node: NodeId,
    pub step: StepId,
    pub purpose: Purpose,
    pub x: Value,
    pub y: Value,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub node: NodeId,
    pub step: StepId,
    pub event: Event,
}

/// What the last run over the blocks wrote down.
#[derive(Default)]
pub(crate) struct Log {
    pub entries: Vec<Entry>,
    pub references: Vec<Reference>,
    /// By [`Origin::index`], whether the value is put to any use but as a coordinate.
    pub escaped: Vec<bool>,
    /// The literals that are used as the address of a register.
    pub addresses: Vec<Origin>,
}

impl Log {
    #[inline]
    pub fn escape(&mut self, value: &Value) {
        value.bases().for_each(|origin| self.escaped[origin.index()] = true);
    }
}
