//! Noticing that a file has changed.

use std::path::Path;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

/// Calls `changed` for as long as the watcher lives.
pub fn watch(
    path: &Path,
    changed: impl Fn() + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    let path = path.canonicalize()?;
    let name = path.file_name().map(ToOwned::to_owned);
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let Ok(event) = event else { return };
        let ours = event.paths.iter().any(|path| path.file_name() == name.as_deref());
        if ours && !event.kind.is_access() {
            changed();
        }
    })?;
    // Editors save by putting a new file in the old one's place, which only its folder sees.
    watcher.watch(path.parent().unwrap_or(&path), RecursiveMode::NonRecursive)?;
    Ok(watcher)
}
