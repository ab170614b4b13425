//! The window without a display, driven through its accessibility tree.

mod files;
mod grid;
mod inspector;
mod running;
mod screen;

use std::{
    fs,
    path::PathBuf,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use eframe::egui::{Event, Modifiers, PointerButton, Pos2};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};
use gpx_debugger::Goal;
use gpx_vm::Cell;
use tempfile::TempDir;

use crate::{
    app::{self, App},
    chooser::Chooser,
    session::{Command, Preferences, Session, View},
};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Window {
    ui: Harness<'static, App>,
    folder: TempDir,
}

impl Window {
    fn empty() -> Self {
        let ui =
            Harness::builder().with_size(app::SIZE).with_step_dt(0.02).build_eframe(|creation| {
                let session = Session::start(creation.egui_ctx.clone(), Preferences::default());
                App::new(&creation.egui_ctx, session, Chooser::default())
            });
        Self { ui, folder: TempDir::new().unwrap() }
    }

    fn open(name: &str, text: &str, goal: Option<Goal>) -> Self {
        let mut window = Self::empty();
        let opening = Preferences::default().first(&window.write(name, text), goal).unwrap();
        window.ui.state().session.send(Command::Show(Box::new(opening)));
        window.sees("Program grid");
        window
    }

    fn paused(text: &str) -> Self {
        Self::open("test.gpx", text, None)
    }

    fn running(text: &str) -> Self {
        Self::open("test.gpx", text, Some(Goal::Continue))
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, text).unwrap();
        path
    }

    fn view(&self) -> Arc<View> {
        self.ui.state().session.latest().view.unwrap()
    }

    fn labels(&self) -> Vec<String> {
        let nodes = self.ui.root().children_recursive().map(|node| node.accesskit_node());
        nodes.filter_map(|node| node.label().or(node.value())).collect()
    }

    /// Draws frames until the test holds, and then until the layout has settled.
    #[track_caller]
    fn wait(&mut self, what: &str, test: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        self.ui.step();
        while !test(self) {
            assert!(began.elapsed() < PATIENCE, "never saw {what} among {:?}", self.labels());
            thread::sleep(Duration::from_millis(5));
            self.ui.step();
        }
        self.ui.run_steps(2);
    }

    #[track_caller]
    fn sees(&mut self, label: &str) {
        self.wait(label, |window| window.ui.query_all_by_label(label).next().is_some());
    }

    #[track_caller]
    fn sees_part(&mut self, part: &str) {
        self.wait(part, |window| window.ui.query_all_by_label_contains(part).next().is_some());
    }

    #[track_caller]
    fn until(&mut self, test: impl Fn(&View) -> bool) {
        self.wait("that state", |window| test(&window.view()));
    }

    /// Clicks the last widget with this label, which is the topmost.
    #[track_caller]
    fn click(&mut self, label: &str) {
        self.sees(label);
        self.ui.query_all_by_label(label).last().unwrap().click();
        self.ui.run_steps(2);
    }

    #[track_caller]
    fn choose(&mut self, menu: &str, item: &str) {
        self.click(menu);
        self.sees_part(item);
        self.ui.get_by_label_contains(item).click();
        self.ui.run_steps(2);
    }

    /// Replaces the text of the last widget with this label.
    #[track_caller]
    fn fill(&mut self, label: &str, text: &str) {
        self.sees(label);
        self.ui.query_all_by_label(label).last().unwrap().focus();
        self.ui.run_steps(2);
        self.ui.key_press_modifiers(Modifiers::COMMAND, eframe::egui::Key::A);
        self.type_text(text);
    }

    fn type_text(&mut self, text: &str) {
        self.ui.event(Event::Text(text.into()));
        self.ui.step();
    }

    fn press(&mut self, key: eframe::egui::Key) {
        self.ui.key_press(key);
        self.ui.run_steps(2);
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.ui.hover_at(pos);
        self.ui.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.ui.step();
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        self.button(pos, button, true);
        self.button(pos, button, false);
    }

    fn cell(&self, x: i32, y: i32) -> Pos2 {
        self.ui.state().grid.rect_of(Cell::new(x, y)).unwrap().center()
    }

    /// The middle of a pixel of a 256 × 256 screen.
    fn pixel(&self, x: u8, y: u8) -> Pos2 {
        let along = |at: u8| (f32::from(at) + 0.5) / 256.0;
        self.ui.get_by_label("Program screen").rect().lerp_inside([along(x), along(y)])
    }
}
