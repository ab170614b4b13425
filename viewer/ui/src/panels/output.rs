//! The text that the program has printed, and what has been typed to it.

use egui::{
    Color32, Frame, Label, Margin, ScrollArea, Stroke, TextFormat, TextStyle, Ui, text::LayoutJob,
};
use gpx_debugger::Status;
use gpx_vm::Class;

use super::{Message, Scene, header};
use crate::{
    terminal::{Colour, Style},
    theme::Palette,
};

/// Long lines wrap at the panel's width, but at no fewer characters than this.
const MIN_COLUMNS: usize = 16;

pub fn show(ui: &mut Ui, Scene { view, outbox, .. }: Scene) {
    let (palette, lines) = (Palette::of(ui), &view.output.lines);
    if super::is_pressed_in(ui) {
        outbox.post(Message::KeysToProgram);
    }
    header(ui, "Output", |ui| {
        if !lines.is_empty() && ui.small_button("Copy").clicked() {
            ui.ctx().copy_text(view.output.text());
        }
        if matches!(view.status, Status::Prompting(_)) {
            let hint = ui.colored_label(palette.accent, "Type to answer");
            hint.on_hover_text("Ctrl+D ends the input");
        }
    });
    Frame::new().fill(palette.paper).inner_margin(Margin::symmetric(10, 6)).show(ui, |ui| {
        let font = TextStyle::Monospace.resolve(ui.style());
        let (width, height) = ui.fonts_mut(|f| (f.glyph_width(&font, 'm'), f.row_height(&font)));
        let columns = ((ui.available_width() / width) as usize).max(MIN_COLUMNS);
        let rows = lines.iter().flat_map(|line| {
            line.chunks(columns).chain(line.is_empty().then_some(line.as_slice()))
        });
        let rows: Vec<_> = rows.collect();
        ui.spacing_mut().item_spacing.y = 0.0;
        let area =
            ScrollArea::vertical().id_salt("output").auto_shrink(false).stick_to_bottom(true);
        area.min_scrolled_height(0.0).show_rows(ui, height, rows.len(), |ui, seen| {
            for row in &rows[seen] {
                let mut job = LayoutJob { first_row_min_height: height, ..LayoutJob::default() };
                for run in row.chunk_by(|a, b| a.1 == b.1) {
                    let text: String = run.iter().map(|&(symbol, _)| symbol).collect();
                    let format = TextFormat { font_id: font.clone(), ..format(run[0].1, palette) };
                    job.append(&text, 0.0, format);
                }
                ui.add(Label::new(job).extend().selectable(true));
            }
        });
    });
}

fn format(style: Style, palette: &Palette) -> TextFormat {
    let background = style.background.map(exact);
    let foreground = match style.foreground {
        None if style.typed => palette.accent,
        None => palette.text,
        Some(Colour::Indexed(index @ ..16)) if background.is_none() => themed(index, palette),
        Some(colour) => exact(colour),
    };
    let (color, background) = match style.inverse {
        true => (background.unwrap_or(palette.paper), foreground),
        false => (foreground, background.unwrap_or(Color32::TRANSPARENT)),
    };
    let underline = if style.underline { Stroke::new(1.0, color) } else { Stroke::NONE };
    TextFormat { color, background, underline, ..TextFormat::default() }
}

/// One of the 16 basic colours, in a shade that can be read on the theme's paper.
fn themed(index: u8, palette: &Palette) -> Color32 {
    let [yellow, magenta, cyan] =
        [Class::Io, Class::Stack, Class::Arithmetic].map(|class| palette.class(class));
    let Palette { weak, stop, running, accent, text, .. } = *palette;
    [weak, stop, running, yellow, accent, magenta, cyan, text][usize::from(index % 8)]
}

/// The 256 colours are 16 basic ones, a cube of 6 × 6 × 6, and 24 greys.
fn exact(colour: Colour) -> Color32 {
    let [red, green, blue] = match colour {
        Colour::Rgb(rgb) => rgb,
        Colour::Indexed(index @ ..16) => {
            let (off, on) = if index < 8 { (0, 190) } else { (85, 255) };
            [1, 2, 4].map(|bit| if index & bit == 0 { off } else { on })
        }
        Colour::Indexed(index @ 16..232) => {
            let levels = [36, 6, 1].map(|unit| (index - 16) / unit % 6);
            levels.map(|level| if level == 0 { 0 } else { 55 + 40 * level })
        }
        Colour::Indexed(index) => [8 + 10 * (index - 232); 3],
    };
    Color32::from_rgb(red, green, blue)
}
