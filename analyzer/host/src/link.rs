//! The messages between the language server and the viewer that it starts.
//!
//! The server runs `gpx-viewer --link` and they exchange one JSON object a line over the child's
//! standard input and output. Each side passes over lines that it does not understand. A viewer
//! that cannot open its window says why on standard error and exits before [`FromViewer::Ready`].

use std::path::PathBuf;

use gpx_vm::{Cell, Edit, Layout};
use serde::{Deserialize, Serialize};

/// The flag that makes the viewer speak this protocol.
pub const FLAG: &str = "--link";

/// The viewer beside the running command, or else its bare name, to be found on `PATH`.
pub fn viewer_path() -> PathBuf {
    let name = format!("gpx-viewer{}", std::env::consts::EXE_SUFFIX);
    let beside = std::env::current_exe().ok().map(|own| own.with_file_name(&name));
    beside.filter(|path| path.is_file()).unwrap_or_else(|| name.into())
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum ToViewer {
    /// Replaces whatever is running.
    Run(Run),
}

/// What else the server sends: requests about the window itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
pub enum WindowRequest {
    /// Close as if the user had, since a debug session is about to open its own window.
    Close,
}

/// Where an editor wants a run shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ViewerChoice {
    #[default]
    Window,
    /// In the editor itself.
    Panel,
    /// In the panel if no window opens.
    Auto,
}

/// An editor's buffer, saved or not, and how to run it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// The editor's name for the buffer. The viewer only hands it back.
    pub uri: String,
    /// For the window's title.
    pub name: String,
    /// The file behind the buffer, if there is one. Its folder is the program's folder.
    pub path: Option<PathBuf>,
    pub text: String,
    /// A [`gpx_vm::Language::id`].
    pub language: String,
    pub layout: Layout,
    /// Applied before the first step, to run from somewhere else than the start.
    #[serde(default)]
    pub entry: Vec<Edit>,
    /// Run at full speed and pause when the IP is on this cell.
    #[serde(default)]
    pub pause_at: Option<Cell>,
    /// Sent because the user typed, so the window must not take the focus.
    #[serde(default)]
    pub live: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum FromViewer {
    /// The window is open.
    Ready,
    /// The user wants to see this cell in the editor.
    Reveal { uri: String, cell: Cell },
}
