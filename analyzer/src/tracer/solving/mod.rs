//! From a grid to a finished trace: blocks, the worklist, and the last run that logs.

pub(super) mod blocks;
pub(super) mod calls;
pub(super) mod graph;
pub(super) mod ids;
pub(super) mod log;
pub(super) mod narrowing;
mod offsets;
pub(super) mod probe;
mod ring;
pub(super) mod runner;
pub(super) mod solver;
pub(super) mod survey;
