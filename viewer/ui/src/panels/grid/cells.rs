//! What lies on the grid itself: heat, the trail, static paths and the characters.

use std::collections::{HashMap, HashSet};

use egui::{Color32, FontId, Mesh, Painter, Shape, Stroke, Vec2, vec2};
use gpx_analyzer::Flow;
use gpx_vm::{Cell, Class, Heading};

use super::camera::Camera;
use crate::{
    View,
    panels::Scene,
    theme::{Palette, glyph},
};

/// Along a straight path over blanks, an arrow comes every so many cells.
const ARROW_SPACING: i32 = 4;

/// The colour of a cell's character: by what it does, and faint if it is dead.
pub fn text_colour(flow: Option<&Flow>, palette: &Palette, cell: Cell) -> Color32 {
    let Some(flow) = flow else { return palette.weak };
    match flow.mark(cell).class {
        Some(class) => palette.class(class),
        None if flow.dead(cell) => palette.faint,
        None => palette.weak,
    }
}

pub fn direction(heading: Heading) -> Vec2 {
    let (dx, dy) = heading.delta();
    vec2(dx as f32, dy as f32)
}

/// Tints cells, each at least a point large so that it shows from afar.
fn tint(painter: &Painter, camera: &Camera, cells: impl Iterator<Item = (Cell, Color32)>) {
    let (seen, mut mesh) = (camera.visible(), Mesh::default());
    let growth = (Vec2::splat(1.0) - camera.cell_size()).max(Vec2::ZERO) / 2.0;
    for (cell, colour) in cells.filter(|(cell, _)| seen.contains(*cell)) {
        mesh.add_colored_rect(camera.rect(cell).expand2(growth), colour);
    }
    painter.add(mesh);
}

pub fn backgrounds(painter: &Painter, camera: &Camera, view: &View, palette: &Palette) {
    let hottest = view.heat.values().fold(1.0, |most: f32, &heat| most.max(heat));
    let glow = |(&cell, &heat): (&Cell, &f32)| {
        let warmth = (heat / hottest).powf(0.35);
        let colour = palette.accent.lerp_to_gamma(palette.stop, warmth);
        (cell, colour.gamma_multiply(0.14 + 0.36 * warmth))
    };
    tint(painter, camera, view.heat.iter().map(glow));
    let strength = if camera.cell_size().y < super::camera::LEGIBLE { 0.9 } else { 0.2 };
    let changed = palette.changed.gamma_multiply(strength);
    tint(painter, camera, view.rewritten.keys().map(|&cell| (cell, changed)));
    // A cell that the trail crosses twice is as bright as its latest visit.
    let fade = |(age, cell): (usize, Cell)| {
        let freshness = 1.0 - age as f32 / view.trail.len() as f32;
        (cell, palette.ip.gamma_multiply(0.03 + 0.33 * freshness.powi(2)))
    };
    let ages = view.trail.iter().rev().map(|ip| ip.cell).enumerate().rev();
    tint(painter, camera, ages.map(fade).collect::<HashMap<_, _>>().into_iter());
}

/// The paths over blank cells. A character shows its own path by its colour.
pub fn paths(painter: &Painter, camera: &Camera, view: &View, flow: &Flow, palette: &Palette) {
    let Some(seen) = camera.visible().intersection(view.bounds) else { return };
    let size = camera.cell_size();
    let stroke =
        Stroke::new((size.y / 16.0).max(1.0), palette.paper.lerp_to_gamma(palette.accent, 0.42));
    for cell in seen.cells().filter(|&cell| flow.traced(cell) && view.symbol_at(cell) == ' ') {
        let (mark, centre) = (flow.mark(cell), camera.rect(cell).center());
        // A dash in the one blank between two words would read as a minus sign.
        let written = |heading| view.symbol_at(cell.toward(heading)) != ' ';
        let level = mark.entered.iter().all(|heading| heading.delta().1 == 0);
        let between_words = level && written(Heading::East) && written(Heading::West);
        if between_words || mark.class == Some(Class::String) {
            continue;
        }
        let edge = |heading| direction(heading) * size / 2.0;
        for heading in mark.entered.iter() {
            painter.line_segment([centre - edge(heading), centre], stroke);
        }
        for heading in mark.left.iter() {
            painter.line_segment([centre, centre + edge(heading)], stroke);
            let along = if heading.delta().0 == 0 { cell.y } else { cell.x };
            if along.rem_euclid(ARROW_SPACING) == 2 {
                let tip = edge(heading).normalized() * size.y * 0.09;
                let barb = |side: f32| centre - tip + tip.rot90() * side * 1.7;
                painter.add(Shape::line(vec![barb(-1.0), centre + tip, barb(1.0)], stroke));
            }
        }
    }
}

/// The size of the characters. Whole sizes keep the font atlas small while zooming.
pub fn font(camera: &Camera) -> FontId {
    FontId::monospace((camera.cell_size().y * 0.86).round())
}

pub fn characters(
    painter: &Painter,
    camera: &Camera,
    Scene { view, analysis, .. }: Scene,
    palette: &Palette,
) {
    let Some(seen) = camera.visible().intersection(view.bounds) else { return };
    let (font, flow) = (font(camera), analysis.map(|analysis| analysis.flow()));
    let names = analysis.map(|analysis| analysis.names());
    let notes = names.into_iter().flat_map(|names| {
        let targets = names.targets.iter().filter_map(|target| target.name.as_ref());
        targets.chain(names.registers.iter().map(|register| &register.name))
    });
    let in_sight = notes.filter(|note| (seen.min.y..=seen.max.y).contains(&note.start.y));
    let named: HashSet<Cell> = in_sight.flat_map(|note| note.cells()).collect();
    let mut galleys = HashMap::new();
    let mut shapes = Vec::new();
    for (cell, symbol) in seen.cells().map(|cell| (cell, view.symbol_at(cell))) {
        if symbol == ' ' {
            continue;
        }
        let galley = galleys.entry(symbol).or_insert_with(|| {
            painter.layout_no_wrap(glyph(symbol).into(), font.clone(), Color32::PLACEHOLDER)
        });
        let rewritten = view.rewritten.contains_key(&cell);
        let colour = match rewritten {
            true => palette.changed,
            false if named.contains(&cell) => palette.text,
            false => text_colour(flow, palette, cell),
        };
        let corner = camera.rect(cell).center() - galley.size() / 2.0;
        shapes.push(Shape::galley(corner, galley.clone(), colour));
    }
    painter.extend(shapes);
}
