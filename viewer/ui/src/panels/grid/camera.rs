//! Which part of the grid is in sight, and how large its cells are.

use egui::{Pos2, Rect, Vec2, vec2};
use gpx_vm::Cell;

/// A cell's width, as a part of its height.
const ASPECT: f32 = 0.64;
/// Heights of a cell, in points.
pub const LEGIBLE: f32 = 7.5;
const COMFORTABLE: f32 = 13.5;
/// Small, but worth it to see the whole grid.
const CRAMPED: f32 = 11.0;
const ROOMY: f32 = 34.0;
const LARGEST: f32 = 72.0;
const PADDING: f32 = 20.0;

#[derive(Clone, Copy)]
pub struct Camera {
    /// Where in the window the grid is drawn.
    pub viewport: Rect,
    /// The position in the middle of the viewport, in cells.
    centre: [f64; 2],
    height: f32,
}

impl Camera {
    pub fn new(viewport: Rect, centre: Cell) -> Self {
        Self { viewport, centre: middle(centre), height: COMFORTABLE }
    }

    /// One that shows all of a block, however small that makes its cells.
    pub fn showing(viewport: Rect, cells: gpx_vm::Rect) -> Self {
        let ([left, top], [right, bottom]) = (middle(cells.min), middle(cells.max));
        let height = (viewport.size().max(Vec2::splat(1.0)) / extent(cells)).min_elem();
        Self { viewport, centre: [left.midpoint(right), top.midpoint(bottom)], height }
    }

    pub fn cell_size(&self) -> Vec2 {
        vec2(self.height * ASPECT, self.height)
    }

    pub fn rect(&self, cell: Cell) -> Rect {
        let ([x, y], size) = (middle(cell), self.cell_size());
        let offset = vec2((x - self.centre[0]) as f32, (y - self.centre[1]) as f32) * size;
        Rect::from_center_size(self.viewport.center() + offset, size)
    }

    pub fn block(&self, cells: gpx_vm::Rect) -> Rect {
        self.rect(cells.min).union(self.rect(cells.max))
    }

    fn grid_position(&self, at: Pos2) -> [f64; 2] {
        let offset = (at - self.viewport.center()) / self.cell_size();
        [self.centre[0] + f64::from(offset.x), self.centre[1] + f64::from(offset.y)]
    }

    pub fn cell_at(&self, at: Pos2) -> Cell {
        let [x, y] = self.grid_position(at);
        Cell::new(x.floor() as i32, y.floor() as i32)
    }

    pub fn visible(&self) -> gpx_vm::Rect {
        gpx_vm::Rect::spanning(self.cell_at(self.viewport.min), self.cell_at(self.viewport.max))
    }

    /// Keeps the top left corner's cell in that corner.
    pub fn resize(&mut self, viewport: Rect) {
        self.pan((self.viewport.size() - viewport.size()) / 2.0);
        self.viewport = viewport;
    }

    pub fn pan(&mut self, by: Vec2) {
        self.centre = self.grid_position(self.viewport.center() - by);
    }

    /// Zooms about a point, but no further out than shows all of `bounds`.
    pub fn zoom(&mut self, factor: f32, about: Pos2, bounds: gpx_vm::Rect) {
        let before = self.grid_position(about);
        let least = self.fitting(bounds).height.min(LEGIBLE).min(self.height);
        self.height = (self.height * factor).clamp(least, LARGEST);
        let after = self.grid_position(about);
        self.centre = [0, 1].map(|axis| self.centre[axis] + before[axis] - after[axis]);
    }

    /// This one, zoomed to show all of `bounds`.
    pub fn fitting(&self, bounds: gpx_vm::Rect) -> Self {
        let fitted = Self::showing(self.viewport.shrink(PADDING / 2.0), bounds);
        Self { viewport: self.viewport, height: fitted.height.min(ROOMY), ..fitted }
    }

    /// Zooms to show as much of `bounds` as can be read with ease. A small `source` that has grown
    /// stays in sight as a whole, with every pointer on it.
    pub fn fit_legibly(&mut self, bounds: gpx_vm::Rect, source: gpx_vm::Rect) {
        let small = self.fitting(source).height >= CRAMPED;
        self.height = self.fitting(bounds).height.max(if small { 0.0 } else { COMFORTABLE });
    }

    /// Centres the grid along an axis where it fits, and else keeps it from drifting out of sight.
    pub fn clamp_to(&mut self, bounds: gpx_vm::Rect) {
        let half = (self.viewport.size() - Vec2::splat(PADDING)) / self.cell_size() / 2.0;
        for (axis, half) in [half.x, half.y].map(f64::from).into_iter().enumerate() {
            let low = middle(bounds.min)[axis] - 0.5 + half;
            let high = middle(bounds.max)[axis] + 0.5 - half;
            let centre = &mut self.centre[axis];
            *centre = if low < high { centre.clamp(low, high) } else { low.midpoint(high) };
        }
    }

    /// Brings a cell to the middle, along each axis on which it is near the edge or out of sight.
    pub fn reveal(&mut self, cell: Cell) {
        let (inner, at) = (self.viewport.shrink(self.height), self.rect(cell).center());
        let seen = [inner.x_range().contains(at.x), inner.y_range().contains(at.y)];
        self.centre = [0, 1].map(|axis| if seen[axis] { self.centre } else { middle(cell) }[axis]);
    }

    pub fn centre_on(&mut self, cell: Cell) {
        self.centre = middle(cell);
    }
}

fn middle(cell: Cell) -> [f64; 2] {
    [f64::from(cell.x) + 0.5, f64::from(cell.y) + 0.5]
}

/// A block's size at a cell height of 1.
pub fn extent(cells: gpx_vm::Rect) -> Vec2 {
    vec2(cells.width() as f32 * ASPECT, cells.height() as f32)
}
