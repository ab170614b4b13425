//! Saving the edited program: atomically, in its file's encoding, and over no change made elsewhere.

use std::path::Path;

use gpx_host::{read_text, terminal};
use gpx_ui::{Backend, Origin};

use crate::{export, preferences::Preferences};

/// Writes the text to the file that it came from.
pub fn save(backend: &mut Backend, overwrite: bool) -> Result<(), String> {
    let (Some(Origin::File(path)), Some(text)) = (backend.origin(), backend.text()) else {
        return Ok(());
    };
    let stored = read_text(path).ok();
    let on_disk = stored.as_ref().map(|stored| stored.text.as_str());
    if !overwrite && path.exists() && on_disk != backend.saved_text() {
        backend.confirm_overwrite();
        return Ok(());
    }
    let bytes = match stored {
        None => text.into(),
        Some(stored) => stored.encode(text).ok_or_else(|| {
            let lacking = text.matches(|symbol: char| stored.encode(&symbol.to_string()).is_none());
            let (path, symbol) = (terminal::path(path), lacking.take(1).collect::<String>());
            format!("Cannot save {path}: its encoding has no {symbol:?}. Save as writes UTF-8.")
        })?,
    };
    backend.session().notify(Ok(export::write(path, &bytes)?));
    backend.mark_saved();
    Ok(())
}

/// Writes the text to a file that the user chose, which becomes the open one. The encoding is the
/// old file's if that has every character, and else UTF-8.
pub fn save_as(
    backend: &mut Backend,
    path: &Path,
    preferences: &Preferences,
) -> Result<(), String> {
    let Some(text) = backend.text() else { return Ok(()) };
    let stored = match backend.origin() {
        Some(Origin::File(old)) => read_text(old).ok(),
        _ => None,
    };
    let bytes = stored.and_then(|stored| stored.encode(text)).unwrap_or_else(|| text.into());
    let saved = export::write(path, &bytes)?;
    let renamed = preferences.file(path).and_then(|file| backend.rename(file));
    backend.session().notify(renamed.map(|()| saved));
    backend.mark_saved();
    Ok(())
}
