//! The owner of the debugger: it carries out commands, runs slices, and publishes views.

mod answers;
mod devices;
mod editing;
mod export;
mod observer;
mod previews;
mod program;
mod publisher;
mod unsaved;

use std::{sync::Arc, time::Duration};

use gpx_debugger::{Activity, Clock, Debugger, Goal};

use self::{
    devices::Devices, export::Recording, observer::Observer, previews::Previews, program::Program,
    publisher::Publisher, unsaved::Departure,
};
use crate::{
    Session,
    session::Command,
    view::{Layers, Question},
};

const NO_PROGRAM: &str = "No program is open";

/// Runs the open program. Errors that the user should see go to the status bar.
pub struct Backend {
    session: Session,
    clock: Arc<dyn Clock>,
    debugger: Option<Debugger>,
    program: Option<Program>,
    /// See [`crate::View::program_id`].
    program_id: u64,
    /// What the user is being asked, and what waits for the answer.
    question: Option<(Question, Option<Departure>)>,
    title: String,
    linked: bool,
    devices: Devices,
    recording: Option<Recording>,
    previews: Previews,
    observer: Observer,
    layers: Layers,
    publisher: Publisher,
}

impl Backend {
    /// One with no program. The app stays blank until [`Self::open`] or [`Self::close`].
    pub fn new(session: Session) -> Self {
        Self {
            clock: session.shell.clock(),
            session,
            debugger: None,
            program: None,
            program_id: 0,
            question: None,
            title: String::new(),
            linked: false,
            devices: Devices::default(),
            recording: None,
            previews: Previews::default(),
            observer: Observer::default(),
            layers: Layers::default(),
            publisher: Publisher::default(),
        }
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    /// Says whether an editor is there to answer [`crate::Request::Reveal`].
    pub fn set_linked(&mut self, linked: bool) {
        self.linked = linked;
        self.publisher.invalidate();
    }

    /// Carries out one command, if one waits, and works for a few milliseconds at most. It never
    /// blocks, and says when to call it again; so does [`crate::Shell::wake`].
    pub fn advance(&mut self) -> Activity {
        self.advance_with(|_, _| {})
    }

    /// Like [`Self::advance`], and shows the debugger to `report` before and after its slice.
    pub fn advance_with(&mut self, report: impl FnMut(&mut Debugger, Activity)) -> Activity {
        // Work follows each command, so that steps asked for in quick succession are all taken.
        let executed = match self.session.next_command() {
            Some(command) => self.execute(command).map(|()| true),
            None => self.edit(),
        };
        let more_may_wait = executed.unwrap_or_else(|message| {
            self.session.notify(Err(message));
            true
        });
        let activity = self.work(report);
        if more_may_wait { Activity::Busy } else { self.publish_when_due(activity) }
    }

    fn work(&mut self, mut report: impl FnMut(&mut Debugger, Activity)) -> Activity {
        let Some(debugger) = &mut self.debugger else {
            return self.previews.work(&self.session, &self.clock);
        };
        let now = self.clock.now();
        self.devices.feed(debugger, now);
        report(debugger, Activity::Busy);
        let activity = debugger.work();
        report(debugger, activity);
        self.publisher.note(activity, now);
        if self.devices.has_keys_for(debugger.status()) { Activity::Busy } else { activity }
    }

    fn execute(&mut self, command: Command) -> Result<(), String> {
        if !matches!(command, Command::Mouse(_)) {
            self.publisher.invalidate();
        }
        match command {
            Command::OpenExample(index) => self.open_example(index)?,
            Command::OpenBlank => self.open_blank()?,
            Command::Close => self.depart(Departure::Close)?,
            Command::Quit => self.depart(Departure::Quit)?,
            Command::Discard => self.answer(true)?,
            Command::Cancel => self.answer(false)?,
            Command::Grid(command) => self.queue_edit(command),
            Command::Analysed(analysed) => self.receive_analysis(analysed),
            Command::Refactored(program_id, result) => self.receive_refactor(program_id, result)?,
            Command::GoToStroke(stroke) => {
                let debugger = self.debugger.as_mut().ok_or(NO_PROGRAM)?;
                self.observer.stroke_stop = Some(debugger.stop_count() + 1);
                debugger.start(Goal::Stroke(stroke));
            }
            Command::Restart => self.restart(None)?,
            Command::RunFrom(cell) => self.restart(Some(cell))?,
            Command::Debug(job) => {
                self.observer.revision += 1;
                self.debugger.as_mut().map_or(Ok(()), job)?;
            }
            Command::Mouse(mouse) => self.devices.move_mouse(mouse),
            Command::Key(key) => {
                self.debugger.iter_mut().for_each(|debugger| self.devices.press(key, debugger));
            }
            Command::Layers(layers) => self.layers = layers,
            Command::StopRecording => self.stop_recording(),
        }
        Ok(())
    }

    fn running(&self) -> Result<&Debugger, String> {
        self.debugger.as_ref().ok_or_else(|| NO_PROGRAM.into())
    }
}

/// The same activity, but with any wait ending within this time.
fn within(activity: Activity, time: Duration) -> Activity {
    match activity {
        Activity::Busy => Activity::Busy,
        Activity::Sleeping(wait) => Activity::Sleeping(wait.min(time)),
        Activity::Idle => Activity::Sleeping(time),
    }
}
