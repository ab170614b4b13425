//! Keeps the open documents analysed, and the client told of what was found.

use std::{
    collections::{BTreeSet, HashMap},
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use tower_lsp::{Client, lsp_types::*};

use crate::{abilities::Abilities, commands, document::Document, viewer::Viewer};

/// How often `gpx.toml` and the client's process are looked at. Not every client watches files,
/// and none watches above its workspace.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// A panic is contained to its request, so a poisoned lock is still in use.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// All that the server knows.
///
/// tower-lsp panics if the client answers a request whose future was dropped, so every request to
/// the client is made in a task of its own, which nothing cancels.
pub struct Session {
    pub client: Client,
    pub viewer: Viewer,
    abilities: OnceLock<Abilities>,
    documents: Mutex<HashMap<Url, Arc<Document>>>,
    /// The faults in `gpx.toml` files that the user has been shown.
    mistakes: Mutex<BTreeSet<String>>,
    /// The client fetches diagnostics, and would show pushed ones twice.
    pulling: AtomicBool,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            viewer: Viewer::default(),
            abilities: OnceLock::new(),
            documents: Mutex::default(),
            mistakes: Mutex::default(),
            pulling: AtomicBool::new(false),
        }
    }

    pub fn begin(self: &Arc<Self>, params: &InitializeParams) {
        self.abilities.get_or_init(|| Abilities::of(params));
        // An id that is not there at the start belongs to another machine or container.
        let parent = params.process_id.filter(|&id| is_running(id));
        let session = self.clone();
        tokio::spawn(async move {
            while parent.is_none_or(is_running) {
                session.reconfigure();
                tokio::time::sleep(HEARTBEAT).await;
            }
            std::process::exit(1);
        });
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        lock(&self.documents).get(uri).cloned()
    }

    fn documents(&self) -> Vec<Arc<Document>> {
        lock(&self.documents).values().cloned().collect()
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let document = Arc::new(Document::new(item, self.abilities()));
        if let (_, Some(mistake)) = document.configure() {
            self.show_mistake(mistake.to_string());
        }
        if let Some(old) = lock(&self.documents).insert(document.uri.clone(), document.clone()) {
            old.close();
        }
        let session = self.clone();
        tokio::spawn(async move {
            while let Some(outcome) = document.analyse_next().await {
                if !session.pulling.load(Ordering::Relaxed) {
                    let (uri, diagnostics) = (document.uri.clone(), outcome.diagnostics.clone());
                    session
                        .client
                        .publish_diagnostics(uri, diagnostics, Some(outcome.version))
                        .await;
                }
                commands::rerun_if_live(&session, &document, &outcome);
            }
        });
    }

    pub async fn close(&self, uri: Url) {
        let Some(document) = lock(&self.documents).remove(&uri) else { return };
        document.close();
        lock(&self.viewer.live).take_if(|live| *live == uri);
        self.client.publish_diagnostics(uri, Vec::new(), None).await;
    }

    /// Stops pushing diagnostics, and takes back those pushed, once the client pulls them.
    pub async fn note_pull(&self) {
        if self.abilities().pulls_diagnostics && !self.pulling.swap(true, Ordering::Relaxed) {
            for document in self.documents() {
                self.client.publish_diagnostics(document.uri.clone(), Vec::new(), None).await;
            }
        }
    }

    pub fn watch_configuration(&self) {
        let watcher = FileSystemWatcher {
            glob_pattern: format!("**/{}", gpx_host::config::FILE_NAME).into(),
            kind: None,
        };
        let options = DidChangeWatchedFilesRegistrationOptions { watchers: vec![watcher] };
        let registration = Registration {
            id: "configuration".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: serde_json::to_value(options).ok(),
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }

    /// Reads every document's settings afresh.
    pub fn reconfigure(&self) {
        let (changed, mistakes): (Vec<_>, Vec<_>) =
            self.documents().iter().map(|document| document.configure()).unzip();
        let mistakes: BTreeSet<_> = mistakes.iter().flatten().map(ToString::to_string).collect();
        lock(&self.mistakes).retain(|shown| mistakes.contains(shown));
        mistakes.into_iter().for_each(|mistake| self.show_mistake(mistake));
        if changed.contains(&true) {
            let (client, abilities) = (self.client.clone(), self.abilities());
            let pulling = self.pulling.load(Ordering::Relaxed);
            tokio::spawn(async move {
                let _ = tokio::join!(
                    async { pulling && client.workspace_diagnostic_refresh().await.is_ok() },
                    async {
                        abilities.refreshes_tokens && client.semantic_tokens_refresh().await.is_ok()
                    },
                    async {
                        abilities.refreshes_hints && client.inlay_hint_refresh().await.is_ok()
                    },
                );
            });
        }
    }

    fn show_mistake(&self, mistake: String) {
        if lock(&self.mistakes).insert(mistake.clone()) {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::ERROR, mistake).await });
        }
    }
}

#[cfg(unix)]
fn is_running(id: u32) -> bool {
    use rustix::{io::Errno, process};
    let id = i32::try_from(id).ok().and_then(process::Pid::from_raw);
    id.is_some_and(|id| process::test_kill_process(id) != Err(Errno::SRCH))
}

/// Elsewhere the end of standard input is the only sign that the client has gone.
#[cfg(not(unix))]
fn is_running(_id: u32) -> bool {
    true
}
