//! From a grid to a finished trace: blocks, the worklist, and the last run that logs.

pub(super) mod blocks;
pub(super) mod calls;
pub(super) mod log;
pub(super) mod narrowing;
mod offsets;
pub(super) mod probe;
pub(super) mod runner;
pub(super) mod solver;
pub(super) mod survey;
