//! What the viewer and the page's script tell each other. `page/messages.d.ts` has the same types.

use gpx_host::link::Run;
use gpx_vm::{Cell, TapeOptions};
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum ToViewer {
    Gallery,
    /// An editor's buffer.
    Run {
        run: Run,
        tape: TapeOptions,
    },
    Link {
        fragment: String,
    },
    /// What [`FromViewer::Keep`] gave before a reload.
    Restore {
        work: Work,
    },
    /// With the file's bytes.
    File {
        name: String,
    },
    /// The program has been stored, under this name.
    Saved {
        name: String,
    },
    Notice {
        text: String,
        error: bool,
    },
    Theme {
        dark: bool,
    },
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum FromViewer {
    /// Let the user choose a [`ToViewer::File`].
    Choose,
    /// With the file's bytes.
    Save {
        name: String,
        what: Saving,
    },
    /// Copy a link with this fragment.
    Share {
        fragment: String,
    },
    Reveal {
        uri: String,
        cell: Cell,
    },
    /// The open program has changed. `linked` says that it is still that of the last link.
    Keep {
        work: Option<Work>,
        linked: bool,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Saving {
    /// Answer with [`ToViewer::Saved`].
    Program,
    /// The same, but ask for the name.
    ProgramAs,
    /// A picture, an animation or a run's input.
    Export,
}

/// The open program, in a form that outlasts the page.
#[derive(Deserialize, Serialize)]
pub struct Work {
    pub name: String,
    pub fragment: String,
    pub unsaved: bool,
}
