//! The thread that advances the backend, and connects it to files and to an editor.
//!
//! An editor's messages come straight here, since a hidden window may never repaint.

use std::{
    io,
    path::PathBuf,
    sync::{
        Arc,
        mpsc::{Receiver, Sender},
    },
    thread,
    time::Duration,
};

use eframe::egui::{Context, ViewportCommand, ViewportId};
use gpx_dap::{Adapter, wire::Outbox};
use gpx_debugger::{Activity, Clock, Launch, SystemClock};
use gpx_host::link::{self, FromViewer};
use gpx_ui::{Backend, Origin, Session, Shell};
use gpx_vm::Cell;
use notify::RecommendedWatcher;

use crate::{
    chooser::Purpose,
    editor::{Editor, FromEditor, tell_server},
    export::{self, GifFile},
    focus,
    preferences::Preferences,
    save, watcher,
};

/// A save can take several writes. The file is read once they have stopped for this long.
const DEBOUNCE: Duration = Duration::from_millis(80);

pub enum Message {
    /// The backend has a command waiting.
    Wake,
    /// The user has chosen a file.
    Chosen(Purpose, PathBuf),
    FileChanged,
    /// To the open file. Without `overwrite`, a change made elsewhere is asked about first.
    Save {
        overwrite: bool,
    },
    Share,
    Reveal(Cell),
    Editor(FromEditor),
    Quit,
}

/// Time and threads: the system's, or a test's.
#[derive(Clone)]
pub struct Runtime {
    pub clock: Arc<dyn Clock>,
    pub spawn: fn(Box<dyn FnOnce() + Send>),
}

impl Runtime {
    pub fn system() -> Self {
        Self { clock: Arc::new(SystemClock::default()), spawn: |job| _ = thread::spawn(job) }
    }
}

struct Desktop {
    runtime: Runtime,
    messages: Sender<Message>,
    preferences: Preferences,
}

impl Shell for Desktop {
    fn clock(&self) -> Arc<dyn Clock> {
        self.runtime.clock.clone()
    }

    fn spawn(&self, job: Box<dyn FnOnce() + Send>) {
        (self.runtime.spawn)(job);
    }

    fn wake(&self) {
        _ = self.messages.send(Message::Wake);
    }

    fn configure(&self, launch: Launch) -> Launch {
        self.preferences.configure(launch)
    }
}

pub struct Worker {
    pub backend: Backend,
    context: Context,
    clock: Arc<dyn Clock>,
    messages: Sender<Message>,
    preferences: Preferences,
    /// The origin that the watcher and the adapter were last matched to.
    origin: Option<Origin>,
    watcher: Option<RecommendedWatcher>,
    reload_at: Option<Duration>,
    adapter: Option<Adapter>,
}

impl Worker {
    /// `messages` must lead to [`Self::handle`].
    pub fn new(
        context: &Context,
        runtime: Runtime,
        messages: Sender<Message>,
        preferences: Preferences,
    ) -> Self {
        let clock = runtime.clock.clone();
        let shell =
            Desktop { runtime, messages: messages.clone(), preferences: preferences.clone() };
        Self {
            backend: Backend::new(Session::new(context.clone(), Arc::new(shell))),
            context: context.clone(),
            clock,
            messages,
            preferences,
            origin: None,
            watcher: None,
            reload_at: None,
            adapter: None,
        }
    }

    /// Serves an editor on standard input and output.
    pub fn connect(&mut self, editor: Editor) {
        match editor {
            Editor::Server => {
                self.backend.set_linked(true);
                tell_server(&FromViewer::Ready);
            }
            Editor::Debugger => self.adapter = Some(Adapter::new(Outbox::new(io::stdout()), true)),
        }
        let messages = self.messages.clone();
        thread::spawn(move || editor.read(|message| _ = messages.send(Message::Editor(message))));
    }

    pub fn run(mut self, inbox: &Receiver<Message>) {
        while let Ok(message) = self.advance().receive(inbox) {
            let quit = matches!(message, Some(Message::Quit));
            message.into_iter().for_each(|message| self.handle(message));
            if quit {
                return;
            }
        }
    }

    /// One slice of work. It says when the next is due.
    pub fn advance(&mut self) -> Activity {
        let now = self.clock.now();
        if self.reload_at.take_if(|due| *due <= now).is_some()
            && let Some(Origin::File(path)) = self.backend.origin()
        {
            tracing::debug!(?path, "file changed");
            let reloaded = self.preferences.file(path).and_then(|file| self.backend.reload(file));
            self.show_error(reloaded);
        }
        let activity = self.backend.advance_with(|debugger, activity| {
            self.adapter.iter_mut().for_each(|adapter| adapter.report(debugger, activity));
        });
        self.follow_origin();
        match (self.reload_at, activity) {
            (Some(due), Activity::Idle) => Activity::Sleeping(due - now),
            (Some(due), Activity::Sleeping(time)) => Activity::Sleeping(time.min(due - now)),
            (None, _) | (_, Activity::Busy) => activity,
        }
    }

    pub fn handle(&mut self, message: Message) {
        let mut result = Ok(());
        match message {
            Message::Wake => {}
            Message::Chosen(purpose, path) => result = self.use_file(purpose, path),
            Message::FileChanged => self.reload_at = Some(self.clock.now() + DEBOUNCE),
            Message::Save { overwrite } => result = save::save(&mut self.backend, overwrite),
            Message::Share => result = self.share(),
            Message::Reveal(cell) => {
                if let Some(Origin::Buffer(uri)) = self.backend.origin() {
                    tell_server(&FromViewer::Reveal { uri: uri.clone(), cell });
                }
            }
            Message::Editor(FromEditor::Run(run)) => result = self.run_buffer(run),
            Message::Editor(FromEditor::Request(request)) => self.serve(&request),
            Message::Editor(FromEditor::Close) => self.backend.quit(),
            Message::Editor(FromEditor::Disconnected) => {
                self.adapter = None;
                self.backend.set_linked(false);
            }
            Message::Quit => self.backend.stop_recording(),
        }
        self.show_error(result);
        self.follow_origin();
    }

    fn show_error(&self, result: Result<(), String>) {
        if let Err(message) = result {
            tracing::warn!(message);
            self.backend.session().notify(Err(message));
        }
    }

    fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<(), String> {
        tracing::debug!(?purpose, ?path, "file chosen");
        let bytes = match purpose {
            Purpose::Open => {
                let preferences = self.preferences.for_another_file();
                self.backend.open(preferences.file(&path)?)?;
                self.preferences = preferences;
                return Ok(());
            }
            Purpose::Program => {
                self.preferences = self.preferences.for_another_file();
                return save::save_as(&mut self.backend, &path, &self.preferences);
            }
            Purpose::Animation => {
                self.backend.record(Box::new(GifFile::create(path)?));
                return Ok(());
            }
            Purpose::Picture { pending } => self.backend.picture(pending)?,
            Purpose::Input => self.backend.input()?.into_bytes(),
        };
        self.backend.session().notify(export::write(&path, &bytes));
        Ok(())
    }

    fn share(&self) -> Result<(), String> {
        self.context.copy_text(self.backend.link(self.preferences.playground()?)?);
        self.backend.session().notify(Ok("Copied a link that holds the program".into()));
        Ok(())
    }

    fn run_buffer(&mut self, run: link::Run) -> Result<(), String> {
        tracing::debug!(run.uri, run.language, run.live, ?run.entry, ?run.pause_at, "run from the editor");
        let (live, takes_focus) = (run.live, focus::is_taken_by(&run));
        self.backend.open(self.preferences.buffer(run)?)?;
        // On X11, restoring a window also activates it, even if it was not minimised.
        let minimised = self.context.input(|input| input.viewport().minimized) == Some(true);
        if takes_focus || (minimised && !live) {
            self.command_window(ViewportCommand::Minimized(false));
        }
        if takes_focus {
            self.command_window(ViewportCommand::Focus);
        }
        Ok(())
    }

    fn serve(&mut self, request: &gpx_dap::wire::Request) {
        let Some(adapter) = &mut self.adapter else { return };
        self.backend.lend(|debugger| adapter.handle(request, debugger));
        if let Some(ends_program) = adapter.disconnected() {
            self.adapter = None;
            if ends_program {
                self.command_window(ViewportCommand::Close);
            }
        }
    }

    fn command_window(&self, command: ViewportCommand) {
        self.context.send_viewport_cmd_to(ViewportId::ROOT, command);
    }

    /// Once another program is open, watches its file, and ends the last one's debug session.
    fn follow_origin(&mut self) {
        if self.origin.as_ref() == self.backend.origin() {
            return;
        }
        if self.origin == Some(Origin::Adapter) {
            self.adapter.take().iter_mut().for_each(Adapter::terminate);
        }
        (self.origin, self.watcher) = (self.backend.origin().cloned(), None);
        tracing::info!(origin = ?self.origin, "opened");
        if let Some(Origin::File(path)) = &self.origin {
            let messages = self.messages.clone();
            match watcher::watch(path, move || _ = messages.send(Message::FileChanged)) {
                Ok(watcher) => self.watcher = Some(watcher),
                Err(error) => self.show_error(Err(format!("Cannot reload: {error}"))),
            }
        }
    }
}
