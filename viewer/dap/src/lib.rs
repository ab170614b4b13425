//! The Debug Adapter Protocol on top of a [`gpx_debugger::Debugger`].
//!
//! `gpx-dap` serves a session without a window itself. For one with a window it hands over to
//! `gpx-viewer --dap`, which embeds the same [`Adapter`], so that there is one machine and both the
//! editor and the window drive it.

mod adapter;
mod protocol;
pub mod wire;

pub use adapter::Adapter;

/// The flag that makes the viewer speak this protocol.
pub const VIEWER_FLAG: &str = "--dap";
