//! The grid from afar: a texel a cell, in tiles that are made when they come into sight.

use std::collections::HashMap;

use egui::{
    Color32, ColorImage, Painter, Pos2, Rect, TextureFilter, TextureHandle, TextureOptions, pos2,
};
use gpx_vm::Cell;

use super::{camera::Camera, cells::text_colour};
use crate::{panels::Scene, theme::Palette};

/// A tile's side, in texels.
const SIDE: i32 = 256;
const MAX_TILES: usize = 256;

#[derive(Default)]
pub struct Overview {
    /// The text, whether it was analysed, and the background that the tiles were made for.
    made_for: Option<(std::sync::Arc<gpx_vm::Source>, bool, Color32)>,
    /// By the cells that a texel spans, and the first cell.
    tiles: HashMap<(i32, Cell), TextureHandle>,
}

impl Overview {
    pub fn paint(&mut self, painter: &Painter, camera: &Camera, scene: Scene, palette: &Palette) {
        let (source, analysed) = (&scene.view.draft.source, &scene.view.analysed);
        let analysed = analysed.as_ref().is_some_and(|analysed| analysed.is_of(source));
        let current = self.made_for.as_ref().is_some_and(|made| {
            std::sync::Arc::ptr_eq(&made.0, source) && (made.1, made.2) == (analysed, palette.paper)
        });
        if !current || self.tiles.len() > MAX_TILES {
            *self = Self {
                made_for: Some((source.clone(), analysed, palette.paper)),
                ..Self::default()
            };
        }
        let bounds = source.grid().bounds().intersection(scene.view.bounds);
        let Some(bounds) = bounds else { return };
        let Some(seen) = camera.visible().intersection(bounds) else { return };
        let painter = painter.with_clip_rect(camera.block(bounds).expand(0.5));
        let cells_per_pixel = 1.0 / (camera.cell_size().y * painter.pixels_per_point());
        let stride = 1 << (cells_per_pixel as u32).max(1).ilog2().min(20);
        let span = SIDE * stride;
        let (min, max) = (seen.min, seen.max);
        let tiles = gpx_vm::Rect::spanning(
            Cell::new(min.x / span, min.y / span),
            Cell::new(max.x / span, max.y / span),
        );
        for first in tiles.cells().map(|tile| Cell::new(tile.x * span, tile.y * span)) {
            let texture = self.tiles.entry((stride, first)).or_insert_with(|| {
                let options =
                    TextureOptions { magnification: TextureFilter::Nearest, ..Default::default() };
                painter.ctx().load_texture("overview", tile(scene, palette, first, stride), options)
            });
            let last = Cell::new(first.x + span - 1, first.y + span - 1);
            let rect = camera.block(gpx_vm::Rect::spanning(first, last));
            painter.image(
                texture.id(),
                rect,
                Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
                Color32::WHITE,
            );
        }
    }
}

fn tile(scene: Scene, palette: &Palette, first: Cell, stride: i32) -> ColorImage {
    let (grid, flow) = (scene.view.draft.source.grid(), scene.analysis.map(|found| found.flow()));
    let texel = |index: i32| {
        let cell = Cell::new(first.x + index % SIDE * stride, first.y + index / SIDE * stride);
        match grid.get(cell) {
            ' ' if flow.is_some_and(|flow| flow.traced(cell)) => palette.control,
            ' ' => Color32::TRANSPARENT,
            _ => text_colour(flow, palette, cell).gamma_multiply(0.45),
        }
    };
    ColorImage::new([SIDE as usize; 2], (0..SIDE * SIDE).map(texel).collect())
}
