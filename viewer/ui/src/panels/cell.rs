//! What one cell offers: its tooltip and its context menu.

use egui::{RichText, Ui};
use gpx_analyzer::{HoverPart, Refactor, Severity};
use gpx_debugger::{Goal, Watch};
use gpx_vm::{Cell, Edit, Ip};

use super::{Message, Scene, grouped, problems};
use crate::{
    Request,
    document::GridCommand,
    session::Command,
    theme::{Palette, glyph},
};

pub fn context_menu(ui: &mut Ui, scene: Scene, cell: Cell, editing: bool) {
    let Scene { session, outbox, view, analysis } = scene;
    let watch = |watch| session.try_debug(move |debugger| debugger.add_watch(watch).map(drop));
    ui.weak(format!("Cell {}", view.shown_cell(cell)));
    for found in problems::at(scene, cell) {
        problems::fix_button(ui, scene, found);
        let can_silence = found.severity > Severity::Hint && view.origin.is_editable();
        if can_silence && ui.button(format!("Ignore {} here", found.rule.name)).clicked() {
            session.edit_grid(GridCommand::Silence(Box::new(found.clone())));
        }
    }
    if editing && analysis.is_some_and(|analysis| analysis.has_refactors()) {
        for (title, refactor) in [
            ("Insert a row above", Refactor::InsertRow(cell.y)),
            ("Insert a column to the left", Refactor::InsertColumn(cell.x)),
            ("Delete this row", Refactor::DeleteRow(cell.y)),
            ("Delete this column", Refactor::DeleteColumn(cell.x)),
        ] {
            if ui.button(title).clicked() {
                session.edit_grid(GridCommand::Refactor(refactor));
            }
        }
        ui.separator();
    }
    if ui.button("Run from here").clicked() {
        session.send(Command::RunFrom(cell));
    }
    if ui.button("Run to here").clicked() {
        session.go(Goal::Cell(cell));
    }
    if ui.button("Move the IP here").clicked() {
        let heading = analysis.map_or(view.ip.heading, |analysis| analysis.heading_at(cell));
        session.edit(Edit::Move { to: Ip::new(cell, heading) });
    }
    ui.separator();
    if ui.button("Breakpoint with conditions…").clicked() {
        outbox.post(Message::EditBreakpoint(cell));
    }
    if ui.button("Pause when this cell changes").clicked() {
        watch(Watch::Cell(cell));
    }
    if ui.button("Pause when any cell changes").clicked() {
        watch(Watch::AnyCell);
    }
    ui.separator();
    if ui.button("Rewrite this cell in the run…").clicked() {
        outbox.post(Message::EditMachine(cell));
    }
    if view.linked && ui.button("Show in the editor").clicked() {
        outbox.post(Message::Request(Request::Reveal(cell)));
    }
}

pub fn tooltip(ui: &mut Ui, scene: Scene, cell: Cell) {
    let Scene { view, analysis, .. } = scene;
    ui.set_max_width(360.0);
    for diagnostic in problems::at(scene, cell) {
        problems::explain(ui, diagnostic);
        ui.separator();
    }
    let palette = Palette::of(ui);
    let mut blocks = Vec::new();
    if let Some(now) = view.rewritten.get(&cell) {
        let was = view.launch.source.grid().get(cell);
        blocks.push(HoverPart::fact("Rewritten", format!("{was:?} has become {now:?}")));
    } else {
        blocks.extend(
            analysis.and_then(|found| found.hover(cell)).into_iter().flat_map(|h| h.blocks),
        );
    }
    if blocks.is_empty() {
        blocks.push(HoverPart::fact("Cell", view.shown_cell(cell).to_string()));
    }
    blocks.extend(
        view.heat
            .get(&cell)
            .map(|&runs| HoverPart::fact("Runs", format!("about {}", grouped(runs as u64)))),
    );
    for block in blocks {
        ui.horizontal_wrapped(|ui| match block {
            HoverPart::Title { symbol, name, effect } => {
                ui.label(
                    RichText::new(symbol.chars().map(glyph).collect::<String>())
                        .monospace()
                        .size(15.0)
                        .color(palette.accent),
                );
                ui.label(RichText::new(name).size(15.0).strong());
                ui.label(RichText::new(effect).monospace().weak());
            }
            HoverPart::Prose(markdown) => {
                ui.spacing_mut().item_spacing.x = 0.0;
                for (index, piece) in markdown.split('`').enumerate() {
                    ui.label(if index % 2 == 1 {
                        RichText::new(piece).monospace()
                    } else {
                        piece.into()
                    });
                }
            }
            HoverPart::Fact { label, value } => {
                ui.weak(label);
                ui.label(value);
            }
            HoverPart::Code(code) => _ = ui.monospace(code),
        });
    }
}
