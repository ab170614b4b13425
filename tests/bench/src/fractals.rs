//! The fractals' arithmetic in Rust: the speed that no engine can be expected to pass.

use std::hint::black_box;

use gpx_vm::{gammaplex::type_digit, math::hsv_to_rgb};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Fractal {
    /// Of `examples/burning-ship.gpx`.
    BurningShip,
    /// Of `mandelbrot-large.gpx`.
    Mandelbrot,
}

impl Fractal {
    /// The picture, with three bytes a pixel.
    pub fn draw(self) -> Vec<u8> {
        match self {
            Self::BurningShip => burning_ship(),
            Self::Mandelbrot => mandelbrot(),
        }
    }
}

/// A number as Gammaplex builds it from its digits, which is not always the nearest float.
fn literal(whole: f64, decimals: &[u8]) -> f64 {
    let typed = |(number, counter), &digit| type_digit(number, counter, digit);
    decimals.iter().fold((whole, 0.1), typed).0
}

/// The colour of each pixel, in reading order.
fn paint(width: u32, height: u32, hsv: impl Fn(u32, u32) -> [f64; 3]) -> Vec<u8> {
    let mut picture = Vec::with_capacity((width * height * 3) as usize);
    for y in 0..black_box(height) {
        for x in 0..black_box(width) {
            picture.extend(hsv_to_rgb(hsv(x, y)).map(|channel| channel as u8));
        }
    }
    picture
}

fn burning_ship() -> Vec<u8> {
    let (left, top) = (literal(1.0, &[8, 1, 9]), literal(0.0, &[0, 8, 5]));
    let hue_step = literal(0.0, &[9]);
    paint(640, 480, |x, y| {
        let (cr, ci) = (f64::from(x) / 5000.0 - left, f64::from(y) / 5000.0 - top);
        let (mut zr, mut zi, mut count) = (0.0f64, 0.0f64, 0);
        loop {
            (zr, zi) = (zr * zr - zi * zi + cr, (zr * zi).abs() * 2.0 + ci);
            count += 1;
            if zr * zr + zi * zi > 4.0 || count > 99 {
                break;
            }
        }
        let late = f64::from(count - 14);
        [
            late * hue_step,
            400.0 - f64::from(count) * 4.0,
            if count < 99 { late * 14.0 } else { 0.0 },
        ]
    })
}

fn mandelbrot() -> Vec<u8> {
    paint(800, 600, |x, y| {
        // The program counts columns from 1, and its last wraps round to the left edge.
        let x = if x == 0 { 800.0 } else { f64::from(x) };
        let (cr, ci) = ((x - 399.5) * 1.5 / 399.5 - 0.5, (f64::from(y) - 299.5) / 299.5);
        let (mut zr, mut zi) = (0.0, 0.0);
        for count in 1..=17 {
            (zr, zi) = (zr * zr - zi * zi + cr, zr * zi * 2.0 + ci);
            if zr * zr + zi * zi > 4.0 {
                return [f64::from(count * 16), 255.0, 255.0];
            }
        }
        [0.0; 3]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{engines::check_fractal, harness::example};

    #[test]
    fn the_burning_ship_is_its_twin_pixel_for_pixel() {
        check_fractal(&example("burning-ship.gpx"), Fractal::BurningShip).unwrap();
    }
}
