//! The mouse, and a phone's keyboard, while the grid is edited.

use egui::{PointerButton, Response, Ui, output::IMEOutput};

use super::camera::Camera;
use crate::{
    document::{GridCommand, Motion},
    panels::Scene,
};

/// Tells the platform that text is being typed here, which brings up a phone's keyboard.
pub fn ask_for_text(ui: &Ui, rect: egui::Rect) {
    let purpose = Default::default();
    let ime = IMEOutput { purpose, rect, cursor_rect: rect, should_interrupt_composition: false };
    ui.output_mut(|output| output.ime = Some(ime));
}

/// Whether a drag selects. With a finger or another button, it pans.
pub fn is_selecting(ui: &Ui, grid: &Response) -> bool {
    grid.dragged_by(PointerButton::Primary) && !ui.input(|input| input.any_touches())
}

/// Places the cursor on a click, and selects a rectangle on a drag.
pub fn read_mouse(ui: &Ui, scene: Scene, grid: &Response, camera: &Camera) {
    let go = |at, select| {
        scene.session.edit_grid(GridCommand::Move { to: Motion::To(camera.cell_at(at)), select });
    };
    let Some(at) = grid.interact_pointer_pos() else { return };
    let (shift, origin) = ui.input(|input| (input.modifiers.shift, input.pointer.press_origin()));
    if grid.clicked() {
        go(at, shift);
    } else if is_selecting(ui, grid) {
        if grid.drag_started() {
            go(origin.unwrap_or(at), shift);
        }
        if grid.drag_started() || grid.drag_delta() != egui::Vec2::ZERO {
            go(at, true);
        }
    }
}
