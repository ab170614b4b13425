//! The listing panel.

use egui::{Key, Modifiers, PointerButton::Primary};
use egui_kittest::kittest::Queryable;

use super::Window;

fn listing(text: &str) -> Window {
    let mut window = Window::paused(text);
    window.click("Listing");
    window
}

#[test]
fn a_breakpoint_on_a_line_stops_there_and_the_line_follows_the_ip() {
    let mut window = listing("1iD2iD3iDE");
    window.sees("Next: print_integer(1)");
    window.click("Breakpoint on print_integer(3)");
    window.click("Run");
    window.sees("Next: print_integer(3)");
    assert_eq!(window.view().output.text(), "12");
    window.click("Breakpoint on print_integer(3)");
    window.until(|view| view.watchlist.is_empty());
    window.click("Run backwards");
    window.sees("Next: print_integer(1)");
}

#[test]
fn the_gutter_removes_a_breakpoint_from_any_of_the_lines_cells() {
    let mut window = listing("6#7*iDE");
    window.click_at(window.cell(3, 0), Primary);
    window.sees("3,0");
    window.ui.get_by_label_contains("Breakpoint on print_integer").click();
    window.until(|view| view.watchlist.is_empty());
}

#[test]
fn it_scrolls_to_the_ip_and_a_click_scrolls_the_grid() {
    let text: String = (100..180).map(|number| format!("{number}iD")).collect();
    let mut window = listing(&(text + "E"));
    assert!(window.lacks("print_integer(179)"));
    window.click("Run");
    window.sees("print_integer(179)");
    window.click("Restart");
    window.click("Run backwards");
    window.sees("Next: print_integer(100)");
    let shows_it = |window: &Window| {
        window.ui.get_by_label("Program grid").rect().contains(window.cell(15 * 5, 0))
    };
    assert!(!shows_it(&window));
    window.click("print_integer(115)");
    window.wait("its cells", shows_it);
}

#[test]
fn it_follows_edits() {
    let mut window = listing("1iDE");
    window.press_with(Modifiers::COMMAND, Key::E);
    window.type_text("8");
    window.sees("print_integer(8)");
}

#[test]
fn a_language_without_one_does_not_offer_it() {
    let mut window = Window::open("test.b", "+", None);
    window.press(Key::F3);
    assert!(window.lacks("Listing") && window.lacks("LISTING"));
}
