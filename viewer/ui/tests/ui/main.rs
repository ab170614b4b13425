//! The viewer without a display, driven through its accessibility tree under a manual clock.

mod editing;
mod grid;
mod inspector;
mod layout;
mod listing;
mod names;
mod output;
mod programs;
mod running;
mod screen;
mod tutorial;

use std::{sync::Arc, time::Duration};

use egui::{Event, Modifiers, PointerButton, Pos2};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};
use gpx_debugger::{Activity, Clock, Goal, Launch, ManualClock};
use gpx_ui::{App, Backend, Opening, Origin, Request, Session, Shell, View};
use gpx_vm::{Cell, Layout, Source};

const FRAME: Duration = Duration::from_millis(20);
/// What a slice of work is taken to cost.
const SLICE: Duration = Duration::from_millis(1);
/// Only a failing test draws this many frames in one wait.
const MAX_FRAMES: usize = 400;

/// It runs jobs at once, and needs no waking.
struct TestShell(Arc<ManualClock>);

impl Shell for TestShell {
    fn clock(&self) -> Arc<dyn Clock> {
        self.0.clone()
    }

    fn spawn(&self, job: Box<dyn FnOnce() + Send>) {
        job();
    }

    fn wake(&self) {}
}

#[derive(Default)]
struct State {
    app: Option<App>,
    requests: Vec<Request>,
}

struct Window {
    ui: Harness<'static, State>,
    backend: Backend,
    clock: Arc<ManualClock>,
}

/// A file's text, in the language of its extension.
fn file(name: &str, text: &str) -> Opening {
    let source = Arc::new(Source::new(text, Layout::Lines).unwrap());
    let launch = Launch::new(gpx_vm::language_for(name).unwrap(), source);
    Opening::new(Launch { name: name.into(), ..launch }, Origin::File(name.into()))
}

impl Window {
    fn empty() -> Self {
        let show = |ui: &mut egui::Ui, State { app, requests }: &mut State| {
            requests.extend(app.iter_mut().flat_map(|app| app.show(ui)));
        };
        let builder =
            Harness::builder().with_size([1456.0, 826.0]).with_step_dt(FRAME.as_secs_f32());
        let mut ui = builder.build_ui_state(show, State::default());
        let clock = Arc::new(ManualClock::default());
        let session = Session::new(ui.ctx.clone(), Arc::new(TestShell(clock.clone())));
        ui.state_mut().app = Some(App::new(session.clone()));
        Self { ui, backend: Backend::new(session), clock }
    }

    fn open(name: &str, text: &str, goal: Option<Goal>) -> Self {
        let (mut window, mut opening) = (Self::empty(), file(name, text));
        opening.goal = goal;
        window.backend.open(opening).unwrap();
        window.sees("Program grid");
        window
    }

    fn paused(text: &str) -> Self {
        Self::open("test.gpx", text, None)
    }

    fn running(text: &str) -> Self {
        Self::open("test.gpx", text, Some(Goal::Continue))
    }

    fn view(&self) -> Arc<View> {
        self.backend.session().latest().view.unwrap()
    }

    /// Gives the backend a frame's time before each frame.
    fn frames(&mut self, count: usize) {
        for _ in 0..count {
            let mut left = FRAME;
            while !left.is_zero() {
                let spent = match self.backend.advance() {
                    Activity::Busy => SLICE.min(left),
                    Activity::Sleeping(time) => time.min(left),
                    Activity::Idle => left,
                };
                self.clock.advance(spent);
                left -= spent;
            }
            self.ui.step();
        }
    }

    fn labels(&self) -> Vec<String> {
        let nodes = self.ui.root().children_recursive().map(|node| node.accesskit_node());
        nodes.filter_map(|node| node.label().or(node.value())).collect()
    }

    /// Draws frames until the test holds, and then until the layout has settled.
    #[track_caller]
    fn wait(&mut self, what: &str, test: impl Fn(&Self) -> bool) {
        let seen = (0..MAX_FRAMES).any(|_| {
            self.frames(1);
            test(self)
        });
        assert!(seen, "never saw {what} among {:?}", self.labels());
        self.frames(2);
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
        self.frames(2);
    }

    #[track_caller]
    fn choose(&mut self, menu: &str, item: &str) {
        self.click(menu);
        self.sees_part(item);
        self.ui.get_by_label_contains(item).click();
        self.frames(2);
    }

    /// Replaces the text of the last widget with this label.
    #[track_caller]
    fn fill(&mut self, label: &str, text: &str) {
        self.sees(label);
        self.ui.query_all_by_label(label).last().unwrap().focus();
        self.frames(2);
        self.ui.key_press_modifiers(Modifiers::COMMAND, egui::Key::A);
        self.type_text(text);
    }

    fn type_text(&mut self, text: &str) {
        self.ui.event(Event::Text(text.into()));
        self.frames(1);
    }

    fn press(&mut self, key: egui::Key) {
        self.ui.key_press(key);
        self.frames(2);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: egui::Key) {
        self.ui.key_press_modifiers(modifiers, key);
        self.frames(2);
    }

    fn lacks(&self, label: &str) -> bool {
        self.ui.query_all_by_label(label).next().is_none()
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.ui.hover_at(pos);
        self.ui.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.frames(1);
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        self.button(pos, button, true);
        self.button(pos, button, false);
    }

    fn cell(&self, x: i32, y: i32) -> Pos2 {
        self.ui.state().app.as_ref().unwrap().cell_rect(Cell::new(x, y)).unwrap().center()
    }

    /// The middle of a pixel of a 256 × 256 screen.
    fn pixel(&self, x: u8, y: u8) -> Pos2 {
        let along = |at: u8| (f32::from(at) + 0.5) / 256.0;
        self.ui.get_by_label("Program screen").rect().lerp_inside([along(x), along(y)])
    }
}
