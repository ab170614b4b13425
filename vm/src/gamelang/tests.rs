//! Every tile, the ways to die, edits and the picture.

use super::*;
use crate::{
    Cell, Edit, Heading, Input, Ip, Prompt, PromptKind, Rgb, Stop,
    test_support::{check_determinism, printed, run_to, start, start_with},
};

const COIN_RUN: &str = include_str!("../../../examples/coin-run.gamelang");

/// A level of one row is given a floor.
fn level(text: &str) -> String {
    if text.contains('\n') { text.into() } else { format!("{text}\n{}", "=".repeat(text.len())) }
}

fn play(text: &str, input: &str) -> (String, Stop) {
    let mut machine = start(&Gamelang, &level(text), input);
    let stop = run_to(&mut *machine, 1000);
    (printed(&mut *machine), stop)
}

#[test]
fn every_tile_does_its_work() {
    let cases = [
        (" ", ">   I\n==\n    I:se\n    ====", "1\n"),
        ("#", ">I:se\n#####", "1\n"),
        ("=", ">I=:se\n======", "1\n"),
        (">", ">Ise", "\n"),
        ("<", ">    v\n======\nes:II<\n======", "2\n"),
        ("!", ">!\n=\n\n I\n :\n s\n e", "1\n"),
        ("|", ">\n |\n |\n I:se\n=====", "1\n"),
        ("~", "v\n\n>~xxIΛxxIʌxx:se\n===============", "2\n"),
        ("v", ">v\n==\n V\n==\n I:se\n=====", "1\n"),
        ("A", "v I:se\n #====\n\n\n>A\n==", "1\n"),
        ("a", ">a\n==\n #\n I:se\n======", "1\n"),
        ("c", ">cIicII:se", "2\n"),
        ("C", ">CICII:se", "2\n"),
        ("b", ">bI+bII:se", "2\n"),
        ("e", ">Es", ""),
        ("x", ">+bxse", "\n"),
        ("o", ">oo:se", "2\n"),
        ("O", ">O:se", "1\n"),
        ("I", ">II:se", "2\n"),
        ("D", ">DD:se", "-2\n"),
        ("i", ">iiR:se", "2\n"),
        ("d", ">dR:se", "-1\n"),
        ("r", ">IrIR:se", "1\n"),
        ("R", ">IR:se", "0\n"),
        ("w", ">Iiiw:w:se", "21\n"),
        ("+", ">+bI:se", "0\n"),
        ("-", ">+-bI:se", "1\n"),
        (".", ">D.se", "ÿ\n"),
        (":", ">:I:se", "01\n"),
        ("l", ">:lI:se", "1\n"),
        ("W", ">:I:Wse", "10\n"),
        ("1", ">:I:1p1pe", "1"),
        ("0", ">:I:10p0pe", "0"),
        ("s", ">:sSe", "0\n0\n"),
        ("p", ">:I:ppe", "00"),
        ("P", ">:I:I:1PPI:Pe", "123"),
        (",", ">,R:se", "104\n"),
        (";", ">;R:se", "-42\n"),
        ("t", ">tse", "\n"),
        ("T", ">TiTse", "\n"),
    ];
    for (_, text, output) in cases {
        assert_eq!(play(text, "hm\n -42\n"), (output.into(), Stop::Halted), "{text}");
    }
    let table = Gamelang.instructions().iter().map(|row| row.symbol);
    assert!(table.eq(cases.map(|case| case.0)));
}

#[test]
fn each_tile_has_its_own_row() {
    for row in Gamelang.instructions() {
        assert_eq!(Tile::of(row.symbol.parse().unwrap()).unwrap().instruction(), row);
    }
}

#[test]
fn a_double_coin_is_collected_twice() {
    let mut machine = start(&Gamelang, &level(">oO<"), "");
    run_to(&mut *machine, 50);
    assert_eq!((machine.value("coins"), machine.rewrites()), (Some(3.0), 3));
}

#[test]
fn a_player_who_stands_still_does_not_skip() {
    assert_eq!(play("+\nb x\ne", "").1, Stop::Halted);
}

#[test]
fn an_elevator_applies_the_tile_that_it_lands_on() {
    assert_eq!(play("vI:se\n #===\n>A\n==", ""), ("1\n".into(), Stop::Halted));
    assert_eq!(play(">a\n=#\n e", "").1, Stop::Halted);
}

#[test]
fn elevators_in_a_circle_take_steps_and_do_not_hang() {
    let mut machine = start(&Gamelang, ">a\n=#\n A", "");
    assert_eq!((machine.run(50), machine.steps()), (Stop::OutOfFuel, 50));
    assert!(!machine.is_about_to_execute(&|cell| cell.x == 0));
}

#[test]
fn a_jump_stops_beneath_a_platform() {
    for (ceiling, coins) in [("v\n", "0"), ("v=\n", "1"), ("v\n =", "2")] {
        assert_eq!(play(&format!("{ceiling}\n>~II:se\n======="), "").0.trim(), coins, "{ceiling}");
    }
}

#[test]
fn each_death_names_its_place() {
    let cases = [
        ("> X", (2, 0), "the player touched a hazard"),
        (">I\n==", (1, 0), "the player walked off the edge of the level"),
        (">    \n==", (3, 1), "the player fell out of the level"),
        (">~ ", (1, 0), "the player went out through the top of the level"),
        (">v ", (1, 0), "the player fell out of the level"),
        (">a ", (1, 0), "the elevator has no `#` to stop at, and left the level"),
        (">a\n=#", (1, 0), "the player fell out of the level"),
    ];
    for (text, (x, y), message) in cases {
        assert_eq!(play(text, "").1, Stop::Died(Fault::at(Cell::new(x, y), message)), "{text}");
    }
}

#[test]
fn waits_are_sleeps() {
    let mut machine = start(&Gamelang, &level(">tiiiTe"), "");
    let stops = [(); 3].map(|()| machine.run(100));
    let sleep = |milliseconds| Stop::Sleep { milliseconds };
    assert_eq!(stops, [sleep(500), sleep(300), Stop::Halted]);
    assert_eq!(machine.farewell().unwrap(), "Coins collected: 0");
}

#[test]
fn a_read_after_a_drop_waits_without_a_step() {
    let mut machine = start_with(&Gamelang, ">v\n==\n ;;\n===", &Options::default());
    assert_eq!(machine.run(9), Stop::Input(Prompt::plain(PromptKind::Number)));
    assert_eq!(machine.steps(), 1);
    machine.send(&Input::Text(b"7\n".into())).unwrap();
    machine.send(&Input::End).unwrap();
    assert_eq!((machine.run(9), machine.value("remembered")), (Stop::NoInput, Some(7.0)));
    assert_eq!(machine.ip().cell, Cell::new(2, 2));
}

#[test]
fn overflow_and_growth_are_errors() {
    let overflow = Fault::at(Cell::new(2, 0), "the number overflows its 64 bits");
    assert_eq!(play(">;ie", &i64::MAX.to_string()).1, Stop::Error(overflow));
    assert_eq!(
        play(">;R:se", "99999999999999999999 words\n-9223372036854775808").0.trim(),
        i64::MIN.to_string()
    );
    let Stop::Error(fault) = play(">;e", "9223372036854775808\n1").1 else { panic!() };
    assert!(fault.message.contains("to 9223372036854775807"), "{fault}");
    let options = Options { max_memory: 64, ..Options::default() };
    let full = Fault::at(Cell::new(1, 0), "the output string outgrew the memory cap of 64 bytes");
    assert_eq!(start_with(&Gamelang, &level(">:<"), &options).run(1000), Stop::Error(full));
}

#[test]
fn long_output_yields() {
    assert_eq!(start(&Gamelang, &level(">:s<"), "").run(u64::MAX), Stop::Yield);
}

#[test]
fn edits_revive_the_player() {
    let mut machine = start(&Gamelang, &level(">x:se"), "");
    assert!(matches!(machine.run(9), Stop::Died(_)));
    assert!(machine.edit(&Edit::Move { to: Ip::new(Cell::new(9, 0), Heading::East) }).is_err());
    machine.edit(&Edit::Set { name: "coins".into(), value: 5.0 }).unwrap();
    machine.edit(&Edit::Write { cell: Cell::new(1, 0), symbol: 'I' }).unwrap();
    machine.edit(&Edit::Execute { symbol: "I".into() }).unwrap();
    assert_eq!((machine.run(9), printed(&mut *machine)), (Stop::Halted, "7\n".into()));
}

#[test]
fn the_examples_print_what_they_promise() {
    assert_eq!(play(COIN_RUN, ""), ("15\n".into(), Stop::Halted));
    let triangle = include_str!("../../../examples/triangle.gamelang");
    assert_eq!(play(triangle, "3\n"), ("*\n**\n***\n".into(), Stop::Halted));
}

#[test]
fn the_camera_keeps_the_player_in_the_picture() {
    let mut machine = start(&Gamelang, &level(&format!(">{}e", " ".repeat(200))), "");
    let mut player_at = |steps| {
        run_to(&mut *machine, steps);
        let frame = machine.frame().unwrap();
        let eye = frame.rows().flatten().position(|pixel| pixel.colour() == Rgb([120, 236, 255]));
        eye.unwrap() as u32 % frame.width() / 16
    };
    assert_eq!([1, 5, 100, 150, 202].map(&mut player_at), [1, 5, 15, 15, 28]);
}

#[test]
fn slices_traps_and_snapshots_change_nothing() {
    check_determinism(&Gamelang, "==========###      >>>><<~v!|AacCboOIDidrRw+-.:lW10spP,;tT");
}
