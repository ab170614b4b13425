//! Editing the grid.

use egui::{
    Event, Key, Modifiers, OutputCommand,
    PointerButton::{Primary, Secondary},
};
use gpx_debugger::Goal;
use gpx_ui::{Origin, Request};

use super::{Window, file};

const CTRL: Modifiers = Modifiers::COMMAND;

impl Window {
    fn editing(name: &str, text: &str) -> Self {
        let mut window = Self::open(name, text, Some(Goal::Continue));
        window.click("Edit the grid");
        window
    }

    fn put_cursor(&mut self, x: i32, y: i32) {
        self.click_at(self.cell(x, y), Primary);
        self.frames(2);
    }

    #[track_caller]
    fn has_text(&mut self, text: &str) {
        self.frames(10);
        assert_eq!(self.backend.text(), Some(text));
    }
}

#[test]
fn typing_follows_the_arrows_and_the_program_runs_again() {
    let mut window = Window::editing("test.gpx", "E\n");
    window.type_text("6#7v*<iE");
    window.has_text("6#7v\n   *\n Ei<\n");
    window.sees("42");
}

#[test]
fn undo_takes_back_a_word_or_a_straight_run_and_redo_returns_it() {
    let mut window = Window::editing("test.gpx", "........\n........\n");
    window.type_text("12 34vE");
    for text in ["12 34v..\n........\n", "12 .....\n........\n", "........\n........\n"] {
        window.press_with(CTRL, Key::Z);
        window.has_text(text);
    }
    assert!(!window.view().draft.unsaved);
    window.press_with(CTRL, Key::Y);
    window.has_text("12 .....\n........\n");
}

#[test]
fn keys_of_one_frame_keep_their_order() {
    let mut window = Window::open("test.gpx", "E", None);
    let key = |key, modifiers| Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    };
    let text = |text: &str| Event::Text(text.into());
    window.ui.input_mut().events.extend([
        key(Key::E, CTRL),
        text("12345E"),
        key(Key::Home, Modifiers::NONE),
        text("x"),
        key(Key::Z, CTRL),
        text("78"),
        key(Key::Backspace, Modifiers::NONE),
        key(Key::S, CTRL),
    ]);
    window.wait("the request", |window| window.ui.state().requests == [Request::Save]);
    assert_eq!(window.backend.text(), Some("7 345E"));
}

#[test]
fn a_rectangle_is_cut_and_pasted() {
    let mut window = Window::editing("test.gpx", "Eabc\n def\n ghi\n");
    window.button(window.cell(1, 0), Primary, true);
    window.ui.hover_at(window.cell(2, 1));
    window.frames(2);
    window.button(window.cell(2, 1), Primary, false);
    window.ui.event(Event::Cut);
    let copied = OutputCommand::CopyText("ab\nde".into());
    window.wait("the copy", |window| window.ui.output().platform_output.commands.contains(&copied));
    window.has_text("E  c\n   f\n ghi\n");
    window.put_cursor(3, 2);
    window.ui.event(Event::Paste("ab\nde".into()));
    window.has_text("E  c \n   f \n ghab\n   de\n");
}

#[test]
fn a_finding_is_explained_and_fixed() {
    let mut window = Window::editing("test.gpx", "6 7*iRE");
    window.ui.hover_at(window.cell(0, 0));
    window.sees("warning[merged-literals]");
    window.press_with(CTRL, Key::Period);
    window.has_text("6#7*iRE");
    window.sees("42");
    assert!(window.lacks("warning[merged-literals]"));
}

#[test]
fn a_finding_is_silenced_by_a_note() {
    let mut window = Window::editing("test.gpx", "1 2iRE");
    window.click_at(window.cell(0, 0), Secondary);
    window.click("Ignore merged-literals here");
    window.until(|view| view.draft.source.text().ends_with(" gpx:ignore merged-literals"));
    window.sees("12");
    assert!(window.lacks("PROBLEMS · 1"));
}

#[test]
fn a_new_row_moves_the_jumps_with_it() {
    let mut window = Window::editing("test.gpx", "1#0G\n7iRE\n");
    window.click_at(window.cell(0, 1), Secondary);
    window.click("Insert a row above");
    window.has_text("2#0G\n    \n7iRE\n");
    window.click_at(window.cell(0, 2), Secondary);
    window.click("Delete this row");
    window.wait("the refusal", |window| window.backend.session().latest().notice.is_some());
    window.has_text("2#0G\n    \n7iRE\n");
}

#[test]
fn a_text_that_cannot_start_can_still_be_edited() {
    let mut window = Window::editing("test.b", "+");
    window.type_text("++[>");
    window.sees("Cannot start");
    window.type_text("+++<-]");
    window.sees("t1 = 6");
}

#[test]
fn a_click_on_the_screen_gives_the_keys_back_to_the_program() {
    let mut window = Window::editing("test.gpx", "0IE");
    window.sees("Waiting for a character");
    window.click_at(window.pixel(9, 9), Primary);
    window.type_text("A");
    window.sees("s0 = 65");
    window.has_text("0IE");
}

#[test]
fn unsaved_edits_are_not_dropped_without_asking() {
    let mut window = Window::editing("test.gpx", "1iE");
    window.type_text("2");
    window.backend.open(file("other.gpx", "3iE")).unwrap();
    window.click("Cancel");
    window.press_with(CTRL, Key::Q);
    window.click("Cancel");
    window.backend.reload(file("test.gpx", "4iE")).unwrap();
    window.click("Keep my edits");
    window.has_text("2iE");
    assert!(!window.backend.session().latest().quitting);

    window.press_with(CTRL, Key::Q);
    window.click("Save");
    window.wait("the request", |window| window.ui.state().requests == [Request::Save]);
    window.backend.mark_saved();
    assert!(window.backend.session().latest().quitting);
}

#[test]
fn discarded_edits_give_way_to_the_files_text_and_can_be_undone() {
    let mut window = Window::editing("test.gpx", "1iE");
    window.type_text("2");
    window.backend.reload(file("test.gpx", "4iE")).unwrap();
    window.click("Reload the file");
    window.has_text("4iE");
    window.press_with(CTRL, Key::Z);
    window.has_text("2iE");
}

#[test]
fn an_editors_buffer_is_not_edited_here() {
    let (mut window, mut buffer) = (Window::editing("test.gpx", "E"), file("test.gpx", "1iE"));
    buffer.origin = Origin::Buffer("untitled:1".into());
    window.backend.open(buffer).unwrap();
    window.sees("1");
    window.press_with(CTRL, Key::E);
    window.type_text("2");
    window.has_text("1iE");
}
