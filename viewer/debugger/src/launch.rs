//! All that is needed to start a run, and to start it again.

use std::sync::Arc;

use gpx_host::{Folder, Program, args::RunArgs};
use gpx_vm::{Input, Language, Options, Source};

/// The default cap on a run's history, in bytes.
pub const DEFAULT_HISTORY: usize = 256 << 20;

#[derive(Clone, Debug)]
pub struct Launch {
    /// The program's name, for people.
    pub name: String,
    pub language: &'static dyn Language,
    pub source: Arc<Source>,
    pub options: Options,
    /// Sent before the first step: edits to run from elsewhere, or text to read.
    pub prelude: Vec<Input>,
    pub folder: Folder,
    /// The cap on the history, in bytes.
    pub history: usize,
    /// With a window, the clock is real, sleeps and keys are waited for, and debug modes apply.
    /// Without one, the run is that of `gpx-run`.
    pub window: bool,
}

impl Launch {
    /// A run with no name, no folder and no window.
    pub fn new(language: &'static dyn Language, source: Arc<Source>) -> Self {
        Self {
            name: String::new(),
            language,
            source,
            options: Options::default(),
            prelude: Vec::new(),
            folder: Folder::default(),
            history: DEFAULT_HISTORY,
            window: false,
        }
    }

    /// A run of a file, as a command line asks for it.
    pub fn of(program: &Program, run: &RunArgs) -> Self {
        Self {
            name: program.path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            options: run.options(),
            prelude: run.entry(program.language).into_iter().map(Input::Edit).collect(),
            folder: Folder::of(&program.path, run.allow_write),
            ..Self::new(program.language, program.source.clone())
        }
    }
}
