//! The bottom line: what the run is doing, and the latest message.

use egui::{Button, Color32, Label, RichText, Sense, Sides, Ui, vec2};
use gpx_debugger::{Reason, Status};
use gpx_vm::{Fault, PromptKind, Stop};

use super::{Outbox, breakpoints::describe_watch, rounded, timeline};
use crate::{
    Session, View,
    session::{Command, Notice},
    theme::Palette,
};

pub fn show(
    ui: &mut Ui,
    session: &Session,
    view: Option<&View>,
    notice: Option<&Notice>,
    outbox: &Outbox,
) {
    let palette = Palette::of(ui);
    let state = |ui: &mut Ui| {
        let (colour, text) =
            view.map_or((palette.faint, "No program".into()), |v| summary(v, palette));
        let (dot, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
        ui.painter().circle_filled(dot.center(), 4.0, colour);
        ui.label(text);
        let Some(view) = view else { return };
        if view.steps_per_second > 0.0 {
            ui.weak(format!("{} steps/s", rounded(view.steps_per_second)));
        }
        view.farewell.iter().for_each(|farewell| _ = ui.weak(farewell));
        let recording = Button::new(RichText::new("Recording").color(palette.stop)).small();
        if view.recording && ui.add(recording).on_hover_text("Click to end the GIF").clicked() {
            session.send(Command::StopRecording);
        }
    };
    Sides::new().shrink_right().truncate().show(ui, state, |ui| {
        view.into_iter().for_each(|view| timeline::counter(ui, session, view, outbox));
        let Some(Notice { text, is_error }) = notice else { return };
        ui.add_space(12.0);
        if ui.add(Button::new("×").small().frame(false)).accessible_name("Dismiss").clicked() {
            session.dismiss();
        }
        let colour = if *is_error { palette.stop } else { palette.weak };
        ui.add(Label::new(RichText::new(text).color(colour)).truncate());
    });
}

fn summary(view: &View, palette: &Palette) -> (Color32, String) {
    let failure = |what: &str, fault: &Fault| {
        let place = fault.cell.map(|cell| format!(" at {}", view.shown_cell(cell)));
        (palette.stop, format!("{what}{}: {fault}", place.unwrap_or_default()))
    };
    let (colour, text) = match &view.status {
        Status::Running if view.steps < view.frontier => (palette.running, "Replaying"),
        Status::Running => (palette.running, "Running"),
        Status::Reversing => (palette.running, "Running backwards"),
        Status::Seeking => (palette.accent, "Seeking"),
        Status::AnyKey => (palette.accent, "Waiting for any key"),
        Status::Prompting(prompt) => match prompt.kind {
            PromptKind::Character => (palette.accent, "Waiting for a character"),
            PromptKind::Number => (palette.accent, "Waiting for a number"),
            PromptKind::Line => (palette.accent, "Waiting for a line of text"),
        },
        Status::Paused(Reason::Entry) => (palette.ip, "Paused at the start"),
        Status::Paused(Reason::Breakpoints(_)) => (palette.ip, "Paused at a breakpoint"),
        Status::Paused(Reason::DebugMode) => (palette.ip, "Paused by the debug mode"),
        Status::Paused(Reason::Watchpoint(met)) => {
            let watch = view.watchlist.watches().find(|(id, _)| id == met);
            let what = watch.map(|(_, watch)| format!(": {} changed", describe_watch(view, watch)));
            return (palette.ip, format!("Paused{}", what.unwrap_or_default()));
        }
        Status::Paused(_) => (palette.ip, "Paused"),
        Status::Ended(Stop::Error(fault)) => return failure("Error", fault),
        Status::Ended(Stop::Died(fault)) => return failure("Died", fault),
        Status::Ended(Stop::NoInput) => (palette.faint, "Out of input"),
        Status::Ended(_) => (palette.faint, "Halted"),
    };
    (colour, text.into())
}
