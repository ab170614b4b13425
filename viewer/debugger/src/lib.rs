//! A time-travel debugger for any [`gpx_vm::Machine`], with no user interface.
//!
//! A run is a pure function of its recorded inputs, so any earlier step is a checkpoint and a replay
//! away. A [`Debugger`] is given a [`Goal`] and then works toward it in short slices
//! ([`Debugger::work`]), between which its owner handles messages and shows the state.

mod checkpoints;
mod debugger;
mod expression;
mod footprints;
mod goal;
mod launch;
mod pace;
mod recording;
mod timeline;
mod transcript;
mod watch;

pub use debugger::Debugger;
pub use expression::Expression;
pub use footprints::Heat;
pub use goal::{Activity, Goal, Reason, Status};
pub use launch::{DEFAULT_HISTORY, Launch};
pub use pace::Speed;
pub use timeline::Timeline;
pub use transcript::printed_text;
pub use watch::{Breakpoint, HitCount, Id, Place, Watch, Watchlist};
