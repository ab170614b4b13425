//! Loads and runs two-dimensional programs, with no I/O of its own.
//!
//! Bytes become text ([`decode`]), text becomes a [`Source`] with its [`Grid`], and a [`Language`]
//! makes a [`Machine`] of that. A run is a pure function of the grid, the [`Options`] and the
//! [`Input`]s that a host sends between calls of [`Machine::run`].

pub mod canvas;
#[cfg(test)]
mod differential;
mod encoding;
pub mod events;
pub mod gamelang;
pub mod gammaplex;
pub mod gemooy;
mod geometry;
pub mod grawlix;
mod grid;
mod input;
mod inspect;
#[cfg(feature = "native")]
mod jit;
mod language;
mod machine;
pub mod math;
pub mod number;
pub mod omegaplex;
mod ports;
mod source;
mod stack;
mod stepper;
#[cfg(test)]
mod trial;
mod tuning;

pub use canvas::{Canvas, Frame, Rgb};
pub use encoding::{Decoded, Encoding, byte_of, char_of, decode};
pub use geometry::{Cell, Heading, Headings, Ip, Rect, Torus, Turn};
pub use grid::Grid;
pub use input::{Edit, EditError, Input, Mouse};
pub use inspect::{Pointer, Scope, ScopeKind, Value, Variable};
pub use language::{Class, Instruction, LANGUAGES, Language, language_for, language_named};
pub use machine::{Engine, Fault, Machine, Options, Saved, Snapshot, Stop, Traps};
pub use ports::{Ports, Prompt, PromptKind, Read};
pub use source::{Layout, LoadError, MAX_BYTES, MAX_CELLS, Position, Source, Span, is_xml};
pub use stack::Stack;
