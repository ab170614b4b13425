//! Variables, the tape, and the menu that edits the machine.

use egui::Key;
use egui_kittest::kittest::Queryable;
use gpx_debugger::Goal;
use gpx_vm::Cell;

use super::Window;

#[test]
fn a_register_is_set_to_an_expression() {
    let mut window = Window::paused("5](iE");
    window.click("r5 = 0");
    window.type_text("6 * 7");
    window.press(Key::Enter);
    window.sees("r5 = 42");
    window.click("Run");
    window.sees("42");
}

#[test]
fn a_register_is_watched() {
    let mut window = Window::paused("5]9) E");
    window.ui.get_by_label("r5 = 0").click_secondary();
    window.click("Pause when r5 changes");
    window.click("Run");
    window.sees("Paused: r5 changed");
}

#[test]
fn the_tape_is_shown_and_edited() {
    let mut window = Window::open("test.b", "++>+++.", Some(Goal::Seek(6)));
    window.sees("t0 = 2");
    window.click("t1 = 3");
    window.type_text("'Z'");
    window.press(Key::Enter);
    window.click("Run");
    window.sees("Z");
}

#[test]
fn escape_offers_all_that_the_original_menu_did() {
    let mut window = Window::paused("1#2E\n3#4E");
    window.press(Key::Escape);
    window.fill("Name", "r40");
    window.fill("Value", "8");
    window.click("Set");
    window.sees("r40 = 8");

    window.fill("Value to push", "20");
    window.click("Push");
    window.click("Push");
    window.fill("Symbol", "+");
    window.click("Execute");
    window.sees("s0 = 40");
    window.click("Pop");
    window.sees("empty");

    window.fill("Character", "9");
    window.click("Write");
    window.until(|view| view.symbol == '9');
    window.fill("Width", "6");
    window.click("Resize");
    window.until(|view| view.bounds.width() == 6);
    window.fill("IP's y", "1");
    window.click("Move");
    window.until(|view| view.ip.cell == Cell::new(0, 1));
    window.click("Pause at each step");
    window.until(|view| view.debug_mode == 3);
    window.click("Load a file…");
    assert_eq!(window.ui.state().requests, [gpx_ui::Request::Open]);
}

#[test]
fn the_menu_holds_the_run_and_explains_a_bad_edit() {
    let mut window = Window::running("1+");
    window.sees("Running");
    window.press(Key::Escape);
    window.sees("Paused");
    window.fill("Name", "nothing");
    window.fill("Value", "1");
    window.press(Key::Enter);
    window.sees("there is no variable \"nothing\" that can be set");
    window.press(Key::Escape);
    window.sees("Running");
}

#[test]
fn escape_closes_the_help_and_opens_nothing_over_it() {
    let mut window = Window::paused("E");
    window.press(Key::F1);
    window.sees("Right-click a cell");
    window.press(Key::Escape);
    assert!(window.lacks("Right-click a cell") && window.lacks("Resize"));
}

#[test]
fn the_menu_follows_a_reload() {
    let mut window = Window::paused("12E");
    window.press(Key::Escape);
    window.fill("Character", "5");
    window.backend.reload(super::file("test.gpx", "1234E\n")).unwrap();
    window.sees("Halted");
    for button in ["Resize", "Write"] {
        window.click(button);
    }
    let view = window.view();
    assert_eq!((view.bounds.width(), view.symbol_at(Cell::new(0, 0))), (5, '1'));
}
