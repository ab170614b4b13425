//! The thirteen style bits: what a pixel becomes when it is drawn over.

use super::Rgb;

const TRANSPARENT: u32 = 1;
const MULTIPLY: u32 = 2;
const NEGATIVE: u32 = 4;
const AVOID_SECOND: u32 = 8;
const ONLY_SECOND: u32 = 16;
const CHECKER: u32 = 32;
const DOTS: u32 = 64;
const ROWS: u32 = 128;
const COLUMNS: u32 = 256;
const INVERT_PATTERN: u32 = 512;
const GRADIENT_X: u32 = 1024;
const GRADIENT_Y: u32 = 2048;
const TEXT_BACKGROUND: u32 = 4096;

/// The colours and style that a shape is drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    pub colour: Rgb,
    pub second: Rgb,
    pub transparency: u8,
    pub style: u32,
}

impl Pen {
    /// What each style bit does, from bit 0 up.
    pub const STYLES: [&str; 13] = [
        "transparent",
        "multiply",
        "negate what is underneath",
        "not over colour 2",
        "only over colour 2",
        "checkerboard",
        "sparse holes",
        "horizontal stripes",
        "vertical stripes",
        "invert the pattern",
        "horizontal gradient",
        "vertical gradient",
        "text background",
    ];

    pub fn plain(colour: Rgb) -> Self {
        Self { colour, second: Rgb::BLACK, transparency: 0, style: 0 }
    }

    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.style & (TEXT_BACKGROUND - 1) == 0
    }

    /// The pen for the pixels around a character, if they are drawn.
    pub(super) fn background(&self) -> Option<Self> {
        self.has(TEXT_BACKGROUND).then_some(Self {
            colour: self.second,
            second: self.colour,
            ..*self
        })
    }

    fn has(&self, bit: u32) -> bool {
        self.style & bit != 0
    }

    /// The new colour of the pixel at `(x, y)`, or `None` where the style leaves it alone.
    pub(super) fn blend(&self, under: Rgb, (x, y): (u32, u32), size: (u32, u32)) -> Option<Rgb> {
        let under = if self.has(NEGATIVE) { Rgb(under.0.map(|u| 255 - u)) } else { under };
        let gradient = match (self.has(GRADIENT_X), self.has(GRADIENT_Y)) {
            (false, false) => None,
            (true, false) => Some((x, size.0)),
            (false, true) => Some((y, size.1)),
            (true, true) => Some((x + y, size.0 + size.1)),
        };
        let keyed = gradient.is_none() && under == self.second;
        let (avoid, only) = (self.has(AVOID_SECOND), self.has(ONLY_SECOND));
        let masked = gradient.is_none() && if keyed { avoid && !only } else { only && !avoid };
        if masked || self.pattern_skips(x, y) {
            return self.has(NEGATIVE).then_some(under);
        }
        let mix = gradient.map(|(p, n)| 255 - (256 * (n - p) / n).min(255) as i32);
        Some(Rgb(std::array::from_fn(|channel| {
            let [c, c2, u] = [self.colour, self.second, under].map(|rgb| i32::from(rgb.0[channel]));
            let result = self.over(mix.map_or(c, |m| (c * (255 - m) + c2 * m) / 256), u);
            (if keyed && avoid && only { (result + u) / 2 } else { result }) as u8
        })))
    }

    fn over(&self, c: i32, u: i32) -> i32 {
        let t = i32::from(self.transparency);
        let fade = |k: i32| (k * (255 - t) + u * t) / 256;
        match (self.has(TRANSPARENT), self.has(MULTIPLY)) {
            (false, false) => c,
            (true, false) => (c * (256 - t) + u * t) / 256,
            (false, true) => fade(c * u / 256),
            (true, true) => fade((u + 2 * (c - 128)).clamp(0, 255)),
        }
    }

    fn pattern_skips(&self, x: u32, y: u32) -> bool {
        let tests = [
            (CHECKER, (x + y).is_multiple_of(2)),
            (DOTS, x.is_multiple_of(3) && y.is_multiple_of(3)),
            (ROWS, y.is_multiple_of(2)),
            (COLUMNS, x.is_multiple_of(2)),
        ];
        tests.iter().any(|&(bit, hit)| self.has(bit) && hit != self.has(INVERT_PATTERN))
    }
}
