//! What is drawn over the grid: findings, breakpoints, pointers, the cursor, jumps, names and the rulers.

use egui::{
    Align2, Color32, FontId, Painter, Rect, Shape, Stroke, StrokeKind, Vec2,
    epaint::QuadraticBezierShape, pos2,
};
use gpx_analyzer::Severity;
use gpx_debugger::{Location, Status, Watch};
use gpx_vm::{Cell, Class, Ip, Stop};

use super::{
    camera::{Camera, LEGIBLE},
    cells::{direction, font},
};
use crate::{
    View,
    panels::{Scene, problems},
    theme::{Palette, glyph},
};

/// The room for the rulers, at the left and at the top.
pub const RULERS: Vec2 = Vec2::new(34.0, 18.0);
/// Of a jump with more targets than this, only the first get an arrow.
const MAX_ARROWS: usize = 32;
const MAX_LABELS: usize = 256;

pub struct Markers<'a> {
    pub painter: &'a Painter,
    pub camera: &'a Camera,
    pub view: &'a View,
    pub palette: &'a Palette,
}

impl Markers<'_> {
    /// A cell's rectangle, enlarged if it is too small to see.
    fn cell_rect(&self, cell: Cell) -> Rect {
        let rect = self.camera.rect(cell);
        Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(6.0)))
    }

    pub fn outline(&self, cell: Cell, width: f32, colour: Color32) {
        let rect = self.cell_rect(cell);
        let stroke = Stroke::new(width, colour);
        self.painter.rect_stroke(rect, rect.width() * 0.2, stroke, StrokeKind::Middle);
    }

    fn badge(&self, cell: Cell, symbol: char, fill: Color32, text: Color32) {
        let rect = self.cell_rect(cell);
        self.painter.rect_filled(rect, rect.width() * 0.2, fill);
        if self.camera.cell_size().y >= LEGIBLE {
            let font = font(self.camera);
            self.painter.text(rect.center(), Align2::CENTER_CENTER, glyph(symbol), font, text);
        }
    }

    /// A wavy line under each warning and error, and dots under a hint.
    pub fn findings(&self) {
        let (seen, height) = (self.camera.visible(), self.camera.cell_size().y);
        let findings = self.view.analysed.iter().flat_map(|analysed| &analysed.findings);
        // Text that a rule calls unnecessary is faint already.
        for found in findings.filter(|found| {
            !found.diagnostic.rule.unnecessary || found.diagnostic.severity > Severity::Hint
        }) {
            let colour = problems::colour(found.diagnostic.severity, self.palette);
            for run in found.runs.iter().filter_map(|run| run.intersection(seen)) {
                let (rect, wave) = (self.camera.block(run), (height / 9.0).clamp(1.5, 3.0));
                let bottom = |along: f32, up: f32| rect.left_bottom() + Vec2::new(along, -1.0 - up);
                if found.diagnostic.severity == Severity::Hint {
                    let ends = [bottom(1.0, 0.0), bottom(rect.width(), 0.0)];
                    self.painter.extend(Shape::dotted_line(&ends, colour, 4.0, 0.9));
                } else {
                    let corners = 0..=(rect.width() / wave).ceil() as u32;
                    let points =
                        corners.map(|at| bottom(at as f32 * wave, (at % 2) as f32 * wave * 0.8));
                    self.painter.add(Shape::line(points.collect(), Stroke::new(1.2, colour)));
                }
            }
        }
    }

    /// The selection, and the cursor with the way in which typing goes on.
    pub fn cursor(&self, has_keys: bool) {
        let draft = &self.view.draft;
        let colour = if has_keys { self.palette.accent } else { self.palette.faint };
        self.painter.rect_filled(
            self.camera.block(draft.selection()),
            2.0,
            colour.gamma_multiply(0.28),
        );
        self.outline(draft.cursor.cell, 2.0, colour);
        self.arrowhead(draft.cursor, colour);
    }

    fn arrowhead(&self, ip: Ip, colour: Color32) {
        let (rect, way) = (self.cell_rect(ip.cell), direction(ip.heading));
        let tip = (way * rect.size()).normalized() * rect.width() * 0.34;
        let base = rect.center() + way * rect.size() / 2.0 - tip * 0.1;
        let corners = vec![base + tip, base + tip.rot90(), base - tip.rot90()];
        self.painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
    }

    /// And the cells that are watched.
    pub fn breakpoints(&self) {
        let Self { view, palette, .. } = *self;
        for (_, breakpoint) in view.watchlist.breakpoints() {
            match &breakpoint.place {
                &Location::Cell(cell) => {
                    self.badge(cell, view.symbol_at(cell), palette.stop, Color32::WHITE)
                }
                Location::Any(cells) | Location::Entry(cells) => {
                    let ends = cells.first().zip(cells.last());
                    let row = ends
                        .map(|(&first, &last)| self.cell_rect(first).union(self.cell_rect(last)));
                    let tint = palette.stop.gamma_multiply(0.16);
                    row.into_iter().for_each(|row| _ = self.painter.rect_filled(row, 2.0, tint));
                }
            }
        }
        for (_, watch) in view.watchlist.watches() {
            if let &Watch::Cell(cell) = watch {
                self.outline(cell, 1.5, palette.changed);
            }
        }
    }

    /// The IP, the open calls, and any other pointer.
    pub fn pointers(&self) {
        let Self { view, palette, .. } = *self;
        if view.is_traceable() {
            let colour = palette.class(Class::Jump);
            view.frames.iter().skip(1).for_each(|call| self.outline(call.ip.cell, 1.0, colour));
        }
        view.pointers.iter().for_each(|pointer| self.outline(pointer.cell, 2.0, palette.pointer));
        self.ip();
    }

    fn ip(&self) {
        let Self { view, palette, .. } = *self;
        let failed = matches!(view.status, Status::Ended(Stop::Error(_) | Stop::Died(_)));
        let (cell, colour) = (view.ip.cell, if failed { palette.stop } else { palette.ip });
        let rect = self.cell_rect(cell);
        if view.watchlist.breakpoints().any(|(_, breakpoint)| breakpoint.place.contains(cell)) {
            // The IP covers the cell, so its breakpoint is a wider badge behind it.
            let behind = rect.expand((rect.width() * 0.22).max(3.5));
            self.painter.rect_filled(behind, behind.width() * 0.25, palette.stop);
        }
        self.badge(cell, view.symbol, colour, Color32::BLACK);
        self.arrowhead(view.ip, colour);
        if self.camera.cell_size().y < LEGIBLE {
            self.painter.circle_stroke(rect.center(), 11.0, Stroke::new(2.0, colour));
        }
    }

    /// Arcs from a jump to its known targets.
    pub fn jumps(&self, scene: Scene, from: Cell) {
        let Some(analysis) = scene.analysis else { return };
        let stroke = Stroke::new(1.5, self.palette.class(Class::Jump));
        let targets = analysis.flow().jumps_from(from).flat_map(|jump| &jump.to);
        let mut tags = Vec::new();
        for &to in targets.take(MAX_ARROWS) {
            let (start, end) = (self.cell_rect(from).center(), self.cell_rect(to).center());
            let bend = start.lerp(end, 0.5) + (end - start).rot90() * 0.18;
            let clear = self.cell_rect(to).width() * 0.6;
            let near = |point: egui::Pos2| point + (bend - point).normalized() * clear;
            let points = [near(start), bend, near(end)];
            let none = Color32::TRANSPARENT;
            self.painter.add(QuadraticBezierShape::from_points_stroke(points, false, none, stroke));
            self.outline(to, 1.5, stroke.color);
            analysis.names().label(to).into_iter().for_each(|name| self.tag(to, name, &mut tags));
        }
    }

    /// The names of the jump targets in sight, for a grid that is too small to read.
    pub fn labels(&self, scene: Scene) {
        let Some(names) = scene.analysis.map(|analysis| analysis.names()) else { return };
        let (seen, mut tags) = (self.camera.visible(), Vec::new());
        let cells =
            names.targets.iter().map(|target| target.cell).filter(|&cell| seen.contains(cell));
        for (cell, name) in
            cells.filter_map(|cell| Some((cell, names.label(cell)?))).take(MAX_LABELS)
        {
            self.tag(cell, name, &mut tags);
        }
    }

    /// A name just above a cell, unless it would cover one of the `placed` ones.
    fn tag(&self, cell: Cell, name: &str, placed: &mut Vec<Rect>) {
        let Self { painter, palette, .. } = *self;
        let text = gpx_host::terminal::safe(name).into_owned();
        let galley = painter.layout_no_wrap(text, FontId::proportional(11.5), palette.paper);
        let (size, over) = (galley.size() + Vec2::new(8.0, 1.0), self.cell_rect(cell).left_top());
        let rect = Rect::from_min_size(over - Vec2::new(0.0, size.y + 1.0), size);
        if placed.iter().all(|other| !other.intersects(rect)) {
            painter.rect_filled(rect, 3.0, palette.class(Class::Jump));
            painter.galley(rect.center() - galley.size() / 2.0, galley, palette.paper);
            placed.push(rect);
        }
    }

    /// The cells of a line of the listing.
    pub fn light(&self, cells: &[Cell]) {
        let tint = self.palette.accent.gamma_multiply(0.3);
        cells
            .iter()
            .for_each(|&cell| _ = self.painter.rect_filled(self.cell_rect(cell), 0.0, tint));
    }

    /// The coordinates, along the grid's top and left edges or else the viewport's.
    pub fn rulers(&self) {
        let Self { painter, camera, view, palette } = *self;
        let Some(seen) = camera.visible().intersection(view.bounds) else { return };
        let corner = camera.block(view.bounds).min.max(camera.viewport.min);
        let (size, font) = (camera.cell_size(), FontId::monospace(10.0));
        let (first, last) = (view.shown_cell(seen.min), view.shown_cell(seen.max));
        let origin = view.launch.language.origin();
        let centre = |x: i32, y: i32| {
            camera.rect(Cell::new(x.saturating_sub(origin), y.saturating_sub(origin))).center()
        };
        for x in ticks(first.x, last.x, 44.0 / size.x) {
            let at = pos2(centre(x, 0).x, corner.y - 3.0);
            if (camera.viewport.left()..camera.viewport.right() - 10.0).contains(&at.x) {
                painter.text(at, Align2::CENTER_BOTTOM, x, font.clone(), palette.weak);
            }
        }
        for y in ticks(first.y, last.y, 22.0 / size.y) {
            let at = pos2(corner.x - 5.0, centre(0, y).y);
            if at.y >= camera.viewport.top() {
                painter.text(at, Align2::RIGHT_CENTER, y, font.clone(), palette.weak);
            }
        }
    }
}

/// The round numbers in a range, at least `spacing` apart.
fn ticks(first: i32, last: i32, spacing: f32) -> impl Iterator<Item = i32> {
    let mut round = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i32.pow(power)));
    let step = round.find(|&step| step as f32 >= spacing).unwrap_or(1_000_000_000);
    let start = first.saturating_add((step - first.rem_euclid(step)) % step);
    (start..=last).step_by(step as usize)
}
