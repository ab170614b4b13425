//! Each symbol on each heading, halting, growth and edits.

use serde_json::json;

use super::*;
use crate::{
    Cell, Edit,
    Heading::{self, *},
    Ip, Stop, Traps,
    test_support::{check_determinism, run_to, start, start_with},
};

const STAIRCASE: &str = include_str!("../../../examples/staircase.gemooy");

fn at(x: i32, y: i32, heading: Heading) -> Ip {
    Ip::new(Cell::new(x, y), heading)
}

/// Executes `symbol` at 1,1 with `data` under the data pointer at 3,0.
fn step(symbol: char, heading: Heading, data: char) -> (Ip, Cell, char) {
    let mut machine = start(&Gemooy, &format!("   %\n {symbol}"), "");
    machine.edit(&Edit::Write { cell: Cell::new(3, 0), symbol: data }).unwrap();
    machine.edit(&Edit::Move { to: at(1, 1, heading) }).unwrap();
    machine.run(1);
    (machine.ip(), machine.pointers()[0].cell, machine.symbol(Cell::new(3, 0)))
}

#[test]
fn at_turns_by_the_data_cell() {
    let turned = [' ', '#', '@'].map(|data| step('@', East, data).0);
    assert_eq!(turned, [at(2, 2, Southeast), at(2, 0, Northeast), at(2, 1, East)]);
}

#[test]
fn hash_on_a_row_or_column_moves_the_data_pointer_and_skips() {
    for heading in Heading::CARDINAL {
        let (dx, dy) = heading.delta();
        let expected = (at(1 + 2 * dx, 1 + 2 * dy, heading), Cell::new(3 + dx, dy), '#');
        assert_eq!(step('#', heading, '#'), expected);
    }
}

#[test]
fn hash_on_a_diagonal_counts_up_or_down() {
    let changed = |heading| [' ', '#', '@'].map(|data| step('#', heading, data).2);
    assert_eq!([Northeast, Northwest].map(changed), [['#', '@', ' ']; 2]);
    assert_eq!([Southeast, Southwest].map(changed), [['@', ' ', '#']; 2]);
}

#[test]
fn the_last_markers_place_the_pointers_and_are_blank() {
    let machine = start(&Gemooy, "$%\n%$ text\n  @", "");
    assert_eq!(machine.ip(), at(1, 1, Southeast));
    let state = json!({"data_pointer": {"x": 0, "y": 1}, "cells": [[2, 2, "@"]]});
    assert_eq!(json!(machine.state()), state);
    let bare = start(&Gemooy, "\n @", "");
    assert_eq!((bare.ip().cell, bare.pointers()[0].cell), Default::default());
}

#[test]
fn it_halts_as_soon_as_nothing_lies_ahead() {
    for (text, steps) in [("", 0), (" @", 0), ("\n\n  @", 3), ("\n\n  @\n\n  #", 5)] {
        let mut machine = start(&Gemooy, text, "");
        assert_eq!((machine.run(steps), machine.steps()), (Stop::Halted, steps), "{text:?}");
    }
}

#[test]
fn a_far_symbol_is_seen_on_every_heading() {
    for heading in Heading::ALL {
        let (dx, dy) = heading.delta();
        let mut machine = start(&Gemooy, "", "");
        machine
            .edit(&Edit::Write { cell: Cell::new(5 + 999 * dx, 999 * dy), symbol: '@' })
            .unwrap();
        machine.edit(&Edit::Move { to: at(5, 0, heading) }).unwrap();
        assert_eq!((machine.run(2000), machine.steps()), (Stop::Halted, 1000));
    }
}

#[test]
fn the_bridge_reaches_its_pier() {
    let mut machine = start(&Gemooy, include_str!("../../../examples/bridge.gemooy"), "");
    assert_eq!(run_to(&mut *machine, 1000), Stop::Halted);
    let top: String = (0..22).map(|x| machine.symbol(Cell::new(x, 0))).collect();
    assert_eq!(top, " ###################@ ");
}

#[test]
fn the_staircase_climbs_out_of_the_source() {
    let mut machine = start(&Gemooy, STAIRCASE, "");
    assert_eq!(run_to(&mut *machine, 900), Stop::OutOfFuel);
    assert!((0..36).all(|n| machine.symbol(Cell::new(14 + 2 * n, -n)) == '#'));
    assert_eq!((machine.rewrites(), machine.bounds().min.y), (36, -35));
}

#[test]
fn growth_ends_at_the_memory_cap() {
    let options = Options { max_memory: 4096, ..Options::default() };
    let mut machine = start_with(&Gemooy, STAIRCASE, &options);
    let fault = Fault::at(Cell::new(1, 7), "the playfield outgrew the memory cap of 4096 bytes");
    assert_eq!(run_to(&mut *machine, 100_000), Stop::Error(fault));
}

#[test]
fn traps_stop_on_cells_variables_and_rewrites() {
    let cases = [
        (Traps { cells: [Cell::new(0, 9)].into(), ..Traps::default() }, Cell::new(0, 9)),
        (Traps { rewrites: true, ..Traps::default() }, Cell::new(2, 6)),
        (Traps { variables: vec!["data_x".into()], ..Traps::default() }, Cell::new(6, 2)),
    ];
    for (traps, cell) in cases {
        let mut machine = start(&Gemooy, STAIRCASE, "");
        machine.set_traps(&traps);
        assert_eq!((machine.run(100), machine.ip().cell), (Stop::Trap, cell));
    }
}

#[test]
fn edits_keep_the_pointers_on_the_plane() {
    let mut machine = start(&Gemooy, STAIRCASE, "");
    let set = |name: &str, value| Edit::Set { name: name.into(), value };
    assert!(machine.edit(&set("data_x", f64::INFINITY)).is_err());
    assert!(machine.edit(&Edit::Move { to: at(i32::MAX, 0, East) }).is_err());
    machine.edit(&set("data", 1.0)).unwrap();
    machine.edit(&Edit::Execute { symbol: "@".into() }).unwrap();
    assert_eq!(machine.ip(), at(9, 3, East));
    machine.edit(&set("data_x", f64::from(1 << 30))).unwrap();
    machine.edit(&Edit::Move { to: at(4, 2, East) }).unwrap();
    assert!(matches!(machine.run(1), Stop::Error(fault) if fault.message.contains("origin")));
}

#[test]
fn slices_traps_and_snapshots_change_nothing() {
    check_determinism(&Gemooy, "@@@@@@@@##      $%");
}
