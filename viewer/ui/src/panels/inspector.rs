//! The right-hand column: the next instruction, the variables, the calls and the breakpoints.

use egui::{
    Align2, AtomExt, Button, CollapsingHeader, FontId, Frame, Label, Margin, RichText, ScrollArea,
    Sense, Ui, vec2,
};
use gpx_analyzer::JumpKind;
use gpx_host::terminal;
use gpx_vm::ScopeKind;

use super::{Message, Scene, breakpoints, caption, grouped, problems, variables::Variables};
use crate::{
    View,
    theme::{Palette, glyph},
};

/// The rows that a list has room for. It keeps that height, so that nothing jumps during a run.
const CALL_ROWS: f32 = 3.0;
pub const ROW_HEIGHT: f32 = 18.0;

pub fn show(ui: &mut Ui, scene: Scene, variables: &mut Variables) {
    let view = scene.view;
    let margin = Frame::new().inner_margin(Margin::symmetric(10, 8));
    margin.show(ui, |ui| next_instruction(ui, view));
    ScrollArea::vertical().id_salt("inspector").auto_shrink(false).show(ui, |ui| {
        margin.inner_margin(Margin::symmetric(10, 0)).show(ui, |ui| {
            let mut scopes = |ui: &mut Ui, kind| {
                for scope in view.scopes.iter().filter(|scope| scope.kind == kind) {
                    let count = (kind == ScopeKind::Stack).then_some(scope.total as u64);
                    section(ui, &scope.name, count, |ui| variables.list(ui, scene, scope));
                }
            };
            if let count @ 1.. = problems::listed(scene).count() {
                section(ui, "Problems", Some(count as u64), |ui| problems::list(ui, scene));
            }
            scopes(ui, ScopeKind::Stack);
            let mut jumps = scene.analysis.into_iter().flat_map(|analysis| &analysis.flow().jumps);
            if view.call_depth > 0 || jumps.any(|jump| jump.kind == JumpKind::Call) {
                section(ui, "Calls", Some(view.call_depth), |ui| calls(ui, scene));
            }
            section(ui, "Breakpoints", None, |ui| breakpoints::list(ui, scene));
            scopes(ui, ScopeKind::Registers);
        });
    });
}

fn section(ui: &mut Ui, title: &str, count: Option<u64>, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    let count = count.filter(|&count| count > 0).map(|count| format!(" · {}", grouped(count)));
    let heading = caption(ui, &format!("{title}{}", count.unwrap_or_default()));
    CollapsingHeader::new(heading).id_salt(title).default_open(true).show_unindented(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        body(ui);
    });
}

fn next_instruction(ui: &mut Ui, view: &View) {
    let palette = Palette::of(ui);
    let card = ui.horizontal(|ui| {
        let (tile, _) = ui.allocate_exact_size(vec2(42.0, 42.0), Sense::hover());
        ui.painter().rect_filled(tile, 8.0, palette.control);
        let colour = view.instruction.map_or(palette.weak, |next| palette.class(next.class));
        let font = FontId::monospace(24.0);
        let symbol = if view.symbol == ' ' { view.ip.heading.arrow() } else { glyph(view.symbol) };
        ui.painter().text(tile.center(), Align2::CENTER_CENTER, symbol, font, colour);
        ui.add_space(2.0);
        ui.vertical(|ui| {
            let name = view.instruction.map_or("No instruction", |next| next.name);
            ui.add(Label::new(RichText::new(name).size(15.0).strong()).truncate());
            let (cell, heading) = (view.shown_cell(view.ip.cell), view.ip.heading);
            let word = if ui.available_width() > 170.0 { "heading " } else { "" };
            let position = RichText::new(format!("at {cell}, {word}{heading}")).weak();
            ui.add(Label::new(position).truncate());
        });
    });
    let effect = view.instruction.map_or("", |next| next.effect);
    ui.add(Label::new(RichText::new(effect).monospace().color(palette.weak)).truncate());
    if let Some(next) = view.instruction {
        card.response.on_hover_text(next.description.replace('`', ""));
    }
}

fn calls(ui: &mut Ui, Scene { view, outbox, .. }: Scene) {
    let area = ScrollArea::vertical().id_salt("calls").auto_shrink(false).min_scrolled_height(0.0);
    area.max_height(CALL_ROWS * ROW_HEIGHT).show(ui, |ui| {
        if view.call_depth == 0 {
            ui.colored_label(Palette::of(ui).faint, "none open");
        }
        for (callee, caller) in view.frames.iter().zip(view.frames.iter().skip(1)) {
            let call = caller.ip;
            let name = terminal::safe(callee.routine.as_deref().unwrap_or("a call"));
            let place = format!("from {} {}", view.shown_cell(call.cell), call.heading.arrow());
            let link =
                Button::new((RichText::new(name).atom_shrink(true), RichText::new(place).weak()));
            let link = link.small().truncate().frame_when_inactive(false);
            if ui.add(link).on_hover_text("Show the call in the grid").clicked() {
                outbox.post(Message::ScrollTo(call.cell));
            }
        }
    });
}
