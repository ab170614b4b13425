//! What is drawn over the grid: pointers, breakpoints, jumps and the rulers.

use egui::{
    Align2, Color32, FontId, Painter, Rect, Shape, Stroke, StrokeKind, Vec2,
    epaint::QuadraticBezierShape, pos2,
};
use gpx_debugger::{Location, Status, Watch};
use gpx_vm::{Cell, Class, Stop};

use super::{
    camera::{Camera, LEGIBLE},
    cells::{direction, font},
};
use crate::{
    View,
    panels::Scene,
    theme::{Palette, glyph},
};

/// The room for the rulers, at the left and at the top.
pub const RULERS: Vec2 = Vec2::new(34.0, 18.0);
/// Of a jump with more targets than this, only the first get an arrow.
const MAX_ARROWS: usize = 32;

pub struct Markers<'a> {
    pub painter: &'a Painter,
    pub camera: &'a Camera,
    pub view: &'a View,
    pub palette: &'a Palette,
}

impl Markers<'_> {
    /// A cell's place, enlarged if it is too small to see.
    fn spot(&self, cell: Cell) -> Rect {
        let rect = self.camera.rect(cell);
        Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(6.0)))
    }

    pub fn outline(&self, cell: Cell, width: f32, colour: Color32) {
        let rect = self.spot(cell);
        let stroke = Stroke::new(width, colour);
        self.painter.rect_stroke(rect, rect.width() * 0.2, stroke, StrokeKind::Middle);
    }

    fn badge(&self, cell: Cell, symbol: char, fill: Color32, ink: Color32) {
        let rect = self.spot(cell);
        self.painter.rect_filled(rect, rect.width() * 0.2, fill);
        if self.camera.cell_size().y >= LEGIBLE {
            let font = font(self.camera);
            self.painter.text(rect.center(), Align2::CENTER_CENTER, glyph(symbol), font, ink);
        }
    }

    pub fn state(&self) {
        let Self { view, palette, .. } = *self;
        for (_, breakpoint) in view.watchlist.breakpoints() {
            match &breakpoint.place {
                &Location::Cell(cell) => {
                    self.badge(cell, view.symbol_at(cell), palette.stop, Color32::WHITE)
                }
                Location::Any(cells) | Location::Entry(cells) => {
                    let ends = cells.first().zip(cells.last());
                    let row = ends.map(|(&first, &last)| self.spot(first).union(self.spot(last)));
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
        if view.is_traceable() {
            let colour = palette.class(Class::Jump);
            view.calls.iter().for_each(|call| self.outline(call.cell, 1.0, colour));
        }
        view.pointers.iter().for_each(|pointer| self.outline(pointer.cell, 2.0, palette.pointer));
        self.ip();
    }

    fn ip(&self) {
        let Self { view, palette, .. } = *self;
        let failed = matches!(view.status, Status::Ended(Stop::Error(_) | Stop::Died(_)));
        let (cell, colour) = (view.ip.cell, if failed { palette.stop } else { palette.ip });
        self.badge(cell, view.symbol, colour, Color32::BLACK);
        if crate::panels::breakpoints::breakpoint_at(view, cell).is_some() {
            self.outline(cell, 2.0, palette.stop);
        }
        let (rect, way) = (self.spot(cell), direction(view.ip.heading));
        let nose = (way * rect.size()).normalized() * rect.width() * 0.34;
        let base = rect.center() + way * rect.size() / 2.0 - nose * 0.1;
        let corners = vec![base + nose, base + nose.rot90(), base - nose.rot90()];
        self.painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
        if self.camera.cell_size().y < LEGIBLE {
            self.painter.circle_stroke(rect.center(), 11.0, Stroke::new(2.0, colour));
        }
    }

    /// Arcs from a jump to its known targets.
    pub fn jumps(&self, scene: Scene, from: Cell) {
        let Some(analysis) = scene.analysis else { return };
        let stroke = Stroke::new(1.5, self.palette.class(Class::Jump));
        let targets = analysis.flow().jumps_from(from).flat_map(|jump| &jump.to);
        for &to in targets.take(MAX_ARROWS) {
            let (start, end) = (self.spot(from).center(), self.spot(to).center());
            let bend = start.lerp(end, 0.5) + (end - start).rot90() * 0.18;
            let clear = self.spot(to).width() * 0.6;
            let near = |point: egui::Pos2| point + (bend - point).normalized() * clear;
            let points = [near(start), bend, near(end)];
            let none = Color32::TRANSPARENT;
            self.painter.add(QuadraticBezierShape::from_points_stroke(points, false, none, stroke));
            self.outline(to, 1.5, stroke.color);
        }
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
