//! Loads and runs two-dimensional programs, with no I/O of its own.
//!
//! Bytes become text ([`decode`]), text becomes a [`Source`] with its [`Grid`], and a [`Language`]
//! makes a [`Machine`] of that. A run is a pure function of the grid, the [`Options`] and the
//! [`Input`]s that a host sends between calls of [`Machine::run`].

pub mod canvas;
mod compile;
pub mod gamelang;
pub mod gammaplex;
pub mod gemooy;
pub mod grawlix;
mod language;
mod load;
mod machine;
mod numeric;
pub mod omegaplex;
#[cfg(test)]
mod test_support;

pub use canvas::{Canvas, Frame, Rgb};
pub use grawlix::options::{CellBits, Eof, TapeKind, TapeOptions};
pub use language::{Class, Instruction, LANGUAGES, Language, language_for, language_named};
pub use load::encoding::{Decoded, Encoding, byte_of, char_of, decode};
pub use load::foreign::{is_befunge, is_xml};
pub use load::geometry::{Cell, Heading, Headings, Ip, Rect, Torus, Turn};
pub use load::grid::{Grid, Shape};
pub use load::misread::Misread;
pub use load::source::{Layout, LoadError, MAX_BYTES, MAX_CELLS, Position, Source, Span};
pub use machine::input::{Edit, EditError, Input, Mouse};
pub use machine::inspect::{Loop, Pointer, Scope, ScopeKind, Value, Variable};
pub use machine::ports::{Ports, Prompt, PromptKind, Read};
pub use machine::{Engine, Fault, Machine, Options, Saved, Snapshot, Stop, Traps, events};
pub use numeric::{math, number, stack::Stack};
