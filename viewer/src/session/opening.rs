//! Turning a file, an editor's buffer or an example into a run, and noticing when a file changes.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, mpsc::Sender},
};

use gpx_debugger::{DEFAULT_HISTORY, Goal, Launch};
use gpx_host::{
    Folder,
    args::{LoadArgs, RunArgs},
    link, terminal,
};
use gpx_vm::{Input, Source};
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::Command;

/// The window's title for a program of this name.
pub fn title(name: Option<&str>) -> String {
    name.map_or("gpx-viewer".into(), |name| format!("{} - gpx-viewer", terminal::safe(name)))
}

/// What the command line chose, for every program that the window opens.
#[derive(Clone)]
pub struct Preferences {
    pub load: LoadArgs,
    pub run: RunArgs,
    pub history: usize,
}

impl Default for Preferences {
    fn default() -> Self {
        Self { load: LoadArgs::default(), run: RunArgs::default(), history: DEFAULT_HISTORY }
    }
}

/// Where a program came from. Breakpoints last while this stays the same.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// An editor's buffer, by its URI.
    Buffer(String),
    Example(usize),
    Adapter,
}

/// A program, and how its run begins.
pub struct Opening {
    pub(super) launch: Launch,
    pub(super) origin: Origin,
    /// `None` stays paused.
    pub(super) goal: Option<Goal>,
}

impl Opening {
    pub fn title(&self) -> String {
        title(Some(&self.launch.name))
    }
}

impl Preferences {
    /// The file named on the command line, checked to start so that no window opens for nothing.
    pub fn first(&self, path: &Path, goal: Option<Goal>) -> Result<Opening, String> {
        let program = self.load.open(path).map_err(|error| error.to_string())?;
        let launch = self.windowed(Launch::of(&program, &self.run));
        gpx_debugger::Debugger::new(launch.clone()).map_err(|fault| program.explain(&fault))?;
        Ok(Opening { launch, origin: Origin::File(path.into()), goal })
    }

    /// Forgets the options that spoke of the first file alone.
    pub(super) fn move_on(&mut self) {
        (self.run.from, self.load.language) = (None, None);
    }

    pub(super) fn file(&self, path: &Path) -> Result<Opening, String> {
        let program = self.load.open(path).map_err(|error| error.to_string())?;
        let launch = self.windowed(Launch::of(&program, &self.run));
        Ok(Opening { launch, origin: Origin::File(path.into()), goal: Some(Goal::Continue) })
    }

    pub(super) fn example(&self, index: usize) -> Result<Opening, String> {
        let example = crate::examples::EXAMPLES.get(index).ok_or("there is no such example")?;
        let launch = self.windowed(example.clone());
        Ok(Opening { launch, origin: Origin::Example(index), goal: Some(Goal::Continue) })
    }

    pub(super) fn buffer(&self, run: link::Run) -> Result<Opening, String> {
        let link::Run { uri, name, path, text, language, layout, entry, pause_at, .. } = run;
        let unknown = || format!("{language:?} is not a language");
        let language = gpx_vm::language_named(&language).ok_or_else(unknown)?;
        let source = Source::new(text, layout).map_err(|error| format!("{name}: {error}"))?;
        let launch = self.windowed(Launch {
            name,
            prelude: entry.into_iter().map(Input::Edit).collect(),
            folder: path.map(|path| Folder::of(&path, self.run.allow_write)).unwrap_or_default(),
            ..Launch::new(language, Arc::new(source))
        });
        let goal = Some(pause_at.map_or(Goal::Continue, Goal::Cell));
        Ok(Opening { launch, origin: Origin::Buffer(uri), goal })
    }

    fn windowed(&self, launch: Launch) -> Launch {
        Launch { options: self.run.options(), history: self.history, window: true, ..launch }
    }
}

/// Sends [`Command::FileChanged`] for as long as the watcher lives.
pub(super) fn watch(path: &Path, commands: Sender<Command>) -> notify::Result<RecommendedWatcher> {
    let path = path.canonicalize()?;
    let name = path.file_name().map(ToOwned::to_owned);
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        let Ok(event) = event else { return };
        let ours = event.paths.iter().any(|changed| changed.file_name() == name.as_deref());
        if ours && !event.kind.is_access() {
            _ = commands.send(Command::FileChanged);
        }
    })?;
    // Editors save by putting a new file in the old one's place, which only its folder sees.
    watcher.watch(path.parent().unwrap_or(&path), RecursiveMode::NonRecursive)?;
    Ok(watcher)
}
