//! The program's screen.

use egui::{Key, PointerButton, vec2};
use egui_kittest::kittest::Queryable;
use gpx_debugger::Goal;
use gpx_ui::View;
use gpx_vm::{Cell, Rgb};

use super::Window;

#[test]
fn each_pixel_is_a_whole_number_of_the_displays() {
    let mut window = Window::paused("E");
    for scale in [1.0, 1.25, 2.0] {
        window.ui.set_pixels_per_point(scale);
        window.ui.run_steps(3);
        let pixels = window.ui.get_by_label("Program screen").rect().size() * scale / 256.0;
        assert!(pixels.x >= 1.0 && (pixels - pixels.round()).length() < 0.001, "{pixels:?}");
    }
}

#[test]
fn the_mouse_reaches_the_program() {
    let mut window = Window::running(">m+?vv\n^    <\n    M\n    E");
    window.sees("Running");
    window.button(window.pixel(200, 31), PointerButton::Primary, true);
    window.sees("s0 = 200");
    window.sees("s1 = 31");
}

#[test]
fn a_prompt_takes_a_line_that_can_be_corrected() {
    let mut window = Window::running("3J2*eE");
    window.sees("Waiting for a number");
    window.type_text("2x9");
    window.press(Key::Backspace);
    window.type_text("1");
    window.sees("enter number:21█");
    window.press(Key::Enter);
    window.sees("Waiting for any key");
    window.press(Key::ArrowUp);
    window.sees("Halted");
    window.sees("s0 = 42");
}

#[test]
fn a_click_on_a_pixel_goes_to_the_cell_that_drew_it() {
    let mut window = Window::running("30#50#1a}P 90#90#1a}P RE");
    window.sees("Halted");
    window.click_at(window.pixel(50, 30), PointerButton::Primary);
    window.until(|view| (view.ip.cell, view.steps) == (Cell::new(9, 0), 9));
    let drawn = |window: &Window| {
        let frame = window.view().pending.clone().unwrap();
        [(50, 30), (90, 90)].map(|(x, y)| frame.pixel(x, y).unwrap().colour())
    };
    assert_eq!(drawn(&window), [Rgb::WHITE, Rgb::BLACK], "the clicked pixel stays in sight");
    window.press(Key::ArrowLeft);
    assert_eq!(drawn(&window), [Rgb::BLACK; 2]);
}

#[test]
fn what_is_drawn_can_be_seen_before_it_is_shown() {
    let mut window = Window::running("30#50#1a}PE");
    window.sees("Halted");
    for (choice, colour) in [("Shown", "rgb(0, 0, 0)"), ("Drawn", "rgb(255, 255, 255)")] {
        window.click(choice);
        window.ui.hover_at(window.pixel(50, 30));
        window.sees(&format!("50,30  {colour}"));
    }
}

#[test]
fn a_debug_mode_writes_the_state_over_the_screen() {
    let mut window = Window::running("7UE");
    window.sees_part("IP 2,0 east");
    window.sees("s0 7");
}

#[test]
fn the_screen_can_have_the_whole_window() {
    let mut window = Window::paused("E");
    window.ui.set_size(vec2(1280.0, 1000.0));
    window.press(Key::F2);
    window.wait("no grid", |window| window.ui.query_by_label("Program grid").is_none());
    assert_eq!(window.ui.get_by_label("Program screen").rect().width(), 768.0);
}

/// The colour that the screen shows at a pixel.
fn colour(view: &View, x: u32, y: u32) -> Rgb {
    view.shown.as_ref().unwrap().pixel(x, y).unwrap().colour()
}

#[test]
fn the_sketch_example_draws_in_a_mirror_and_clears() {
    let mut window = Window::running(include_str!("../../../../examples/sketch.gpx"));
    window.sees("left: draw  right: clear");
    let at = window.pixel(40, 90);
    window.button(at, PointerButton::Primary, true);
    window.until(|view| [40, 215].map(|x| colour(view, x, 90) != Rgb::BLACK) == [true; 2]);
    window.button(at, PointerButton::Primary, false);
    window.button(at, PointerButton::Secondary, true);
    window.until(|view| colour(view, 215, 90) == Rgb::BLACK);
}

#[test]
fn the_bounce_example_drops_its_balls_from_a_row() {
    let text = include_str!("../../../../examples/bounce.gpx");
    let mut window = Window::open("bounce.gpx", text, Some(Goal::Seek(5000)));
    window.until(|view| view.steps == 5000);
    let first = window.view();
    let mut hues: Vec<_> = (0..12).map(|ball| colour(&first, 18 + 20 * ball, 34)).collect();
    hues.dedup();
    assert!(hues.len() == 12 && !hues.contains(&Rgb::BLACK));
    window.click("Run");
    window.until(|view| colour(view, 18, 200) != Rgb::BLACK);
}
