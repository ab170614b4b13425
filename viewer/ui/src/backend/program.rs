//! Opening, restarting and closing a program, and having it analysed.

use std::sync::Arc;

use egui::{ViewportCommand, ViewportId};
use gpx_analyzer::Cancel;
use gpx_debugger::{Debugger, Goal, Launch, Speed, Status};
use gpx_vm::{Cell, Edit, Heading, Input, Ip};

use super::{Backend, Observer};
use crate::{Opening, Origin, examples::EXAMPLES};

impl Backend {
    /// Where the open program came from.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// Runs a program in place of the open one, which goes on if the new one cannot start.
    pub fn open(&mut self, opening: Opening) -> Result<(), String> {
        let Opening { launch, origin, goal, severities } = opening;
        self.start(launch, self.origin.as_ref() == Some(&origin), goal)?;
        self.severities = severities;
        self.adopt(Some(origin));
        Ok(())
    }

    /// Runs the open program's file again, if its text has changed.
    pub fn reload(&mut self, opening: Opening) -> Result<(), String> {
        if self.running()?.launch().source.text() == opening.launch.source.text() {
            self.session.dismiss();
        } else {
            self.open(opening)?;
            self.session.notify(Ok("Reloaded".into()));
        }
        Ok(())
    }

    /// Ends the run and any recording of it, and shows the gallery.
    pub fn close(&mut self) {
        self.stop_recording();
        self.debugger = None;
        self.adopt(None);
        self.session.publish(|published| (published.view, published.closed) = (None, true));
    }

    /// Lends the debugger to a debug adapter, which may launch a program in it.
    pub fn lend(&mut self, adapter: impl FnOnce(&mut Option<Debugger>)) {
        let before = self.debugger.as_ref().map(|debugger| debugger.launch().clone());
        adapter(&mut self.debugger);
        self.observer.revision += 1;
        self.publisher.invalidate();
        let Some(debugger) = &self.debugger else { return };
        if before.is_none_or(|before| !Arc::ptr_eq(&before, debugger.launch())) {
            self.adopt(Some(Origin::Adapter));
        }
    }

    pub(super) fn open_example(&mut self, index: usize) -> Result<(), String> {
        let example = EXAMPLES.get(index).ok_or("There is no such example")?;
        let launch = self.session.shell.configure(example.clone());
        self.open(Opening::new(launch, Origin::Example(index)))
    }

    pub(super) fn restart(&mut self, from: Option<Cell>) -> Result<(), String> {
        let debugger = self.running()?;
        let mut launch = Launch::clone(debugger.launch());
        let paused = from.is_none() && matches!(debugger.status(), Status::Paused(_));
        // A restart is from the program's own start, wherever the last run began.
        launch.prelude.retain(|input| !matches!(input, Input::Edit(_)));
        if let Some(cell) = from {
            let analysis = self.session.published().analysis.clone();
            let current =
                analysis.filter(|analysis| std::ptr::eq(analysis.source(), &*launch.source));
            let plain = || vec![Edit::Move { to: Ip::new(cell, Heading::East) }];
            let entry = current.map_or_else(plain, |analysis| analysis.entry(cell));
            launch.prelude.extend(entry.into_iter().map(Input::Edit));
        }
        self.start(launch, true, (!paused).then_some(Goal::Continue))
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
        self.observer = Observer::default();
        self.publisher.invalidate();
    }

    /// Makes the debugger's program, or the lack of one, the open program.
    fn adopt(&mut self, origin: Option<Origin>) {
        self.program_id += u64::from(self.origin != origin);
        self.origin = origin;
        self.reset_run();
        let launch = self.debugger.as_ref().map(|debugger| debugger.launch().clone());
        let title = crate::title(launch.as_ref().map(|launch| launch.name.as_str()));
        self.session.context.send_viewport_cmd_to(ViewportId::ROOT, ViewportCommand::Title(title));
        launch.into_iter().for_each(|launch| self.analyse(&launch));
    }

    fn analyse(&mut self, launch: &Launch) {
        let (language, source, cancel) =
            (launch.language, launch.source.clone(), Cancel::default());
        if let Some((_, outdated)) = self.analysed.replace((source.clone(), cancel.clone())) {
            outdated.cancel();
        }
        let session = self.session.clone();
        self.session.shell.spawn(Box::new(move || {
            let Ok(analysis) = gpx_analyzer::analyze(language, source, &cancel) else { return };
            session.publish(|published| {
                if cancel.check().is_ok() {
                    published.analysis = Some(analysis);
                }
            });
        }));
    }
}
