//! The names that comments give, in the calls, the variables and the expressions.

use egui::{
    Key,
    PointerButton::{Primary, Secondary},
};
use egui_kittest::kittest::Queryable;

use super::Window;

const SQUARES: &str = "\
7w03#00XG16])03#00XG16](+iDRE   r16 = first

square: ( n -- n*n )
w*Xg";

#[test]
fn calls_and_breakpoints_show_the_subroutines_name() {
    let mut window = Window::paused(SQUARES);
    window.click_at(window.cell(0, 3), Primary);
    window.sees("0,3 square");
    window.click("Run");
    window.sees("square from 8,0 →");
}

#[test]
fn a_register_is_shown_set_and_watched_by_its_name() {
    let mut window = Window::paused(SQUARES);
    window.ui.set_size([1456.0, 1100.0].into());
    window.click("r16 (first) = 0");
    window.type_text("first + 2");
    window.press(Key::Enter);
    window.sees("r16 (first) = 2");
    window.ui.get_by_label("r16 (first) = 2").click_secondary();
    window.click("Pause when r16 (first) changes");
    window.click("Run");
    window.sees("Paused: r16 (first) changed");
}

#[test]
fn a_condition_takes_a_name() {
    let mut window = Window::paused(SQUARES);
    window.click_at(window.cell(1, 3), Secondary);
    window.click("Breakpoint with conditions…");
    window.fill("Condition", "first == 49");
    window.click("Set the breakpoint");
    window.click("Run");
    window.sees("square from 19,0 →");
}
