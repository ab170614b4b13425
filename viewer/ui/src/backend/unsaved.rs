//! All that would drop the open text, and the questions that come first when it has unsaved edits.

use egui::{ViewportCommand, ViewportId};
use gpx_debugger::Goal;

use super::{Backend, NO_PROGRAM};
use crate::{Opening, view::Question};

/// Something that takes the open text's place.
pub(super) enum Departure {
    Open(Opening),
    Reload(Opening),
    Close,
    Quit,
}

impl Backend {
    /// Runs a program in place of the open one, which goes on if the new one cannot start.
    ///
    /// If there are unsaved edits, this and the next three calls ask the user first.
    pub fn open(&mut self, opening: Opening) -> Result<(), String> {
        self.flush();
        self.depart(Departure::Open(opening))
    }

    /// Runs the open program's file again, if something else has changed its text.
    pub fn reload(&mut self, opening: Opening) -> Result<(), String> {
        self.flush();
        let text = Some(opening.launch.source.text());
        if text == self.text() {
            self.mark_saved();
        } else if text != self.saved_text() {
            self.depart(Departure::Reload(opening))?;
        }
        Ok(())
    }

    /// Ends the run and any recording of it, and shows the gallery.
    pub fn close(&mut self) {
        self.flush();
        // Only a program can fail to start.
        _ = self.depart(Departure::Close);
    }

    /// Closes the window.
    pub fn quit(&mut self) {
        self.flush();
        _ = self.depart(Departure::Quit);
    }

    /// The open program's text, with the user's edits.
    pub fn text(&self) -> Option<&str> {
        self.program.as_ref().map(|program| program.document.draft().source.text())
    }

    /// That text as it was last opened or saved.
    pub fn saved_text(&self) -> Option<&str> {
        self.program.as_ref().and_then(|program| program.document.saved_text())
    }

    pub fn is_unsaved(&self) -> bool {
        self.program.as_ref().is_some_and(|program| program.document.draft().unsaved)
    }

    /// Notes that [`Self::text`] has been stored, and goes on with what waited for that.
    pub fn mark_saved(&mut self) {
        self.program.iter_mut().for_each(|program| program.document.mark_saved());
        self.publisher.invalidate();
        match self.question.take() {
            Some((_, Some(Departure::Reload(_)) | None)) | None => {}
            Some((_, Some(departure))) => {
                if let Err(message) = self.carry_out(departure) {
                    self.session.notify(Err(message));
                }
            }
        }
    }

    /// Gives the open text the name, the origin and the options of the file that it was saved as.
    pub fn rename(
        &mut self,
        Opening { launch, origin, severities, .. }: Opening,
    ) -> Result<(), String> {
        let program = self.program.as_mut().ok_or(NO_PROGRAM)?;
        program.document.language = launch.language;
        (program.launch, program.origin, program.severities) = (launch, origin, severities);
        self.analyse();
        self.run_document(None, Some(Goal::Continue))
    }

    /// Asks whether a save may replace a change that was made elsewhere. The answer yes comes as
    /// [`crate::Request::Overwrite`].
    pub fn confirm_overwrite(&mut self) {
        let waiting = self.question.take().and_then(|(_, departure)| departure);
        self.ask(Question::Overwrite, waiting);
    }

    /// With `discard`, the edits give way to what waited. Without, that is called off.
    pub(super) fn answer(&mut self, discard: bool) -> Result<(), String> {
        let waiting = self.question.take().and_then(|(_, departure)| departure);
        waiting.filter(|_| discard).map_or(Ok(()), |departure| self.carry_out(departure))
    }

    /// Takes the commands that wait, so that keys typed into this program never reach the next.
    fn flush(&mut self) {
        while let Some(command) = self.session.next_command() {
            if let Err(message) = self.execute(command) {
                self.session.notify(Err(message));
            }
        }
    }

    pub(super) fn depart(&mut self, departure: Departure) -> Result<(), String> {
        let unsaved = self.program.as_ref().is_some_and(|program| {
            program.document.draft().unsaved || program.queue.iter().any(|edit| edit.changes_text())
        });
        match departure {
            _ if !unsaved => return self.carry_out(departure),
            Departure::Reload(_) => self.ask(Question::Reload, Some(departure)),
            _ => self.ask(Question::Save, Some(departure)),
        }
        Ok(())
    }

    fn ask(&mut self, question: Question, waiting: Option<Departure>) {
        self.question = Some((question, waiting));
        self.publisher.invalidate();
    }

    fn carry_out(&mut self, departure: Departure) -> Result<(), String> {
        self.question = None;
        match departure {
            Departure::Open(opening) => self.replace(opening)?,
            Departure::Reload(opening) => {
                self.replace(opening)?;
                self.session.notify(Ok("Reloaded".into()));
            }
            Departure::Close => {
                self.stop_recording();
                (self.debugger, self.program) = (None, None);
                self.set_title(crate::title(None));
                self.session.publish(|published| (published.view, published.closed) = (None, true));
            }
            Departure::Quit => {
                self.session.publish(|published| published.quitting = true);
                self.session.context.send_viewport_cmd_to(ViewportId::ROOT, ViewportCommand::Close);
            }
        }
        Ok(())
    }
}
