//! Carrying out the user's edits in order, each on the analysis of the text before it.

use gpx_analyzer::{Analysis, Cancel, TextEdit};
use gpx_debugger::{Debugger, Goal};

use super::Backend;
use crate::{document::GridCommand, findings::Analysed, session::Command};

impl Backend {
    pub(super) fn queue_edit(&mut self, command: GridCommand) {
        if let Some(program) = self.program.as_mut().filter(|open| open.origin.is_editable()) {
            program.queue.push_back(command);
        }
    }

    /// Carries out the next edit, if it need not wait. Says whether it did.
    pub(super) fn edit(&mut self) -> Result<bool, String> {
        let Some(program) = self.program.as_mut().filter(|open| !open.refactoring) else {
            return Ok(false);
        };
        let Some(analysed) = program.current().cloned() else {
            return Ok(false);
        };
        let Some(command) = program.queue.pop_front() else { return Ok(false) };
        self.publisher.invalidate();
        match command {
            GridCommand::Request(request) => self.session.request(request),
            GridCommand::Copy => {
                let copied = program.document.draft().selected_text()?;
                self.session.context.copy_text(copied);
            }
            GridCommand::Refactor(refactor) => {
                self.spawn_refactor(&analysed, move |base, cancel| {
                    base.refactor(refactor, cancel).map_err(|refusal| refusal.reason)
                })
            }
            GridCommand::Silence(finding) => self.spawn_refactor(&analysed, move |base, cancel| {
                let fix = gpx_analyzer::silence(base, &finding, cancel);
                Ok(fix.ok_or("There is no place for the note that no path crosses")?.edits)
            }),
            command => {
                program.document.execute(command, &analysed)?;
                if program.current().is_none() {
                    self.analyse();
                    // A text that cannot start stays open for editing, and the old run is held.
                    self.debugger.iter_mut().for_each(Debugger::pause);
                    self.run_document(None, Some(Goal::Continue))?;
                }
            }
        }
        Ok(true)
    }

    /// Has edits worked out that may cost several analyses. Later commands wait for them.
    fn spawn_refactor(
        &mut self,
        analysed: &Analysed,
        work: impl FnOnce(&dyn Analysis, &Cancel) -> Result<Vec<TextEdit>, String> + Send + 'static,
    ) {
        let Some(program) = &mut self.program else { return };
        program.refactoring = true;
        let base = analysed.analysis.clone();
        let (session, cancel, id) = (self.session.clone(), program.cancel.clone(), self.program_id);
        self.session.shell.spawn(Box::new(move || {
            let edits = work(&*base, &cancel);
            session.send(Command::Refactored(
                id,
                edits.map(|edits| GridCommand::Apply { base, edits }),
            ));
        }));
    }

    pub(super) fn receive_refactor(
        &mut self,
        program_id: u64,
        result: Result<GridCommand, String>,
    ) -> Result<(), String> {
        if let Some(program) = self.program.as_mut().filter(|_| program_id == self.program_id) {
            program.refactoring = false;
            program.queue.push_front(result?);
        }
        Ok(())
    }
}
