//! What one cell offers: its tooltip and its context menu.

use egui::{RichText, Ui};
use gpx_analyzer::HoverPart;
use gpx_debugger::{Breakpoint, Goal, Location, Watch};
use gpx_vm::{Cell, Edit, Ip};

use super::super::{Message, Scene, grouped};
use crate::{
    Request, Session,
    session::Command,
    theme::{Palette, glyph},
};

pub fn toggle_breakpoint(session: &Session, cell: Cell) {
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

pub fn context_menu(ui: &mut Ui, scene: Scene, cell: Cell) {
    let Scene { session, outbox, view, analysis } = scene;
    let watch = |watch| session.try_debug(move |debugger| debugger.add_watch(watch).map(drop));
    ui.weak(format!("Cell {}", view.shown_cell(cell)));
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
    if ui.button("Edit this cell…").clicked() {
        outbox.post(Message::EditMachine(cell));
    }
    if view.linked && ui.button("Show in the editor").clicked() {
        outbox.post(Message::Request(Request::Reveal(cell)));
    }
}

pub fn tooltip(ui: &mut Ui, Scene { view, analysis, .. }: Scene, cell: Cell) {
    ui.set_max_width(360.0);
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
