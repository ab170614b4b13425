//! The bottom line: what the run is doing, and the latest message.

use egui::{
    Align2, Area, Button, Color32, Frame, Id, Order, RichText, Sense, Sides, TextWrapMode, Ui, vec2,
};
use gpx_debugger::{Reason, Status};
use gpx_vm::{Fault, PromptKind, Stop};

use super::{Outbox, breakpoints::describe_watch, dialog_width, is_narrow, rounded, timeline};
use crate::{
    Session, View,
    session::{Command, Notice},
    theme::Palette,
};

/// In a narrower window, a message floats above the bar.
const ROOMY: f32 = 1000.0;

pub fn show(
    ui: &mut Ui,
    session: &Session,
    view: Option<&View>,
    notice: Option<&Notice>,
    outbox: &Outbox,
) {
    let palette = Palette::of(ui);
    let (narrow, roomy) = (is_narrow(ui), ui.available_width() >= ROOMY);
    let state = |ui: &mut Ui| {
        let (colour, text) =
            view.map_or((palette.faint, "No program".into()), |v| summary(v, palette));
        let (dot, _) = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover());
        ui.painter().circle_filled(dot.center(), 4.0, colour);
        ui.label(text);
        if let Some(view) = view {
            let recording = Button::new(RichText::new("Recording").color(palette.stop)).small();
            if view.recording && ui.add(recording).on_hover_text("Click to end the GIF").clicked() {
                session.send(Command::StopRecording);
            }
            if view.steps_per_second > 0.0 && !narrow {
                ui.weak(format!("{} steps/s", rounded(view.steps_per_second)));
            }
            view.farewell.iter().for_each(|farewell| _ = ui.weak(farewell));
        }
        if let Some(notice) = notice.filter(|_| roomy) {
            ui.add_space(12.0);
            show_notice(ui, session, notice);
        }
    };
    Sides::new().shrink_left().truncate().show(ui, state, |ui| {
        view.into_iter().for_each(|view| timeline::counter(ui, session, view, outbox));
    });
    if let Some(notice) = notice.filter(|_| !roomy) {
        // A narrow window has its tabs above the bar.
        let up = if narrow && view.is_some() { 102.0 } else { 64.0 };
        let toast = Area::new(Id::unique("notice")).anchor(Align2::CENTER_BOTTOM, [0.0, -up]);
        toast.order(Order::Foreground).show(ui.ctx(), |ui| {
            ui.set_max_width(dialog_width(ui.ctx(), 520.0));
            ui.style_mut().wrap_mode = Some(TextWrapMode::Wrap);
            Frame::popup(ui.style())
                .show(ui, |ui| ui.horizontal(|ui| show_notice(ui, session, notice)));
        });
    }
}

fn show_notice(ui: &mut Ui, session: &Session, Notice { text, is_error }: &Notice) {
    if ui.add(Button::new("×").small().frame(false)).accessible_name("Dismiss").clicked() {
        session.dismiss();
    }
    let palette = Palette::of(ui);
    ui.colored_label(if *is_error { palette.stop } else { palette.weak }, text);
}

fn summary(view: &View, palette: &Palette) -> (Color32, String) {
    let failure = |what: &str, fault: &Fault| {
        let place = fault.cell.map(|cell| format!(" at {}", view.shown_cell(cell)));
        (palette.stop, format!("{what}{}: {fault}", place.unwrap_or_default()))
    };
    let (colour, text) = match &view.status {
        _ if view.is_stale() => (palette.stop, "Cannot start"),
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
