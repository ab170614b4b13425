//! A program on its way into the viewer.

use std::{path::PathBuf, sync::Arc};

use gpx_analyzer::Severities;
use gpx_debugger::{Goal, Launch};
use gpx_host::{link, terminal};
use gpx_vm::{Input, Source};

/// The window's title for a program of this name.
pub fn title(name: Option<&str>) -> String {
    name.map_or("gpx-viewer".into(), |name| format!("{} - gpx-viewer", terminal::safe(name)))
}

/// Where a program came from. Breakpoints last while this stays the same.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Origin {
    File(PathBuf),
    /// An editor's buffer, by its URI.
    Buffer(String),
    /// A built-in example, by its index.
    Example(usize),
    /// A debug adapter's `launch`.
    Adapter,
    /// Begun in the viewer, and not yet saved.
    Untitled,
    /// A link or a file in a browser, by a number that tells it from the others.
    Page(u64),
}

impl Origin {
    /// An editor's text is edited in that editor, since two copies would drift apart.
    pub(crate) fn is_editable(&self) -> bool {
        !matches!(self, Self::Buffer(_) | Self::Adapter)
    }
}

/// A program, and how its run begins.
#[non_exhaustive]
pub struct Opening {
    pub launch: Launch,
    pub origin: Origin,
    /// `None` stays paused.
    pub goal: Option<Goal>,
    /// For the findings that are drawn on the grid.
    pub severities: Severities,
    /// Whether its text is stored nowhere, as that of edits which a page has kept.
    pub unsaved: bool,
}

impl Opening {
    /// One that runs at once.
    pub fn new(launch: Launch, origin: Origin) -> Self {
        Self {
            launch,
            origin,
            goal: Some(Goal::Continue),
            severities: Severities::new(),
            unsaved: false,
        }
    }

    /// The buffer that an editor has sent.
    pub fn from_link(run: link::Run) -> Result<Self, String> {
        let link::Run { uri, name, text, language, layout, entry, pause_at, .. } = run;
        let unknown = || format!("{language:?} is not a language");
        let language = gpx_vm::language_named(&language).ok_or_else(unknown)?;
        let source = Source::for_language(language, text, layout)
            .map_err(|error| format!("{name}: {error}"))?;
        let prelude = entry.into_iter().map(Input::Edit).collect();
        let launch = Launch { name, prelude, ..Launch::new(language, Arc::new(source)) };
        let goal = Some(pause_at.map_or(Goal::Continue, Goal::Cell));
        Ok(Self { goal, ..Self::new(launch, Origin::Buffer(uri)) })
    }
}
