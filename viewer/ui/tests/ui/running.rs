//! The toolbar, the timeline, the status bar and the output.

use egui::{Event, Key, Modifiers, PointerButton};
use egui_kittest::kittest::Queryable;
use gpx_debugger::Goal;

use super::Window;

#[test]
fn the_buttons_step_in_both_directions() {
    let mut window = Window::paused("1#0XG7E\n8#9Xg");
    for (button, place) in
        [("Step forward", "at 1,0"), ("Step forward", "at 2,0"), ("Step back", "at 1,0")]
    {
        window.click(button);
        window.sees_part(place);
    }
    window.click("Run");
    window.sees("Halted");
    window.click("Run backwards");
    window.sees("Paused at the start");
}

#[test]
fn the_keys_step_over_and_out_of_a_call() {
    let mut window = Window::open("test.gpx", "1#0XG7E\n8#9Xg", Some(Goal::Seek(4)));
    window.sees_part("at 4,0");
    window.press(Key::F10);
    window.sees_part("at 5,0");
    window.press(Key::ArrowLeft);
    window.sees("subroutine 0,1 from 4,0 →");
    window.ui.key_press_modifiers(Modifiers::SHIFT, Key::F11);
    window.sees("none open");
}

#[test]
fn an_endless_program_can_be_paused_and_restarted() {
    let mut window = Window::running("1+");
    window.until(|view| view.steps > 1000);
    window.click("Pause");
    window.sees("Paused");
    window.click("Restart");
    window.until(|view| view.frontier == 0);
}

#[test]
fn a_halted_window_asks_for_no_more_frames() {
    let mut window = Window::running("PRE");
    window.sees("Halted");
    window.wait("no repaint", |window| !window.ui.ctx.has_requested_repaint());
}

#[test]
fn the_speed_goes_from_one_step_a_second_to_flat_out() {
    let mut window = Window::paused("1+");
    let slider = window.ui.query_all_by_label("Speed").last().unwrap().rect();
    window.click_at(slider.left_center(), PointerButton::Primary);
    window.sees("1 steps/s");
    window.click_at(slider.right_center(), PointerButton::Primary);
    window.sees("flat out");
}

#[test]
fn the_timeline_scrubs_and_the_output_follows() {
    let mut window = Window::running("4iD       2iDE");
    window.sees("42");
    let bar = window.ui.get_by_label("Timeline").rect();
    window.click_at(bar.center(), PointerButton::Primary);
    window.until(|view| view.steps == 7);
    window.sees("4");
    window.sees("of 14");
    window.fill("Step number", "13");
    window.press(Key::Enter);
    window.sees("42");
    window.click("Forget the future");
    window.until(|view| view.frontier == 13);
}

#[test]
fn a_tap_within_one_frame_moves_the_timeline() {
    let mut window = Window::running("1234567E");
    window.sees("Halted");
    let pos = window.ui.get_by_label("Timeline").rect().center();
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    let tap = [true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers });
    window.ui.input_mut().events.extend([Event::PointerMoved(pos)].into_iter().chain(tap));
    window.until(|view| view.steps == 4);
}

#[test]
fn an_error_names_its_cell() {
    let mut window = Window::open("test.b", "+\n <", Some(Goal::Continue));
    window.sees_part("Error at 1,1: ");
}

#[test]
fn a_program_without_a_screen_reads_the_keyboard() {
    let mut window = Window::open("test.b", ",+.,+.", Some(Goal::Continue));
    window.sees("Waiting for a character");
    window.type_text("Gh");
    window.sees("Hi");
    assert!(window.ui.query_by_label("Program screen").is_none());
}

#[test]
fn the_theme_and_the_help_are_in_the_view_menu() {
    let mut window = Window::paused("E");
    for (item, dark) in [("Light", false), ("Dark", true)] {
        window.choose("View", item);
        assert_eq!(window.ui.ctx.global_style().visuals.dark_mode, dark);
    }
    window.press(Key::F1);
    window.sees("Right-click a cell");
}

/// How many views are published in two seconds.
fn views(window: &mut Window) -> usize {
    let mut steps = Vec::new();
    for _ in 0..100 {
        window.frames(1);
        steps.push(window.view().steps);
    }
    steps.dedup();
    steps.len() - 1
}

#[test]
fn a_program_that_only_waits_is_seldom_repainted() {
    let mut window = Window::running(include_str!("../../../../examples/tic-tac-toe.gpx"));
    window.sees("Your move");
    assert!(views(&mut window) <= 1);
    let mut same_picture_afresh = Window::running("16Xj>0#0n3a}PRjv\n    ^          <");
    assert!(views(&mut same_picture_afresh) <= 1);
    let steps = same_picture_afresh.view().steps;
    same_picture_afresh.until(|view| view.steps > steps);
    let mut animation = Window::running(include_str!("../../../../examples/bounce.gpx"));
    assert!(views(&mut animation) > 80);
}
