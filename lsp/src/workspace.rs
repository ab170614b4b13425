//! The names in the workspace's programs, open or not.

use std::{
    collections::{BTreeSet, HashMap},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
    time::SystemTime,
};

use gpx_host::{config::Config, read_text};
use tower_lsp::lsp_types::{SymbolInformation, TextDocumentItem, Url};

use crate::{capabilities::Capabilities, document::Document, features::symbols, lock::lock};

#[derive(Default)]
pub struct Workspace {
    folders: Mutex<BTreeSet<PathBuf>>,
    /// Editors ask again at each keystroke of a search.
    cache: Mutex<HashMap<PathBuf, (Stamp, Vec<SymbolInformation>)>>,
}

/// What a file's symbols depend on.
#[derive(PartialEq)]
struct Stamp {
    modified: SystemTime,
    length: u64,
    language: &'static str,
    layout: gpx_vm::Layout,
}

impl Workspace {
    pub fn add(&self, folder: &Url) {
        lock(&self.folders).extend(folder.to_file_path());
    }

    pub fn remove(&self, folder: &Url) {
        lock(&self.folders).retain(|known| folder.to_file_path().as_ref() != Ok(known));
    }

    /// An open document takes the place of its file.
    pub async fn symbols(
        &self,
        open: Vec<Arc<Document>>,
        capabilities: Capabilities,
    ) -> Vec<SymbolInformation> {
        let mut found = Vec::new();
        for document in &open {
            let snapshot = document.recent().await.and_then(|done| done.snapshot.clone().ok());
            found.extend(snapshot.iter().flat_map(|snapshot| symbols::named(snapshot)));
        }
        let folders = lock(&self.folders).clone();
        let files = tokio::task::spawn_blocking(move || programs(&folders)).await;
        let mut files = files.unwrap_or_default();
        files.retain(|path, _| open.iter().all(|document| document.path.as_ref() != Some(path)));
        lock(&self.cache).retain(|path, (stamp, _)| files.get(path) == Some(stamp));
        for (path, stamp) in files {
            let cached = lock(&self.cache).get(&path).map(|(_, symbols)| symbols.clone());
            let symbols = match cached {
                Some(symbols) => symbols,
                None => read(&path, capabilities).await.unwrap_or_default(),
            };
            found.extend_from_slice(&symbols);
            lock(&self.cache).insert(path, (stamp, symbols));
        }
        found
    }
}

/// The files that `gpx-lint` would find in these folders.
fn programs(folders: &BTreeSet<PathBuf>) -> HashMap<PathBuf, Stamp> {
    let mut configs = HashMap::new();
    let stamp = |entry: ignore::DirEntry| {
        let path = entry.into_path();
        let config = configs.entry(path.parent()?.to_owned());
        let settings =
            config.or_insert_with(|| Config::discover(&path).unwrap_or_default()).settings(&path);
        let file = (settings.recognised && !settings.excluded).then(|| path.metadata())?.ok()?;
        let stamp = Stamp {
            modified: file.modified().ok()?,
            length: file.len(),
            language: settings.language.id(),
            layout: settings.layout,
        };
        file.is_file().then_some((path, stamp))
    };
    let walk = |folder| ignore::WalkBuilder::new(folder).require_git(false).build();
    folders.iter().flat_map(walk).flatten().filter_map(stamp).collect()
}

/// `None` if the file holds no program.
async fn read(path: &Path, capabilities: Capabilities) -> Option<Vec<SymbolInformation>> {
    let (uri, text) = (Url::from_file_path(path).ok()?, read_text(path).ok()?.text);
    let item = TextDocumentItem::new(uri, String::new(), 0, text);
    let document = Arc::new(Document::new(item, capabilities));
    document.configure();
    Some(symbols::named(document.analyse_next().await?.snapshot.as_ref().ok()?))
}
