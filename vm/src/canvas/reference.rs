//! The pixel rules written plainly, one pixel at a time, and the canvas tested against them.

use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    strategy::ValueTree,
    test_runner::{Config, RngSeed, TestRunner},
};

use super::{Canvas, Frame, Pen, Rgb, glyph, pen::*};

type Point = (i64, i64);

#[derive(Clone, Copy, Debug)]
enum Shape {
    Point,
    Line(Point),
    Box(Point),
    Circle(i64),
    Disc(i64),
    Character(u8),
}

#[derive(Clone, PartialEq)]
struct Picture {
    width: i64,
    height: i64,
    /// Each colour with its stroke, in reading order.
    pixels: Vec<(Rgb, Option<u64>)>,
}

impl Picture {
    fn of(frame: &Frame) -> Self {
        let pixels = frame.rows().flatten().map(|pixel| (pixel.colour(), pixel.stroke())).collect();
        Self { width: frame.width().into(), height: frame.height().into(), pixels }
    }

    fn draw(&mut self, shape: Shape, at: Point, pen: Pen, stroke: u64) {
        let (width, height) = (self.width, self.height);
        let (left, top) = (at.0.rem_euclid(width), at.1.rem_euclid(height));
        let ring = match shape {
            Shape::Circle(radius) | Shape::Disc(radius) => ring(radius.min(width + height)),
            _ => Vec::new(),
        };
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            let (dx, dy, mut pen) = (x - left, y - top, pen);
            let row = || ring.get(dy.unsigned_abs() as usize).into_iter().flatten();
            let is_inside = match shape {
                Shape::Point => (dx, dy) == (0, 0),
                Shape::Line(to) => is_on_line((x, y), at, to),
                Shape::Box(to) => (at.0..to.0).contains(&x) && (at.1..to.1).contains(&y),
                Shape::Circle(radius) => {
                    radius <= left.min(top).min(width - 1 - left).min(height - 1 - top)
                        && row().any(|&reach| reach == dx.abs())
                }
                Shape::Disc(_) => row().any(|&reach| reach >= dx.abs()),
                Shape::Character(byte) if (0..8).contains(&dx) && (0..8).contains(&dy) => {
                    let is_inked = glyph(byte).any(|one| one == (dx as u32, dy as u32, true));
                    if !is_inked {
                        (pen.colour, pen.second) = (pen.second, pen.colour);
                    }
                    is_inked || pen.style & 4096 != 0
                }
                Shape::Character(_) => false,
            };
            let pixel = &mut self.pixels[(y * width + x) as usize];
            if is_inside && let Some(colour) = blend(pen, pixel.0, (x, y), (width, height)) {
                *pixel = (colour, Some(stroke));
            }
        }
    }
}

fn is_on_line(point: Point, from: Point, to: Point) -> bool {
    let is_steep = to.1.abs_diff(from.1) > to.0.abs_diff(from.0);
    let [point, from, to] = [point, from, to].map(|(x, y)| if is_steep { (y, x) } else { (x, y) });
    let distance = |a: i64, b: i64| u128::from(a.abs_diff(b));
    let (major, minor) = (distance(from.0, to.0), distance(from.1, to.1));
    let moved = ((major / 2 + distance(from.0, point.0) * minor) / major.max(1)) as i128;
    (from.0.min(to.0)..=from.0.max(to.0)).contains(&point.0)
        && i128::from(point.1) == i128::from(from.1) + if to.1 < from.1 { -moved } else { moved }
}

/// For each row of a quarter of the midpoint circle, the columns of its pixels.
fn ring(radius: i64) -> Vec<Vec<i64>> {
    let mut rows = vec![Vec::new(); (radius.max(-1) + 1) as usize];
    let (mut a, mut b, mut decision) = (0, radius, 3 - 2 * radius.max(0));
    while a <= b {
        rows[a as usize].push(b);
        rows[b as usize].push(a);
        (decision, b) = match decision {
            ..0 => (decision + 4 * a + 6, b),
            0.. => (decision + 4 * (a - b) + 10, b - 1),
        };
        a += 1;
    }
    rows
}

/// The new colour of a pixel, or `None` where the style leaves it alone.
fn blend(pen: Pen, under: Rgb, (x, y): Point, (width, height): Point) -> Option<Rgb> {
    let under = if pen.has(NEGATIVE) { Rgb(under.0.map(|u| 255 - u)) } else { under };
    let gradient = match (pen.has(GRADIENT_X), pen.has(GRADIENT_Y)) {
        (false, false) => None,
        (true, false) => Some((x, width)),
        (false, true) => Some((y, height)),
        (true, true) => Some((x + y, width + height)),
    };
    let keyed = gradient.is_none() && under == pen.second;
    let (avoid, only) = (pen.has(AVOID_SECOND), pen.has(ONLY_SECOND));
    let masked = gradient.is_none() && if keyed { avoid && !only } else { only && !avoid };
    let patterns = [
        (CHECKER, (x + y) % 2 == 0),
        (DOTS, x % 3 == 0 && y % 3 == 0),
        (ROWS, y % 2 == 0),
        (COLUMNS, x % 2 == 0),
    ];
    if masked || patterns.iter().any(|&(bit, hit)| pen.has(bit) && hit != pen.has(INVERT_PATTERN)) {
        return pen.has(NEGATIVE).then_some(under);
    }
    let (mix, t) =
        (gradient.map(|(p, n)| 255 - (256 * (n - p) / n).min(255)), i64::from(pen.transparency));
    Some(Rgb(std::array::from_fn(|channel| {
        let [c, c2, u] = [pen.colour, pen.second, under].map(|rgb| i64::from(rgb.0[channel]));
        let c = mix.map_or(c, |m| (c * (255 - m) + c2 * m) / 256);
        let fade = |k: i64| (k * (255 - t) + u * t) / 256;
        let result = match (pen.has(TRANSPARENT), pen.has(MULTIPLY)) {
            (false, false) => c,
            (true, false) => (c * (256 - t) + u * t) / 256,
            (false, true) => fade(c * u / 256),
            (true, true) => fade((u + 2 * (c - 128)).clamp(0, 255)),
        };
        (if keyed && avoid && only { (result + u) / 2 } else { result }) as u8
    })))
}

/// Draws on both.
fn draw(canvas: &mut Canvas, picture: &mut Picture, shape: Shape, at: Point, pen: Pen) {
    picture.draw(shape, at, pen, canvas.strokes() + 1);
    match shape {
        Shape::Point => canvas.point(at, &pen),
        Shape::Line(to) => canvas.line(at, to, &pen),
        Shape::Box(to) => canvas.rectangle(at, to, &pen),
        Shape::Circle(radius) => canvas.circle(at, radius, &pen),
        Shape::Disc(radius) => canvas.disc(at, radius, &pen),
        Shape::Character(byte) => canvas.character(at, byte, &pen),
    }
}

/// Often black or white, so that pixels meet the second colour, also when they are negated.
fn colours() -> impl Strategy<Value = Rgb> {
    prop_oneof![select(vec![Rgb::BLACK, Rgb::WHITE]), any::<[u8; 3]>().prop_map(Rgb)]
}

fn pens(styles: impl Strategy<Value = u32>) -> impl Strategy<Value = Pen> {
    let transparencies = prop_oneof![select(vec![0, 255]), any::<u8>()];
    (colours(), colours(), transparencies, styles).prop_map(
        |(colour, second, transparency, style)| Pen { colour, second, transparency, style },
    )
}

fn runner(cases: u32) -> TestRunner {
    let config = Config { rng_seed: RngSeed::Fixed(3), cases, ..Config::default() };
    TestRunner::new(Config { failure_persistence: None, ..config })
}

#[test]
fn every_shape_matches_the_reference_in_every_style() {
    let shapes = [
        (Shape::Point, (3, 4)),
        (Shape::Line((40, 6)), (0, 1)),
        (Shape::Line((9, -1)), (12, 7)),
        (Shape::Circle(3), (20, 3)),
        (Shape::Disc(4), (30, 2)),
        (Shape::Character(b'g'), (6, 0)),
        (Shape::Box((41, 7)), (1, 0)),
    ];
    let mut runner = runner(1);
    for style in 0..1 << Pen::STYLES.len() {
        let strategy = (pens(Just(style)), colours());
        let (pen, ground) = strategy.new_tree(&mut runner).unwrap().current();
        let mut canvas = Canvas::new(43, 7);
        // The stroke's number then has a bit in each of its parts.
        canvas.strokes = 0x12_3456_78fc;
        let mut picture = Picture::of(canvas.pending());
        draw(&mut canvas, &mut picture, Shape::Box((33, 5)), (5, 1), Pen::plain(ground));
        for (shape, at) in shapes {
            draw(&mut canvas, &mut picture, shape, at, pen);
            assert!(Picture::of(canvas.pending()) == picture, "{shape:?} with {pen:?}");
        }
    }
}

#[derive(Clone, Debug)]
enum Action {
    Draw(Shape, Point, Pen),
    Show,
    Clear,
    Resize(i64, i64),
    Save,
    Restore,
    ContinueOnClone,
}

fn actions() -> impl Strategy<Value = Action> {
    let far = || select(vec![i64::MIN, -1 << 40, -1000, 1000, 1 << 32, i64::MAX]);
    let number = || prop_oneof![8 => -8..72i64, 1 => far()];
    let point = || (number(), number());
    let shapes = prop_oneof![
        Just(Shape::Point),
        point().prop_map(Shape::Line),
        point().prop_map(Shape::Box),
        prop_oneof![-1..20i64, far()].prop_map(Shape::Circle),
        number().prop_map(Shape::Disc),
        any::<u8>().prop_map(Shape::Character),
    ];
    let styles = prop_oneof![0..4u32, any::<u32>()];
    let others = [Action::Show, Action::Clear, Action::Save, Action::Restore];
    prop_oneof![
        12 => (shapes, point(), pens(styles)).prop_map(|(s, at, pen)| Action::Draw(s, at, pen)),
        8 => select(others.to_vec()),
        1 => (64..66i64, 64..66i64).prop_map(|(width, height)| Action::Resize(width, height)),
        1 => Just(Action::ContinueOnClone),
    ]
}

#[test]
fn any_series_of_shapes_frames_and_snapshots_matches_the_reference() {
    let result = runner(200).run(&vec((actions(), any::<bool>()), 30), |actions| {
        let mut canvas = Canvas::new(64, 64);
        let (mut back, mut shown) = (Picture::of(canvas.pending()), Picture::of(canvas.shown()));
        let mut saved = (canvas.clone(), back.clone(), shown.clone());
        for (action, looks) in actions {
            match action {
                Action::Draw(shape, at, pen) => draw(&mut canvas, &mut back, shape, at, pen),
                Action::Show => {
                    canvas.show();
                    shown = back.clone();
                }
                Action::Clear => {
                    canvas.clear();
                    back.pixels.fill((Rgb::BLACK, None));
                }
                Action::Resize(width, height) => {
                    canvas.resize(width, height);
                    back = Picture::of(&Frame::black(width as u32, height as u32));
                    if canvas.frames() == 0 {
                        shown = back.clone();
                    }
                }
                Action::Save => saved = (canvas.clone(), back.clone(), shown.clone()),
                Action::Restore => {
                    canvas.clone_from(&saved.0);
                    (back, shown) = (saved.1.clone(), saved.2.clone());
                }
                Action::ContinueOnClone => canvas = canvas.clone(),
            }
            prop_assert!(Picture::of(canvas.shown()) == shown);
            // Looking at the back buffer copies it, which must not be needed for it to be right.
            prop_assert!(!looks || Picture::of(canvas.pending()) == back);
            let colours = (0..back.height).map(|y| canvas.colour_at(20, y));
            prop_assert!(colours.eq(back.pixels.chunks(back.width as usize).map(|row| row[20].0)));
        }
        prop_assert!(Picture::of(saved.0.pending()) == saved.1);
        Ok(())
    });
    result.unwrap();
}
