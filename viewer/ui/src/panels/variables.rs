//! Stacks, registers and tapes, whose numbers can be changed and watched.

use egui::{
    Align2, FontId, Frame, Key, Margin, Rect, Response, Role, ScrollArea, Sense, Stroke,
    StrokeKind, TextEdit, Ui, UiBuilder, vec2,
};
use gpx_debugger::Watch;
use gpx_vm::{Edit, Scope, ScopeKind, Value, Variable};

use super::{Scene, announce, grouped, header, inspector::ROW_HEIGHT};
use crate::theme::{self, Palette};

const STACK_ROWS: f32 = 5.0;

#[derive(Default)]
pub struct Variables {
    /// The name of the variable that is being edited, and the text so far.
    editing: Option<(String, String)>,
    /// The tape cell that was last scrolled to.
    followed: String,
}

impl Variables {
    pub fn list(&mut self, ui: &mut Ui, scene: Scene, scope: &Scope) {
        let mut rows = |ui: &mut Ui| {
            let faint = Palette::of(ui).faint;
            scope.variables.iter().for_each(|variable| self.row(ui, scene, variable, scope.kind));
            match scope.total.saturating_sub(scope.variables.len()) {
                0 if scope.total == 0 => _ = ui.colored_label(faint, "empty"),
                0 => {}
                more => _ = ui.colored_label(faint, format!("and {} more", grouped(more as u64))),
            }
        };
        if scope.kind == ScopeKind::Stack {
            let area = ScrollArea::vertical().id_salt(&scope.name).auto_shrink(false);
            area.max_height(STACK_ROWS * ROW_HEIGHT).show(ui, rows);
        } else {
            rows(ui);
        }
    }

    fn row(&mut self, ui: &mut Ui, scene: Scene, variable: &Variable, kind: ScopeKind) {
        let size = vec2(ui.available_width(), ROW_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let field = rect.with_min_x(rect.center().x - 20.0);
        let editing = self.interact(ui, scene, variable, &response, field);
        if !ui.is_rect_visible(rect) {
            return;
        }
        let (palette, font) = (Palette::of(ui), FontId::monospace(12.5));
        let inner = rect.shrink2(vec2(5.0, 0.0));
        let painter = ui.painter_at(if editing { rect.with_max_x(field.left()) } else { rect });
        if variable.current || response.hovered() {
            let fill =
                if variable.current { ui.visuals().selection.bg_fill } else { palette.control };
            painter.rect_filled(rect, 4.0, fill.gamma_multiply(0.6));
        }
        let name = &variable.name;
        let name = painter.text(
            inner.left_center(),
            Align2::LEFT_CENTER,
            name,
            font.clone(),
            palette.weak,
        );
        let colour = if variable.value == Value::Number(0.0) { palette.weak } else { palette.text };
        // A long value keeps its leading digits in sight.
        let value = painter.layout_no_wrap(variable.value.to_string(), font.clone(), colour);
        let left = (inner.right() - value.size().x).max(name.right() + 8.0);
        painter.galley([left, inner.center().y - value.size().y / 2.0].into(), value, colour);
        let painter = painter.with_clip_rect(rect.with_max_x(left - 6.0));
        let mut note = name.right_center().max([inner.left() + 30.0, 0.0].into()) + vec2(8.0, 0.0);
        if let Some(symbol) = variable.value.character().filter(|_| kind == ScopeKind::Stack) {
            let colour = palette.class(gpx_vm::Class::String);
            painter.text(note, Align2::LEFT_CENTER, format!("'{symbol}'"), font, colour);
        }
        let font = FontId::proportional(12.5);
        let label = scene.view.label(&variable.name);
        // A name that the author chose stands out from the machine's labels.
        let colour = if variable.label.is_empty() { palette.text } else { palette.weak };
        note = painter.text(note, Align2::LEFT_CENTER, label, font, colour).right_center();
        if let Some(swatch) = variable.swatch {
            let patch = Rect::from_min_size(note + vec2(8.0, -6.0), vec2(22.0, 12.0));
            let edge = Stroke::new(1.0, palette.faint);
            painter.rect(patch, 3.0, theme::colour(swatch), edge, StrokeKind::Outside);
        }
    }

    pub fn tape(&mut self, ui: &mut Ui, scene: Scene, scope: &Scope) {
        header(ui, &scope.name, |ui| {
            _ = ui.weak(format!("{} in use", grouped(scope.total as u64)))
        });
        let frame = Frame::new().fill(Palette::of(ui).paper).inner_margin(Margin::symmetric(10, 8));
        frame.show(ui, |ui| {
            let area = ScrollArea::horizontal().id_salt(&scope.name).auto_shrink([false, true]);
            area.animated(false).show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.spacing_mut().item_spacing.x = 3.0;
                    scope.variables.iter().for_each(|variable| self.tape_cell(ui, scene, variable));
                });
            });
        });
    }

    fn tape_cell(&mut self, ui: &mut Ui, scene: Scene, variable: &Variable) {
        let (palette, value) = (Palette::of(ui), variable.value.to_string());
        let size = vec2((value.len() as f32 * 9.0 + 10.0).max(46.0), 60.0);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        if variable.current && self.followed != variable.name {
            self.followed.clone_from(&variable.name);
            response.scroll_to_me(None);
        }
        let (painter, cell) = (ui.painter(), rect.with_min_y(rect.top() + 16.0));
        if ui.is_rect_visible(rect) {
            let edge =
                Stroke::new(2.0, if variable.current { palette.pointer } else { palette.control });
            painter.rect(cell, 6.0, palette.control, edge, StrokeKind::Inside);
            let write = |down: f32, text: String, size: f32, colour| {
                let at = rect.center_top() + vec2(0.0, down);
                painter.text(at, Align2::CENTER_CENTER, text, FontId::monospace(size), colour);
            };
            write(7.0, variable.name.clone(), 10.5, palette.weak);
            write(32.0, value, 14.0, palette.text);
            let symbol = variable.value.character().map(String::from).unwrap_or_default();
            write(49.0, symbol, 11.5, palette.class(gpx_vm::Class::String));
        }
        self.interact(ui, scene, variable, &response, cell.shrink2(vec2(2.0, 10.0)));
    }

    /// Edits on a click and offers a watch on a right click. Says whether it is being edited.
    fn interact(
        &mut self,
        ui: &mut Ui,
        scene: Scene,
        variable: &Variable,
        row: &Response,
        field: Rect,
    ) -> bool {
        let Variable { name, value, .. } = variable;
        let title = scene.view.title_of(name);
        announce(row, Role::Button, &format!("{title} = {value}"));
        if matches!(value, Value::Text(_)) {
            return false;
        }
        row.clone().on_hover_text("Click to change it, or right-click to watch it").context_menu(
            |ui| {
                if ui.button(format!("Pause when {title} changes")).clicked() {
                    let watch = Watch::Variable(name.clone());
                    scene.session.try_debug(|debugger| debugger.add_watch(watch).map(drop));
                }
            },
        );
        if row.clicked() {
            self.editing = Some((name.clone(), String::new()));
        }
        let Some((_, text)) = self.editing.as_mut().filter(|(edited, _)| edited == name) else {
            return false;
        };
        let edit = TextEdit::singleline(text).hint_text(value.to_string()).code_editor();
        let edit = edit.align(Align2::RIGHT_CENTER).margin(Margin::symmetric(4, 1));
        let mut over = ui.new_child(UiBuilder::new().max_rect(field).id_salt(name));
        let field = over.add(edit.desired_width(field.width())).accessible_name("New value");
        if row.clicked() {
            field.request_focus();
        } else if !field.has_focus() {
            if ui.input(|input| input.key_pressed(Key::Enter)) && !text.trim().is_empty() {
                let name = name.clone();
                scene.session.edit_with(text, |value| Edit::Set { name, value });
            }
            self.editing = None;
        }
        true
    }
}
