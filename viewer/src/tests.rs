//! The desktop shell without a display or a thread: opening, reloading and saving real files.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::{
        Arc,
        mpsc::{self, Receiver},
    },
    time::Duration,
};

use clap::Parser;
use eframe::egui::{
    DroppedFile, Event, Key, Modifiers, ViewportCommand, ViewportEvent, ViewportId,
};
use egui_kittest::{Harness, kittest::Queryable};
use gpx_debugger::{Breakpoint, Goal, Location, ManualClock};
use gpx_host::link;
use gpx_vm::{Cell, Input, Layout, Value, events};
use tempfile::TempDir;

use crate::{
    preferences::Preferences,
    window::Window,
    worker::{Message, Runtime, Worker},
};

/// Only a failing test waits this long for the file watcher, or draws this many frames in one wait.
const TIMEOUT: Duration = Duration::from_secs(60);
const MAX_FRAMES: usize = 200;

struct Desktop {
    ui: Harness<'static, Window>,
    worker: Worker,
    inbox: Receiver<Message>,
    clock: Arc<ManualClock>,
    folder: TempDir,
}

impl Desktop {
    fn open(bytes: impl AsRef<[u8]>, goal: Option<Goal>) -> Self {
        let ((messages, inbox), clock) = (mpsc::channel(), Arc::new(ManualClock::default()));
        let mut worker = None;
        let ui = Harness::builder().with_size(crate::SIZE).build_eframe(|creation| {
            let runtime = Runtime { clock: clock.clone(), spawn: |job| job() };
            let preferences = Preferences::default();
            let made = Worker::new(&creation.egui_ctx, runtime, messages.clone(), preferences);
            Window::new(worker.insert(made).backend.session().clone(), messages)
        });
        let (worker, folder) = (worker.unwrap(), TempDir::new().unwrap());
        let mut window = Self { ui, worker, inbox, clock, folder };
        let opening = Preferences::default().first(&window.write("test.gpx", bytes), goal);
        window.worker.backend.open(opening.unwrap()).unwrap();
        window.sees("Program grid");
        window
    }

    fn running(text: &str) -> Self {
        Self::open(text, Some(Goal::Continue))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    fn frames(&mut self, count: usize) {
        for _ in 0..count {
            for _ in 0..10 {
                self.inbox.try_iter().for_each(|message| self.worker.handle(message));
                self.worker.advance();
                self.clock.advance(Duration::from_millis(2));
            }
            self.ui.step();
        }
    }

    #[track_caller]
    fn wait(&mut self, what: &str, test: impl Fn(&Harness<Window>) -> bool) {
        let seen = (0..MAX_FRAMES).any(|_| {
            self.frames(1);
            test(&self.ui)
        });
        assert!(seen, "never saw {what}");
        self.frames(2);
    }

    #[track_caller]
    fn sees(&mut self, label: &str) {
        self.wait(label, |ui| ui.query_all_by_label(label).next().is_some());
    }

    #[track_caller]
    fn sees_part(&mut self, part: &str) {
        self.wait(part, |ui| ui.query_all_by_label_contains(part).next().is_some());
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.sees(label);
        self.ui.query_all_by_label(label).last().unwrap().click();
        self.frames(2);
    }

    fn type_text(&mut self, text: &str) {
        self.ui.event(Event::Text(text.into()));
        self.frames(2);
    }

    fn press_ctrl(&mut self, key: Key) {
        self.ui.key_press_modifiers(Modifiers::COMMAND, key);
        self.frames(2);
    }

    fn edit(&mut self, text: &str) {
        self.press_ctrl(Key::E);
        self.type_text(text);
    }

    fn on_disk(&self) -> Vec<u8> {
        fs::read(self.path("test.gpx")).unwrap()
    }

    /// Picks an item of the File menu, and answers its dialog with a file of the test's folder.
    fn choose(&mut self, item: &str, name: &str) -> PathBuf {
        self.click("File");
        self.ui.get_by_label_contains(item).click();
        self.sees("Path");
        self.press_ctrl(Key::A);
        self.type_text(self.path(name).to_str().unwrap());
        self.ui.key_press(Key::Enter);
        self.frames(2);
        self.path(name)
    }

    /// Replaces the open file as an editor would, and waits until the watcher has seen it.
    fn change_elsewhere(&mut self, text: &str) {
        fs::rename(self.write("new", text), self.path("test.gpx")).unwrap();
        while !matches!(self.inbox.recv_timeout(TIMEOUT).unwrap(), Message::FileChanged) {}
        self.worker.handle(Message::FileChanged);
    }
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_run_alone() {
    let mut window = Desktop::running("7iE");
    window.write("walk.gpx", "<?xml version=\"1.0\"?>\n<gpx></gpx>");
    window.choose("Open…", "walk.gpx");
    window.sees_part("GPS Exchange Format");
    window.sees("7");
}

#[test]
fn a_dropped_file_is_run() {
    #[derive(Debug)]
    struct Dropped(PathBuf);
    impl DroppedFile for Dropped {
        fn path(&self) -> &Path {
            &self.0
        }
        fn bytes(&self) -> Result<Vec<u8>, String> {
            fs::read(&self.0).map_err(|error| error.to_string())
        }
    }
    let mut window = Desktop::running("E");
    let dropped = Dropped(window.write("dropped.txt", "77iE"));
    window.ui.input_mut().dropped_files.push(Arc::new(dropped));
    window.sees("77");
}

#[test]
fn a_changed_file_is_run_again_with_its_breakpoints() {
    let mut window = Desktop::running("11iD E");
    window.sees("11");
    window.worker.backend.lend(|debugger| {
        let breakpoint = Breakpoint::at(Location::Cell(Cell::new(4, 0)));
        debugger.as_mut().unwrap().add_breakpoint(breakpoint).unwrap();
    });
    window.change_elsewhere("22iD E");
    window.sees("22");
    window.sees("Paused at a breakpoint");
}

#[test]
fn the_screen_is_saved_as_a_png() {
    let mut window = Desktop::running("PRE");
    window.sees("Halted");
    let path = window.choose("Save the screen as PNG", "shot.png");
    window.sees_part("Saved ");
    let view = window.worker.backend.session().latest().view.unwrap();
    let expected = gpx_host::picture::png(view.shown.as_ref().unwrap()).unwrap();
    assert_eq!(fs::read(path).unwrap(), expected);
    window.choose("Save the screen as PNG", "no/such/folder.png");
    window.sees_part("Cannot save ");
}

#[test]
fn a_gif_is_recorded() {
    let mut window = Desktop::open("PR40Xjj9#9#1a}PRE", None);
    let path = window.choose("Record a GIF", "film.gif");
    window.sees("Recording");
    window.click("Run");
    window.sees("Halted");
    window.click("Recording");
    window.sees_part("Saved ");
    let bytes = fs::read(path).unwrap();
    let frames = bytes.windows(3).filter(|start| *start == b"\x21\xf9\x04").count();
    assert!(bytes.starts_with(b"GIF89a\x00\x01\x00\x01") && bytes.ends_with(b";") && frames >= 2);
}

#[test]
fn the_input_is_saved_as_events() {
    let mut window = Desktop::running("0IE");
    window.sees("Waiting for a character");
    window.type_text("q");
    window.sees("Halted");
    let path = window.choose("Save the input", "run.events");
    window.sees_part("Saved ");
    let saved = events::parse(&fs::read_to_string(path).unwrap()).unwrap();
    assert_eq!(saved.last(), Some(&events::Event { step: 1, input: Input::Text(b"q".to_vec()) }));
}

#[test]
fn tape_options_come_from_the_command_line_and_else_from_gpx_toml() {
    let mut window = Desktop::running("E");
    window.write("gpx.toml", "eof = \"0\"\ntape = \"two-way\"");
    let (text, language) = ("<+++,", "brainfuck".into());
    let path = window.write("tape.b", text);
    let arguments = crate::Arguments::parse_from(["gpx-viewer", "--eof", "-1"]);
    let flagged = Preferences { tape: arguments.tape, ..Preferences::default() };
    let buffer = link::Run {
        uri: "file:///tape.b".into(),
        name: "tape.b".into(),
        path: Some(path.clone()),
        text: text.into(),
        language,
        layout: Layout::Lines,
        entry: Vec::new(),
        pause_at: None,
        live: false,
    };
    for (opening, stored) in
        [(flagged.file(&path), 255.0), (Preferences::default().buffer(buffer), 0.0)]
    {
        window.worker.backend.open(opening.unwrap()).unwrap();
        window.sees("Waiting for a character");
        window.ui.key_press_modifiers(Modifiers::CTRL, Key::D);
        window.sees("Halted");
        let view = window.worker.backend.session().latest().view.unwrap();
        let current = view.scopes.iter().flat_map(|scope| &scope.variables).find(|one| one.current);
        assert_eq!(current.unwrap().value, Value::Number(stored));
    }
}

#[test]
fn a_save_keeps_the_encoding_and_the_line_ends() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (before, after) in [
        (b"1iE \xe9\r\n".to_vec(), b"2iE \xe9\r\n".to_vec()),
        (utf16("\u{feff}1iE é\r\n"), utf16("\u{feff}2iE é\r\n")),
    ] {
        let mut window = Desktop::open(before, None);
        window.edit("2");
        window.press_ctrl(Key::S);
        window.sees_part("Saved ");
        assert_eq!(window.on_disk(), after);
        assert!(!window.worker.backend.session().has_unsaved_edits());
    }
}

#[test]
fn a_character_that_the_encoding_lacks_leaves_the_file_alone() {
    let mut window = Desktop::open(b"1iE \xe9", None);
    window.edit("λ");
    window.press_ctrl(Key::S);
    window.sees_part("its encoding has no \"λ\"");
    assert_eq!(window.on_disk(), b"1iE \xe9");
    let copy = window.choose("Save as…", "copy.gpx");
    window.sees("copy.gpx");
    assert_eq!(fs::read_to_string(copy).unwrap(), "λiE é");
}

#[test]
fn a_change_made_elsewhere_is_replaced_only_when_the_user_says_so() {
    let mut window = Desktop::running("1iE");
    window.edit("2");
    window.change_elsewhere("3iE");
    window.click("Keep my edits");
    window.press_ctrl(Key::S);
    window.sees("Replace the other change?");
    assert_eq!(window.on_disk(), b"3iE");
    window.click("Replace");
    window.sees_part("Saved ");
    assert_eq!(window.on_disk(), b"2iE");
}

#[test]
fn closing_the_window_waits_for_the_save() {
    let mut window = Desktop::running("1iE");
    window.edit("2");
    let root = window.ui.input_mut().viewports.get_mut(&ViewportId::ROOT).unwrap();
    root.events.push(ViewportEvent::Close);
    window.ui.step();
    let commands = &window.ui.output().viewport_output[&ViewportId::ROOT].commands;
    assert!(commands.contains(&ViewportCommand::CancelClose));
    window.click("Save");
    window.sees_part("Saved ");
    assert!(window.on_disk() == b"2iE" && window.worker.backend.session().latest().quitting);
}
