//! The larger examples draw what an independent calculation says they should.

use std::collections::BTreeSet;

use super::Gammaplex;
use crate::{
    Frame, Input, Machine, Mouse, Rgb, Stop, Traps,
    test_support::{printed, run_to, start},
};

/// Runs until that many frames have been shown in all.
fn frame(machine: &mut dyn Machine, number: u64) -> Frame {
    machine.set_traps(&Traps { frames: true, ..Traps::default() });
    while machine.canvas().unwrap().frames() < number {
        let stop = machine.run(50_000_000);
        assert!(!stop.is_final() && stop != Stop::OutOfFuel, "{stop:?}");
    }
    machine.frame().unwrap()
}

fn colour(frame: &Frame, x: u32, y: u32) -> Rgb {
    frame.pixel(x, y).unwrap().colour()
}

#[test]
fn life_follows_conways_rules() {
    let text = include_str!("../../../examples/life.gpx");
    let picture = (2..).zip(text.lines().skip_while(|row| !row.starts_with('.')));
    let cells =
        picture.flat_map(|(y, row)| row.match_indices('O').map(move |at| (at.0 as u32 + 2, y)));
    let mut alive: BTreeSet<(u32, u32)> = cells.collect();
    assert_eq!(alive.len(), 36);
    let board = || (0..48).flat_map(|y| (0..64).map(move |x| (x, y)));
    let mut machine = start(&Gammaplex, text, "");
    for generation in 1..=4 {
        let frame = frame(&mut *machine, generation);
        let lit = board().filter(|&(x, y)| colour(&frame, x * 6 + 2, y * 6 + 2) != Rgb::BLACK);
        assert_eq!(BTreeSet::from_iter(lit), alive, "generation {generation}");
        let lives = |&(x, y): &(u32, u32)| {
            let near =
                alive.iter().filter(|at| at.0.abs_diff(x).max(at.1.abs_diff(y)) == 1).count();
            near == 3 || (near == 2 && alive.contains(&(x, y)))
        };
        alive = board().filter(lives).collect();
    }
}

#[test]
fn the_cube_has_its_twelve_edges_where_perspective_puts_them() {
    let mut machine = start(&Gammaplex, include_str!("../../../examples/cube.gpx"), "");
    for number in [1, 30] {
        let (frame, angle) = (frame(&mut *machine, number), 0.4 + 0.02 * number as f64);
        let turn =
            |a: f64, b: f64, by: f64| (a * by.cos() - b * by.sin(), a * by.sin() + b * by.cos());
        let project = |corner: u32| {
            let [x, y, z] = [1, 2, 4].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 });
            let (y, z) = turn(y, z, angle * 0.7);
            let (z, x) = turn(z, x, angle);
            [x, y].map(|along| 128.0 + along * 260.0 / (z + 4.0))
        };
        for (corner, bit) in (0..8).flat_map(|corner| [1, 2, 4].map(|bit| (corner, bit))) {
            let (from, to) = (project(corner), project(corner ^ bit));
            let [x, y] = [0, 1].map(|axis| f64::midpoint(from[axis], to[axis]) as u32);
            let mut near = (x - 1..=x + 1).flat_map(|x| (y - 1..=y + 1).map(move |y| (x, y)));
            assert!(near.any(|(x, y)| colour(&frame, x, y) != Rgb::BLACK), "{corner} along {bit}");
        }
        let lit = frame.rows().flatten().filter(|pixel| pixel.colour() != Rgb::BLACK).count();
        assert!(lit < 12 * 200, "old frames show through");
    }
}

#[test]
fn the_julia_set_is_black_inside_and_symmetric() {
    let mut machine = start(&Gammaplex, include_str!("../../../examples/julia.gpx"), "");
    let (frame, mut inside) = (frame(&mut *machine, 1), 0);
    for column in 100..380 {
        let (mut x, mut y) = ((f64::from(column) - 239.5) / 150.0, 0.5 / 150.0);
        let escapes = (1..300).any(|_| {
            (x, y) = (x * x - y * y - 0.8, x * y * 2.0 + (0.1 + 0.05 + 0.006));
            x * x + y * y >= 999.0
        });
        inside += u32::from(!escapes);
        assert_eq!(colour(&frame, column, 150) != Rgb::BLACK, escapes, "column {column}");
        assert_eq!(colour(&frame, column, 150), colour(&frame, 479 - column, 149));
    }
    assert!(inside > 0);
}

/// Clicks these squares, numbered in reading order. Gives the board and all that was said.
fn tic_tac_toe(squares: &[i32]) -> (String, String) {
    let mut machine = start(&Gammaplex, include_str!("../../../examples/tic-tac-toe.gpx"), "");
    for (square, left) in
        squares.iter().flat_map(|square| [false, true, false].map(|left| (square, left)))
    {
        let mouse = Mouse { x: square % 3 * 80 + 40, y: square / 3 * 80 + 9, left, right: false };
        machine.send(&Input::Mouse(mouse)).unwrap();
        let until = machine.steps() + 30_000;
        assert_eq!(run_to(&mut *machine, until), Stop::OutOfFuel);
    }
    let frame = machine.frame().unwrap();
    let mark = |square: u32| match colour(&frame, square % 3 * 80 + 56, square / 3 * 80 + 56) {
        Rgb([255, 110, 90]) => 'x',
        Rgb([80, 200, 255]) => 'o',
        _ => '.',
    };
    ((0..9).map(mark).collect(), printed(&mut *machine))
}

#[test]
fn tic_tac_toe_can_be_won_lost_and_tied() {
    let ending =
        |board: &str, verdict| (board.into(), format!("Your move{verdict} Click to play again"));
    assert_eq!(tic_tac_toe(&[0, 8, 2, 1]), ending("xxx.ooo.x", "You win!"));
    assert_eq!(tic_tac_toe(&[0, 8, 7]), ending("x.o.o.oxx", "I win."));
    assert_eq!(tic_tac_toe(&[4, 2, 7, 3, 0]), ending("xoxxxooxo", "A tie."));
}

#[test]
fn tic_tac_toe_ignores_clicks_on_taken_squares_and_beneath_the_board() {
    assert_eq!(tic_tac_toe(&[0, 0, 4, 9]), ("x...o....".into(), "Your move".into()));
}
