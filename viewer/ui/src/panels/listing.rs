//! The program as pseudo-code, with the IP's line lit and a gutter for breakpoints.

use std::ops::Range;

use egui::{
    Color32, FontId, Frame, Rect, Response, Role, ScrollArea, Sense, TextFormat, TextStyle, Ui,
    text::LayoutJob, vec2,
};
use gpx_analyzer::ListingLine;
use gpx_debugger::{Id, Location};
use gpx_vm::{Cell, Class};

use super::{Message, Scene, announce, breakpoints, cell, header, is_narrow};
use crate::{
    View,
    actions::Action,
    listing::{IndexedListing, ListingJob},
    theme::Palette,
};

const GUTTER: f32 = 24.0;
const ROW_HEIGHT: f32 = 17.0;
const KEYWORDS: &[&str] = &[
    "and", "break", "case", "continue", "else", "end", "goto", "if", "loop", "match", "not", "or",
    "pass", "return", "sub", "unknown", "while",
];

#[derive(Default)]
pub struct ListingPanel {
    job: ListingJob,
    /// The stop and the step at which the IP was last kept in sight.
    followed: Option<(u64, u64)>,
    /// The lines that were in sight in the last frame.
    seen: Range<usize>,
}

impl ListingPanel {
    /// Lights the lines of `hovered`, a cell of the grid. Returns the cells of the line under the mouse.
    pub fn show(&mut self, ui: &mut Ui, scene: Scene, hovered: Option<Cell>) -> Vec<Cell> {
        let (view, palette) = (scene.view, Palette::of(ui));
        if self.job.update(scene.session, view) {
            self.followed = None;
        }
        let (listing, closable) = (self.job.latest(), !is_narrow(ui));
        header(ui, "Listing", |ui| {
            let close = closable.then(|| ui.selectable_label(false, "×"));
            if close.is_some_and(|close| close.accessible_name("Close the listing").clicked()) {
                scene.outbox.act(Action::Listing);
            }
            if let Some(listing) = &listing
                && ui.small_button("Copy").accessible_name("Copy the listing").clicked()
            {
                ui.ctx().copy_text(listing.listing.to_string());
            }
        });
        let paper = Frame::new().fill(palette.paper);
        let body = paper.show(ui, |ui| match &listing {
            Some(listing) => self.lines(ui, scene, listing, hovered),
            None => {
                ui.centered_and_justified(|ui| ui.weak("Reading the program…"));
                Vec::new()
            }
        });
        body.inner
    }

    fn lines(
        &mut self,
        ui: &mut Ui,
        scene: Scene,
        listing: &IndexedListing,
        hovered: Option<Cell>,
    ) -> Vec<Cell> {
        let (view, palette, lines) = (scene.view, Palette::of(ui), &listing.listing.lines);
        let traced = view.is_traceable() && !view.is_stale();
        let current = if traced { listing.lines_ahead(view.ip) } else { Vec::new() };
        let lit = hovered.map_or(&[][..], |cell| listing.lines_at(cell));
        let mut area = ScrollArea::both().id_salt("listing").auto_shrink(false);
        let moved = self.followed.replace((view.stop_count, view.steps)) != self.followed;
        if moved && let Some(line) = line_to_reveal(&current, &self.seen) {
            let offset = (line as f32 + 0.5) * ROW_HEIGHT - ui.available_height() / 2.0;
            area = area.vertical_scroll_offset(offset.max(0.0));
        }
        let font = TextStyle::Monospace.resolve(ui.style());
        let width =
            GUTTER + (listing.columns + 1) as f32 * ui.fonts_mut(|f| f.glyph_width(&font, 'm'));
        let mut under_mouse = Vec::new();
        ui.spacing_mut().item_spacing.y = 0.0;
        area.min_scrolled_height(0.0).show_rows(ui, ROW_HEIGHT, lines.len(), |ui, seen| {
            self.seen = seen.clone();
            for (index, line) in seen.clone().zip(&lines[seen]) {
                let (_, rect) =
                    ui.allocate_space(vec2(width.max(ui.available_width()), ROW_HEIGHT));
                let id = ui.scope_id().with(("line", index));
                let text = ui.interact(rect.with_min_x(rect.left() + GUTTER), id, Sense::CLICK);
                let is_current = current.contains(&index);
                if is_current {
                    ui.painter().rect_filled(rect, 0.0, palette.ip.gamma_multiply(0.24));
                } else if text.hovered() || lit.contains(&index) {
                    ui.painter().rect_filled(rect, 0.0, palette.accent.gamma_multiply(0.14));
                }
                let galley = ui.painter().layout_job(highlighted(line, &font, palette));
                let corner = text.rect.left_center() - vec2(0.0, galley.size().y / 2.0);
                ui.painter().galley(corner, galley, palette.text);
                let next = if is_current { "Next: " } else { "" };
                announce(&text, Role::Label, &format!("{next}{}", line.text.trim()));
                gutter(ui, scene, line, &text);
                if text.hovered() {
                    under_mouse.clone_from(&line.cells);
                }
                if let Some(&first) = line.cells.first().filter(|_| text.clicked()) {
                    scene.outbox.post(Message::ScrollTo(first));
                }
                if let Some(first) = line.breakpoint {
                    text.context_menu(|ui| cell::context_menu(ui, scene, first, false));
                }
            }
        });
        under_mouse
    }
}

/// The nearest of the IP's lines, unless one is well in sight.
fn line_to_reveal(current: &[usize], seen: &Range<usize>) -> Option<usize> {
    // The lines at the edges may be cut off.
    let clear = seen.start + usize::from(seen.start > 0)..seen.end.saturating_sub(2);
    let nearest = current.iter().min_by_key(|line| line.abs_diff(seen.start.midpoint(seen.end)));
    nearest.copied().filter(|line| !clear.contains(line))
}

fn breakpoints_on(view: &View, line: &ListingLine) -> Vec<Id> {
    let is_on = |place: &Location| match place {
        Location::Cell(cell) => line.breakpoint == Some(*cell) || line.cells.contains(cell),
        Location::Any(_) | Location::Entry(_) => false,
    };
    let found = view.watchlist.breakpoints().filter(|(_, breakpoint)| is_on(&breakpoint.place));
    found.map(|(id, _)| id).collect()
}

/// A dot if any of the line's cells has a breakpoint. A click removes those, or else sets one.
fn gutter(ui: &Ui, Scene { session, view, .. }: Scene, line: &ListingLine, text: &Response) {
    let Some(cell) = line.breakpoint else { return };
    let rect = Rect::from_min_size(text.rect.min - vec2(GUTTER, 0.0), vec2(GUTTER, ROW_HEIGHT));
    let (response, set) =
        (ui.interact(rect, text.id.with("gutter"), Sense::CLICK), breakpoints_on(view, line));
    announce(&response, Role::Button, &format!("Breakpoint on {}", line.text.trim()));
    let strength = if !set.is_empty() {
        1.0
    } else if response.hovered() {
        0.4
    } else {
        0.0
    };
    ui.painter().circle_filled(rect.center(), 4.5, Palette::of(ui).stop.gamma_multiply(strength));
    if response.clicked() && set.is_empty() {
        breakpoints::toggle(session, cell);
    } else if response.clicked() {
        session.debug(|debugger| set.into_iter().for_each(|id| debugger.remove(id)));
    }
}

fn highlighted(line: &ListingLine, font: &FontId, palette: &Palette) -> LayoutJob {
    let (mut job, mut rest) = (LayoutJob::default(), line.text.as_str());
    while !rest.is_empty() {
        let (length, colour) = token(rest, palette);
        job.append(&rest[..length], 0.0, TextFormat::simple(font.clone(), colour));
        rest = &rest[length..];
    }
    job
}

/// The length in bytes of the first token of some pseudo-code, and its colour.
fn token(text: &str, palette: &Palette) -> (usize, Color32) {
    let is_word = |symbol: char| symbol.is_alphanumeric() || symbol == '_';
    let word = text.split(|symbol| !is_word(symbol)).next().unwrap_or_default();
    let first = text.chars().next().unwrap_or(' ');
    match first {
        '#' => (text.len(), palette.faint),
        '"' | '\'' => {
            let mut escaped = false;
            let mut closes = |&(_, symbol): &(usize, char)| {
                let closes = symbol == first && !escaped;
                escaped = symbol == '\\' && !escaped;
                closes
            };
            let end = text.char_indices().skip(1).find(|found| closes(found));
            (end.map_or(text.len(), |(at, _)| at + 1), palette.class(Class::String))
        }
        '0'..='9' => (word.len(), palette.class(Class::Literal)),
        _ if word.is_empty() => (first.len_utf8(), palette.weak),
        _ if KEYWORDS.contains(&word) => (word.len(), palette.class(Class::Jump)),
        _ if text[word.len()..].starts_with('(') => (word.len(), palette.accent),
        _ => (word.len(), palette.text),
    }
}
