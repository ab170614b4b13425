//! Icons, drawn as shapes so that they are sharp at any scale.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2, vec2};

use crate::actions::Action;

/// Draws a toolbar action's icon, about 14 points wide.
pub fn paint(action: Action, running: bool, painter: &Painter, centre: Pos2, colour: Color32) {
    let stroke = Stroke::new(1.7, colour);
    let at = |x: f32, y: f32| centre + vec2(x, y);
    let bar = |x: f32, width: f32| {
        painter.line_segment([at(x, -6.0), at(x, 6.0)], Stroke::new(width, colour));
    };
    let head = |tip: Pos2, back: Vec2, spread: f32| {
        let side = back.rot90() * spread;
        let corners = vec![tip, tip + back + side, tip + back - side];
        painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
    };
    let arc = |middle: Pos2, radius: f32, from: f32, to: f32| {
        let angle = |part: u8| from + (to - from) * f32::from(part) / 20.0;
        let points = (0..=20).map(|part| middle + Vec2::angled(angle(part)) * radius);
        painter.add(Shape::line(points.collect(), stroke));
    };
    match action {
        Action::Run if running => [-3.0, 3.0].into_iter().for_each(|x| bar(x, 3.2)),
        Action::Run => head(at(6.5, 0.0), vec2(-11.0, 0.0), 0.6),
        Action::Reverse => head(at(-6.5, 0.0), vec2(11.0, 0.0), 0.6),
        Action::Step | Action::Back => {
            let way = if action == Action::Step { 1.0 } else { -1.0 };
            head(at(3.0 * way, 0.0), vec2(-8.5 * way, 0.0), 0.68);
            bar(5.0 * way, 2.0);
        }
        Action::Over => {
            arc(at(-0.5, 1.0), 6.0, PI, TAU - 0.5);
            head(at(6.6, 2.6), vec2(-1.9, -5.2), 0.62);
            painter.circle_filled(at(-0.5, 4.5), 2.0, colour);
        }
        Action::Out => {
            painter.line_segment([at(0.0, 1.5), at(0.0, -3.0)], stroke);
            head(at(0.0, -7.5), vec2(0.0, 5.0), 0.8);
            painter.circle_filled(at(0.0, 5.0), 2.0, colour);
        }
        Action::Restart => {
            arc(at(0.0, 0.5), 5.5, -PI / 2.0, PI * 1.1);
            head(at(-4.5, -5.0), vec2(5.0, 0.0), 0.7);
        }
        _ => {}
    }
}
