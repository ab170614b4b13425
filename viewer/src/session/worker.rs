//! The thread that owns the debugger: it obeys commands, runs slices, and publishes views.

use std::{
    io,
    sync::{
        Arc,
        mpsc::{Receiver, Sender},
    },
    thread,
    time::{Duration, Instant},
};

use eframe::egui::{ViewportCommand, ViewportId};
use gpx_analyzer::Cancel;
use gpx_dap::{Adapter, wire::Outbox};
use gpx_debugger::{Activity, Debugger, Goal, Launch, Speed, Status};
use gpx_host::link::FromViewer;
use gpx_vm::{Cell, Edit, Heading, Input, Ip, Source};
use notify::RecommendedWatcher;

use super::{
    Board, Command, Editor, Interest, Opening, Preferences, View,
    devices::Devices,
    editor::tell_server,
    export::{self, Recorder},
    opening::{self, Origin},
    view::Observer,
};

/// The time between views: of a program that waits between frames, and of one that never does.
const PACED_VIEWS: Duration = Duration::from_millis(14);
const BUSY_VIEWS: Duration = Duration::from_millis(40);
/// A save can take several writes. The file is read once they have stopped for this long.
const SETTLE: Duration = Duration::from_millis(80);

pub(super) struct Worker {
    board: Board,
    commands: Sender<Command>,
    preferences: Preferences,
    debugger: Option<Debugger>,
    origin: Option<Origin>,
    opened: u64,
    /// The text that is being analysed or was, and how to stop that.
    analysed: Option<(Arc<Source>, Cancel)>,
    watcher: Option<RecommendedWatcher>,
    reload: Option<Instant>,
    adapter: Option<Adapter>,
    linked: bool,
    devices: Devices,
    recorder: Option<Recorder>,
    observer: Observer,
    interest: Interest,
    published: Instant,
    /// Whether the last view is out of date.
    stale: bool,
}

impl Worker {
    pub fn new(board: Board, commands: Sender<Command>, preferences: Preferences) -> Self {
        Self {
            board,
            commands,
            preferences,
            debugger: None,
            origin: None,
            opened: 0,
            analysed: None,
            watcher: None,
            reload: None,
            adapter: None,
            linked: false,
            devices: Devices::default(),
            recorder: None,
            observer: Observer::default(),
            interest: Interest::default(),
            published: Instant::now(),
            stale: false,
        }
    }

    pub fn run(mut self, inbox: &Receiver<Command>) {
        let mut activity = Activity::Idle;
        while let Ok(first) = activity.receive(inbox) {
            for command in first.into_iter().chain(inbox.try_iter()) {
                let quit = matches!(command, Command::Quit);
                if let Err(message) = self.obey(command) {
                    self.board.notify(Err(message));
                }
                if quit {
                    return;
                }
                // Steps that are asked for in quick succession must each be taken.
                self.work();
            }
            activity = self.work();
            activity = self.publish_when_due(activity);
            activity = self.reload_when_due(activity);
        }
    }

    fn work(&mut self) -> Activity {
        let Some(debugger) = &mut self.debugger else { return Activity::Idle };
        self.devices.feed(debugger);
        self.adapter.iter_mut().for_each(|adapter| adapter.report(debugger, Activity::Busy));
        let activity = debugger.work();
        self.adapter.iter_mut().for_each(|adapter| adapter.report(debugger, activity));
        self.stale |= activity == Activity::Busy;
        if self.devices.has_keys_for(debugger.status()) { Activity::Busy } else { activity }
    }

    fn obey(&mut self, command: Command) -> Result<(), String> {
        self.stale |= !matches!(command, Command::Mouse(_));
        if matches!(command, Command::Debug(_) | Command::Request(_)) {
            self.observer.touches += 1;
        }
        match command {
            Command::Show(opening) => self.open(*opening)?,
            Command::OpenFile(path) => {
                let mut preferences = self.preferences.clone();
                preferences.move_on();
                self.open(preferences.file(&path)?)?;
                self.preferences = preferences;
            }
            Command::OpenExample(index) => self.open(self.preferences.example(index)?)?,
            Command::Server(run) => {
                let live = run.live;
                self.open(self.preferences.buffer(run)?)?;
                if !live {
                    self.command_window(ViewportCommand::Minimized(false));
                    self.command_window(ViewportCommand::Focus);
                }
            }
            Command::Close | Command::Quit => {
                self.record(None)?;
                self.adopt(None);
                self.debugger = None;
                self.board.post(|published| (published.view, published.closed) = (None, true));
            }
            Command::FileChanged => self.reload = Some(Instant::now() + SETTLE),
            Command::Interest(interest) => self.interest = interest,
            Command::Mouse(mouse) => self.devices.point(mouse),
            Command::Record(path) => self.record(path)?,
            Command::Connect(Editor::Server) => {
                self.linked = true;
                tell_server(&FromViewer::Ready);
            }
            Command::Connect(Editor::Debugger) => {
                self.adapter = Some(Adapter::new(Outbox::new(io::stdout()), true));
            }
            Command::Disconnect => (self.adapter, self.linked) = (None, false),
            Command::Request(request) => self.serve(&request),
            Command::Reveal(cell) => {
                if let Some(Origin::Buffer(uri)) = &self.origin {
                    tell_server(&FromViewer::Reveal { uri: uri.clone(), cell });
                }
            }
            Command::Restart => self.restart(None)?,
            Command::RunFrom(cell) => self.restart(Some(cell))?,
            Command::Debug(job) => self.debugger.as_mut().map_or(Ok(()), job)?,
            Command::Key(key) => {
                self.debugger.iter_mut().for_each(|debugger| self.devices.press(key, debugger));
            }
            Command::SavePicture { path, pending } => {
                self.board.notify(export::picture(self.running()?, &path, pending));
            }
            Command::SaveInput(path) => self.board.notify(export::input(self.running()?, &path)),
        }
        Ok(())
    }

    fn running(&self) -> Result<&Debugger, String> {
        self.debugger.as_ref().ok_or_else(|| "No program is open".into())
    }

    fn command_window(&self, command: ViewportCommand) {
        self.board.context.send_viewport_cmd_to(ViewportId::ROOT, command);
    }

    /// If the program cannot start, the one that is open goes on.
    fn open(&mut self, Opening { launch, origin, goal }: Opening) -> Result<(), String> {
        let (name, language) = (launch.name.clone(), launch.language);
        let same = self.origin.as_ref() == Some(&origin);
        let started = match &mut self.debugger {
            Some(debugger) if same && debugger.launch().language.id() == language.id() => {
                debugger.relaunch(launch)
            }
            slot => Debugger::new(launch).map(|debugger| {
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
        self.board.dismiss();
        self.adopt(Some(origin));
        Ok(())
    }

    /// Sets all else up for the run that has just begun.
    fn adopt(&mut self, origin: Option<Origin>) {
        if self.origin != origin {
            self.opened += 1;
            self.watcher = None;
            if let Some(Origin::File(path)) = &origin {
                let watched = opening::watch(path, self.commands.clone());
                let complain = |error| self.board.notify(Err(format!("Cannot reload: {error}")));
                self.watcher = watched.map_err(complain).ok();
            }
            if self.origin == Some(Origin::Adapter) {
                self.adapter.take().iter_mut().for_each(Adapter::terminate);
            }
        }
        self.origin = origin;
        self.devices.reset();
        (self.observer, self.stale) = (Observer::default(), true);
        let launch = self.debugger.as_ref().filter(|_| self.origin.is_some()).map(Debugger::launch);
        let title = super::title(launch.map(|launch| launch.name.as_str()));
        self.command_window(ViewportCommand::Title(title));
        launch.cloned().into_iter().for_each(|launch| self.analyse(&launch));
    }

    fn analyse(&mut self, launch: &Launch) {
        if self.analysed.as_ref().is_some_and(|(source, _)| Arc::ptr_eq(source, &launch.source)) {
            return;
        }
        let (language, source, cancel) =
            (launch.language, launch.source.clone(), Cancel::default());
        if let Some((_, outdated)) = self.analysed.replace((source.clone(), cancel.clone())) {
            outdated.cancel();
        }
        let board = self.board.clone();
        thread::spawn(move || {
            let Ok(analysis) = gpx_analyzer::analyze(language, source, &cancel) else { return };
            board.post(|published| {
                if cancel.check().is_ok() {
                    published.analysis = Some(analysis);
                }
            });
        });
    }

    fn restart(&mut self, from: Option<Cell>) -> Result<(), String> {
        let (debugger, Some(origin)) = (self.running()?, self.origin.clone()) else {
            return Ok(());
        };
        let mut launch = Launch::clone(debugger.launch());
        let paused = from.is_none() && matches!(debugger.status(), Status::Paused(_));
        // A restart is from the program's own start, wherever the last run began.
        launch.prelude.retain(|input| !matches!(input, Input::Edit(_)));
        if let Some(cell) = from {
            let analysis = self.board.lock().analysis.clone();
            let entry =
                analysis.filter(|analysis| std::ptr::eq(analysis.source(), &*launch.source));
            let plain = || vec![Edit::Move { to: Ip::new(cell, Heading::East) }];
            let entry = entry.map_or_else(plain, |analysis| analysis.entry(cell));
            launch.prelude.extend(entry.into_iter().map(Input::Edit));
        }
        self.open(Opening { launch, origin, goal: (!paused).then_some(Goal::Continue) })
    }

    fn serve(&mut self, request: &gpx_dap::wire::Request) {
        let Some(adapter) = &mut self.adapter else { return };
        let before = self.debugger.as_ref().map(|debugger| debugger.launch().clone());
        adapter.handle(request, &mut self.debugger);
        if let Some(ends_program) = adapter.disconnected() {
            self.adapter = None;
            if ends_program {
                self.command_window(ViewportCommand::Close);
            }
        }
        let Some(debugger) = &self.debugger else { return };
        if before.is_none_or(|before| !Arc::ptr_eq(&before, debugger.launch())) {
            self.adopt(Some(Origin::Adapter));
        }
    }

    fn record(&mut self, path: Option<std::path::PathBuf>) -> Result<(), String> {
        if let Some(recorder) = self.recorder.take() {
            let last = self.debugger.as_ref().and_then(|debugger| debugger.machine().frame());
            self.board.notify(recorder.finish(last));
        }
        self.recorder = path.map(Recorder::start).transpose()?;
        Ok(())
    }

    fn reload_when_due(&mut self, activity: Activity) -> Activity {
        let Some(due) = self.reload else { return activity };
        if Instant::now() < due {
            return activity.at_latest(due);
        }
        self.reload = None;
        if let (Some(Origin::File(path)), Some(debugger)) = (&self.origin, &self.debugger) {
            let old = debugger.launch().source.clone();
            match self.preferences.file(path) {
                Ok(opening) if opening.launch.source.text() == old.text() => self.board.dismiss(),
                opening => {
                    let reloaded = opening.and_then(|opening| self.open(opening));
                    self.board.notify(reloaded.map(|()| "Reloaded".into()));
                }
            }
        }
        Activity::Busy
    }

    fn publish_when_due(&mut self, activity: Activity) -> Activity {
        let Some(debugger) = self.debugger.as_mut().filter(|_| self.stale) else { return activity };
        let busy = activity == Activity::Busy;
        let due = self.published + if busy { BUSY_VIEWS } else { PACED_VIEWS };
        if activity != Activity::Idle && Instant::now() < due {
            return activity.at_latest(due);
        }
        let (last, unread) = {
            let published = self.board.lock();
            (published.view.clone(), published.unread)
        };
        let status = debugger.status().clone();
        let in_transit = busy && matches!(status, Status::Seeking | Status::Reversing);
        let view = match last.filter(|last| last.opened == self.opened) {
            // A window that is hidden or slow has no use for another view yet.
            Some(_) if busy && unread && self.recorder.is_none() => None,
            Some(last) if in_transit => {
                (last.status != status).then(|| View { status, ..View::clone(&last) })
            }
            _ => Some(View {
                opened: self.opened,
                typed: self.devices.line.clone(),
                recording: self.recorder.is_some(),
                linked: self.linked && matches!(self.origin, Some(Origin::Buffer(_))),
                ..self.observer.capture(debugger, self.interest)
            }),
        };
        (self.published, self.stale) = (Instant::now(), busy);
        if let Some(view) = view {
            if let (Some(recorder), Some(frame)) = (&mut self.recorder, &view.shown) {
                recorder.add(frame.clone());
            }
            self.board.post(|shown| (shown.view, shown.unread) = (Some(Arc::new(view)), true));
        }
        activity
    }
}
