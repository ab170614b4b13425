//! The abstract domain: what can be known of a number, a stack and the grid.

pub(super) mod bounds;
pub(super) mod code;
pub(super) mod effect;
pub(super) mod stack;
pub(super) mod value;
