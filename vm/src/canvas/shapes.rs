//! Which pixels belong to a point, a line, a box, a circle and a disc.
//!
//! No shape costs more than the screen is large, whatever its coordinates.

use super::{Canvas, Pen};

impl Canvas {
    /// One pixel. The position wraps.
    #[inline]
    pub fn point(&mut self, (x, y): (i64, i64), pen: &Pen) {
        self.strokes += 1;
        let (x, y) = self.wrap(x, y);
        self.paint(x, x + 1, y, pen);
    }

    /// Bresenham's line with both ends, clipped.
    pub fn line(&mut self, from: (i64, i64), to: (i64, i64), pen: &Pen) {
        self.strokes += 1;
        let steep = to.1.abs_diff(from.1) > to.0.abs_diff(from.0);
        let orient = |(x, y): (i64, i64)| if steep { (y, x) } else { (x, y) };
        let (from, to) = (orient(from), orient(to));
        let (side, _) = orient((self.width().into(), self.height().into()));
        let major = u128::from(to.0.abs_diff(from.0));
        let minor = u128::from(to.1.abs_diff(from.1));
        for along in from.0.min(to.0).max(0)..=from.0.max(to.0).min(side - 1) {
            // The error after n pixels has a closed form, so the part off the screen is free.
            let error = major / 2 + u128::from(along.abs_diff(from.0)) * minor;
            let moved = error.checked_div(major).unwrap_or(0) as i128;
            let across = i128::from(from.1) + if to.1 < from.1 { -moved } else { moved };
            let (x, y) = orient((along, across.clamp(-1, i32::MAX.into()) as i64));
            self.paint(x, x + 1, y, pen);
            self.effort += 4;
        }
    }

    /// The filled box from one corner up to, and not including, the other. Clipped.
    pub fn rectangle(&mut self, from: (i64, i64), to: (i64, i64), pen: &Pen) {
        self.strokes += 1;
        for y in from.1.max(0)..to.1.min(self.height().into()) {
            self.paint(from.0, to.0, y, pen);
            self.effort += 1;
        }
    }

    /// The midpoint circle, if all of it fits on the screen. The centre wraps.
    pub fn circle(&mut self, (x, y): (i64, i64), radius: i64, pen: &Pen) {
        self.strokes += 1;
        let (x, y) = self.wrap(x, y);
        let room =
            x.min(y).min(i64::from(self.width()) - 1 - x).min(i64::from(self.height()) - 1 - y);
        if radius > room {
            return;
        }
        for (a, b) in octant(radius) {
            let points = [(a, b), (-a, b), (a, -b), (-a, -b), (b, a), (-b, a), (b, -a), (-b, -a)];
            for (index, point) in points.iter().enumerate() {
                if !points[..index].contains(point) {
                    self.paint(x + point.0, x + point.0 + 1, y + point.1, pen);
                }
            }
        }
    }

    /// The midpoint circle filled, each pixel once, clipped. The centre wraps.
    pub fn disc(&mut self, (x, y): (i64, i64), radius: i64, pen: &Pen) {
        self.strokes += 1;
        let (x, y) = self.wrap(x, y);
        // From anywhere on the screen, this radius already covers all of it.
        let radius = radius.clamp(-1, i64::from(self.width() + self.height()));
        let mut reach = vec![0; (radius + 1) as usize];
        for (a, b) in octant(radius) {
            reach[b as usize] = a.max(reach[b as usize]);
            reach[a as usize] = b.max(reach[a as usize]);
        }
        self.effort += reach.len();
        for dy in -radius..=radius {
            let dx = reach[dy.unsigned_abs() as usize];
            self.paint(x - dx, x + dx + 1, y + dy, pen);
        }
    }
}

/// The offsets of one eighth of a midpoint circle. None for a negative radius.
fn octant(radius: i64) -> impl Iterator<Item = (i64, i64)> {
    let (mut a, mut b, mut decision) = (0, radius, 3 - 2 * radius.max(0));
    std::iter::from_fn(move || {
        let point = (a <= b).then_some((a, b))?;
        if decision < 0 {
            decision += 4 * a + 6;
        } else {
            decision += 4 * (a - b) + 10;
            b -= 1;
        }
        a += 1;
        Some(point)
    })
}
