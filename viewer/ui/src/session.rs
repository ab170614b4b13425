//! All that the panels and the backend share: commands one way, and published state the other.
//!
//! The panels only queue and read, so they never wait for the machine.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use egui::{Context, ViewportCommand};
use gpx_debugger::{Debugger, Goal};
use gpx_vm::{Cell, Edit, Frame, Mouse};

use crate::{
    Origin, Request, Shell,
    document::GridCommand,
    findings::Analysed,
    view::{Layers, View},
};

type Job = Box<dyn FnOnce(&mut Debugger) -> Result<(), String> + Send>;

pub(crate) enum Command {
    /// The index of a built-in example.
    OpenExample(usize),
    OpenBlank,
    /// Back to the gallery.
    Close,
    Quit,
    /// The answers to a [`crate::view::Question`] that need no shell.
    Discard,
    Cancel,
    Grid(GridCommand),
    Analysed(Analysed),
    /// What came of a refactor, for the program with this id.
    Refactored(u64, Result<GridCommand, String>),
    /// To the step that drew a pixel.
    GoToStroke(u64),
    /// From the start, and paused if it was.
    Restart,
    RunFrom(Cell),
    /// Anything else on the debugger. Its error is shown to the user.
    Debug(Job),
    Mouse(Mouse),
    Key(Key),
    Layers(Layers),
    StopRecording,
}

/// A key that is meant for the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Byte(u8),
    Enter,
    Backspace,
    EndOfInput,
    /// One that types nothing, but ends a wait for any key.
    Other,
}

/// A message for the status bar.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// What the panels draw from.
#[derive(Clone, Default)]
pub struct Published {
    pub view: Option<Arc<View>>,
    pub notice: Option<Notice>,
    /// Whether the lack of a view means that no program is open, and not that one is on its way.
    pub closed: bool,
    /// The pictures that examples make, by the example's index.
    pub previews: Vec<(usize, Arc<Frame>)>,
    /// Whether the panels have yet to read the view.
    pub unread: bool,
    /// What the backend asks of the shell, by way of the app.
    pub requests: Vec<Request>,
    /// Whether the user has agreed to close the window.
    pub quitting: bool,
}

/// The link between a [`crate::Backend`] and its [`crate::App`]. Clones share it.
#[derive(Clone)]
pub struct Session {
    commands: Arc<Mutex<VecDeque<Command>>>,
    published: Arc<Mutex<Published>>,
    pub(crate) context: Context,
    pub(crate) shell: Arc<dyn Shell>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    pub fn new(context: Context, shell: Arc<dyn Shell>) -> Self {
        Self { commands: Arc::default(), published: Arc::default(), context, shell }
    }

    /// Shows a message, or an error, in the status bar.
    pub fn notify(&self, outcome: Result<String, String>) {
        let is_error = outcome.is_err();
        let notice = Notice { text: outcome.unwrap_or_else(|error| error), is_error };
        self.publish(|published| published.notice = Some(notice));
    }

    pub(crate) fn dismiss(&self) {
        self.publish(|published| published.notice = None);
    }

    /// The name of the program that is shown.
    pub fn name(&self) -> Option<String> {
        self.published().view.as_ref().map(|view| view.name.clone())
    }

    /// Where that program came from.
    pub fn origin(&self) -> Option<Origin> {
        self.published().view.as_ref().map(|view| view.origin.clone())
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.published().view.as_ref().is_some_and(|view| view.draft.unsaved)
    }

    /// Holds back a request to close the window until the user has been asked about unsaved edits.
    /// Call it in each frame, also while the window is hidden.
    pub fn guard_close(&self) {
        let closing = self.context.input(|input| input.viewport().close_requested());
        if closing && self.has_unsaved_edits() && !self.published().quitting {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.context.send_viewport_cmd(ViewportCommand::Minimized(false));
            self.send(Command::Quit);
        }
    }

    pub(crate) fn request(&self, request: Request) {
        self.publish(|published| published.requests.push(request));
    }

    pub(crate) fn edit_grid(&self, command: GridCommand) {
        self.send(Command::Grid(command));
    }

    pub(crate) fn published(&self) -> MutexGuard<'_, Published> {
        lock(&self.published)
    }

    pub(crate) fn publish(&self, change: impl FnOnce(&mut Published)) {
        change(&mut self.published());
        self.context.request_repaint();
    }

    /// What is published, which then counts as read.
    #[doc(hidden)]
    pub fn latest(&self) -> Published {
        let mut published = self.published();
        published.unread = false;
        published.clone()
    }

    pub(crate) fn send(&self, command: Command) {
        lock(&self.commands).push_back(command);
        self.shell.wake();
    }

    pub(crate) fn next_command(&self) -> Option<Command> {
        lock(&self.commands).pop_front()
    }

    pub(crate) fn try_debug(
        &self,
        job: impl FnOnce(&mut Debugger) -> Result<(), String> + Send + 'static,
    ) {
        self.send(Command::Debug(Box::new(job)));
    }

    pub(crate) fn debug(&self, job: impl FnOnce(&mut Debugger) + Send + 'static) {
        self.try_debug(|debugger| {
            job(debugger);
            Ok(())
        });
    }

    pub(crate) fn go(&self, goal: Goal) {
        self.debug(move |debugger| debugger.start(goal));
    }

    pub(crate) fn edit(&self, edit: Edit) {
        self.try_debug(|debugger| debugger.edit(edit).map_err(|error| error.0));
    }

    /// Makes an edit from the value of an expression.
    pub(crate) fn edit_with(
        &self,
        expression: &str,
        edit: impl FnOnce(f64) -> Edit + Send + 'static,
    ) {
        let expression = expression.to_owned();
        self.try_debug(move |debugger| {
            let value = debugger.evaluate(&expression)?;
            debugger.edit(edit(value)).map_err(|error| error.0)
        });
    }
}
