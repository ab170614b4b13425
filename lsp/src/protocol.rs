//! The server's additions to the protocol. `docs/language-server.md` describes them.

use gpx_vm::{Cell, Heading};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::{
    Command, Position, Range, TextDocumentIdentifier, TextEdit, Url, WorkspaceEdit,
};

pub const RUN: &str = "gpx.run";
pub const DEBUG: &str = "gpx.debug";
pub const RUN_FROM_HERE: &str = "gpx.runFromHere";
pub const RUN_TO_HERE: &str = "gpx.runToHere";
pub const TOGGLE_LIVE: &str = "gpx.toggleLive";
pub const COMMANDS: [&str; 5] = [RUN, RUN_FROM_HERE, RUN_TO_HERE, DEBUG, TOGGLE_LIVE];
/// Takes no argument. An editor sends it when a debug session opens a window of its own.
pub const CLOSE_VIEWER: &str = "gpx.closeViewer";
/// Stands for a code action's edit, for a client that takes only commands.
pub const APPLY_EDIT: &str = "gpx.applyEdit";

/// The one argument of [`APPLY_EDIT`].
#[derive(Debug, Deserialize, Serialize)]
pub struct PendingEdit {
    pub uri: Url,
    pub version: i32,
    pub edit: WorkspaceEdit,
}

/// The one argument of each of the [`COMMANDS`].
#[derive(Debug, Deserialize, Serialize)]
pub struct CommandArgument {
    pub uri: Url,
    #[serde(default)]
    pub position: Position,
}

impl CommandArgument {
    pub fn command(&self, title: &str, name: &str) -> Command {
        let arguments = serde_json::to_value(self).ok().map(|argument| vec![argument]);
        Command::new(title.into(), name.into(), arguments)
    }
}

/// The answer to `gpx/cell`.
#[derive(Debug, Serialize)]
pub struct CellInfo {
    /// As the language's programs count it.
    #[serde(flatten)]
    pub cell: Cell,
    /// The way that typing would go from here.
    pub heading: Heading,
    pub arrow: char,
    /// One for each heading with which a path enters.
    pub arrows: String,
    pub reachable: bool,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PathsParams {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
}

/// A blank cell on a path, in the answer to `gpx/paths`.
#[derive(Debug, Serialize)]
pub struct PathArrow {
    /// Past the line's end for a cell of padding.
    pub position: Position,
    pub arrow: char,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ListingParams {
    pub text_document: TextDocumentIdentifier,
}

/// The answer to `gpx/listing`.
#[derive(Debug, Serialize)]
pub struct Listing {
    pub lines: Vec<ListingLine>,
}

#[derive(Debug, Serialize)]
pub struct ListingLine {
    pub text: String,
    /// The program's text that it stands for, in reading order.
    pub ranges: Vec<Range>,
    /// Where that code starts to run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

/// The parameters of `gpx/type`, `gpx/erase` and `gpx/paste`.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TypingParams {
    pub text_document: TextDocumentIdentifier,
    pub position: Position,
    /// From the last answer, if the cursor has not been moved since.
    pub heading: Option<Heading>,
    #[serde(default)]
    pub text: String,
}

/// Edits, and where the cursor stands after them.
#[derive(Debug, Serialize)]
pub struct Typed {
    pub edits: Vec<TextEdit>,
    pub position: Position,
    pub heading: Heading,
    pub arrow: char,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct RefactorParams {
    pub text_document: TextDocumentIdentifier,
    /// The cursor, or two opposite corners of a block.
    pub range: Range,
    #[serde(flatten)]
    pub change: Change,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Change {
    InsertRow,
    InsertColumn,
    DeleteRow,
    DeleteColumn,
    MoveBlock { to: Destination },
    PointJump { to: Destination },
}

/// Where a block or a jump is to go.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(untagged)]
pub enum Destination {
    Position(Position),
    /// As the language's programs count it.
    Cell(Cell),
    /// From where the block or the jump is.
    Offset {
        dx: i32,
        dy: i32,
    },
}
