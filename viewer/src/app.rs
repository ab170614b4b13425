//! The window: where each panel goes, and who gets each key.

use eframe::egui::{self, CentralPanel, Context, Event, Frame, Margin, Panel, Popup, Ui, Vec2};
use gpx_debugger::Status;
use gpx_vm::{Class, ScopeKind};

use crate::{
    actions::{Action, SHORTCUTS},
    chooser::Chooser,
    panels::{
        self, Scene, editor::MachineEditor, gallery::Gallery, grid::GridPanel, screen::Screen,
        stops::Stops, timeline::Timeline, variables::Variables,
    },
    session::{Command, Key, Session, View},
    theme::{self, Palette},
};

/// The window's first size, in points.
pub const SIZE: Vec2 = Vec2::new(1440.0, 810.0);

pub struct App {
    pub session: Session,
    pub chooser: Chooser,
    pub screen: Screen,
    pub grid: GridPanel,
    pub editor: MachineEditor,
    pub screen_only: bool,
    pub help: bool,
    stops: Stops,
    variables: Variables,
    timeline: Timeline,
    gallery: Gallery,
    /// Whether a field or a menu had the keyboard in the last frame. egui takes the focus away
    /// before we see the Escape that did it.
    keyboard_taken: bool,
}

impl App {
    pub fn new(context: &Context, session: Session, chooser: Chooser) -> Self {
        theme::install(context);
        Self {
            session,
            chooser,
            screen: Screen::default(),
            grid: GridPanel::default(),
            editor: MachineEditor::default(),
            screen_only: false,
            help: false,
            stops: Stops::default(),
            variables: Variables::default(),
            timeline: Timeline::default(),
            gallery: Gallery::default(),
            keyboard_taken: false,
        }
    }

    /// Gives the program its keys, and returns the actions that the others ask for.
    fn read_keyboard(&self, ui: &Ui, view: Option<&View>) -> Vec<Action> {
        let any_key = view.is_some_and(|view| view.status == Status::AnyKey);
        let at_rest = view.is_some_and(|view| view.status.is_stopped());
        let navigating = ui.memory(|memory| memory.focused().is_some());
        let mut actions = Vec::new();
        ui.input_mut(|input| {
            for (action, keys) in SHORTCUTS {
                let free = match keys.logical_key {
                    egui::Key::ArrowLeft | egui::Key::ArrowRight => at_rest && !navigating,
                    egui::Key::Escape => !self.keyboard_taken,
                    _ => true,
                };
                if free && action.is_enabled(view) {
                    let presses = input.count_and_consume_key(keys.modifiers, keys.logical_key);
                    actions.extend(std::iter::repeat_n(*action, presses));
                }
            }
        });
        if !self.keyboard_taken && !at_rest {
            let keys: Vec<Key> = ui.input(|input| input.events.iter().flat_map(typed).collect());
            // One press is both a key and its text, and must end only one wait.
            let count = if any_key { 1 } else { usize::MAX };
            let wanted = keys.into_iter().filter(|&key| any_key || key != Key::Other);
            wanted.take(count).for_each(|key| self.session.send(Command::Key(key)));
        }
        actions
    }

    fn workspace(&mut self, ui: &mut Ui, scene: Scene) {
        let (view, palette) = (scene.view, Palette::of(ui));
        let bare = Frame::new().fill(palette.chrome);
        if self.screen_only && view.shown.is_some() {
            CentralPanel::default().frame(bare).show(ui, |ui| self.screen.show(ui, scene));
            return;
        }
        let width = ui.available_width();
        let inspector = Panel::right("inspector").frame(bare).default_size(262.0);
        inspector.size_range(200.0..=(width * 0.3).max(200.0)).show(ui, |ui| {
            panels::inspector::show(
                ui,
                scene,
                &mut self.variables,
                &mut self.stops,
                &mut self.grid,
            );
        });
        let output = |ui: &mut Ui| {
            let panel = Panel::bottom("output").frame(bare).resizable(true).default_size(120.0);
            panel.size_range(60.0..=400.0).show(ui, |ui| panels::output::show(ui, view));
        };
        if view.shown.is_some() {
            let panel = Panel::left("screen").frame(bare).default_size(532.0);
            panel.size_range(280.0..=(width - 610.0).max(280.0)).show(ui, |ui| {
                output(ui);
                self.screen.show(ui, scene);
            });
        } else if view.launch.language.instructions().iter().any(|one| one.class == Class::Io) {
            output(ui);
        }
        for tape in view.scopes.iter().filter(|scope| scope.kind == ScopeKind::Tape) {
            let panel = Panel::bottom(("tape", &tape.name)).frame(bare);
            panel.show(ui, |ui| self.variables.tape(ui, scene, tape));
        }
        CentralPanel::default().frame(bare).show(ui, |ui| {
            self.grid.show(ui, scene, &mut self.stops, &mut self.editor);
        });
    }
}

/// The keys that an event types.
fn typed(event: &Event) -> Vec<Key> {
    match event {
        Event::Text(text) | Event::Paste(text) => {
            let key = |symbol| match symbol {
                '\r' => None,
                '\n' => Some(Key::Enter),
                _ => Some(Key::Byte(gpx_vm::byte_of(symbol))),
            };
            text.chars().filter_map(key).collect()
        }
        Event::Key { key, pressed: true, modifiers, .. } => vec![match key {
            egui::Key::Enter => Key::Enter,
            egui::Key::Backspace => Key::Backspace,
            egui::Key::D if modifiers.ctrl => Key::EndOfInput,
            _ => Key::Other,
        }],
        _ => Vec::new(),
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let context = ui.ctx().clone();
        let published = self.session.latest();
        let view = published.view.as_deref();
        if let Some(path) = ui.input(|i| i.raw.dropped_files.first().map(|f| f.path().to_owned())) {
            self.session.send(Command::OpenFile(path));
        }
        let mut actions = self.read_keyboard(ui, view);
        let bar = Frame::new().fill(Palette::of(ui).chrome).inner_margin(Margin::symmetric(8, 5));
        Panel::top("toolbar").frame(bar).show(ui, |ui| {
            panels::toolbar::show(ui, &self.session, view, &mut actions);
        });
        let session = self.session.clone();
        let scene = view.map(|view| Scene::new(&session, view, published.analysis.as_deref()));
        // Left to find its own height, the bar would take a frame to make room for the timeline.
        let height = if scene.is_some() { 57.0 } else { 31.0 };
        Panel::bottom("status").frame(bar).exact_size(height).show(ui, |ui| {
            if let Some(scene) = scene {
                self.timeline.show(ui, scene);
            }
            panels::status::show(ui, &session, view, published.notice.as_ref(), &mut actions);
        });
        if let Some(scene) = scene {
            self.workspace(ui, scene);
            self.editor.show(&context, scene, &mut actions);
            self.stops.show_form(&context, scene);
        } else {
            let well = Frame::new().fill(Palette::of(ui).well);
            CentralPanel::default().frame(well).show(ui, |ui| {
                if published.closed || published.notice.is_some() {
                    self.gallery.show(ui, &session, &mut actions);
                }
            });
        }
        panels::help::show(&context, &mut self.help);
        self.chooser.show(&context, &self.session);
        self.keyboard_taken = context.text_edit_focused()
            || Popup::is_any_open(&context)
            || self.chooser.is_open()
            || self.stops.is_form_open();
        for action in actions {
            action.perform(self, &context, view);
            context.request_repaint();
        }
    }
}
