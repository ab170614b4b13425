//! The arguments of requests.

use std::path::PathBuf;

use gpx_host::link::ViewerChoice;
use gpx_vm::{Layout, TapeOptions};
use serde::Deserialize;

/// How the editor counts. Its columns are UTF-16 units.
#[derive(Clone, Copy, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Initialize {
    pub lines_start_at1: bool,
    pub columns_start_at1: bool,
}

impl Default for Initialize {
    fn default() -> Self {
        Self { lines_start_at1: true, columns_start_at1: true }
    }
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    pub program: PathBuf,
    /// What a relative `program` is relative to.
    pub cwd: Option<PathBuf>,
    /// An unsaved buffer, to run in place of what the file holds.
    pub text: Option<Text>,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
    pub window: Option<bool>,
    #[serde(default)]
    pub viewer: ViewerChoice,
    pub language: Option<String>,
    pub layout: Option<Layout>,
    pub seed: Option<u64>,
    pub from: Option<String>,
    /// All the text that the program may read.
    pub input: Option<String>,
    #[serde(default)]
    pub allow_write: bool,
    /// `cellBits`, `eof` and `tape`.
    #[serde(flatten)]
    pub tape: TapeOptions,
    pub max_memory: Option<String>,
    pub history: Option<String>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "a string, or a list of strings")]
pub enum Text {
    Whole(String),
    /// For editors that would expand a `${variable}` in the program.
    Pieces(Vec<String>),
}

impl Text {
    pub fn joined(&self) -> String {
        match self {
            Self::Whole(text) => text.clone(),
            Self::Pieces(pieces) => pieces.concat(),
        }
    }
}

#[derive(Deserialize)]
pub struct Restart {
    pub arguments: Option<Launch>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Disconnect {
    pub terminate_debuggee: Option<bool>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct SetBreakpoints {
    pub source: Source,
    pub breakpoints: Vec<SourceBreakpoint>,
}

#[derive(Default, Deserialize)]
pub struct Source {
    pub path: Option<PathBuf>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub struct SourceBreakpoint {
    pub line: u32,
    pub column: Option<u32>,
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub struct DataBreakpointInfo {
    pub name: String,
}

#[derive(Deserialize)]
pub struct SetDataBreakpoints {
    pub breakpoints: Vec<DataBreakpoint>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpoint {
    pub data_id: String,
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct StackTrace {
    pub start_frame: usize,
    /// 0 is all of them.
    pub levels: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variables {
    pub variables_reference: usize,
}

/// Also those of `setExpression`.
#[derive(Deserialize)]
pub struct SetVariable {
    #[serde(alias = "expression")]
    pub name: String,
    pub value: String,
}

#[derive(Deserialize)]
pub struct Evaluate {
    pub expression: String,
    pub context: Option<String>,
}
