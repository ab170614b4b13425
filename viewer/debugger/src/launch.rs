//! All that is needed to start a run, and to start it again.

use std::sync::Arc;

use gpx_vm::{Input, Language, Options, Source};

use crate::Files;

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
    /// Where the program's files are, unless the debugger is given other [`Files`].
    #[cfg(feature = "host")]
    pub folder: gpx_host::Folder,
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
            #[cfg(feature = "host")]
            folder: gpx_host::Folder::default(),
            history: DEFAULT_HISTORY,
            window: false,
        }
    }

    pub(crate) fn files(&self) -> Option<&dyn Files> {
        cfg_select! {
            feature = "host" => Some(&self.folder),
            _ => None,
        }
    }
}
