//! What a pixel becomes when it is drawn over, computed on all three channels at once.
//!
//! The arithmetic has no branch that depends on a pixel, so loops over it become vector code.

use super::{Pixel, pen::*};

const CHANNELS: u64 = Pixel::CHANNELS;
/// The lowest bit of each channel.
pub(crate) const ONES: u64 = 0x0001_0001_0001;

/// A kernel is [`Brush::paint`], compiled with only the features that a style needs. It is named by
/// the style's [`TRANSPARENT`] and [`MULTIPLY`] bits, and by these two.
pub(super) const GRADIENT: u32 = 4;
/// Some pixels are left out or negated.
pub(super) const SELECTIVE: u32 = 8;

/// Runs `$function::<KERNEL>($arguments)` for the kernel that a number names.
macro_rules! with_kernel {
    ($kernel:expr, $function:ident $arguments:tt) => {
        with_kernel!($kernel, $function $arguments, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14)
    };
    ($kernel:expr, $function:ident $arguments:tt, $($number:literal)*) => {
        match $kernel {
            $($number => $function::<$number> $arguments,)*
            _ => $function::<15> $arguments,
        }
    };
}
pub(super) use with_kernel;

/// A pen, prepared for one stroke. Colours are in the form of [`Pixel::channels`].
#[derive(Clone, Copy)]
pub(super) struct Brush {
    pub colour: u64,
    second: u64,
    transparency: u8,
    stamp: u64,
    /// Without [`SELECTIVE`] if only the pattern calls for that; see [`Self::kernel_for`].
    kernel: u32,
    /// Which of the surface's ramps a gradient follows.
    pub ramp: usize,
    /// See [`holes`].
    holes: u64,
    /// All channel bits if the pixels underneath are negated.
    negation: u64,
    /// The colour that "not over" and "only over colour 2" look for.
    key: u64,
    /// All bits, if pixels of that colour are left out, the others are, or they are half covered.
    skips_keyed: u64,
    skips_others: u64,
    halves_keyed: u64,
}

/// Bit `6 * (y % 6) + x % 6` is set where a style's pattern leaves a pixel out.
#[inline]
pub(crate) fn holes(style: u32) -> u64 {
    HOLES[(style / CHECKER % 32) as usize]
}

/// [`holes`] for each value of the five pattern bits.
static HOLES: [u64; 32] = {
    let mut table = [0; 32];
    let mut index = 0;
    while index < 32 * 36 {
        let (style, x, y) = (index / 36 * CHECKER, index % 6, index % 36 / 6);
        let mut hits = if (x + y) % 2 == 0 { CHECKER } else { 0 };
        hits |= if x % 3 == 0 && y % 3 == 0 { DOTS } else { 0 };
        hits |= if y % 2 == 0 { ROWS } else { 0 } | if x % 2 == 0 { COLUMNS } else { 0 };
        let hits = if style & INVERT_PATTERN == 0 { hits } else { !hits };
        if hits & style & (CHECKER | DOTS | ROWS | COLUMNS) != 0 {
            table[index as usize / 36] |= 1 << (index % 36);
        }
        index += 1;
    }
    table
};

/// The holes of a row in which every pixel is one.
const ALL_HOLES: u64 = 0b11_1111;

#[inline(always)]
fn all_bits(condition: bool) -> u64 {
    u64::from(condition).wrapping_neg()
}

#[inline(always)]
fn select(mask: u64, set: u64, clear: u64) -> u64 {
    set & mask | clear & !mask
}

/// `(a × a_weight + b × b_weight) ÷ 256` in each channel. The weights add up to 256 at most.
#[inline(always)]
fn weigh(a: u64, a_weight: u64, b: u64, b_weight: u64) -> u64 {
    (a * a_weight + b * b_weight) >> 8 & CHANNELS
}

impl Brush {
    #[inline]
    pub fn new(pen: &Pen, stamp: u64) -> Self {
        let gradient = pen.has(GRADIENT_X | GRADIENT_Y);
        // A gradient uses the second colour, so there is no key.
        let (avoid, only) = (pen.has(AVOID_SECOND) && !gradient, pen.has(ONLY_SECOND) && !gradient);
        let selective = avoid || only || pen.has(NEGATIVE);
        let features = u32::from(gradient) * GRADIENT + u32::from(selective) * SELECTIVE;
        Self {
            colour: Pixel::channels(pen.colour),
            second: Pixel::channels(pen.second),
            transparency: pen.transparency,
            stamp,
            kernel: pen.style & (TRANSPARENT | MULTIPLY) | features,
            ramp: ((pen.style / GRADIENT_X % 4) as usize).saturating_sub(1),
            holes: holes(pen.style),
            negation: all_bits(pen.has(NEGATIVE)) & CHANNELS,
            key: Pixel::channels(pen.second),
            skips_keyed: all_bits(avoid && !only),
            skips_others: all_bits(only && !avoid),
            halves_keyed: all_bits(avoid && only),
        }
    }

    /// The kernel that can paint any pixel.
    #[inline]
    pub fn kernel(&self) -> u32 {
        self.kernel | (u32::from(self.holes != 0) * SELECTIVE)
    }

    /// The kernel that can paint a row with these holes. `None` if nothing in the row changes.
    #[inline(always)]
    pub fn kernel_for(&self, holes: u64) -> Option<u32> {
        (holes != ALL_HOLES || self.negation != 0)
            .then(|| self.kernel | (u32::from(holes != 0) * SELECTIVE))
    }

    /// Bit `x % 6` is set where the pattern leaves a pixel out of a row with this `y % 6`.
    #[inline(always)]
    pub fn holes_in_row(&self, phase: u8) -> u64 {
        self.holes >> (6 * phase) & ALL_HOLES
    }

    /// The gradient's colour where the second colour has this share.
    #[inline(always)]
    pub fn mixed(&self, share: u8) -> u64 {
        weigh(self.colour, u64::from(255 - share), self.second, share.into())
    }

    /// The bits of a pixel that is drawn over. Only a [`SELECTIVE`] kernel looks at `is_hole`.
    #[inline(always)]
    pub fn paint<const KERNEL: u32>(&self, old: u64, colour: u64, is_hole: bool) -> u64 {
        if KERNEL & SELECTIVE == 0 {
            return self.blend::<KERNEL>(colour, old & CHANNELS) | self.stamp;
        }
        let under = old & CHANNELS ^ self.negation;
        let (blended, keyed) = (self.blend::<KERNEL>(colour, under), all_bits(under == self.key));
        let painted = select(keyed & self.halves_keyed, (blended + under) >> 1 & CHANNELS, blended);
        let skipped = all_bits(is_hole) | select(keyed, self.skips_keyed, self.skips_others);
        let unpainted = select(all_bits(self.negation != 0), under | self.stamp, old);
        select(skipped, unpainted, painted | self.stamp)
    }

    #[inline(always)]
    fn blend<const KERNEL: u32>(&self, colour: u64, under: u64) -> u64 {
        let t = u64::from(self.transparency);
        match (KERNEL & TRANSPARENT != 0, KERNEL & MULTIPLY != 0) {
            (false, false) => colour,
            (true, false) => weigh(colour, 256 - t, under, t),
            (false, true) => {
                let product = |at: u32| (colour >> at & 0xff) * (under & 0xff << at);
                let products = product(0) | product(16) | product(32);
                weigh(products >> 8 & CHANNELS, 255 - t, under, t)
            }
            (true, true) => {
                // Clamps `under + 2 × colour − 256`: bit 8 of the sum is set where that is in
                // range, and bit 9 where it is too large.
                let sum = under + 2 * colour;
                let where_set = |bit: u32| (sum >> bit & ONES) * 0xff;
                weigh(sum & where_set(8) | where_set(9), 255 - t, under, t)
            }
        }
    }
}
