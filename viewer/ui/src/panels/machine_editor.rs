//! The original interpreter's Escape menu: changing the machine by hand.

use std::sync::Arc;

use egui::{
    Align2, ComboBox, Context, DragValue, Grid, Key, Response, TextEdit, TextStyle, Ui, Window,
};
use gpx_debugger::{Debugger, Goal, Launch, Status};
use gpx_vm::{Cell, Edit, Heading, Ip};

use super::Scene;
use crate::{Session, View, actions::Action};

const DEBUG_MODES: [&str; 4] =
    ["Off", "Show the state at each redraw", "Show the state at each step", "Pause at each step"];

#[derive(Default)]
pub struct MachineEditor {
    form: Option<Form>,
}

/// Cells are held as the language counts them.
struct Form {
    /// Whether opening it paused the run, so that closing it resumes.
    interrupted: bool,
    /// The run that the fields were filled from, and what they were filled with.
    launch: Arc<Launch>,
    filled: Fields,
    fields: Fields,
    cell: Cell,
    name: String,
    value: String,
    pushed: String,
    instruction: String,
}

/// The fields that start out as the machine's state.
#[derive(Clone)]
struct Fields {
    symbol: String,
    size: Cell,
    ip: Ip,
}

impl Fields {
    fn of(view: &View, cell: Cell) -> Self {
        Self {
            symbol: view.symbol_at(cell).to_string().trim().into(),
            size: Cell::new(view.bounds.width() as i32, view.bounds.height() as i32),
            ip: Ip::new(view.shown_cell(view.ip.cell), view.ip.heading),
        }
    }
}

/// A cell that the language counts in this way, counted from 0.
fn actual(view: &View, cell: Cell) -> Cell {
    let origin = view.launch.language.origin();
    Cell::new(cell.x.saturating_sub(origin), cell.y.saturating_sub(origin))
}

impl MachineEditor {
    pub fn is_open(&self) -> bool {
        self.form.is_some()
    }

    pub fn toggle(&mut self, session: &Session, view: &View) {
        match self.form.take() {
            Some(form) if form.interrupted && matches!(view.status, Status::Paused(_)) => {
                session.go(Goal::Continue);
            }
            Some(_) => {}
            None => self.open(session, view, view.ip.cell),
        }
    }

    /// With this cell as the one to rewrite.
    pub fn open(&mut self, session: &Session, view: &View, cell: Cell) {
        session.debug(Debugger::pause);
        self.form = Some(Form {
            interrupted: !view.status.is_stopped(),
            launch: view.launch.clone(),
            filled: Fields::of(view, cell),
            fields: Fields::of(view, cell),
            cell: view.shown_cell(cell),
            name: String::new(),
            value: String::new(),
            pushed: String::new(),
            instruction: String::new(),
        });
    }

    pub fn show(&mut self, context: &Context, scene: Scene) {
        let Some(form) = &mut self.form else { return };
        form.refresh(scene.view);
        let mut open = true;
        let window = Window::new("Edit the machine").collapsible(false).resizable(false);
        let window =
            window.pivot(Align2::CENTER_CENTER).default_pos(context.content_rect().center());
        window.open(&mut open).show(context, |ui| {
            Grid::new("edits").spacing([8.0, 8.0]).show(ui, |ui| form.rows(ui, scene));
            ui.separator();
            debug_modes(ui, scene);
            ui.separator();
            ui.horizontal(|ui| {
                let buttons = [Action::Open, Action::Restart, Action::Quit].into_iter();
                let label = |action: Action| match action {
                    Action::Open => "Load a file…",
                    Action::Restart => "Start again",
                    _ => action.label(None),
                };
                let clicked = buttons.filter(|&action| ui.button(label(action)).clicked());
                clicked.for_each(|action| scene.outbox.act(action));
            });
        });
        if !open {
            scene.outbox.act(Action::EditMachine);
        }
    }
}

impl Form {
    /// Fills each field again whose part of the machine has changed, and all for a new run.
    fn refresh(&mut self, view: &View) {
        let new_run = !Arc::ptr_eq(&self.launch, &view.launch);
        let now = Fields::of(view, actual(view, self.cell));
        if new_run || now.symbol != self.filled.symbol {
            self.fields.symbol.clone_from(&now.symbol);
        }
        if new_run || now.size != self.filled.size {
            self.fields.size = now.size;
        }
        if new_run || now.ip != self.filled.ip {
            self.fields.ip = now.ip;
        }
        (self.launch, self.filled) = (view.launch.clone(), now);
    }

    fn rows(&mut self, ui: &mut Ui, Scene { session, view, .. }: Scene) {
        if row(ui, "Variable", "Set", |ui| {
            field(ui, &mut self.name, "Name", 56.0);
            ui.label("=");
            field(ui, &mut self.value, "Value", 100.0)
        }) {
            let name = self.name.trim().to_owned();
            session.edit_with(&self.value, |value| Edit::Set { name, value });
        }
        if row(ui, "Stack", "Push", |ui| {
            if ui.button("Pop").clicked() {
                session.edit(Edit::Pop);
            }
            field(ui, &mut self.pushed, "Value to push", 130.0)
        }) {
            session.edit_with(&self.pushed, |value| Edit::Push { value });
        }
        if row(ui, "Cell", "Write", |ui| {
            pair(ui, &mut self.cell, ["Cell's x", "Cell's y"]);
            field(ui, &mut self.fields.symbol, "Character", 80.0)
        }) {
            let symbol = self.fields.symbol.chars().last().unwrap_or(' ');
            session.edit(Edit::Write { cell: actual(view, self.cell), symbol });
        }
        if row(ui, "Grid size", "Resize", |ui| pair(ui, &mut self.fields.size, ["Width", "Height"]))
        {
            session.edit(Edit::Resize { width: self.fields.size.x, height: self.fields.size.y });
        }
        if row(ui, "IP", "Move", |ui| {
            pair(ui, &mut self.fields.ip.cell, ["IP's x", "IP's y"]);
            let choice = ComboBox::from_id_salt("heading")
                .width(84.0)
                .selected_text(self.fields.ip.heading.name());
            let choice = choice.show_ui(ui, |ui| {
                for heading in Heading::ALL {
                    ui.selectable_value(&mut self.fields.ip.heading, heading, heading.name());
                }
            });
            choice.response.accessible_name("IP's heading")
        }) {
            session.edit(Edit::Move {
                to: Ip::new(actual(view, self.fields.ip.cell), self.fields.ip.heading),
            });
        }
        if row(ui, "Instruction", "Execute", |ui| field(ui, &mut self.instruction, "Symbol", 90.0))
        {
            session.edit(Edit::Execute { symbol: self.instruction.clone() });
        }
    }
}

fn debug_modes(ui: &mut Ui, Scene { session, view, .. }: Scene) {
    ui.label("Debug mode");
    for (mode, title) in (0..).zip(DEBUG_MODES) {
        if ui.radio(view.debug_mode == mode, title).clicked() {
            session.edit(Edit::DebugMode { mode });
        }
    }
}

/// Says whether its button was clicked, or Enter pressed in its last field.
fn row(ui: &mut Ui, title: &str, verb: &str, fields: impl FnOnce(&mut Ui) -> Response) -> bool {
    ui.label(title);
    let last = ui.horizontal(fields).inner;
    let clicked = ui.button(verb).clicked();
    ui.end_row();
    clicked || (last.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)))
}

fn field(ui: &mut Ui, text: &mut String, name: &str, width: f32) -> Response {
    let field = TextEdit::singleline(text).hint_text(name).font(TextStyle::Monospace);
    ui.add(field.desired_width(width)).accessible_name(name)
}

fn pair(ui: &mut Ui, pair: &mut Cell, [first, second]: [&str; 2]) -> Response {
    ui.add(DragValue::new(&mut pair.x).speed(0.1)).on_hover_text(first).accessible_name(first);
    ui.add(DragValue::new(&mut pair.y).speed(0.1)).on_hover_text(second).accessible_name(second)
}
