//! The run's history: a bar to scrub, and the step as a number.

use egui::{Button, DragValue, Slider, SliderClamping, Ui};
use gpx_debugger::Goal;

use super::{Outbox, Scene, grouped, is_narrow, tap};
use crate::{Session, View, actions::Action};

#[derive(Default)]
pub struct Timeline {
    /// Where the handle is while it is dragged, which the run may not have reached yet.
    held: Option<u64>,
}

impl Timeline {
    pub fn show(&mut self, ui: &mut Ui, Scene { session, view, .. }: Scene) {
        let mut step = self.held.unwrap_or(view.steps);
        ui.spacing_mut().slider_width = ui.available_width();
        let slider = Slider::new(&mut step, view.earliest..=view.frontier.max(1));
        let slider = slider.show_value(false).smart_aim(false).clamping(SliderClamping::Edits);
        let bar = ui.add_enabled(view.frontier > 0, slider).accessible_name("Timeline");
        self.held = bar.dragged().then_some(step);
        let span = (view.frontier - view.earliest) as f64;
        let tapped = tap(ui, &bar).map(|part| view.earliest + (part * span).round() as u64);
        let dragged = bar.on_hover_text_at_pointer("Drag to go to any step of the run").changed();
        if let Some(step) = tapped.or(dragged.then_some(step)) {
            session.go(Goal::Seek(step));
        }
    }
}

/// Laid out from the right.
pub fn counter(ui: &mut Ui, session: &Session, view: &View, outbox: &Outbox) {
    // Its place among the widgets stays the same, so that it keeps the focus in the past too.
    ui.scope(|ui| {
        if view.steps < view.frontier && !is_narrow(ui) {
            let forget = Button::new(Action::ForgetFuture.label(None));
            let hint = "Running replays the recorded input. Forget it to play on from here.";
            if ui.add(forget).on_hover_text(hint).clicked() {
                outbox.act(Action::ForgetFuture);
            }
            ui.weak(format!("of {}", grouped(view.frontier)));
        }
    });
    let mut step = view.steps;
    let number = DragValue::new(&mut step)
        .update_while_editing(false)
        .custom_formatter(|value, _| grouped(value as u64))
        .custom_parser(|text| text.replace([',', ' '], "").parse().ok());
    let number = ui.add(number).accessible_name("Step number");
    if number.on_hover_text("Type a step to go to").changed() {
        session.go(Goal::Seek(step));
    }
    ui.weak("Step");
}
