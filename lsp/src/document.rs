//! An open document: its text as it is now, and its last finished analysis.

use std::{path::PathBuf, sync::Arc};

use gpx_analyzer::{Cancel, Cancelled};
use gpx_host::config::{Config, ConfigError, Settings};
use gpx_vm::{LoadError, Source};
use ropey::Rope;
use tokio::sync::watch;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::{
    abilities::Abilities, columns::Columns, features::diagnostics, snapshot::Snapshot, text,
};

/// A text of up to this many bytes and cells is analysed too fast for anyone to notice the wait.
const SMALL: usize = 64 << 10;

pub struct Document {
    pub uri: Url,
    pub path: Option<PathBuf>,
    language_id: String,
    abilities: Abilities,
    state: watch::Sender<State>,
}

struct State {
    draft: Draft,
    outcome: Option<Arc<Outcome>>,
    closed: bool,
}

/// All that an analysis depends on.
#[derive(Clone)]
struct Draft {
    rope: Rope,
    version: i32,
    settings: Settings,
    /// Counts the changes to the text and the settings.
    revision: u64,
    /// Set when this revision is outdated.
    cancel: Cancel,
}

/// What became of one revision.
pub struct Outcome {
    revision: u64,
    pub version: i32,
    /// Or why there is none.
    pub snapshot: Result<Arc<Snapshot>, String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Outcome {
    fn failed(draft: &Draft, why: String, reported: bool) -> Self {
        let diagnostics = Vec::from_iter(reported.then(|| diagnostics::unreadable(&why)));
        Self { revision: draft.revision, version: draft.version, snapshot: Err(why), diagnostics }
    }

    fn is_small(&self) -> bool {
        self.snapshot
            .as_ref()
            .map_or(true, |snapshot| snapshot.source().grid().torus().area() <= SMALL)
    }
}

impl Document {
    /// With the default settings, until [`Self::configure`].
    pub fn new(item: TextDocumentItem, abilities: Abilities) -> Self {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let path = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
        let settings = Config::default().settings(uri.path().as_ref());
        let draft =
            Draft { rope: text.into(), version, settings, revision: 0, cancel: Cancel::default() };
        let state = watch::Sender::new(State { draft, outcome: None, closed: false });
        Self { uri, path, language_id, abilities, state }
    }

    /// Reads the settings afresh, and says whether they changed. A faulty file gives the defaults.
    pub fn configure(&self) -> (bool, Option<ConfigError>) {
        let (config, mistake) = match self.path.as_deref().map(Config::discover).transpose() {
            Ok(config) => (config, None),
            Err(mistake) => (None, Some(mistake)),
        };
        let name = self.path.as_deref().unwrap_or(self.uri.path().as_ref());
        let mut settings = config.unwrap_or_default().settings(name);
        if !settings.recognised {
            settings.language =
                gpx_vm::language_named(&self.language_id).unwrap_or(settings.language);
        }
        let essence = |s: &Settings| (s.language.id(), s.layout, s.excluded, s.severities.clone());
        let changed = essence(&settings) != essence(&self.state.borrow().draft.settings);
        if changed {
            self.revise(|draft| draft.settings = settings);
        }
        (changed, mistake)
    }

    pub fn edit(&self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        self.revise(|draft| {
            draft.version = version;
            changes
                .iter()
                .for_each(|change| text::apply(&mut draft.rope, change, self.abilities.unit));
        });
    }

    fn revise(&self, change: impl FnOnce(&mut Draft)) {
        self.state.send_modify(|State { draft, .. }| {
            std::mem::take(&mut draft.cancel).cancel();
            draft.revision += 1;
            change(draft);
        });
    }

    pub fn close(&self) {
        self.state.send_modify(|state| {
            state.draft.cancel.cancel();
            state.closed = true;
        });
    }

    /// Waits for a change and analyses it. What it gives is current; `None` once closed.
    pub async fn analyse_next(self: &Arc<Self>) -> Option<Arc<Outcome>> {
        loop {
            let draft = self
                .until(|state| {
                    let done = state.outcome.as_ref().map(|outcome| outcome.revision);
                    (done != Some(state.draft.revision)).then(|| state.draft.clone())
                })
                .await?;
            let (document, work) = (self.clone(), draft.clone());
            let outcome = match tokio::task::spawn_blocking(move || document.analyse(&work)).await {
                Ok(Ok(outcome)) => outcome,
                Ok(Err(Cancelled)) => continue,
                Err(panic) => {
                    Outcome::failed(&draft, format!("gpx-lsp has a fault: {panic}"), true)
                }
            };
            if draft.cancel.check().is_ok() {
                let outcome = Arc::new(outcome);
                self.state.send_modify(|state| state.outcome = Some(outcome.clone()));
                return Some(outcome);
            }
        }
    }

    fn analyse(&self, draft: &Draft) -> Result<Outcome, Cancelled> {
        let Draft { rope, version, settings, revision, cancel } = draft;
        let source = match Source::new(rope, settings.layout) {
            Ok(source) => Arc::new(source),
            Err(error) => {
                let reported = error != LoadError::Xml && !settings.excluded;
                return Ok(Outcome::failed(draft, error.to_string(), reported));
            }
        };
        cancel.check()?;
        let analysis = gpx_analyzer::analyze(settings.language, source, cancel)?;
        cancel.check()?;
        let findings = match settings.excluded {
            true => Vec::new(),
            false => gpx_analyzer::lint(&*analysis, &settings.severities),
        };
        let snapshot = Snapshot {
            uri: self.uri.clone(),
            version: *version,
            abilities: self.abilities,
            columns: Columns::new(analysis.source(), self.abilities.unit),
            analysis,
            severities: settings.severities.clone(),
            findings,
        };
        let diagnostics = snapshot.findings.iter().map(|one| diagnostics::convert(&snapshot, one));
        let diagnostics = diagnostics.collect();
        Ok(Outcome {
            revision: *revision,
            version: *version,
            snapshot: Ok(snapshot.into()),
            diagnostics,
        })
    }

    /// The outcome of the text as it is now, or of a later one. `None` once closed.
    pub async fn current(&self) -> Option<Arc<Outcome>> {
        let revision = self.state.borrow().draft.revision;
        self.until(|state| state.outcome.clone().filter(|outcome| outcome.revision >= revision))
            .await
    }

    /// As [`Self::current`], but a large text's last outcome will do.
    pub async fn recent(&self) -> Option<Arc<Outcome>> {
        let last = self.state.borrow().outcome.clone();
        match last.filter(|outcome| !outcome.is_small()) {
            Some(outcome) if self.state.borrow().draft.rope.len_bytes() > SMALL => Some(outcome),
            _ => self.current().await,
        }
    }

    pub fn version(&self) -> i32 {
        self.state.borrow().draft.version
    }

    /// Ends when the text is no longer that of this version.
    pub async fn outdated(&self, version: i32) {
        self.until(|state| (state.draft.version != version).then_some(())).await;
    }

    async fn until<T>(&self, mut found: impl FnMut(&State) -> Option<T>) -> Option<T> {
        let mut result = None;
        let mut states = self.state.subscribe();
        let ended = states.wait_for(|state| {
            state.closed || {
                result = found(state);
                result.is_some()
            }
        });
        let _ = ended.await;
        result
    }
}
