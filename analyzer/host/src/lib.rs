//! What the gpx commands share: arguments, program files, `gpx.toml`, and the link to the viewer.

pub mod args;
pub mod atomic;
pub mod command;
pub mod config;
mod folder;
pub mod framing;
pub mod link;
#[cfg(feature = "log")]
pub mod log;
#[cfg(feature = "pictures")]
pub mod picture;
mod program;
pub mod suggest;
pub mod terminal;

pub use folder::Folder;
pub use program::{OpenError, Problem, Program, cannot_write, describe, read_capped, read_text};
