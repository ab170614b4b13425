//! Each feature is a function from a snapshot to the protocol's data.

pub mod actions;
pub mod completion;
pub mod diagnostics;
pub mod hints;
pub mod hover;
pub mod navigation;
pub mod paths;
pub mod refactors;
pub mod routines;
pub mod tokens;
pub mod typing;
