//! What the twins draw on: four bytes a pixel, and plain loops that the compiler specialises.

use gpx_vm::canvas::glyph;

const SIDE: usize = 256;

/// Red, green, blue and an unused byte.
pub type Colour = [u8; 4];
pub type Point = (usize, usize);

pub struct Screen {
    pub pixels: Box<[[Colour; SIDE]; SIDE]>,
    pub printed: Vec<u8>,
    cursor: Point,
    /// Each character's inked pixels, as bits in reading order.
    font: [u64; 128],
}

/// Gives a pixel's new colour, from its position and its old one.
pub trait Paint: Fn(Point, Colour) -> Colour + Copy {}
impl<F: Fn(Point, Colour) -> Colour + Copy> Paint for F {}

impl Screen {
    pub fn new() -> Self {
        let bits = |code: usize| {
            glyph(code as u8).map(|(x, y, inked)| u64::from(inked) << (8 * y + x)).sum()
        };
        let pixels = vec![[[0; 4]; SIDE]; SIDE].try_into().expect("the length is the array's");
        Self { pixels, printed: Vec::new(), cursor: (0, 0), font: std::array::from_fn(bits) }
    }

    pub fn to_rgb(&self) -> Vec<u8> {
        self.pixels.as_flattened().iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect()
    }

    /// The remainders cost nothing, and spare the bounds checks.
    #[inline]
    pub fn point(&mut self, (x, y): Point, paint: impl Paint) {
        let pixel = &mut self.pixels[y % SIDE][x % SIDE];
        *pixel = paint((x, y), *pixel);
    }

    pub fn line(&mut self, from: Point, to: Point, paint: impl Paint) {
        let (dx, dy) = (to.0 as isize - from.0 as isize, to.1 as isize - from.1 as isize);
        let mut axes = [(dx.abs(), dx.signum()), (dy.abs(), dy.signum() * SIDE as isize)];
        if dy.abs() > dx.abs() {
            axes.reverse();
        }
        let [(major, along), (minor, across)] = axes;
        let (mut at, mut error) = (from.1 * SIDE + from.0, major / 2);
        for _ in 0..major + 1 {
            self.point((at % SIDE, at / SIDE), paint);
            (at, error) = (at.wrapping_add_signed(along), error + minor);
            if error >= major {
                (at, error) = (at.wrapping_add_signed(across), error - major);
            }
        }
    }

    pub fn rectangle(&mut self, from: Point, to: Point, paint: impl Paint) {
        for y in from.1..to.1 {
            for (x, pixel) in (from.0..).zip(&mut self.pixels[y][from.0..to.0]) {
                *pixel = paint((x, y), *pixel);
            }
        }
    }

    /// Some pixels are drawn twice, which only an opaque colour allows.
    pub fn circle(&mut self, (x, y): Point, radius: usize, colour: Colour) {
        octant(radius, |a, b| {
            for (a, b) in [(a, b), (b, a)] {
                for at in [(x + a, y + b), (x - a, y + b), (x + a, y - b), (x - a, y - b)] {
                    self.point(at, |_, _| colour);
                }
            }
        });
    }

    pub fn disc(&mut self, (x, y): Point, radius: usize, paint: impl Paint) {
        let mut reaches = [0; SIDE / 2];
        octant(radius, |a, b| (reaches[a], reaches[b]) = (b, a));
        for row in y - radius..y + radius + 1 {
            let reach = reaches[row.abs_diff(y)];
            self.rectangle((x - reach, row), (x + reach + 1, row + 1), paint);
        }
    }

    #[inline]
    pub fn print(&mut self, code: u8, colour: Colour) {
        let ((x, y), mut ink) = (self.cursor, self.font[usize::from(code)]);
        while ink != 0 {
            let bit = ink.trailing_zeros() as usize;
            self.point((x + bit % 8, y + bit / 8), |_, _| colour);
            ink &= ink - 1;
        }
        self.printed.push(code);
        self.cursor = if x + 8 < SIDE { (x + 8, y) } else { (0, (y + 8) % SIDE) };
    }

    pub fn print_number(&mut self, number: f64) {
        number.to_string().bytes().for_each(|digit| self.print(digit, [255; 4]));
    }
}

/// Visits the offsets of one eighth of a midpoint circle.
fn octant(radius: usize, mut visit: impl FnMut(usize, usize)) {
    let (mut a, mut b, mut decision) = (0, radius as isize, 3 - 2 * radius as isize);
    while a <= b {
        visit(a as usize, b as usize);
        if decision < 0 {
            decision += 4 * a + 6;
        } else {
            (decision, b) = (decision + 4 * (a - b) + 10, b - 1);
        }
        a += 1;
    }
}
