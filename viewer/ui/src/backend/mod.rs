//! The owner of the debugger: it carries out commands, runs slices, and publishes views.

mod devices;
mod export;
mod observer;
mod previews;
mod program;
mod publisher;

use std::{sync::Arc, time::Duration};

use gpx_analyzer::{Cancel, Severities};
use gpx_debugger::{Activity, Clock, Debugger};
use gpx_vm::Source;

use self::{
    devices::Devices, export::Recording, observer::Observer, previews::Previews,
    publisher::Publisher,
};
use crate::{Origin, Session, session::Command, view::Layers};

/// Runs the open program. Errors that the user should see go to the status bar.
pub struct Backend {
    session: Session,
    clock: Arc<dyn Clock>,
    debugger: Option<Debugger>,
    origin: Option<Origin>,
    severities: Severities,
    /// See [`crate::View::program_id`].
    program_id: u64,
    /// The text that is being analysed or was, and how to stop that.
    analysed: Option<(Arc<Source>, Cancel)>,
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
            origin: None,
            severities: Severities::new(),
            program_id: 0,
            analysed: None,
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
        let command = self.session.next_command();
        let more_may_wait = command.is_some();
        if let Some(Err(message)) = command.map(|command| self.execute(command)) {
            self.session.notify(Err(message));
        }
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
            Command::Close => self.close(),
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
        self.debugger.as_ref().ok_or_else(|| "No program is open".into())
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
