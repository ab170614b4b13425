//! Opening, reloading and saving, and programs that an editor sends.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use eframe::egui::{DroppedFile, Key, PointerButton};
use gpx_host::link::Run;
use gpx_vm::{Cell, Input, Layout, events};

use super::Window;
use crate::session::Command;

impl Window {
    fn save(&mut self, item: &str, name: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        self.choose("File", item);
        self.fill("Path", path.to_str().unwrap());
        self.click("Save");
        path
    }
}

#[test]
fn the_gallery_opens_an_example() {
    let mut window = Window::empty();
    window.ui.state().session.send(Command::Close);
    window.click("bounce.gpx");
    window.sees("Running");
    window.choose("File", "Close and show the examples");
    window.sees("sketch.gpx");
}

#[test]
fn a_file_that_cannot_be_opened_leaves_the_run_alone() {
    let mut window = Window::running("7iE");
    let track = window.write("walk.gpx", "<?xml version=\"1.0\"?>\n<gpx></gpx>");
    window.choose("File", "Open…");
    window.fill("Path", track.to_str().unwrap());
    window.press(Key::Enter);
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
    let mut window = Window::empty();
    let dropped = Dropped(window.write("dropped.txt", "77iE"));
    window.ui.input_mut().dropped_files.push(Arc::new(dropped));
    window.sees("77");
}

#[test]
fn a_changed_file_is_run_again_with_its_breakpoints() {
    let mut window = Window::running("11iD E");
    window.sees("11");
    window.click_at(window.cell(4, 0), PointerButton::Primary);
    window.sees("4,0");
    fs::rename(window.write("new", "22iD E"), window.folder.path().join("test.gpx")).unwrap();
    window.sees("22");
    window.sees("Paused at a breakpoint");
}

#[test]
fn the_screen_is_saved_as_a_png() {
    let mut window = Window::running("PRE");
    window.sees("Halted");
    let path = window.save("Save the screen as PNG", "shot.png");
    window.sees_part("Saved ");
    let expected = gpx_host::picture::png(window.view().shown.as_ref().unwrap()).unwrap();
    assert_eq!(fs::read(path).unwrap(), expected);
    window.save("Save the screen as PNG", "no/such/folder.png");
    window.sees_part("Cannot save ");
}

#[test]
fn a_gif_is_recorded() {
    let mut window = Window::paused("PR40Xjj9#9#1a}PRE");
    let path = window.save("Record a GIF", "film.gif");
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
    let mut window = Window::running("0IE");
    window.sees("Waiting for a character");
    window.type_text("q");
    window.sees("Halted");
    let path = window.save("Save the input", "run.events");
    window.sees_part("Saved ");
    let saved = events::parse(&fs::read_to_string(path).unwrap()).unwrap();
    assert_eq!(saved.last(), Some(&events::Event { step: 1, input: Input::Text(b"q".to_vec()) }));
}

#[test]
fn an_editors_buffer_runs_to_a_cell_and_a_broken_one_leaves_it_open() {
    let run = |text: &str, pause_at| Run {
        uri: "untitled:1".into(),
        name: "Untitled".into(),
        path: None,
        text: text.into(),
        language: "brainfuck".into(),
        layout: Layout::Lines,
        entry: Vec::new(),
        pause_at,
        live: true,
    };
    let mut window = Window::empty();
    window.ui.state().session.send(Command::Server(run("+++[-]", Some(Cell::new(3, 0)))));
    window.sees("t0 = 3");
    window.ui.state().session.send(Command::Server(run("+++[-", None)));
    window.sees_part("(at 3,0)");
    window.sees("t0 = 3");
}
