//! Inlay hints and lenses. Anything inside a row or between two would break the grid's alignment,
//! so hints go after a row's end and lenses above the first row.

use gpx_analyzer::{Jump, JumpKind};
use gpx_vm::{Cell, Position};
use tower_lsp::lsp_types::{CodeLens, InlayHint, Range};

use crate::{
    protocol::{self, CommandArgument},
    snapshot::Snapshot,
};

/// How many jumps a row's hint names, and how many targets of each.
const JUMPS: usize = 6;
const TARGETS: usize = 3;

pub fn jump_targets(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
    let line = |jump: &Jump| snapshot.source().position(jump.from).line;
    let rows = snapshot.analysis.flow().jumps.chunk_by(|a, b| line(a) == line(b));
    let rows = rows.filter_map(|jumps| Some((line(jumps.first()?), jumps)));
    let hint = |(line, jumps): (u32, &[Jump])| InlayHint {
        position: snapshot.line_index.to_client(Position::new(line, u32::MAX)),
        label: (padding_past_paths(snapshot, line)
            + &abridged(jumps, JUMPS, "  ", |jump| label(snapshot, jump)))
            .into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    rows.filter(|(line, _)| (range.start.line..=range.end.line).contains(line)).map(hint).collect()
}

/// Spaces that take a hint past the paths that cross a short line's padding.
fn padding_past_paths(snapshot: &Snapshot, line: u32) -> String {
    let length = snapshot.line_index.length(line);
    let padding = length..snapshot.columns_of(line).end;
    let traced = |&column: &u32| {
        let cell = snapshot.source().cell_at(Position::new(line, column));
        cell.is_some_and(|cell| snapshot.analysis.flow().traced(cell))
    };
    " ".repeat(padding.rev().find(traced).map_or(0, |last| last + 1 - length) as usize)
}

fn label(snapshot: &Snapshot, jump: &Jump) -> String {
    let verb = match jump.kind {
        JumpKind::Goto => "goto",
        JumpKind::Call => "call",
        JumpKind::Return => "return to",
    };
    let shown = |&cell: &Cell| match snapshot.analysis.names().label(cell) {
        Some(name) => name.to_owned(),
        None => snapshot.analysis.language().shown(cell).to_string(),
    };
    let targets = abridged(&jump.to, TARGETS, " or ", shown);
    match (jump.to.is_empty(), jump.complete) {
        (true, _) => format!("{verb} ?"),
        (false, true) => format!("{verb} {targets}"),
        (false, false) => format!("{verb} {targets} or ?"),
    }
}

/// The first few items, and an ellipsis for the rest.
fn abridged<T>(items: &[T], most: usize, between: &str, show: impl Fn(&T) -> String) -> String {
    let rest = (items.len() > most).then(|| "…".to_owned());
    items.iter().take(most).map(show).chain(rest).collect::<Vec<_>>().join(between)
}

pub fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    let range = Range::default();
    let argument = CommandArgument { uri: snapshot.uri.clone(), position: range.start };
    let lens = |(title, name)| CodeLens {
        range,
        command: Some(argument.command(title, name)),
        data: None,
    };
    [("▶\u{fe0e} Run", protocol::RUN), ("Debug", protocol::DEBUG)].map(lens).into()
}
