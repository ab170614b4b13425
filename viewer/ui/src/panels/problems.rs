//! The linter's findings: as a list, as a cell's tooltip, and as buttons that fix them.

use egui::{
    Button, Color32, FontId, Label, RichText, Sense, TextFormat, Ui,
    text::{LayoutJob, TextWrapping},
};
use gpx_analyzer::{Diagnostic, Severity};
use gpx_host::terminal;
use gpx_vm::Cell;

use super::{Message, Scene, grouped};
use crate::{document::GridCommand, findings::Finding, theme::Palette};

const MAX_LISTED: usize = 50;

pub fn colour(severity: Severity, palette: &Palette) -> Color32 {
    match severity {
        Severity::Error => palette.stop,
        Severity::Warning => palette.changed,
        Severity::Hint => palette.faint,
    }
}

/// The warnings and the errors.
pub fn listed<'a>(scene: Scene<'a>) -> impl Iterator<Item = &'a Finding> {
    let findings = scene.view.analysed.iter().flat_map(|analysed| &analysed.findings);
    findings.filter(|finding| finding.diagnostic.severity > Severity::Hint)
}

pub fn list(ui: &mut Ui, scene: Scene) {
    for Finding { diagnostic, runs } in listed(scene).take(MAX_LISTED) {
        let cell = runs.first().map(|run| run.min).unwrap_or_default();
        let colour = colour(diagnostic.severity, Palette::of(ui));
        let (place, font) = (scene.view.shown_cell(cell), FontId::proportional(12.5));
        let mut text = LayoutJob::default();
        text.append(&format!("{place}  "), 0.0, TextFormat::simple(font.clone(), colour));
        let plain = TextFormat::simple(font, Palette::of(ui).text);
        text.append(&terminal::safe(&diagnostic.message), 0.0, plain);
        text.wrap = TextWrapping { max_rows: 2, max_width: ui.available_width(), ..text.wrap };
        let link = ui.add(Label::new(ui.painter().layout_job(text)).sense(Sense::click()));
        if link.clicked() {
            scene.outbox.post(Message::ScrollTo(cell));
        }
        link.on_hover_ui(|ui| explain(ui, diagnostic));
        fix_button(ui, scene, diagnostic);
        ui.add_space(3.0);
    }
    if let more @ 1.. = listed(scene).skip(MAX_LISTED).count() {
        ui.weak(format!("and {} more", grouped(more as u64)));
    }
}

pub fn at<'a>(scene: Scene<'a>, cell: Cell) -> impl Iterator<Item = &'a Diagnostic> {
    let analysed = scene.view.analysed.iter();
    analysed.flat_map(move |found| found.findings_at(cell)).map(|finding| &finding.diagnostic)
}

pub fn explain(ui: &mut Ui, diagnostic: &Diagnostic) {
    let Diagnostic { rule, severity, message, help, .. } = diagnostic;
    let title = format!("{}[{}]", severity.name(), rule.name);
    ui.label(RichText::new(title).monospace().color(colour(*severity, Palette::of(ui))));
    ui.label(terminal::safe(message));
    help.iter().for_each(|help| _ = ui.weak(terminal::safe(help)));
}

/// Nothing for a finding without a fix, or for a text that cannot be edited here.
pub fn fix_button(ui: &mut Ui, Scene { session, view, .. }: Scene, diagnostic: &Diagnostic) {
    let analysed = view.analysed.as_ref().filter(|_| view.origin.is_editable());
    let (Some(analysed), Some(fix)) = (analysed, &diagnostic.fix) else { return };
    let title = RichText::new(terminal::safe(&fix.title)).color(Palette::of(ui).accent);
    if ui.add(Button::new(title).truncate().frame_when_inactive(false)).clicked() {
        let (base, edits) = (analysed.analysis.clone(), fix.edits.clone());
        session.edit_grid(GridCommand::Apply { base, edits });
    }
}
