//! An open document: its text as it is now, and its last finished analysis.

use std::{path::PathBuf, sync::Arc, time::Duration};

use gpx_analyzer::{Cancel, Cancelled};
use gpx_host::config::{Config, ConfigError, Settings};
use gpx_vm::{LoadError, Source};
use ropey::Rope;
use tokio::sync::watch;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::{
    capabilities::Capabilities,
    features::{causes, diagnostics},
    jump_history::{JumpHistory, Replaced},
    line_index::LineIndex,
    snapshot::{SMALL, Snapshot},
    text,
};

/// Keystrokes that follow each other faster than this start no search for causes.
const PAUSE: Duration = Duration::from_millis(100);

pub struct Document {
    pub uri: Url,
    pub path: Option<PathBuf>,
    language_id: String,
    capabilities: Capabilities,
    state: watch::Sender<State>,
    jumps: JumpHistory,
}

struct State {
    latest: Revision,
    outcome: Option<Arc<Outcome>>,
    closed: bool,
}

/// One state of the text and the settings, which is all that an analysis depends on.
#[derive(Clone)]
struct Revision {
    rope: Rope,
    version: i32,
    settings: Settings,
    /// `gpx.toml` names this file's language, so no other format is suspected.
    declared: bool,
    /// Counts the changes to the text and the settings.
    number: u64,
    /// Set when this revision is outdated.
    cancel: Cancel,
}

/// What became of one revision.
pub struct Outcome {
    revision: u64,
    pub version: i32,
    /// The analysis, or the reason why the text has none.
    pub snapshot: Result<Arc<Snapshot>, String>,
    /// Whether the user is told of that reason.
    is_reported: bool,
}

impl Outcome {
    fn failed(revision: &Revision, why: String, is_reported: bool) -> Self {
        Self {
            revision: revision.number,
            version: revision.version,
            snapshot: Err(why),
            is_reported,
        }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match &self.snapshot {
            Ok(snapshot) => {
                snapshot.findings().iter().map(|it| diagnostics::convert(snapshot, it)).collect()
            }
            Err(why) => Vec::from_iter(self.is_reported.then(|| diagnostics::unreadable(why))),
        }
    }

    fn is_small(&self) -> bool {
        self.snapshot
            .as_ref()
            .map_or(true, |snapshot| snapshot.source().grid().torus().area() <= SMALL)
    }
}

impl Document {
    /// With the default settings, until [`Self::configure`].
    pub fn new(item: TextDocumentItem, capabilities: Capabilities) -> Self {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let path = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
        let settings = Config::default().settings(uri.path().as_ref());
        let latest = Revision {
            rope: text.into(),
            version,
            settings,
            declared: false,
            number: 0,
            cancel: Cancel::default(),
        };
        let state = watch::Sender::new(State { latest, outcome: None, closed: false });
        Self { uri, path, language_id, capabilities, state, jumps: JumpHistory::default() }
    }

    /// Reads the settings afresh, and says whether they changed. A faulty file gives the defaults.
    pub fn configure(&self) -> (bool, Option<ConfigError>) {
        let (config, error) = match self.path.as_deref().map(Config::discover).transpose() {
            Ok(config) => (config, None),
            Err(error) => (None, Some(error)),
        };
        let name = self.path.as_deref().unwrap_or(self.uri.path().as_ref());
        let config = config.unwrap_or_default();
        let (mut settings, declared) = (config.settings(name), config.names_language(name));
        if !settings.recognised {
            settings = config.settings_as(name, gpx_vm::language_named(&self.language_id));
        }
        let compared = |s: &Settings| {
            (s.language.id(), s.language.tape_options(), s.layout, s.excluded, s.severities.clone())
        };
        let changed = compared(&settings) != compared(&self.state.borrow().latest.settings)
            || declared != self.state.borrow().latest.declared;
        if changed {
            self.revise(|latest| (latest.settings, latest.declared) = (settings, declared));
        }
        (changed, error)
    }

    pub fn edit(&self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        self.revise(|latest| {
            let (rope, encoding) = (latest.rope.clone(), self.capabilities.encoding);
            latest.version = version;
            changes.iter().for_each(|change| text::apply(&mut latest.rope, change, encoding));
            let retyped = match changes {
                [change] => text::retyped_digits(&rope, change, encoding),
                _ => Vec::new(),
            };
            let moved_rows = rope.len_lines() != latest.rope.len_lines();
            self.jumps.record(Replaced { revision: latest.number - 1, rope, moved_rows, retyped });
        });
    }

    fn revise(&self, change: impl FnOnce(&mut Revision)) {
        self.state.send_modify(|State { latest, .. }| {
            std::mem::take(&mut latest.cancel).cancel();
            latest.number += 1;
            change(latest);
        });
    }

    pub fn close(&self) {
        self.state.send_modify(|state| {
            state.latest.cancel.cancel();
            state.closed = true;
        });
    }

    /// Waits for a change and analyses it, starting again if the text changes meanwhile. `None` once
    /// the document is closed.
    pub async fn analyse_next(self: &Arc<Self>) -> Option<Arc<Outcome>> {
        loop {
            let latest = self
                .until(|state| {
                    let done = state.outcome.as_ref().map(|outcome| outcome.revision);
                    (done != Some(state.latest.number)).then(|| state.latest.clone())
                })
                .await?;
            let (document, work) = (self.clone(), latest.clone());
            let outcome = match tokio::task::spawn_blocking(move || document.analyse(&work)).await {
                Ok(Ok(outcome)) => outcome,
                Ok(Err(Cancelled)) => continue,
                Err(panic) => {
                    Outcome::failed(&latest, format!("gpx-lsp has a fault: {panic}"), true)
                }
            };
            if latest.cancel.check().is_ok() {
                let outcome = Arc::new(outcome);
                self.state.send_modify(|state| state.outcome = Some(outcome.clone()));
                return Some(outcome);
            }
        }
    }

    fn analyse(&self, revision: &Revision) -> Result<Outcome, Cancelled> {
        let Revision { rope, version, settings, declared, number, cancel } = revision;
        let source = match Source::for_language(settings.language, rope, settings.layout) {
            Ok(source) => Arc::new(source),
            Err(error) => {
                let reported = error != LoadError::Xml && !settings.excluded;
                return Ok(Outcome::failed(revision, error.to_string(), reported));
            }
        };
        cancel.check()?;
        let analysis = gpx_analyzer::analyze(settings.language, source, cancel)?;
        // Read here, so that the first hover in a large grid does not wait for them.
        analysis.names();
        cancel.check()?;
        let foreign = !declared && gpx_vm::is_befunge(self.uri.path(), analysis.source().text());
        let links = self.jumps.links(*number, &*analysis, cancel)?;
        let mut findings = Vec::new();
        if !settings.excluded && !foreign {
            findings = gpx_analyzer::lint(&*analysis, &settings.severities);
            links.amend(&mut findings, &*analysis, &settings.severities, cancel)?;
        }
        let snapshot = Snapshot {
            uri: self.uri.clone(),
            version: *version,
            capabilities: self.capabilities,
            line_index: LineIndex::new(analysis.source(), self.capabilities.encoding),
            analysis,
            severities: settings.severities.clone(),
            first_findings: findings,
            explained: Default::default(),
            links,
        };
        Ok(Outcome {
            revision: *number,
            version: *version,
            snapshot: Ok(snapshot.into()),
            is_reported: true,
        })
    }

    /// Looks for the cause of an outcome's warnings once typing pauses, and says whether it found
    /// one. The next edit ends the search at once.
    pub async fn explain(&self, outcome: &Outcome) -> bool {
        let Some(snapshot) = outcome.snapshot.clone().ok().filter(|it| causes::are_wanted(it))
        else {
            return false;
        };
        let cancel = self.state.borrow().latest.cancel.clone();
        let search = async {
            tokio::time::sleep(PAUSE).await;
            tokio::task::spawn_blocking(move || causes::explain(&snapshot, &cancel)).await
        };
        tokio::select! {
            biased;
            _ = self.until(|state| (state.latest.number != outcome.revision).then_some(())) => false,
            found = search => found.unwrap_or(false),
        }
    }

    /// The outcome of the text as it is now, or of a later one. `None` once closed.
    pub async fn current(&self) -> Option<Arc<Outcome>> {
        let revision = self.state.borrow().latest.number;
        self.until(|state| state.outcome.clone().filter(|outcome| outcome.revision >= revision))
            .await
    }

    /// As [`Self::current`], but a large text's last outcome will do.
    pub async fn recent(&self) -> Option<Arc<Outcome>> {
        let last = self.state.borrow().outcome.clone();
        match last.filter(|outcome| !outcome.is_small()) {
            Some(outcome) if self.state.borrow().latest.rope.len_bytes() > SMALL => Some(outcome),
            _ => self.current().await,
        }
    }

    pub fn version(&self) -> i32 {
        self.state.borrow().latest.version
    }

    /// Ends when the text is no longer that of this version.
    pub async fn outdated(&self, version: i32) {
        self.until(|state| (state.latest.version != version).then_some(())).await;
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
