//! The numbers that programs compute with, and the stack that holds them.

pub mod math;
pub mod number;
pub(crate) mod stack;
