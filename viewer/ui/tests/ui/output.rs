//! The output panel: typed answers, and escape sequences.

use egui::Key;
use gpx_debugger::Goal;

use super::Window;

/// What the panel shows after a brainfuck program has printed this text.
fn shown(text: &str) -> Window {
    let program: String = text.bytes().map(|byte| "+".repeat(byte.into()) + ".>").collect();
    let mut window = Window::open("test.b", &program, Some(Goal::Continue));
    window.sees("Halted");
    window
}

#[test]
fn escape_sequences_are_carried_out_and_not_shown() {
    for (printed, text) in [
        ("\x1b[1;31mred\x1b[0m é\x07", "red é"),
        ("old\n\x1b[2J\x1b[Hnew", "new"),
        ("99%\r100%\x1b[K\ta\x08b", "100%    b"),
        ("ab\ncd\x1b[A\x1b[2DX\x1b[3;2HY", "Xb\ncd\n Y"),
        ("\x1b]0;title\x07\x1b[?25lok", "ok"),
    ] {
        assert_eq!(shown(printed).view().output.text(), text, "{printed:?}");
    }
}

#[test]
fn colours_stay_with_their_characters() {
    let view = shown("a\x1b[31mb\x1b[38;5;1;4mc\x1b[md").view();
    let [plain, red, underlined, reset] = [0, 1, 2, 3].map(|x| view.output.lines[0][x].1);
    assert!(red != plain && reset == plain);
    assert!(underlined.underline && underlined.foreground == red.foreground);
}

#[test]
fn no_cursor_move_makes_the_screen_huge() {
    let view = shown(&"\x1b[65535;65535H\x1b[65535Bx".repeat(3)).view();
    assert_eq!((view.output.lines.len(), view.output.lines[199].len()), (200, 400));
}

#[test]
fn an_answer_stays_and_travels_in_time() {
    let mut window = Window::running("1iD3J2*iE");
    window.sees("Waiting for a number");
    window.type_text("21");
    window.press(Key::Enter);
    window.until(|view| view.output.text() == "1enter number:21\n42");
    window.click("Run backwards");
    window.until(|view| view.steps == 0 && view.output.text().is_empty());
    window.click("Forget the future");
    window.click("Run");
    window.sees("Waiting for a number");
    window.type_text("4");
    window.press(Key::Enter);
    window.until(|view| view.output.text() == "1enter number:4\n8");
}

#[test]
fn output_comes_below_a_line_that_is_read_by_the_character() {
    let mut window = Window::open("test.b", ",+.,+.,.,+.", Some(Goal::Continue));
    window.sees("Waiting for a character");
    window.type_text("Gh\nn");
    window.until(|view| view.output.text() == "Gh\nHi\nn\no");
}
