//! The open program: starting it, restarting it, and having it analysed.

use std::{collections::VecDeque, sync::Arc};

use gpx_analyzer::{Analysis, Cancel, Severities, Severity};
use gpx_debugger::{Debugger, Goal, Launch, Names, Speed, Status};
use gpx_vm::{Cell, Edit, Heading, Input, Ip};

use super::{Backend, NO_PROGRAM, unsaved::Departure};
use crate::{
    Opening, Origin, Session,
    document::{Document, GridCommand},
    examples::{self, EXAMPLES},
    findings::Analysed,
    session::Command,
};

pub(super) struct Program {
    pub origin: Origin,
    /// How it was opened. A restart takes the document's text in place of this source.
    pub launch: Launch,
    pub severities: Severities,
    pub document: Document,
    /// Until the document's own has come, that of an earlier text.
    pub analysed: Option<Arc<Analysed>>,
    /// Stops the analysis or the refactor that is under way.
    pub cancel: Cancel,
    /// Commands that wait for the analysis, or for a refactor.
    pub queue: VecDeque<GridCommand>,
    pub refactoring: bool,
}

impl Program {
    /// The analysis, if it is that of the document's text.
    pub fn current(&self) -> Option<&Arc<Analysed>> {
        self.analysed.as_ref().filter(|analysed| analysed.is_of(&self.document.draft().source))
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

impl Backend {
    /// Where the open program came from.
    pub fn origin(&self) -> Option<&Origin> {
        self.program.as_ref().map(|program| &program.origin)
    }

    /// The open program, with the user's edits.
    pub fn program(&self) -> Option<Launch> {
        let Program { launch, document, .. } = self.program.as_ref()?;
        Some(Launch { source: document.draft().source.clone(), ..launch.clone() })
    }

    /// Lends the debugger to a debug adapter, which may launch a program in it.
    pub fn lend(&mut self, adapter: impl FnOnce(&mut Option<Debugger>)) {
        let before = self.debugger.as_ref().map(|debugger| debugger.launch().clone());
        adapter(&mut self.debugger);
        self.observer.revision += 1;
        self.publisher.invalidate();
        let Some(launch) = self.debugger.as_ref().map(Debugger::launch) else { return };
        if before.is_none_or(|before| !Arc::ptr_eq(&before, launch)) {
            let opening = Opening::new(Launch::clone(launch), Origin::Adapter);
            self.reset_run();
            self.adopt(opening);
        }
    }

    pub(super) fn open_example(&mut self, index: usize) -> Result<(), String> {
        let example = EXAMPLES.get(index).ok_or("There is no such example")?;
        let launch = self.session.shell.configure(example.clone());
        self.depart(Departure::Open(Opening::new(launch, Origin::Example(index))))
    }

    pub(super) fn open_blank(&mut self) -> Result<(), String> {
        let launch = self.session.shell.configure(examples::blank()?);
        self.depart(Departure::Open(Opening {
            goal: None,
            ..Opening::new(launch, Origin::Untitled)
        }))
    }

    /// If the program cannot start, the open one goes on. A page has no other place to mend it in,
    /// so there it opens all the same, over a run that is held as it is after such an edit.
    pub(super) fn replace(&mut self, opening: Opening) -> Result<(), String> {
        let same = self.origin() == Some(&opening.origin);
        if let Err(message) = self.start(opening.launch.clone(), same, opening.goal) {
            let held = examples::stand_in(&opening.launch);
            let held = held.filter(|_| matches!(opening.origin, Origin::Page(_)));
            self.start(held.ok_or_else(|| message.clone())?, same, None)?;
            self.session.notify(Err(message));
        }
        self.adopt(opening);
        Ok(())
    }

    /// Makes the debugger's program the open one.
    fn adopt(&mut self, Opening { launch, origin, severities, unsaved, .. }: Opening) {
        match &mut self.program {
            Some(program) if program.origin == origin => {
                program.document.language = launch.language;
                program.document.reload(launch.source.clone());
                (program.launch, program.severities) = (launch, severities);
            }
            slot => {
                self.program_id += 1;
                *slot = Some(Program {
                    document: Document::new(launch.language, launch.source.clone()),
                    origin,
                    launch,
                    severities,
                    analysed: None,
                    cancel: Cancel::default(),
                    queue: VecDeque::new(),
                    refactoring: false,
                });
            }
        }
        if let Some(program) = self.program.as_mut().filter(|_| unsaved) {
            program.document.mark_unsaved();
        }
        self.analyse();
    }

    /// From the start and paused if it was, or else running from a cell.
    pub(super) fn restart(&mut self, from: Option<Cell>) -> Result<(), String> {
        let paused = from.is_none() && matches!(self.running()?.status(), Status::Paused(_));
        self.run_document(from, (!paused).then_some(Goal::Continue))
    }

    pub(super) fn run_document(
        &mut self,
        from: Option<Cell>,
        goal: Option<Goal>,
    ) -> Result<(), String> {
        let program = self.program.as_ref().ok_or(NO_PROGRAM)?;
        let source = program.document.draft().source.clone();
        let mut launch = Launch { source, ..program.launch.clone() };
        // A restart is from the program's own start, wherever the last run began.
        launch.prelude.retain(|input| !matches!(input, Input::Edit(_)));
        if let Some(cell) = from {
            let plain = || vec![Edit::Move { to: Ip::new(cell, Heading::East) }];
            let entry = program.current().map_or_else(plain, |found| found.analysis.entry(cell));
            launch.prelude.extend(entry.into_iter().map(Input::Edit));
        }
        self.start(launch, true, goal)
    }

    /// Begins a run. The `same` program keeps its breakpoints and its speed.
    fn start(&mut self, launch: Launch, same: bool, goal: Option<Goal>) -> Result<(), String> {
        let (name, language) = (launch.name.clone(), launch.language);
        let launch = Launch { window: true, ..launch };
        let started = match &mut self.debugger {
            Some(debugger) if same && debugger.launch().language.id() == language.id() => {
                debugger.relaunch(launch)
            }
            slot => Debugger::with_clock(launch, self.clock.clone()).map(|debugger| {
                let steps_per_second = language.watching_speed();
                slot.insert(debugger).set_speed(Speed { steps_per_second, ..Speed::default() });
            }),
        };
        started.map_err(|fault| match fault.cell {
            Some(cell) => format!("{name}: {fault} (at {})", language.shown(cell)),
            None => format!("{name}: {fault}"),
        })?;
        if let (Some(debugger), Some(goal)) = (&mut self.debugger, goal) {
            debugger.begin(goal);
        }
        self.session.dismiss();
        self.reset_run();
        Ok(())
    }

    /// Drops what belonged to the last run.
    fn reset_run(&mut self) {
        self.devices.reset();
        self.observer = Default::default();
        self.publisher.invalidate();
    }

    /// Has the document's text analysed. The result comes back as a command.
    pub(super) fn analyse(&mut self) {
        let Some(program) = &mut self.program else { return };
        std::mem::take(&mut program.cancel).cancel();
        let (language, source) = (program.launch.language, program.document.draft().source.clone());
        let (severities, cancel) = (program.severities.clone(), program.cancel.clone());
        let session = self.session.clone();
        self.session.shell.spawn(Box::new(move || {
            let Ok(analysis) = gpx_analyzer::analyze(language, source, &cancel) else { return };
            let found = gpx_analyzer::lint(&*analysis, &severities);
            let warns = found.iter().any(|finding| finding.severity > Severity::Hint);
            session.send(Command::Analysed(Analysed::new(analysis.clone(), found)));
            if warns {
                spawn_cause_search(session, analysis, severities, cancel);
            }
        }));
    }

    pub(super) fn receive_analysis(&mut self, analysed: Analysed) {
        if let Some(program) = &mut self.program
            && analysed.is_of(&program.document.draft().source)
        {
            if let Some(debugger) = &mut self.debugger {
                debugger.set_names(Names::of(&*analysed.analysis));
            }
            program.analysed = Some(Arc::new(analysed));
        }
    }
}

/// Looks for a slip that explains the warnings. It is a job of its own, since the next key waits for
/// the analysis and not for this.
fn spawn_cause_search(
    session: Session,
    analysis: Arc<dyn Analysis>,
    severities: Severities,
    cancel: Cancel,
) {
    session.shell.clone().spawn(Box::new(move || {
        if let Ok(found) = gpx_analyzer::diagnose(&*analysis, &severities, &cancel) {
            session.send(Command::Analysed(Analysed::new(analysis, found)));
        }
    }));
}
