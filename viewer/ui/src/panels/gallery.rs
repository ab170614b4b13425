//! What the window shows when no program is open: the built-in examples, each with a preview.

use std::{collections::HashMap, sync::Arc};

use egui::{
    Align2, Color32, CursorIcon, FontId, Frame, Margin, Pos2, Rect, RichText, Role, ScrollArea,
    Sense, Stroke, StrokeKind, TextureHandle, TextureOptions, Ui, Vec2, pos2, vec2,
};
use gpx_debugger::Launch;

use super::{Outbox, announce, image_of};
use crate::{
    actions::Action,
    examples::EXAMPLES,
    session::{Command, Session},
    theme::Palette,
};

const CARD: Vec2 = vec2(188.0, 178.0);
const GAP: f32 = 14.0;
/// The least room on each side of the cards.
const MARGIN: f32 = 14.0;

#[derive(Default)]
pub struct Gallery {
    /// By the example's index, each with the frame that it holds.
    textures: HashMap<usize, (Arc<gpx_vm::Frame>, TextureHandle)>,
}

impl Gallery {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        outbox: &Outbox,
        previews: &[(usize, Arc<gpx_vm::Frame>)],
    ) {
        for (index, frame) in previews {
            if self.textures.get(index).is_none_or(|(held, _)| !Arc::ptr_eq(held, frame)) {
                let texture =
                    ui.ctx().load_texture("preview", image_of(frame), TextureOptions::LINEAR);
                self.textures.insert(*index, (frame.clone(), texture));
            }
        }
        // On a phone the cards shrink, so that two stand side by side.
        let room = ui.available_width() - 2.0 * MARGIN + GAP;
        let columns = ((room / (CARD.x + GAP)) as usize).clamp(2, 6);
        let size = CARD * ((room / columns as f32 - GAP) / CARD.x).clamp(0.5, 1.0);
        let width = columns as f32 * (size.x + GAP) - GAP;
        let side = (ui.available_width() - width) / 2.0;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.add_space(side);
                Frame::new().inner_margin(Margin::symmetric(0, 28)).show(ui, |ui| {
                    ui.vertical(|ui| {
                        ui.set_max_width(width);
                        self.page(ui, session, outbox, columns, size);
                    });
                });
            });
        });
    }

    fn page(&self, ui: &mut Ui, session: &Session, outbox: &Outbox, columns: usize, size: Vec2) {
        ui.label(RichText::new("Programs in two dimensions").size(26.0).strong());
        ui.add_space(4.0);
        ui.horizontal_wrapped(|ui| {
            ui.weak("Pick an example, drop a file on this window, or");
            if ui.button("Open a file…").clicked() {
                outbox.act(Action::Open);
            }
            if ui.button("Write your own").clicked() {
                outbox.act(Action::New);
            }
        });
        ui.add_space(16.0);
        ui.spacing_mut().item_spacing = Vec2::splat(GAP);
        for (row, examples) in EXAMPLES.chunks(columns).enumerate() {
            ui.horizontal(|ui| {
                for (index, example) in (row * columns..).zip(examples) {
                    if card(ui, size, example, self.textures.get(&index).map(|held| &held.1)) {
                        session.send(Command::OpenExample(index));
                    }
                }
            });
        }
    }
}

fn card(ui: &mut Ui, size: Vec2, example: &Launch, preview: Option<&TextureHandle>) -> bool {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    announce(&response, Role::Button, &example.name);
    let palette = Palette::of(ui);
    let lit = response.hovered() || response.has_focus();
    let edge = Stroke::new(1.0, if lit { palette.accent } else { palette.line });
    ui.painter().rect(rect, 8.0, palette.chrome, edge, StrokeKind::Inside);
    let window = Rect::from_min_max(rect.min + vec2(8.0, 8.0), rect.max - vec2(8.0, 48.0));
    let painter = ui.painter_at(window);
    if let Some(texture) = preview {
        painter.rect_filled(window, 0.0, Color32::BLACK);
        let size = texture.size_vec2() * (window.size() / texture.size_vec2()).min_elem();
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        painter.image(
            texture.id(),
            Rect::from_center_size(window.center(), size),
            whole,
            Color32::WHITE,
        );
    } else {
        painter.rect_filled(window, 0.0, palette.paper);
        let cut = |row: &[char]| row.iter().take(36).collect::<String>();
        let rows: Vec<String> = example.source.grid().rows().take(12).map(cut).collect();
        let (corner, font) = (window.min + vec2(6.0, 6.0), FontId::monospace(9.0));
        painter.text(corner, Align2::LEFT_TOP, rows.join("\n"), font, palette.weak);
    }
    let write = |up: f32, text: &str, size: f32, colour| {
        let at = rect.left_bottom() + vec2(10.0, -up);
        ui.painter_at(rect).text(at, Align2::LEFT_CENTER, text, FontId::proportional(size), colour);
    };
    write(32.0, &example.name, 14.0, palette.text);
    write(15.0, example.language.name(), 11.5, palette.weak);
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
