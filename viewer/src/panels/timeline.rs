//! The run's history, as a bar to scrub.

use eframe::egui::{Button, DragValue, Slider, SliderClamping, Ui};
use gpx_debugger::Goal;

use super::{Scene, grouped};
use crate::actions::Action;

#[derive(Default)]
pub struct Timeline {
    /// Where the handle is while it is dragged, which the run may not have reached yet.
    held: Option<u64>,
}

impl Timeline {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        Scene { session, view, .. }: Scene,
        actions: &mut Vec<Action>,
    ) {
        let mut step = self.held.unwrap_or(view.steps);
        ui.horizontal(|ui| {
            // The bar keeps its length while the numbers beside it grow.
            ui.spacing_mut().slider_width = (ui.available_width() - 400.0).max(100.0);
            let slider = Slider::new(&mut step, view.earliest..=view.frontier.max(1));
            let slider = slider.show_value(false).smart_aim(false).clamping(SliderClamping::Edits);
            let bar = ui.add_enabled(view.frontier > 0, slider).accessible_name("Timeline");
            let bar = bar.on_hover_text("Drag to go to any step of the run");
            self.held = bar.dragged().then_some(step);
            ui.add_space(6.0);
            let title = ui.weak("Step");
            let number = DragValue::new(&mut step)
                .update_while_editing(false)
                .custom_formatter(|value, _| grouped(value as u64))
                .custom_parser(|text| text.replace([',', ' '], "").parse().ok());
            let number = ui.add(number).labelled_by(title.id).on_hover_text("Type a step to go to");
            if bar.changed() || number.changed() {
                session.go(Goal::Seek(step));
            }
            if view.steps < view.frontier {
                ui.weak(format!("of {}", grouped(view.frontier)));
                let forget = Button::new(Action::ForgetFuture.label(None)).small();
                let hint = "Running replays the recorded mouse, keys and time. Forget them to play on from here.";
                if ui.add(forget).on_hover_text(hint).clicked() {
                    actions.push(Action::ForgetFuture);
                }
            }
        });
    }
}
