//! The commands, most of which send a buffer to the viewer, and the viewer's way back to the editor.

use std::sync::Arc;

use gpx_host::link::{Run, ViewerChoice};
use gpx_vm::{Cell, TapeOptions};
use serde_json::{Value, from_value};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::{ExecuteCommandParams, MessageType, Position, Range, ShowDocumentParams, Url},
};

use crate::{
    document::{Document, Outcome},
    lock::lock,
    panel::RunInPanel,
    protocol::{
        APPLY_EDIT, CLOSE_VIEWER, COMMANDS, CommandArgument, DEBUG, PendingEdit, RUN_FROM_HERE,
        RUN_TO_HERE, TOGGLE_LIVE,
    },
    session::Session,
    snapshot::Snapshot,
    viewer::IfClosed,
};

/// Only `gpx.toggleLive` has a result: whether live mode is now on.
pub async fn execute(
    session: &Arc<Session>,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    let ExecuteCommandParams { command, arguments, .. } = params;
    let argument = arguments.into_iter().next().unwrap_or_default();
    let malformed =
        |shape, error| Error::invalid_params(format!("{command} takes {shape}: {error}"));
    if command == APPLY_EDIT {
        let pending =
            from_value(argument).map_err(|error| malformed("{uri, version, edit}", error))?;
        return apply_edit(session, pending).await.map(|()| None);
    }
    if command == CLOSE_VIEWER {
        session.viewer.close().await;
        return Ok(None);
    }
    if !COMMANDS.contains(&command.as_str()) {
        return Err(Error::invalid_params(format!("there is no command {command:?}")));
    }
    let choice: Option<ViewerChoice> = from_value(argument["viewer"].clone())
        .map_err(|error| malformed("a viewer by name", error))?;
    // Helix sends no argument. That will do for the commands that need no cursor.
    let needs_cursor = [RUN_FROM_HERE, RUN_TO_HERE].contains(&command.as_str());
    let argument = match session.last_touched().filter(|_| argument.is_null() && !needs_cursor) {
        Some(uri) => CommandArgument { uri, position: Position::default() },
        None => from_value(argument)
            .map_err(|error| malformed("{uri, position}, which its code action supplies", error))?,
    };
    // The window shows one program, so running another ends the first one's live mode.
    let was_live =
        lock(&session.viewer.live).take_if(|live| *live != argument.uri || command == TOGGLE_LIVE);
    if was_live.as_ref() == Some(&argument.uri) {
        return Ok(Some(false.into()));
    }
    *lock(&session.viewer.choice) = choice.unwrap_or_default();
    let shown = match prepare(session, &command, &argument).await {
        // Cancelling the request must not cut a message to the viewer in half.
        Ok((run, tape)) => tokio::spawn(show(session.clone(), run, tape, IfClosed::Open))
            .await
            .map_err(|_| Error::internal_error())?,
        Err(why) => Err(why),
    };
    if let Err(why) = &shown {
        session.client.show_message(MessageType::ERROR, why).await;
    } else if command == TOGGLE_LIVE {
        *lock(&session.viewer.live) = Some(argument.uri);
    }
    Ok((command == TOGGLE_LIVE).then(|| shown.is_ok().into()))
}

async fn apply_edit(session: &Session, pending: PendingEdit) -> Result<()> {
    if session.document(&pending.uri).is_none_or(|document| document.version() != pending.version) {
        return Err(Error::content_modified());
    }
    let client = session.client.clone();
    let applied = tokio::spawn(async move { client.apply_edit(pending.edit).await });
    applied.await.map_err(|_| Error::internal_error())?.map(drop)
}

async fn prepare(
    session: &Session,
    command: &str,
    argument: &CommandArgument,
) -> std::result::Result<(Run, TapeOptions), String> {
    let closed = || format!("Cannot run {}: it is not open.", argument.uri);
    let document = session.document(&argument.uri).ok_or_else(closed)?;
    let outcome = document.current().await.ok_or_else(closed)?;
    let snapshot = outcome
        .snapshot
        .as_ref()
        .map_err(|why| format!("Cannot run {}: {why}.", name(&document)))?;
    let cell = || {
        // A cursor at the end of the widest row stands just outside the grid.
        let last = gpx_vm::Position::new(
            argument.position.line,
            snapshot.line_index.length(argument.position.line).saturating_sub(1),
        );
        let cell = snapshot.cell(argument.position).or_else(|| snapshot.source().cell_at(last));
        cell.ok_or("The cursor is not on a cell of the program.")
    };
    let mut run = run_of(&document, snapshot);
    match command {
        RUN_FROM_HERE => run.entry = snapshot.analysis.entry(cell()?),
        RUN_TO_HERE => run.pause_at = Some(cell()?),
        DEBUG => run.pause_at = Some(snapshot.analysis.flow().start.cell),
        TOGGLE_LIVE => run.live = true,
        _ => {}
    }
    Ok((run, snapshot.analysis.language().tape_options()))
}

pub fn rerun_if_live(session: &Arc<Session>, document: &Arc<Document>, outcome: &Outcome) {
    if lock(&session.viewer.live).as_ref() == Some(&document.uri)
        && let Ok(snapshot) = &outcome.snapshot
    {
        let run = Run { live: true, ..run_of(document, snapshot) };
        let tape = snapshot.analysis.language().tape_options();
        let (session, document, version) = (session.clone(), document.clone(), outcome.version);
        tokio::spawn(async move {
            // Versions must not pile up behind a viewer that reads slowly.
            tokio::select! {
                biased;
                () = session.viewer.idle() => drop(show(session.clone(), run, tape, IfClosed::Skip).await),
                () = document.outdated(version) => {}
            }
        });
    }
}

fn run_of(document: &Document, snapshot: &Snapshot) -> Run {
    Run {
        uri: document.uri.to_string(),
        name: name(document),
        // JSON cannot hold a path that is not Unicode, and the program runs without one.
        path: document.path.clone().filter(|path| path.to_str().is_some()),
        text: snapshot.source().text().into(),
        language: snapshot.analysis.language().id().into(),
        layout: snapshot.source().layout(),
        entry: Vec::new(),
        pause_at: None,
        live: false,
    }
}

fn name(document: &Document) -> String {
    let last = document.uri.path().rsplit('/').find(|part| !part.is_empty()).unwrap_or("untitled");
    percent_encoding::percent_decode_str(last).decode_utf8_lossy().into_owned()
}

async fn show(
    session: Arc<Session>,
    run: Run,
    tape: TapeOptions,
    if_closed: IfClosed,
) -> std::result::Result<(), String> {
    let (choice, listener) = (*lock(&session.viewer.choice), session.clone());
    if choice != ViewerChoice::Panel {
        let reveal = move |uri, cell| drop(tokio::spawn(reveal(listener.clone(), uri, cell)));
        let shown = session.viewer.run(run.clone(), if_closed, reveal).await;
        if shown.is_ok() || choice == ViewerChoice::Window {
            return shown;
        }
        *lock(&session.viewer.choice) = ViewerChoice::Panel;
    }
    let open = if_closed == IfClosed::Open;
    session.client.send_notification::<RunInPanel>(RunInPanel { run, tape, open }).await;
    Ok(())
}

pub async fn reveal(session: Arc<Session>, uri: String, cell: Cell) -> Option<()> {
    let uri = Url::parse(&uri).ok()?;
    let outcome = match session.document(&uri) {
        Some(document) => document.recent().await,
        None => None,
    };
    let range = match outcome.as_ref().and_then(|outcome| outcome.snapshot.as_ref().ok()) {
        Some(snapshot) => snapshot.cell_range(cell),
        // The editor has closed the file since, and can open it again.
        None => {
            let at = Position::new(cell.y.max(0) as u32, cell.x.max(0) as u32);
            Range::new(at, at)
        }
    };
    if session.capabilities().shows_documents {
        let params = ShowDocumentParams {
            uri,
            external: None,
            take_focus: Some(true),
            selection: Some(range),
        };
        session.client.show_document(params).await.ok()?;
    } else {
        let (line, column) = (range.start.line + 1, range.start.character + 1);
        let message = format!("That cell is at line {line}, column {column}.");
        session.client.show_message(MessageType::INFO, message).await;
    }
    Some(())
}
