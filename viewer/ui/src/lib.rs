//! The viewer without its platform: no threads, no system clock and no files.
//!
//! A [`Backend`] owns the debugger, and does a slice of work in each [`Backend::advance`]. An [`App`]
//! draws the panels from what the backend last published, and queues commands for it. The two share
//! only a [`Session`], so they may live on one thread or on two.
//!
//! A shell implements [`Shell`], advances the backend, and carries out the app's [`Request`]s.

mod actions;
mod app;
mod backend;
mod document;
mod examples;
mod findings;
mod icons;
mod keyboard;
mod listing;
mod opening;
mod panels;
mod session;
pub mod share;
mod shell;
mod terminal;
mod theme;
mod view;
mod workspace;

pub use app::App;
pub use backend::Backend;
pub use opening::{Opening, Origin, title};
pub use session::Session;
pub use shell::{Recorder, Request, Shell};
#[doc(hidden)]
pub use {examples::EXAMPLES, theme::glyph, view::View};
