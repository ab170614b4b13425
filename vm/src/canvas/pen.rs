//! The colours and the thirteen style bits that a shape is drawn with.

use super::Rgb;

pub(crate) const TRANSPARENT: u32 = 1;
pub(crate) const MULTIPLY: u32 = 2;
pub(crate) const NEGATIVE: u32 = 4;
pub(crate) const AVOID_SECOND: u32 = 8;
pub(crate) const ONLY_SECOND: u32 = 16;
pub(crate) const CHECKER: u32 = 32;
pub(crate) const DOTS: u32 = 64;
pub(crate) const ROWS: u32 = 128;
pub(crate) const COLUMNS: u32 = 256;
pub(crate) const INVERT_PATTERN: u32 = 512;
pub(crate) const GRADIENT_X: u32 = 1024;
pub(crate) const GRADIENT_Y: u32 = 2048;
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

    #[inline]
    pub fn plain(colour: Rgb) -> Self {
        Self { colour, second: Rgb::BLACK, transparency: 0, style: 0 }
    }

    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.style & (TEXT_BACKGROUND - 1) == 0
    }

    /// The pen for the pixels around a character, if they are drawn.
    #[inline]
    pub(super) fn background(&self) -> Option<Self> {
        self.has(TEXT_BACKGROUND).then_some(Self {
            colour: self.second,
            second: self.colour,
            ..*self
        })
    }

    /// Whether any of these style bits is set.
    #[inline]
    pub(super) fn has(&self, bits: u32) -> bool {
        self.style & bits != 0
    }
}
