//! A time-travel debugger for any [`gpx_vm::Machine`], with no user interface.
//!
//! A run is a pure function of its recorded inputs, so any earlier step is a checkpoint and a replay
//! away. A [`Debugger`] is given a [`Goal`] and then works toward it in short slices
//! ([`Debugger::work`]), between which its owner handles messages and shows the state.
//!
//! Time comes from a [`Clock`] and files from [`Files`]. The default feature `host` supplies the
//! system's; without it, the crate needs only `gpx-vm` and can run in a browser. The feature
//! `analysis` fills [`Names`] from the analyzer, and runs there too.

mod checkpoints;
mod clock;
mod debugger;
mod expression;
mod files;
mod goal;
mod hits;
#[cfg(feature = "host")]
mod host;
mod launch;
mod names;
mod pacer;
mod recording;
mod timeline;
mod trail;
mod transcript;
mod watch;

pub use clock::{Clock, ManualClock};
pub use debugger::Debugger;
pub use expression::Expression;
pub use files::Files;
pub use goal::{Activity, Goal, Reason, Status};
pub use hits::HitCount;
#[cfg(feature = "host")]
pub use host::SystemClock;
pub use launch::{DEFAULT_HISTORY, Launch};
pub use names::{Names, StackFrame};
pub use pacer::Speed;
pub use timeline::Timeline;
pub use trail::HeatMap;
pub use transcript::printed_text;
pub use watch::{Breakpoint, Id, Location, Watch, Watchlist, Watchpoint};

#[deprecated(note = "renamed to `HeatMap`")]
pub type Heat = HeatMap;
/// The former name of [`Location`].
#[deprecated(note = "renamed to `Location`")]
pub use watch::Location as Place;
