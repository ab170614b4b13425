//! The open documents, and what the client is told about them unasked.

use std::{
    collections::{BTreeSet, HashMap},
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use tower_lsp::{Client, lsp_types::*};

use crate::{
    capabilities::Capabilities,
    document::{Document, Outcome},
    features::repair,
    lock::lock,
    viewer::Viewer,
    workspace::Workspace,
};

/// How often `gpx.toml` and the client's process are looked at. Not every client watches files,
/// and none watches above its workspace.
const POLL_INTERVAL: Duration = Duration::from_secs(1);

/// All that the server knows.
///
/// tower-lsp panics if the client answers a request whose future was dropped, so every request to
/// the client is made in a task of its own, which nothing cancels.
pub struct Session {
    pub client: Client,
    pub viewer: Viewer,
    pub workspace: Workspace,
    capabilities: OnceLock<Capabilities>,
    documents: Mutex<HashMap<Url, Arc<Document>>>,
    /// The open documents, with the one that the user touched last at the end.
    touched: Mutex<Vec<Url>>,
    /// The errors in `gpx.toml` files that the user has been shown.
    config_errors: Mutex<BTreeSet<String>>,
    /// The client fetches diagnostics, and would show pushed ones twice.
    pulling: AtomicBool,
    repairs_on_save: AtomicBool,
}

impl Session {
    pub fn new(client: Client) -> Self {
        Self {
            client,
            viewer: Viewer::default(),
            workspace: Workspace::default(),
            capabilities: OnceLock::new(),
            documents: Mutex::default(),
            touched: Mutex::default(),
            config_errors: Mutex::default(),
            pulling: AtomicBool::new(false),
            repairs_on_save: AtomicBool::new(false),
        }
    }

    pub fn initialize(self: &Arc<Self>, params: &InitializeParams) {
        self.capabilities.get_or_init(|| Capabilities::of(params));
        params.initialization_options.iter().for_each(|options| self.take_settings(options));
        match &params.workspace_folders {
            Some(folders) => folders.iter().for_each(|folder| self.workspace.add(&folder.uri)),
            None => params.root_uri.iter().for_each(|root| self.workspace.add(root)),
        }
        // An id that is not there at the start belongs to another machine or container.
        let parent = params.process_id.filter(|&id| is_running(id));
        let session = self.clone();
        tokio::spawn(async move {
            while parent.is_none_or(is_running) {
                session.reconfigure();
                tokio::time::sleep(POLL_INTERVAL).await;
            }
            std::process::exit(1);
        });
    }

    pub fn capabilities(&self) -> Capabilities {
        self.capabilities.get().copied().unwrap_or_default()
    }

    /// Takes the editor's settings. One that they leave out stays as it is.
    pub fn take_settings(&self, settings: &serde_json::Value) {
        if let Some(wanted) = repair::is_wanted_on_save(settings) {
            self.repairs_on_save.store(wanted, Ordering::Relaxed);
        }
    }

    pub fn repairs_on_save(&self) -> bool {
        self.repairs_on_save.load(Ordering::Relaxed)
    }

    pub fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        lock(&self.documents).get(uri).cloned()
    }

    /// Notes that the user is at work in a document.
    pub fn touch(&self, uri: &Url) {
        let mut touched = lock(&self.touched);
        touched.retain(|other| other != uri);
        touched.extend(self.document(uri).map(|_| uri.clone()));
    }

    pub fn last_touched(&self) -> Option<Url> {
        lock(&self.touched).last().cloned()
    }

    pub fn documents(&self) -> Vec<Arc<Document>> {
        lock(&self.documents).values().cloned().collect()
    }

    pub fn open(&self, item: TextDocumentItem) -> Arc<Document> {
        let document = Arc::new(Document::new(item, self.capabilities()));
        if let (_, Some(error)) = document.configure() {
            self.show_config_error(error.to_string());
        }
        if let Some(old) = lock(&self.documents).insert(document.uri.clone(), document.clone()) {
            old.close();
        }
        self.touch(&document.uri);
        document
    }

    /// Pushes an outcome's diagnostics, unless the client pulls them.
    pub async fn publish(&self, document: &Document, outcome: &Outcome) {
        if !self.pulling.load(Ordering::Relaxed) {
            let (uri, diagnostics) = (document.uri.clone(), outcome.diagnostics());
            self.client.publish_diagnostics(uri, diagnostics, Some(outcome.version)).await;
        }
    }

    /// Asks a client that pulls diagnostics to do so again, if it can be asked.
    pub fn refresh_diagnostics(&self) {
        if self.capabilities().refreshes_diagnostics && self.pulling.load(Ordering::Relaxed) {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    pub async fn close(&self, uri: Url) {
        let Some(document) = lock(&self.documents).remove(&uri) else { return };
        document.close();
        lock(&self.touched).retain(|other| *other != uri);
        lock(&self.viewer.live).take_if(|live| *live == uri);
        self.client.publish_diagnostics(uri, Vec::new(), None).await;
    }

    /// Stops pushing diagnostics, and takes back those pushed, once the client pulls them.
    pub async fn note_pull(&self) {
        if self.capabilities().pulls_diagnostics && !self.pulling.swap(true, Ordering::Relaxed) {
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
        let (changed, errors): (Vec<_>, Vec<_>) =
            self.documents().iter().map(|document| document.configure()).unzip();
        let errors: BTreeSet<_> = errors.iter().flatten().map(ToString::to_string).collect();
        lock(&self.config_errors).retain(|shown| errors.contains(shown));
        errors.into_iter().for_each(|error| self.show_config_error(error));
        if changed.contains(&true) {
            let (client, capabilities) = (self.client.clone(), self.capabilities());
            self.refresh_diagnostics();
            tokio::spawn(async move {
                let _ = tokio::join!(
                    async {
                        capabilities.refreshes_tokens
                            && client.semantic_tokens_refresh().await.is_ok()
                    },
                    async {
                        capabilities.refreshes_hints && client.inlay_hint_refresh().await.is_ok()
                    },
                );
            });
        }
    }

    fn show_config_error(&self, error: String) {
        if lock(&self.config_errors).insert(error.clone()) {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::ERROR, error).await });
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
