//! The list of breakpoints and watchpoints, and the form for a breakpoint's conditions.

use egui::{AtomExt, Button, ComboBox, Context, Grid, Modal, RichText, Sides, TextEdit, Ui};
use gpx_debugger::{Breakpoint, Expression, Id, Location, Watch};
use gpx_host::terminal;
use gpx_vm::{Cell, Heading};

use super::{Message, Scene};
use crate::{Session, View, theme::Palette};

#[derive(Default)]
pub struct BreakpointForm {
    form: Option<Form>,
}

struct Form {
    cell: Cell,
    heading: Option<Heading>,
    condition: String,
    hits: String,
}

impl Form {
    fn breakpoint(&self) -> Result<Breakpoint, String> {
        let given = |text: &String| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        Ok(Breakpoint {
            heading: self.heading,
            condition: given(&self.condition).map(|text| Expression::parse(&text)).transpose()?,
            hits: given(&self.hits).map(|text| text.parse()).transpose()?,
            ..Breakpoint::at(Location::Cell(self.cell))
        })
    }
}

/// The breakpoint on exactly this cell.
pub fn breakpoint_at(view: &View, cell: Cell) -> Option<(Id, &Breakpoint)> {
    view.watchlist.breakpoints().find(|(_, breakpoint)| breakpoint.place == Location::Cell(cell))
}

pub fn toggle(session: &Session, cell: Cell) {
    session.try_debug(move |debugger| {
        let place = Location::Cell(cell);
        let old = debugger.watchlist().breakpoints().find(|(_, old)| old.place == place);
        match old.map(|(id, _)| id) {
            Some(id) => debugger.remove(id),
            None => _ = debugger.add_breakpoint(Breakpoint::at(place))?,
        }
        Ok(())
    });
}

pub fn describe_watch(view: &View, watch: &Watch) -> String {
    match watch {
        Watch::Variable(name) => view.title_of(name),
        Watch::Cell(cell) => format!("cell {}", view.shown_cell(*cell)),
        Watch::AnyCell => "a cell".into(),
    }
}

fn describe_breakpoint(view: &View, breakpoint: &Breakpoint) -> String {
    let first = view.shown_cell(breakpoint.place.first().unwrap_or_default());
    let place = match breakpoint.place {
        Location::Cell(_) => first.to_string(),
        Location::Any(_) | Location::Entry(_) => format!("row {}", first.y),
    };
    let names = view.analysed.as_ref().map(|analysed| analysed.analysis.names());
    let parts = [
        Some(place),
        names
            .zip(breakpoint.place.first())
            .and_then(|(names, cell)| names.label(cell))
            .map(|name| terminal::safe(name).into()),
        breakpoint.heading.map(|heading| heading.arrow().into()),
        breakpoint.condition.as_ref().map(|condition| format!("if {}", condition.text())),
        breakpoint.hits.map(|hits| format!("hit {hits}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

impl BreakpointForm {
    pub fn open(&mut self, view: &View, cell: Cell) {
        let old = breakpoint_at(view, cell).map(|(_, breakpoint)| breakpoint);
        self.form = Some(Form {
            cell,
            heading: old.and_then(|old| old.heading),
            condition: old
                .and_then(|old| old.condition.as_ref())
                .map_or("", Expression::text)
                .into(),
            hits: old.and_then(|old| old.hits).map(|hits| hits.to_string()).unwrap_or_default(),
        });
    }

    pub fn show(&mut self, context: &Context, Scene { session, view, .. }: Scene) {
        let Some(form) = &mut self.form else { return };
        let modal = Modal::new(egui::Id::unique("breakpoint")).show(context, |ui| {
            ui.set_width(super::dialog_width(context, 340.0));
            ui.heading(format!("Breakpoint at {}", view.shown_cell(form.cell)));
            ui.add_space(6.0);
            Grid::new("fields").spacing([10.0, 6.0]).show(ui, |ui| {
                let name = |heading: Option<Heading>| heading.map_or("any", Heading::name);
                let title = ui.label("Heading");
                let choice = ComboBox::from_id_salt("heading").selected_text(name(form.heading));
                let choice = choice.show_ui(ui, |ui| {
                    for heading in [None].into_iter().chain(Heading::ALL.map(Some)) {
                        ui.selectable_value(&mut form.heading, heading, name(heading));
                    }
                });
                choice.response.labelled_by(title.id);
                ui.end_row();
                for (title, text, hint) in [
                    ("Condition", &mut form.condition, "s0 > 3 && r2 == 255"),
                    ("Hit count", &mut form.hits, "5, >= 5 or % 5"),
                ] {
                    let title = ui.label(title);
                    let field =
                        TextEdit::singleline(text).hint_text(hint).font(egui::TextStyle::Monospace);
                    ui.add(field).labelled_by(title.id);
                    ui.end_row();
                }
            });
            let breakpoint = form.breakpoint();
            ui.colored_label(Palette::of(ui).stop, breakpoint.clone().err().unwrap_or_default());
            let buttons = ui.horizontal(|ui| {
                let set = ui.add_enabled(breakpoint.is_ok(), Button::new("Set the breakpoint"));
                let chosen = set.clicked() || ui.input(|input| input.key_pressed(egui::Key::Enter));
                let Some(breakpoint) = breakpoint.ok().filter(|_| chosen) else {
                    return ui.button("Cancel").clicked();
                };
                let old = breakpoint_at(view, form.cell).map(|(id, _)| id);
                session.try_debug(move |debugger| {
                    debugger.add_breakpoint(breakpoint)?;
                    old.into_iter().for_each(|id| debugger.remove(id));
                    Ok(())
                });
                true
            });
            buttons.inner
        });
        if modal.inner || modal.should_close() {
            self.form = None;
        }
    }
}

pub fn list(ui: &mut Ui, scene: Scene) {
    let (view, palette) = (scene.view, Palette::of(ui));
    if view.watchlist.is_empty() {
        ui.colored_label(palette.faint, "click a cell to set one");
    }
    for (id, breakpoint) in view.watchlist.breakpoints() {
        if entry(ui, scene, id, palette.stop, describe_breakpoint(view, breakpoint)) {
            breakpoint
                .place
                .first()
                .into_iter()
                .for_each(|cell| scene.outbox.post(Message::ScrollTo(cell)));
            if let Location::Cell(cell) = breakpoint.place {
                scene.outbox.post(Message::EditBreakpoint(cell));
            }
        }
    }
    for (id, watch) in view.watchlist.watches() {
        let text = format!("when {} changes", describe_watch(view, watch));
        if let (true, Watch::Cell(cell)) = (entry(ui, scene, id, palette.changed, text), watch) {
            scene.outbox.post(Message::ScrollTo(*cell));
        }
    }
}

/// One row of the list. Says whether it was clicked.
fn entry(ui: &mut Ui, scene: Scene, id: Id, colour: egui::Color32, text: String) -> bool {
    let name = format!("Remove {text}");
    let link = Button::new((
        RichText::new("●").monospace().color(colour),
        RichText::new(&text).monospace().atom_shrink(true),
    ));
    let link = link.small().truncate().frame_when_inactive(false);
    let remove = Button::new("×").small().frame_when_inactive(false);
    let (link, remove) =
        Sides::new().shrink_left().show(ui, |ui| ui.add(link), |ui| ui.add(remove));
    if remove.on_hover_text("Remove").accessible_name(name).clicked() {
        scene.session.debug(move |debugger| debugger.remove(id));
    }
    link.accessible_name(text).clicked()
}
