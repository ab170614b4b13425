//! Ordinary Gammaplex programs, each beside a twin in Rust that draws and prints the same.

use std::hint::black_box;

use crate::screen::{Colour, Paint, Point, Screen};

pub struct Workload {
    pub name: &'static str,
    /// How much there is to do, for about a twentieth of a second of the twin.
    pub size: usize,
    pub program: fn(usize) -> String,
    twin: fn(&mut Screen, usize),
}

impl Workload {
    pub fn run_twin(&self, size: usize) -> Screen {
        let mut screen = Screen::new();
        (self.twin)(&mut screen, black_box(size));
        screen
    }
}

// Each piece of a program has the function of the same name below as its twin. Register 16 counts
// the passes.
const COLOUR: &str = "16](7*n&16](13*n&16](29*n&3a}";
const ENDS: &str = "16](11*n&16](3*n&1a}16](37*n&16](59*n&2a}";
const CORNERS: &str = "16](11*63&16](3*63&1a}16](37*63&160+16](59*63&160+2a}";
const RADIUS: &str = "128w1a}16](5*127&5])";
const SCAN: &str = "16](256:n&16](n&1a}";

fn colour(pass: usize) -> Colour {
    [29, 13, 7, 0].map(|factor| (pass * factor) as u8)
}

fn ends(pass: usize) -> [Point; 2] {
    [(3, 11), (59, 37)].map(|(x, y)| (pass * x % 256, pass * y % 256))
}

fn corners(pass: usize) -> [Point; 2] {
    let [from, to] = ends(pass);
    [(from.0 % 64, from.1 % 64), (to.0 % 64 + 160, to.1 % 64 + 160)]
}

fn radius(pass: usize) -> usize {
    pass * 5 % 128
}

fn scan(pass: usize) -> Point {
    (pass % 256, pass / 256 % 256)
}

const CENTRE: Point = (128, 128);
const SECOND_COLOUR: Colour = [20, 200, 90, 0];
const TRANSPARENCY: u16 = 90;

/// A program that repeats its body, in a style.
fn repeat(passes: usize, style: u32, body: &[&str]) -> String {
    let ([r, g, b, _], body) = (SECOND_COLOUR, body.concat());
    format!(
        "{style}#12]){TRANSPARENCY}#11]){b}#{g}#{r}#4a}}1#0G\n\
         {body}#1#0#{passes}#16](\"w),?GDDRE\n"
    )
}

#[inline]
fn mix(a: Colour, b: Colour, channel: impl Fn(u16, u16) -> u16) -> Colour {
    std::array::from_fn(|at| (channel(a[at].into(), b[at].into()) / 256) as u8)
}

fn opaque(colour: Colour) -> impl Paint {
    move |_: Point, _: Colour| colour
}

fn transparent(colour: Colour) -> impl Paint {
    let t = black_box(TRANSPARENCY);
    move |_: Point, under: Colour| mix(colour, under, |c, u| c * (256 - t) + u * t)
}

/// Style 3, which unlike style 2 does not turn the whole picture black.
fn lighting(colour: Colour) -> impl Paint {
    let t = black_box(TRANSPARENCY);
    let lit = |c: u16, u: u16| (u + 2 * c).saturating_sub(256).min(255);
    move |_: Point, under: Colour| mix(colour, under, |c, u| lit(c, u) * (255 - t) + u * t)
}

fn multiplying(colour: Colour) -> impl Paint {
    let t = black_box(TRANSPARENCY);
    move |_: Point, under: Colour| mix(colour, under, |c, u| c * u / 256 * (255 - t) + u * t)
}

fn gradient(colour: Colour) -> impl Paint {
    move |(x, _): Point, _: Colour| {
        let share = (x as u16).saturating_sub(1);
        mix(colour, SECOND_COLOUR, |first, second| first * (255 - share) + second * share)
    }
}

fn checkered(colour: Colour) -> impl Paint {
    move |(x, y): Point, under: Colour| if (x + y) % 2 == 0 { under } else { colour }
}

fn lines<P: Paint>(screen: &mut Screen, passes: usize, paint: impl Fn(Colour) -> P) {
    (0..passes).for_each(|pass| screen.line(ends(pass)[0], ends(pass)[1], paint(colour(pass))));
}

fn boxes<P: Paint>(screen: &mut Screen, passes: usize, paint: impl Fn(Colour) -> P) {
    for pass in 0..passes {
        let [from, to] = corners(pass);
        screen.rectangle(from, to, paint(colour(pass)));
    }
}

fn discs<P: Paint>(screen: &mut Screen, passes: usize, paint: impl Fn(Colour) -> P) {
    (0..passes).for_each(|pass| screen.disc(CENTRE, radius(pass), paint(colour(pass))));
}

/// The ways through a lattice.
fn paths(a: f64, b: f64) -> f64 {
    if a * b == 0.0 { 1.0 } else { paths(a, b - 1.0) + paths(b, a - 1.0) }
}

/// The ways to write `size - 1` as a sum, modulo a prime.
fn partitions(size: usize) -> f64 {
    let mut ways = vec![0.0; size];
    ways[0] = 1.0;
    for part in 1..size {
        for sum in part..size {
            ways[sum] = ((ways[sum] + ways[sum - part]) as i64 % 1_000_003) as f64;
        }
    }
    ways[size - 1]
}

pub static WORKLOADS: [Workload; 14] = [
    Workload {
        name: "lines",
        size: 300_000,
        program: |passes| repeat(passes, 0, &[ENDS, COLOUR, "L"]),
        twin: |screen, passes| lines(screen, passes, opaque),
    },
    Workload {
        name: "transparent lines",
        size: 200_000,
        program: |passes| repeat(passes, 1, &[ENDS, COLOUR, "L"]),
        twin: |screen, passes| lines(screen, passes, transparent),
    },
    Workload {
        name: "circles",
        size: 150_000,
        program: |passes| repeat(passes, 0, &[RADIUS, COLOUR, "C"]),
        twin: |screen, passes| {
            (0..passes).for_each(|pass| screen.circle(CENTRE, radius(pass), colour(pass)));
        },
    },
    Workload {
        name: "discs",
        size: 20_000,
        program: |passes| repeat(passes, 0, &[RADIUS, COLOUR, "F"]),
        twin: |screen, passes| discs(screen, passes, opaque),
    },
    Workload {
        name: "checkered discs",
        size: 8000,
        program: |passes| repeat(passes, 32, &[RADIUS, COLOUR, "F"]),
        twin: |screen, passes| discs(screen, passes, checkered),
    },
    Workload {
        name: "transparent boxes",
        size: 4000,
        program: |passes| repeat(passes, 1, &[CORNERS, COLOUR, "B"]),
        twin: |screen, passes| boxes(screen, passes, transparent),
    },
    Workload {
        name: "gradient boxes",
        size: 3000,
        program: |passes| repeat(passes, 1024, &[CORNERS, COLOUR, "B"]),
        twin: |screen, passes| boxes(screen, passes, gradient),
    },
    Workload {
        name: "lighting boxes",
        size: 3000,
        program: |passes| repeat(passes, 3, &[CORNERS, COLOUR, "B"]),
        twin: |screen, passes| boxes(screen, passes, lighting),
    },
    Workload {
        name: "multiplying boxes over discs",
        size: 3000,
        program: |passes| repeat(passes, 0, &[RADIUS, COLOUR, "F2#12])", CORNERS, "B0#12])"]),
        twin: |screen, passes| {
            for pass in 0..passes {
                let [from, to] = corners(pass);
                screen.disc(CENTRE, radius(pass), opaque(colour(pass)));
                screen.rectangle(from, to, multiplying(colour(pass)));
            }
        },
    },
    Workload {
        name: "transparent pixels",
        size: 15_000_000,
        program: |passes| repeat(passes, 1, &[SCAN, COLOUR, "P"]),
        twin: |screen, passes| {
            (0..passes).for_each(|pass| screen.point(scan(pass), transparent(colour(pass))));
        },
    },
    Workload {
        name: "pixels read with `XP`",
        size: 20_000_000,
        program: |passes| repeat(passes, 0, &[SCAN, "XP16](7:o+n&s3a}P"]),
        twin: |screen, passes| {
            for pass in 0..passes {
                let turn = (pass / 7) as u8;
                screen.point(scan(pass), |_, [r, g, b, _]: Colour| [g, b.wrapping_add(turn), r, 0]);
            }
        },
    },
    Workload {
        name: "text",
        size: 2_000_000,
        program: |passes| repeat(passes, 0, &[COLOUR, "16](7*63&48+r"]),
        twin: |screen, passes| {
            (0..passes).for_each(|pass| screen.print((pass * 7 % 64 + 48) as u8, colour(pass)));
        },
    },
    Workload {
        name: "recursion",
        size: 13,
        program: |size| format!("{size}w1#0XGiDRE\nW*?vDD1Xg\n   >W'1#0XGS'1#0XG+Xg\n"),
        twin: |screen, size| screen.print_number(paths(size as f64, size as f64)),
    },
    Workload {
        name: "arrays",
        size: 6000,
        program: |size| {
            format!(
                "1#100])1#17])1#0G\n\
                 17](16])2#0G\n\
                 1000003#16](17](-100+](16](100+](+%)2#0#{size}#16](\"w),?GDD\
                 1#0#{size}#17](\"w),?GDD{size}#99+](iDRE\n"
            )
        },
        twin: |screen, size| screen.print_number(partitions(size)),
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::check_workload;

    #[test]
    fn every_twin_draws_and_prints_what_its_program_does() {
        for workload in &WORKLOADS {
            check_workload(workload, workload.size.isqrt() + 4).unwrap();
        }
    }
}
