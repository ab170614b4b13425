//! The window at different sizes.

use egui::{Rect, Vec2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use gpx_debugger::Goal;

use super::Window;

impl Window {
    fn resize(&mut self, width: f32, height: f32) {
        self.ui.set_size(vec2(width, height));
        self.frames(4);
    }

    fn size_of(&self, label: &str) -> Vec2 {
        self.ui.get_by_label(label).rect().size()
    }
}

#[test]
fn every_control_is_whole_and_clear_of_the_others_at_each_size() {
    let mut window = Window::open("a-long-name-for-a-program.gpx", "123E", Some(Goal::Continue));
    window.click("Step back");
    for (width, height) in
        [(1440.0, 810.0), (920.0, 600.0), (800.0, 600.0), (376.0, 660.0), (680.0, 400.0)]
    {
        window.resize(width, height);
        let nodes = window.ui.root().children_recursive();
        let is_control =
            |role| matches!(role, egui::Role::Button | egui::Role::CheckBox | egui::Role::Slider);
        let controls = nodes.filter(|node| is_control(node.accesskit_node().role()));
        // Lists scroll, so only the top bars must fit as a whole.
        let bars: Vec<_> = controls.filter(|node| node.rect().top() < 70.0).collect();
        assert!(bars.len() >= 10);
        for (index, node) in bars.iter().enumerate() {
            let (rect, what) = (node.rect().shrink(1.0), (width, node.accesskit_node().label()));
            assert!(
                Rect::from_min_size([0.0; 2].into(), vec2(width, height)).contains_rect(rect),
                "{what:?}"
            );
            assert!(bars[..index].iter().all(|other| !other.rect().intersects(rect)), "{what:?}");
        }
    }
}

#[test]
fn the_screen_grows_again_with_the_window() {
    let mut window = Window::paused("E");
    assert_eq!(window.size_of("Program screen").x, 512.0);
    window.resize(800.0, 600.0);
    assert_eq!(window.size_of("Program screen").x, 256.0);
    window.resize(1456.0, 826.0);
    assert_eq!(window.size_of("Program screen").x, 512.0);
}

#[test]
fn a_smaller_window_keeps_the_ip_in_sight_and_long_entries_within_their_column() {
    let text = format!("59#99G{}E", "\n".repeat(59) + &" ".repeat(99));
    let mut window = Window::running(&text);
    window.sees_part("PROBLEMS");
    window.resize(800.0, 600.0);
    let grid = window.ui.get_by_label("Program grid").rect();
    assert!(grid.contains(window.cell(99, 59)));
    let problem = window.ui.get_by_label_contains("rows are shorter").rect();
    assert!(grid.right() <= problem.left() && problem.right() <= 800.0, "{problem:?}");
}

#[test]
fn the_output_takes_the_place_of_a_screen() {
    let program = "++++++++++>>+++++[<+++++++++++++>-]+++++[>+++++[<<.<.>>>-]<-]";
    let mut window = Window::open("test.b", program, Some(Goal::Continue));
    window.sees("Halted");
    assert_eq!(
        window.ui.query_all_by_label("A").filter(|row| row.rect().left() < 100.0).count(),
        25
    );
}

#[test]
fn a_phone_has_the_panels_on_tabs() {
    let mut window = Window::running("7#7iRE");
    window.resize(376.0, 660.0);
    assert!(
        window.size_of("Program screen").x >= 200.0 && window.size_of("Program grid").y >= 150.0
    );
    window.click("State");
    window.sees("s1 = 7");
    assert!(window.lacks("Program grid"));
    window.click("Output");
    window.sees("7");
}
