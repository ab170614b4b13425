//! The original interpreter's Escape menu: changing the machine by hand.

use egui::{
    Align2, ComboBox, Context, DragValue, Grid, Key, Response, TextEdit, TextStyle, TextWrapMode,
    Ui, Window,
};
use gpx_debugger::{Debugger, Goal, Status};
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
    name: String,
    value: String,
    cell: Cell,
    symbol: String,
    size: Cell,
    ip: Ip,
    pushed: String,
    instruction: String,
}

impl MachineEditor {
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
            name: String::new(),
            value: String::new(),
            cell: view.shown_cell(cell),
            symbol: view.symbol_at(cell).to_string().trim().into(),
            size: Cell::new(view.bounds.width() as i32, view.bounds.height() as i32),
            ip: Ip::new(view.shown_cell(view.ip.cell), view.ip.heading),
            pushed: String::new(),
            instruction: String::new(),
        });
    }

    pub fn show(&mut self, context: &Context, scene: Scene) {
        let Some(form) = &mut self.form else { return };
        let mut open = true;
        let window = Window::new("Edit the machine").collapsible(false).resizable(false);
        let window =
            window.pivot(Align2::CENTER_CENTER).default_pos(context.content_rect().center());
        window.open(&mut open).show(context, |ui| {
            Grid::new("edits").spacing([12.0, 8.0]).show(ui, |ui| form.rows(ui, scene));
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
    fn rows(&mut self, ui: &mut Ui, Scene { session, view, .. }: Scene) {
        let origin = view.launch.language.origin();
        let actual =
            |cell: Cell| Cell::new(cell.x.saturating_sub(origin), cell.y.saturating_sub(origin));
        if row(ui, "Variable", "Set", |ui| {
            field(ui, &mut self.name, "Name", 70.0);
            ui.label("=");
            field(ui, &mut self.value, "Value", 110.0)
        }) {
            let name = self.name.trim().to_owned();
            session.edit_with(&self.value, |value| Edit::Set { name, value });
        }
        if row(ui, "Stack", "Push", |ui| {
            if ui.button("Pop").clicked() {
                session.edit(Edit::Pop);
            }
            field(ui, &mut self.pushed, "Value to push", 150.0)
        }) {
            session.edit_with(&self.pushed, |value| Edit::Push { value });
        }
        if row(ui, "Cell", "Write", |ui| {
            pair(ui, &mut self.cell, ["Cell's x", "Cell's y"]);
            field(ui, &mut self.symbol, "Character", 90.0)
        }) {
            let symbol = self.symbol.chars().last().unwrap_or(' ');
            session.edit(Edit::Write { cell: actual(self.cell), symbol });
        }
        if row(ui, "Grid size", "Resize", |ui| pair(ui, &mut self.size, ["Width", "Height"])) {
            session.edit(Edit::Resize { width: self.size.x, height: self.size.y });
        }
        if row(ui, "IP", "Move", |ui| {
            pair(ui, &mut self.ip.cell, ["IP's x", "IP's y"]);
            let choice = ComboBox::from_id_salt("heading").selected_text(self.ip.heading.name());
            let choice = choice.show_ui(ui, |ui| {
                for heading in Heading::ALL {
                    ui.selectable_value(&mut self.ip.heading, heading, heading.name());
                }
            });
            choice.response.accessible_name("IP's heading")
        }) {
            session.edit(Edit::Move { to: Ip::new(actual(self.ip.cell), self.ip.heading) });
        }
        if row(ui, "Instruction", "Execute", |ui| field(ui, &mut self.instruction, "Symbol", 90.0))
        {
            session.edit(Edit::Execute { symbol: self.instruction.clone() });
        }
        ui.label("Debug mode");
        ui.vertical(|ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            for (mode, title) in (0..).zip(DEBUG_MODES) {
                if ui.radio(view.debug_mode == mode, title).clicked() {
                    session.edit(Edit::DebugMode { mode });
                }
            }
        });
        ui.end_row();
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
