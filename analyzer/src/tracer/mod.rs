//! Abstract interpretation of stack languages on a torus, shared by Gammaplex and Omegaplex.
//!
//! A [`Dialect`] says what cells mean. `blocks` cuts the paths into blocks, `solver`
//! finds the values at the start of each block in each call context, and `survey` then runs
//! every block once more to write down what happens there. The other modules only read that
//! [`Trace`].

mod analyze;
mod cause;
mod comments;
mod dialect;
mod domain;
mod first_use;
mod paths;
mod queries;
mod refactor;
pub(crate) mod rules;
mod solving;
#[cfg(test)]
mod soundness;
mod summary;
mod trace;

pub(crate) use analyze::analyze;
#[cfg(test)]
pub(crate) use analyze::trace;
pub(crate) use comments::Judge;
pub(crate) use dialect::{Action, Dialect, Exit, Interaction, Memory, Reading, State, Typed};
pub(crate) use domain::bounds::{Bounds, Widening};
pub(crate) use domain::effect::Effect;
pub(crate) use domain::stack::Stack;
pub(crate) use domain::value::{Value, agree, as_written};
pub(crate) use queries::control_flow::{BasicBlock, ControlFlow, Item};
pub(crate) use solving::blocks::{Act, Literal, Step};
pub(crate) use solving::ids::{NodeId, StepId};
pub(crate) use solving::log::{Event, Purpose};
pub(crate) use solving::probe::Probe;
pub(crate) use trace::{Confidence, Trace, Visit};
