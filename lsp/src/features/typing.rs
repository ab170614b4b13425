//! Directional typing and rectangular paste.

use gpx_analyzer::{apply_edits, typing};
use gpx_vm::{Ip, Source};

use crate::{
    line_index::LineIndex,
    protocol::{Typed, TypingParams},
    snapshot::Snapshot,
};

pub fn type_text(snapshot: &Snapshot, params: &TypingParams) -> Result<Typed, String> {
    let typed = typing::type_text(&*snapshot.analysis, start(snapshot, params), &params.text)?;
    convert(snapshot, typed)
}

pub fn erase(snapshot: &Snapshot, params: &TypingParams) -> Result<Typed, String> {
    convert(snapshot, typing::erase(&*snapshot.analysis, start(snapshot, params))?)
}

pub fn paste(snapshot: &Snapshot, params: &TypingParams) -> Result<Typed, String> {
    convert(snapshot, typing::paste(&*snapshot.analysis, start(snapshot, params), &params.text)?)
}

fn start(snapshot: &Snapshot, params: &TypingParams) -> Ip {
    let cell = snapshot.any_cell(params.position);
    Ip::new(cell, params.heading.unwrap_or_else(|| typing::heading(&*snapshot.analysis, cell)))
}

/// The cursor's column is counted in the text as the edits leave it.
fn convert(snapshot: &Snapshot, typed: typing::Typed) -> Result<Typed, String> {
    let (before, Ip { cell, heading }) = (snapshot.source(), typed.cursor);
    let text = apply_edits(before, &typed.edits);
    let after = Source::for_language(snapshot.analysis.language(), text, before.layout())
        .map_err(|why| format!("The text would no longer load: {why}."))?;
    let line_index = LineIndex::new(&after, snapshot.capabilities.encoding);
    Ok(Typed {
        edits: snapshot.edits(&typed.edits),
        position: line_index.to_client_padded(after.position(cell)),
        heading,
        arrow: heading.arrow(),
    })
}
