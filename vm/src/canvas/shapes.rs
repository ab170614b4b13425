//! Which pixels belong to a point, a line, a box, a circle and a disc.
//!
//! No shape costs more than the screen is large, whatever its coordinates.

use std::ops::Range;

use super::{
    Canvas, Pen,
    paint::{Outline, Span},
};

impl Canvas {
    /// One pixel. The position wraps.
    #[inline]
    pub fn point(&mut self, (x, y): (i64, i64), pen: &Pen) {
        let (x, y) = self.wrap(x, y);
        let stamp = self.begin_stroke(y..y + 1, 1);
        self.surface.trace(Point(x as usize, y as usize), pen, stamp);
    }

    /// Bresenham's line with both ends, clipped.
    pub fn line(&mut self, from: (i64, i64), to: (i64, i64), pen: &Pen) {
        let line = Line::clipped(from, to, (self.width().into(), self.height().into()));
        let rows = from.1.min(to.1)..from.1.max(to.1).saturating_add(1);
        let stamp = self.begin_stroke(rows, 4 * line.length);
        self.surface.trace(line, pen, stamp);
    }

    /// The filled box from one corner up to, and not including, the other. Clipped.
    pub fn rectangle(&mut self, from: (i64, i64), to: (i64, i64), pen: &Pen) {
        let columns = clip(from.0..to.0, self.width());
        let rows = clip(from.1..to.1, if columns.is_empty() { 0 } else { self.height() });
        self.spans.extend(rows.map(|y| Span { y, columns: columns.clone() }));
        self.fill_spans(from.1..to.1, pen);
    }

    /// The midpoint circle, if all of it fits on the screen. The centre wraps.
    pub fn circle(&mut self, (x, y): (i64, i64), radius: i64, pen: &Pen) {
        let (x, y) = self.wrap(x, y);
        let room =
            x.min(y).min(i64::from(self.width()) - 1 - x).min(i64::from(self.height()) - 1 - y);
        let radius = if (0..=room).contains(&radius) { radius } else { -1 };
        let stamp = self.begin_stroke(y - radius..y + radius + 1, 24 * (radius + 1) as usize);
        self.surface.trace(Circle { x, y, radius }, pen, stamp);
    }

    /// The midpoint circle filled, each pixel once, clipped. The centre wraps.
    pub fn disc(&mut self, (x, y): (i64, i64), radius: i64, pen: &Pen) {
        let ((x, y), width, height) = (self.wrap(x, y), self.width(), self.height());
        // From anywhere on the screen, this radius already covers all of it.
        let radius = radius.clamp(-1, i64::from(width + height));
        let mut add_rows = |dy: i64, reach: i64| {
            let columns = clip(x - reach..x + reach + 1, width);
            if y + dy < height.into() {
                self.spans.push(Span { y: (y + dy) as usize, columns: columns.clone() });
            }
            if (1..=y).contains(&dy) {
                self.spans.push(Span { y: (y - dy) as usize, columns });
            }
        };
        let mut octant = Octant::new(radius);
        while let Some((a, b)) = octant.next() {
            add_rows(a, b);
            // Row `b` reaches furthest at the last point that lies in it.
            if octant.b < b && a < b {
                add_rows(b, a);
            }
        }
        self.fill_spans(y - radius..y + radius + 1, pen);
    }

    /// Paints the collected spans, which lie in these rows, as one stroke.
    fn fill_spans(&mut self, rows: Range<i64>, pen: &Pen) {
        let effort = self.spans.iter().map(|span| 16 + span.columns.len()).sum();
        let stamp = self.begin_stroke(rows, effort);
        self.surface.fill(&self.spans, pen, stamp);
        self.spans.clear();
    }
}

/// The part of a range that lies in `0..size`.
#[inline]
pub(super) fn clip(range: Range<i64>, size: u32) -> Range<usize> {
    let end = range.end.clamp(0, size.into());
    range.start.clamp(0, end) as usize..end as usize
}

struct Point(usize, usize);

impl Outline for Point {
    #[inline(always)]
    fn trace(self, mut plot: impl FnMut(usize, usize)) {
        plot(self.0, self.1);
    }
}

/// The part of a line whose coordinate on its longer axis is on the screen.
struct Line {
    is_steep: bool,
    /// The first pixel: on the longer axis, and on the shorter.
    start: (i64, i64),
    direction: (i64, i64),
    length: usize,
    /// The whole line's extent on each axis, and Bresenham's error at the first pixel.
    major: u64,
    minor: u64,
    error: u64,
}

impl Line {
    #[inline]
    fn clipped(from: (i64, i64), to: (i64, i64), screen: (i64, i64)) -> Self {
        let is_steep = to.1.abs_diff(from.1) > to.0.abs_diff(from.0);
        let [from, to, (side, _)] =
            [from, to, screen].map(|(x, y)| if is_steep { (y, x) } else { (x, y) });
        let (major, minor) = (to.0.abs_diff(from.0), to.1.abs_diff(from.1));
        let sign = |from: i64, to: i64| if to < from { -1 } else { 1 };
        let direction = (sign(from.0, to.0), sign(from.1, to.1));
        let visible = clip(from.0.min(to.0)..from.0.max(to.0).saturating_add(1), side as u32);
        let along = from.0.clamp(0, side - 1);
        let (mut across, mut error) = (i128::from(from.1), major / 2);
        if along != from.0 && !visible.is_empty() {
            // The error after n pixels has a closed form, so the part off the screen is free.
            let total = u128::from(error) + u128::from(along.abs_diff(from.0)) * u128::from(minor);
            across += i128::from(direction.1) * (total / u128::from(major)) as i128;
            error = (total % u128::from(major)) as u64;
        }
        // From this far away it cannot reach the screen, and it fits any `usize` without wrapping.
        let start = (along, across.clamp(-1 << 30, 1 << 30) as i64);
        Self { is_steep, start, direction, length: visible.len(), major, minor, error }
    }

    #[inline(always)]
    fn walk(self, mut plot: impl FnMut(usize, usize)) {
        let ((mut along, mut across), mut error) = (self.start, self.error);
        for _ in 0..self.length {
            plot(along as usize, across as usize);
            let (less, stays) = error.overflowing_sub(self.major - self.minor);
            error = std::hint::select_unpredictable(stays, error.wrapping_add(self.minor), less);
            across += std::hint::select_unpredictable(stays, 0, self.direction.1);
            along += self.direction.0;
        }
    }
}

impl Outline for Line {
    #[inline(always)]
    fn trace(self, mut plot: impl FnMut(usize, usize)) {
        if self.is_steep { self.walk(|y, x| plot(x, y)) } else { self.walk(plot) }
    }
}

struct Circle {
    x: i64,
    y: i64,
    radius: i64,
}

impl Outline for Circle {
    #[inline(always)]
    fn trace(self, mut plot: impl FnMut(usize, usize)) {
        for (a, b) in Octant::new(self.radius) {
            self.plot_reflections(a, b, &mut plot);
            if a != b {
                self.plot_reflections(b, a, &mut plot);
            }
        }
    }
}

impl Circle {
    /// A point on an axis is its own reflection, and must not be blended twice.
    #[inline(always)]
    fn plot_reflections(&self, dx: i64, dy: i64, plot: &mut impl FnMut(usize, usize)) {
        let [left, right, top, bottom] =
            [self.x - dx, self.x + dx, self.y - dy, self.y + dy].map(|at| at as usize);
        plot(right, bottom);
        if dx != 0 {
            plot(left, bottom);
        }
        if dy != 0 {
            plot(right, top);
            if dx != 0 {
                plot(left, top);
            }
        }
    }
}

/// The offsets of one eighth of a midpoint circle. None for a negative radius.
struct Octant {
    a: i64,
    b: i64,
    decision: i64,
}

impl Octant {
    #[inline]
    fn new(radius: i64) -> Self {
        Self { a: 0, b: radius, decision: 3 - 2 * radius }
    }
}

impl Iterator for Octant {
    type Item = (i64, i64);

    #[inline(always)]
    fn next(&mut self) -> Option<(i64, i64)> {
        let (a, b) = (self.a <= self.b).then_some((self.a, self.b))?;
        if self.decision < 0 {
            self.decision += 4 * a + 6;
        } else {
            self.decision += 4 * (a - b) + 10;
            self.b -= 1;
        }
        self.a += 1;
        Some((a, b))
    }
}
