//! Abstract interpretation of stack languages on a torus, shared by Gammaplex and Omegaplex.
//!
//! A [`Dialect`] says what cells mean. `blocks` cuts the paths into straight stretches, `solver`
//! finds the values at the start of each stretch for each chain of calls, and `survey` then runs
//! every stretch once more to write down what happens there. The other modules only read that
//! [`Trace`].

mod arms;
mod blocks;
mod bounds;
mod calls;
mod code;
mod dialect;
mod hover;
mod log;
mod navigate;
mod probe;
mod queries;
mod refactor;
pub(crate) mod rules;
mod runner;
mod solver;
mod stack;
mod survey;
mod titles;
mod trace;
mod value;

pub(crate) use blocks::{Act, Literal, Step};
pub(crate) use bounds::{Bounds, Widening};
pub(crate) use dialect::{Action, Dialect, Exit, Memory, Reading, State, Typed};
pub(crate) use log::{Event, Purpose};
pub(crate) use probe::Probe;
pub(crate) use queries::analyze;
pub(crate) use stack::Stack;
pub(crate) use trace::{Standing, Trace, Visit};
pub(crate) use value::{Value, agree, as_written};
