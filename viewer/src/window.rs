//! The window: it shows the app, and answers its requests with dialogs and messages to the worker.

use std::{
    sync::mpsc::{self, Sender},
    thread::{self, JoinHandle},
    time::Duration,
};

use eframe::{
    CreationContext,
    egui::{Context, Ui},
};
use gpx_ui::{App, Opening, Origin, Request, Session};

use crate::{
    chooser::{Chooser, Purpose},
    editor::{Editor, FromEditor},
    focus,
    preferences::Preferences,
    worker::{Message, Runtime, Worker},
};

/// How long the window stays hidden for a language server's first program.
const FIRST_RUN_TIMEOUT: Duration = Duration::from_secs(1);

pub struct Window {
    app: App,
    session: Session,
    chooser: Chooser,
    messages: Sender<Message>,
    worker: Option<JoinHandle<()>>,
}

impl Window {
    /// One whose worker the caller advances, and that never opens the system's dialogs.
    pub fn new(session: Session, messages: Sender<Message>) -> Self {
        let app = App::new(session.clone());
        Self { app, session, chooser: Chooser::default(), messages, worker: None }
    }

    /// One with a worker on a thread of its own.
    pub fn start(
        creation: &CreationContext,
        preferences: Preferences,
        first: Option<Opening>,
        editor: Option<Editor>,
    ) -> Self {
        let (messages, inbox) = mpsc::channel();
        let mut worker =
            Worker::new(&creation.egui_ctx, Runtime::system(), messages.clone(), preferences);
        let mut window = Self::new(worker.backend.session().clone(), messages);
        match first.map(|first| worker.backend.open(first)) {
            Some(Err(message)) => window.session.notify(Err(message)),
            None if editor.is_none() => worker.backend.close(),
            Some(Ok(())) | None => {}
        }
        editor.into_iter().for_each(|editor| worker.connect(editor));
        // Whether the window may take the focus must be known before it appears.
        let first_run = (editor == Some(Editor::Server))
            .then(|| inbox.recv_timeout(FIRST_RUN_TIMEOUT).ok())
            .flatten();
        let takes_focus = match &first_run {
            Some(Message::Editor(FromEditor::Run(run))) => focus::is_taken_by(run),
            _ => editor.is_none(),
        };
        if !takes_focus && let Err(error) = focus::decline(creation) {
            tracing::warn!(%error, "cannot decline the focus");
        }
        first_run.into_iter().for_each(|message| worker.handle(message));
        window.chooser = Chooser::native();
        window.worker = Some(thread::spawn(move || worker.run(&inbox)));
        window
    }

    fn send(&self, message: Message) {
        _ = self.messages.send(message);
    }

    fn answer(&mut self, context: &Context, request: Request) {
        let purpose = match request {
            Request::Open => Purpose::Open,
            Request::Save | Request::Overwrite
                if matches!(self.session.origin(), Some(Origin::File(_))) =>
            {
                return self.send(Message::Save { overwrite: request == Request::Overwrite });
            }
            Request::Save | Request::Overwrite | Request::SaveAs => Purpose::Program,
            Request::SavePicture { pending } => Purpose::Picture { pending },
            Request::SaveInput => Purpose::Input,
            Request::Record => Purpose::Animation,
            Request::Share => return self.send(Message::Share),
            Request::Reveal(cell) => return self.send(Message::Reveal(cell)),
            _ => return,
        };
        self.chooser.ask(context, purpose, &self.session.name().unwrap_or_default());
    }
}

impl eframe::App for Window {
    fn logic(&mut self, _context: &Context, _frame: &mut eframe::Frame) {
        self.session.guard_close();
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        if self.worker.take_if(|worker| worker.is_finished()).is_some() {
            let message = "The machine has crashed. Please start the viewer again.";
            self.session.notify(Err(message.into()));
        }
        if let Some(path) = ui.input(|i| i.raw.dropped_files.first().map(|f| f.path().to_owned())) {
            self.send(Message::Chosen(Purpose::Open, path));
        }
        let requests = self.app.show(ui);
        if let Some((purpose, path)) = self.chooser.show(ui.ctx()) {
            self.send(Message::Chosen(purpose, path));
        }
        requests.into_iter().for_each(|request| self.answer(ui.ctx(), request));
    }
}

impl Drop for Window {
    /// Waits for the worker, so that a GIF that is being recorded gets its end.
    fn drop(&mut self) {
        self.send(Message::Quit);
        _ = self.worker.take().map(JoinHandle::join);
    }
}
