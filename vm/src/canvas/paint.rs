//! The loops that apply a brush to the surface: pixel by pixel for outlines, by spans for areas.

use std::ops::Range;

use multiversion::multiversion;

use super::{
    Pen,
    brush::{Brush, GRADIENT, SELECTIVE, with_kernel},
    surface::{Surface, stride},
};

/// A shape that is drawn one pixel at a time.
pub(super) trait Outline {
    /// Gives each of its pixels once. Those off the screen are ignored; a negative coordinate is
    /// passed as the large number that it wraps to.
    fn trace(self, plot: impl FnMut(usize, usize));
}

/// Some pixels of one row, all on the screen.
#[derive(Debug)]
pub(super) struct Span {
    pub y: usize,
    pub columns: Range<usize>,
}

impl Surface {
    #[inline]
    pub fn trace(&mut self, outline: impl Outline, pen: &Pen, stamp: u64) {
        if pen.is_plain() {
            return trace::<0>(self, outline, &Brush::new(&Pen::plain(pen.colour), stamp));
        }
        let brush = Brush::new(pen, stamp);
        with_kernel!(brush.kernel(), trace(self, outline, &brush));
    }

    pub fn fill(&mut self, spans: &[Span], pen: &Pen, stamp: u64) {
        fill(self, spans, Brush::new(pen, stamp));
    }
}

#[inline]
fn trace<const KERNEL: u32>(surface: &mut Surface, outline: impl Outline, brush: &Brush) {
    let (width, height) = (surface.width, surface.height);
    let (pixels, phases) = (surface.pixels.as_mut_slice(), surface.phases.as_slice());
    let ramp = surface.ramps[brush.ramp].as_slice();
    outline.trace(
        #[inline(always)]
        |x, y| {
            if x >= width || y >= height {
                return;
            }
            let colour = match KERNEL & GRADIENT {
                0 => brush.colour,
                _ => brush.mixed(ramp[[x, y, x + y][brush.ramp]]),
            };
            let is_hole =
                KERNEL & SELECTIVE != 0 && brush.holes_in_row(phases[y]) >> phases[x] & 1 != 0;
            let pixel = &mut pixels[y * stride(width) + x];
            *pixel = brush.paint::<KERNEL>(*pixel, colour, is_hole);
        },
    );
}

/// Compiled for the widest vectors of x86-64 as well as for any processor, and chosen when it runs.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn fill(surface: &mut Surface, spans: &[Span], brush: Brush) {
    let Surface { width, pixels, phases, ramps, .. } = surface;
    for Span { y, columns } in spans {
        let holes = brush.holes_in_row(phases[*y]);
        let Some(mut kernel) = brush.kernel_for(holes) else { continue };
        let (mut colour, mut shares) = (brush.colour, ramps[0].as_slice());
        match brush.ramp {
            // A vertical gradient has one colour in each row.
            1 => (colour, kernel) = (brush.mixed(ramps[1][*y]), kernel & !GRADIENT),
            2 => shares = &ramps[2][*y..],
            _ => {}
        }
        let pixels = &mut pixels[y * stride(*width)..][columns.clone()];
        let (shares, phases) = (&shares[columns.clone()], &phases[columns.clone()]);
        with_kernel!(kernel, fill_span(pixels, shares, phases, &brush, colour, holes));
    }
}

#[inline(always)]
fn fill_span<const KERNEL: u32>(
    pixels: &mut [u64],
    shares: &[u8],
    phases: &[u8],
    brush: &Brush,
    colour: u64,
    holes: u64,
) {
    for ((pixel, &share), &phase) in pixels.iter_mut().zip(shares).zip(phases) {
        let colour = if KERNEL & GRADIENT == 0 { colour } else { brush.mixed(share) };
        *pixel = brush.paint::<KERNEL>(*pixel, colour, holes >> phase & 1 != 0);
    }
}
