//! The window's handle on the thread that runs the program.
//!
//! The window sends [`Command`]s and reads the latest [`View`], so it never waits for the machine.
//! An editor's messages go straight to that thread, since a hidden window may never repaint.

mod devices;
mod editor;
mod export;
mod opening;
mod view;
mod worker;

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc},
    thread::{self, JoinHandle},
};

use eframe::egui::Context;
use gpx_analyzer::Analysis;
use gpx_debugger::{Debugger, Goal};
use gpx_host::link;
use gpx_vm::{Cell, Edit, Mouse};

pub use self::{
    devices::Key,
    editor::Editor,
    opening::{Opening, Preferences, title},
    view::{Interest, View},
};

type Job = Box<dyn FnOnce(&mut Debugger) -> Result<(), String> + Send>;

pub enum Command {
    Show(Box<Opening>),
    OpenFile(PathBuf),
    /// The index of a built-in example.
    OpenExample(usize),
    /// Back to the gallery.
    Close,
    FileChanged,
    /// From the start, and paused if it was.
    Restart,
    RunFrom(Cell),
    /// Anything else on the debugger. Its error is shown to the user.
    Debug(Job),
    Mouse(Mouse),
    Key(Key),
    Interest(Interest),
    SavePicture {
        path: PathBuf,
        pending: bool,
    },
    SaveInput(PathBuf),
    /// Starts recording a GIF, or with `None` ends it.
    Record(Option<PathBuf>),
    Reveal(Cell),
    Connect(Editor),
    Server(link::Run),
    Request(gpx_dap::wire::Request),
    Disconnect,
    Quit,
}

/// A message for the status bar.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// What the window draws from.
#[derive(Clone, Default)]
pub struct Published {
    pub view: Option<Arc<View>>,
    /// It may be that of an earlier text.
    pub analysis: Option<Arc<dyn Analysis>>,
    pub notice: Option<Notice>,
    /// Whether the lack of a view means that no program is open, and not that one is on its way.
    pub closed: bool,
    /// Whether the window has yet to read the view.
    unread: bool,
}

/// Where other threads leave things for the window.
#[derive(Clone)]
pub struct Board {
    published: Arc<Mutex<Published>>,
    context: Context,
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, Published> {
        self.published.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, change: impl FnOnce(&mut Published)) {
        change(&mut self.lock());
        self.context.request_repaint();
    }

    pub fn notify(&self, outcome: Result<String, String>) {
        let is_error = outcome.is_err();
        let notice = Notice { text: outcome.unwrap_or_else(|error| error), is_error };
        self.post(|published| published.notice = Some(notice));
    }

    pub fn dismiss(&self) {
        self.post(|published| published.notice = None);
    }
}

/// The thread ends when the last clone is dropped.
#[derive(Clone)]
pub struct Session {
    thread: Arc<Thread>,
    pub board: Board,
}

struct Thread {
    commands: mpsc::Sender<Command>,
    handle: Option<JoinHandle<()>>,
}

impl Session {
    pub fn start(context: Context, preferences: Preferences) -> Self {
        let (commands, inbox) = mpsc::channel();
        let board = Board { published: Arc::default(), context };
        let worker = worker::Worker::new(board.clone(), commands.clone(), preferences);
        let handle = Some(thread::spawn(move || worker.run(&inbox)));
        Self { thread: Arc::new(Thread { commands, handle }), board }
    }

    pub fn send(&self, command: Command) {
        if self.thread.commands.send(command).is_err() && self.board.lock().notice.is_none() {
            self.board
                .notify(Err("The machine has crashed. Please start the viewer again.".into()));
        }
    }

    /// Serves an editor on standard input and output.
    pub fn listen(&self, editor: Editor) {
        self.send(Command::Connect(editor));
        let commands = self.thread.commands.clone();
        thread::spawn(move || editor.read(&commands));
    }

    pub fn latest(&self) -> Published {
        let mut published = self.board.lock();
        published.unread = false;
        published.clone()
    }

    pub fn try_debug(
        &self,
        job: impl FnOnce(&mut Debugger) -> Result<(), String> + Send + 'static,
    ) {
        self.send(Command::Debug(Box::new(job)));
    }

    pub fn debug(&self, job: impl FnOnce(&mut Debugger) + Send + 'static) {
        self.try_debug(|debugger| {
            job(debugger);
            Ok(())
        });
    }

    pub fn go(&self, goal: Goal) {
        self.debug(move |debugger| debugger.start(goal));
    }

    pub fn edit(&self, edit: Edit) {
        self.try_debug(|debugger| debugger.edit(edit).map_err(|error| error.0));
    }

    /// Makes an edit from the value of an expression.
    pub fn edit_with(&self, expression: &str, edit: impl FnOnce(f64) -> Edit + Send + 'static) {
        let expression = expression.to_owned();
        self.try_debug(move |debugger| {
            let value = debugger.evaluate(&expression)?;
            debugger.edit(edit(value)).map_err(|error| error.0)
        });
    }
}

impl Drop for Thread {
    /// Waits for the thread, so that a GIF that is being recorded gets its end.
    fn drop(&mut self) {
        _ = self.commands.send(Command::Quit);
        _ = self.handle.take().map(JoinHandle::join);
    }
}
