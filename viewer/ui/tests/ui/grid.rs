//! The grid panel.

use egui::PointerButton::{Primary, Secondary};
use egui_kittest::kittest::Queryable;
use gpx_debugger::Goal;
use gpx_vm::Cell;

use super::Window;

impl Window {
    fn on_cell(&mut self, x: i32, y: i32, item: &str) {
        self.click_at(self.cell(x, y), Secondary);
        self.click(item);
    }

    fn shows(&self, x: i32, y: i32) -> bool {
        self.ui.get_by_label("Program grid").rect().contains(self.cell(x, y))
    }
}

#[test]
fn a_click_sets_a_breakpoint_and_the_list_removes_it() {
    let mut window = Window::paused("1#2#3E");
    window.click_at(window.cell(3, 0), Primary);
    window.sees("3,0");
    window.click("Run");
    window.sees("Paused at a breakpoint");
    window.sees("s0 = 2");
    window.click("Remove 3,0");
    window.until(|view| view.watchlist.is_empty());
}

#[test]
fn a_breakpoint_takes_a_condition_and_a_hit_count() {
    let mut window = Window::paused("1+#");
    window.on_cell(2, 0, "Breakpoint with conditions…");
    window.fill("Condition", "s0 >");
    window.sees("expected a number or a name at the end");
    window.type_text(" 10");
    window.fill("Hit count", "3");
    window.click("Set the breakpoint");
    window.sees("2,0 if s0 > 10 hit 3");
    window.click("Run");
    window.sees("s0 = 13");
}

#[test]
fn run_from_here_takes_the_heading_of_the_path() {
    let mut window = Window::paused("1iDv\nEi2<");
    window.on_cell(2, 1, "Run from here");
    window.until(|view| view.output.text() == "2" && view.steps == 3);
}

#[test]
fn run_to_here_pauses_with_the_true_state() {
    let mut window = Window::paused("6#7*iE");
    window.on_cell(4, 0, "Run to here");
    window.sees("s0 = 42");
}

#[test]
fn a_rewritten_cell_is_shown_and_can_be_watched() {
    let mut window = Window::paused("65#1#2Q E\n...");
    window.on_cell(2, 1, "Pause when this cell changes");
    window.click("Run");
    window.sees("Paused: cell 2,1 changed");
    window.ui.hover_at(window.cell(2, 1));
    window.sees("'.' has become 'A'");
}

#[test]
fn the_tooltip_has_the_analysis_and_the_heat() {
    let mut window = Window::open("test.gpx", "256.23D", Some(Goal::Seek(70)));
    window.until(|view| view.trail.last().is_some_and(|ip| ip.cell == Cell::new(6, 0)));
    window.click("Heat");
    window.ui.hover_at(window.cell(1, 0));
    window.sees("about 10");
    window.sees_part("256.23");
}

#[test]
fn a_large_grid_follows_the_ip_and_zooms_out_to_the_whole() {
    let rows = vec![" ".repeat(300); 299].join("\n");
    let mut window = Window::paused(&format!("299#290G\n{rows}E"));
    window.sees("Minimap");
    assert!(window.shows(0, 0) && !window.shows(300, 299));
    window.click("Run");
    window.wait("the end", |window| window.shows(300, 299) && !window.shows(0, 0));
    window.click("Fit");
    assert!(window.shows(0, 0) && window.shows(300, 299));
    window.click("Zoom in");
    assert!(!window.shows(0, 0));
}

#[test]
fn every_instruction_of_every_language_can_be_drawn() {
    let mut window = Window::empty();
    let tables = gpx_vm::LANGUAGES.iter().flat_map(|language| language.instructions());
    let text: String = tables.flat_map(|one| [one.symbol, one.name, one.effect]).collect();
    let font = egui::FontId::monospace(12.0);
    window.ui.step();
    let lacks = |&symbol: &char| !window.ui.ctx.fonts_mut(|fonts| fonts.has_glyph(&font, symbol));
    let wide = text.chars().filter(|symbol| !symbol.is_ascii()).map(gpx_ui::glyph);
    assert_eq!(wide.filter(lacks).collect::<String>(), "");
}

#[test]
fn a_growing_playfield_is_followed() {
    let example = gpx_ui::EXAMPLES.iter().filter(|one| one.language.id() == "gemooy");
    let mut grown = 0;
    for example in example {
        let mut window = Window::open(&example.name, example.source.text(), Some(Goal::Seek(4000)));
        window.until(|view| view.status.is_stopped() && view.steps > 0);
        let view = window.view();
        let pointers = [view.ip.cell, view.pointers[0].cell];
        assert!(pointers.iter().all(|cell| window.shows(cell.x, cell.y)));
        grown += usize::from(view.bounds != example.source.grid().bounds());
    }
    assert!(grown > 0);
}
