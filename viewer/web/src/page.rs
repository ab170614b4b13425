//! The owner of the backend: it opens what the page's script sends, and answers the app's requests.

use std::sync::{Arc, mpsc::Receiver};

use eframe::egui::{Context, Theme};
use gpx_debugger::{Activity, Launch};
use gpx_host::terminal;
use gpx_ui::{Backend, Opening, Origin, Request, Session, share};
use gpx_vm::{Decoded, LANGUAGES, Layout, Source};
use web_time::Instant;

use crate::{
    host::{post, wake},
    messages::{FromViewer, Saving, ToViewer, Work},
    recorder::GifDownload,
};

pub struct Page {
    context: Context,
    backend: Backend,
    requests: Receiver<Request>,
    /// How many links and files have been opened.
    opened: u64,
    /// The last file that was opened, and how it was stored.
    file: Option<(Origin, Decoded)>,
    /// The text of the last link that was opened or made.
    linked: Option<Arc<Source>>,
    /// The program that the script was last told to keep, and whether it was unsaved.
    kept: Option<(Launch, bool)>,
}

impl Page {
    pub fn new(context: Context, session: Session, requests: Receiver<Request>) -> Self {
        let mut backend = Backend::new(session);
        backend.set_linked(true);
        Self { context, backend, requests, opened: 0, file: None, linked: None, kept: None }
    }

    pub fn advance(&mut self, deadline: Instant) -> Activity {
        while let Ok(request) = self.requests.try_recv() {
            if let Err(message) = self.answer(request) {
                self.backend.session().notify(Err(message));
            }
        }
        let mut activity = self.backend.advance();
        while activity == Activity::Busy && Instant::now() < deadline {
            activity = self.backend.advance();
        }
        self.keep();
        activity
    }

    pub fn receive(&mut self, message: ToViewer, bytes: &[u8]) -> Result<(), String> {
        wake();
        match message {
            ToViewer::Gallery => self.backend.close(),
            ToViewer::Run { run, tape } => {
                let mut opening = Opening::from_link(run)?;
                opening.launch.language = tape.apply(opening.launch.language);
                self.backend.open(opening)?;
            }
            ToViewer::Link { fragment } => {
                let launch = share::parse(&fragment)?;
                self.linked = Some(launch.source.clone());
                let open = self.backend.program().map(|open| share::fragment(&open));
                if open != Some(share::fragment(&launch)) {
                    self.open(launch, false)?;
                }
            }
            ToViewer::Restore { work: Work { name, fragment, unsaved } } => {
                self.open(Launch { name, ..share::parse(&fragment)? }, unsaved)?;
            }
            ToViewer::File { name } => {
                let refusal = |error| format!("{}: {error}", terminal::safe(&name));
                let mut stored = gpx_vm::decode(bytes).map_err(refusal)?;
                let (language, text) =
                    (gpx_vm::language_for(&name), std::mem::take(&mut stored.text));
                let language = language.unwrap_or(LANGUAGES[0]);
                let source =
                    Source::for_language(language, text, Layout::Lines).map_err(refusal)?;
                let source = source.stored_as(stored.encoding);
                self.open(Launch { name, ..Launch::new(language, source.into()) }, false)?;
                self.file = Some((Origin::Page(self.opened), stored));
            }
            ToViewer::Saved { name } => {
                let renamed = self.rename(name);
                self.backend.mark_saved();
                renamed?;
            }
            ToViewer::Notice { text, error } => {
                self.backend.session().notify(if error { Err(text) } else { Ok(text) });
            }
            ToViewer::Theme { dark } => self.context.set_theme(Theme::from_dark_mode(dark)),
        }
        Ok(())
    }

    fn open(&mut self, launch: Launch, unsaved: bool) -> Result<(), String> {
        self.opened += 1;
        let mut opening = Opening::new(launch, Origin::Page(self.opened));
        opening.unsaved = unsaved;
        self.backend.open(opening)
    }

    /// An extension of another language makes it a program in that language.
    fn rename(&mut self, name: String) -> Result<(), String> {
        let open = self.backend.program().filter(|open| open.name != name);
        let (Some(open), Some(origin)) = (open, self.backend.origin().cloned()) else {
            return Ok(());
        };
        let other = gpx_vm::language_for(&name).filter(|named| named.id() != open.language.id());
        let language = other.unwrap_or(open.language);
        self.backend.rename(Opening::new(Launch { name, language, ..open }, origin))
    }

    fn answer(&mut self, request: Request) -> Result<(), String> {
        if request == Request::Open {
            post(&FromViewer::Choose, Vec::new());
        }
        let Some(Launch { name, source, .. }) = &self.backend.program() else { return Ok(()) };
        let stem = name.rsplit_once('.').map_or(&**name, |(stem, _)| stem);
        let export = |extension: &str| FromViewer::Save {
            name: format!("{stem}.{extension}"),
            what: Saving::Export,
        };
        match request {
            Request::Save | Request::Overwrite | Request::SaveAs => {
                let what =
                    if request == Request::SaveAs { Saving::ProgramAs } else { Saving::Program };
                let file = self.file.as_ref().filter(|file| Some(&file.0) == self.backend.origin());
                let bytes = file.and_then(|(_, stored)| stored.encode(source.text()));
                let message = FromViewer::Save { name: name.clone(), what };
                post(&message, bytes.unwrap_or_else(|| source.text().into()));
            }
            Request::SavePicture { pending } => {
                post(&export("png"), self.backend.picture(pending)?)
            }
            Request::SaveInput => post(&export("events"), self.backend.input()?.into()),
            Request::Record => self.backend.record(Box::new(GifDownload::new(export("gif"))?)),
            Request::Share => {
                post(&FromViewer::Share { fragment: self.backend.link("")? }, Vec::new());
                self.linked = Some(source.clone());
            }
            Request::Reveal(cell) => {
                if let Some(Origin::Buffer(uri)) = self.backend.origin() {
                    post(&FromViewer::Reveal { uri: uri.clone(), cell }, Vec::new());
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Tells the script of any change to the open program. An editor keeps its buffers itself.
    fn keep(&mut self) {
        let own = !matches!(self.backend.origin(), Some(Origin::Buffer(_)));
        let open =
            self.backend.program().filter(|_| own).map(|open| (open, self.backend.is_unsaved()));
        let identity = |(open, unsaved): &(Launch, bool)| {
            (Arc::as_ptr(&open.source), open.name.clone(), *unsaved)
        };
        if open.as_ref().map(identity) == self.kept.as_ref().map(identity) {
            return;
        }
        let work = open.as_ref().map(|(open, unsaved)| Work {
            name: open.name.clone(),
            fragment: share::fragment(open),
            unsaved: *unsaved,
        });
        let linked =
            self.linked.as_ref().is_some_and(|link| Some(link.text()) == self.backend.text());
        post(&FromViewer::Keep { work, linked }, Vec::new());
        self.kept = open;
    }
}
