//! The editor's own viewer, which stands in for the window: runs go to it, and clicks come back.

use gpx_host::link::Run;
use gpx_vm::{Cell, TapeOptions};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;

/// To the client.
#[derive(Debug, Deserialize, Serialize)]
pub struct RunInPanel {
    pub run: Run,
    /// A window reads these from `gpx.toml`, which a panel cannot.
    pub tape: TapeOptions,
    /// Whether to open the panel if it is closed.
    pub open: bool,
}

impl Notification for RunInPanel {
    type Params = Self;
    const METHOD: &str = "gpx/run";
}

/// The parameters of `gpx/reveal`, from the client.
#[derive(Debug, Deserialize)]
pub struct Reveal {
    pub uri: String,
    pub cell: Cell,
}
