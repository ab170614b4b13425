//! The text that the program has printed, and the line being typed to it.

use egui::{Frame, Label, Margin, RichText, ScrollArea, Ui};
use gpx_debugger::{Status, printed_text};
use gpx_host::terminal;

use super::header;
use crate::{View, theme::Palette};

/// Longer lines are cut into rows of this many characters, at the least.
const NARROWEST: usize = 16;

pub fn show(ui: &mut Ui, view: &View) {
    let palette = Palette::of(ui);
    let prompt = match &view.status {
        Status::Prompting(prompt) => Some(prompt),
        _ => None,
    };
    header(ui, "Output", |ui| {
        if !view.output.is_empty() && ui.small_button("Copy").clicked() {
            ui.ctx().copy_text(view.output.clone());
        }
        if prompt.is_some() {
            ui.colored_label(palette.accent, "Type to answer; Ctrl+D ends the input");
        }
    });
    let typed = prompt.map(|prompt| format!("{}{}█", prompt.message, printed_text(&view.typed)));
    let text = view.output.clone() + typed.as_deref().unwrap_or_default();
    Frame::new().fill(palette.paper).inner_margin(Margin::symmetric(10, 6)).show(ui, |ui| {
        let font = egui::TextStyle::Monospace.resolve(ui.style());
        let (width, height) = ui.fonts_mut(|f| (f.glyph_width(&font, 'm'), f.row_height(&font)));
        let rows = rows(&text, ((ui.available_width() / width) as usize).max(NARROWEST));
        ui.spacing_mut().item_spacing.y = 0.0;
        let area =
            ScrollArea::vertical().id_salt("output").auto_shrink(false).stick_to_bottom(true);
        area.min_scrolled_height(0.0).show_rows(ui, height, rows.len(), |ui, seen| {
            for row in &rows[seen] {
                let row = RichText::new(terminal::safe(&row.replace('\t', " "))).monospace();
                ui.add(Label::new(row).extend().selectable(true));
            }
        });
    });
}

/// The text as a terminal of this width would break it.
fn rows(text: &str, columns: usize) -> Vec<&str> {
    let mut rows = Vec::new();
    for mut line in text.lines() {
        while let Some((cut, _)) = line.char_indices().nth(columns) {
            rows.push(&line[..cut]);
            line = &line[cut..];
        }
        rows.push(line);
    }
    rows
}
