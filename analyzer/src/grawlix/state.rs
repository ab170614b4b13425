//! What is known of the tape and the stack at one point of a run.

use std::collections::VecDeque;

use gpx_vm::{Edit, Language, grawlix::Op};

use super::value::Value;
use crate::interval::Interval;

/// A stored state keeps this many cells on each side of the pointer, and of the stack.
const REACH: usize = 32;

/// The tape is seen from the pointer, so its neighbours stay known when its position is not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct State {
    /// Never empty.
    window: VecDeque<Value>,
    /// The pointer's index in the window.
    at: usize,
    /// What every cell to the left of the window holds.
    before: Value,
    /// What every cell to the right of the window holds.
    beyond: Value,
    two_way: bool,
    pub pointer: Interval,
    /// The top of the stack, the top last.
    top: Vec<Value>,
    pub depth: Interval,
}

/// Why a command ends the run with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    LeftOfTape,
    EmptyStack,
    /// With the number, if that is known.
    MissingFunction(Option<u8>),
}

impl State {
    pub fn start(language: &dyn Language) -> Self {
        Self {
            window: [Value::ZERO].into(),
            at: 0,
            before: Value::ZERO,
            beyond: Value::ZERO,
            two_way: language.tape_options().is_two_way(),
            pointer: Interval::ZERO,
            top: Vec::new(),
            depth: Interval::ZERO,
        }
    }

    pub fn value(&self) -> Value {
        self.window[self.at]
    }

    pub fn set(&mut self, value: Value) {
        self.window[self.at] = value;
    }

    /// How many values it holds.
    pub fn size(&self) -> usize {
        self.window.len() + self.top.len()
    }

    pub fn peek(&self) -> Option<Value> {
        self.top.last().copied()
    }

    pub fn pop(&mut self) -> Result<Value, Failure> {
        let depth = self.depth.meet(Interval::POSITIVE).ok_or(Failure::EmptyStack)?;
        self.depth = depth - Interval::exactly(1);
        Ok(self.top.pop().unwrap_or(Value::Any))
    }

    /// Performs a command's effect on the tape and the stack. It fails only if it does so on every run.
    pub fn perform(&mut self, op: Op) -> Result<(), Failure> {
        let (value, one) = (self.value(), Interval::exactly(1));
        match op {
            Op::Right => {
                (self.pointer, self.at) = (self.pointer + one, self.at + 1);
                self.window.resize(self.window.len().max(self.at + 1), self.beyond);
            }
            Op::Left => {
                if !self.two_way {
                    self.pointer =
                        self.pointer.meet(Interval::POSITIVE).ok_or(Failure::LeftOfTape)?;
                }
                self.pointer = self.pointer - one;
                match self.at.checked_sub(1) {
                    Some(at) => self.at = at,
                    None => self.window.push_front(self.before),
                }
            }
            Op::Increment => self.set(value.plus(1)),
            Op::Decrement => self.set(value.plus(-1)),
            Op::Double => self.set(value.doubled()),
            Op::Halve => self.set(value.halved()),
            Op::Read | Op::ReadNumber => self.set(Value::Any),
            Op::Push => {
                self.top.push(value);
                self.depth = self.depth + one;
            }
            Op::Pop => {
                let popped = self.pop()?;
                self.set(popped);
            }
            Op::While | Op::EndWhile | Op::Until | Op::EndUntil => {}
            Op::Define | Op::Return | Op::Call | Op::Halt | Op::Print | Op::PrintNumber => {}
        }
        Ok(())
    }

    /// Forgets what is far from the pointer and from the top of the stack.
    pub fn crop(&mut self) {
        let (beyond, end) = (self.beyond, self.window.len().min(self.at + REACH));
        self.beyond = self.window.drain(end..).fold(beyond, Value::join);
        self.before =
            self.window.drain(..self.at.saturating_sub(REACH)).fold(self.before, Value::join);
        self.at = self.at.min(REACH);
        self.top.drain(..self.top.len().saturating_sub(REACH));
    }

    /// Takes in another state, and says whether that changed anything.
    pub fn absorb(&mut self, other: &Self, widen: bool) -> bool {
        let left = self.at.min(other.at);
        let rights = [&*self, other].map(|state| state.window.len() - state.at);
        let right = if widen { rights[0] } else { rights[0].max(rights[1]) };
        let cell = |state: &Self, index: usize| {
            state.window.get(state.at - left + index).copied().unwrap_or(state.beyond)
        };
        let cut_off = other.window.iter().skip(other.at + right).copied();
        let cut_off_left = [&*self, other]
            .into_iter()
            .flat_map(|state| state.window.range(..state.at - left))
            .copied();
        let depth = self.top.len().min(other.top.len());
        let tops =
            self.top[self.top.len() - depth..].iter().zip(&other.top[other.top.len() - depth..]);
        let merge = if widen { Interval::widen } else { Interval::join };
        let joined = Self {
            window: (0..left + right).map(|n| cell(self, n).join(cell(other, n))).collect(),
            at: left,
            before: cut_off_left.fold(self.before.join(other.before), Value::join),
            two_way: self.two_way,
            beyond: cut_off.fold(self.beyond.join(other.beyond), Value::join),
            pointer: merge(self.pointer, other.pointer),
            top: tops.map(|(a, b)| a.join(*b)).collect(),
            depth: merge(self.depth, other.depth),
        };
        std::mem::replace(self, joined) != *self
    }

    /// What sets a fresh machine to this state, as far as it is known. The pointer must be.
    pub fn edits(&self) -> Vec<Edit> {
        let number = |value: &Value| f64::from(value.known().unwrap_or(0) as u32);
        let set = |name: String, value| Edit::Set { name, value };
        let first = self.pointer.min - self.at as i64;
        let cells =
            (first..).zip(self.window.iter().map(number)).filter(|&(_, value)| value != 0.0);
        cells
            .map(|(index, value)| set(format!("t{index}"), value))
            .chain([set("p".into(), self.pointer.min as f64)])
            .chain(self.top.iter().map(|value| Edit::Push { value: number(value) }))
            .collect()
    }
}
