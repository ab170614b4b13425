//! The parts of the Debug Adapter Protocol that the adapter uses, under the protocol's own names.

pub mod arguments;
pub mod bodies;
pub mod events;
