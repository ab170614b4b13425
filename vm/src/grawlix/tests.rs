//! Every command, and the machine's side of the contract with debuggers.

use serde_json::json;

use super::*;
use crate::{Cell, Edit, Eof, Heading, Input, Ip, Layout, Stop, TapeKind, Traps};

fn start(dialect: Dialect, text: &str, options: &Options) -> Result<Box<dyn Machine>, Fault> {
    dialect.machine(&Source::new(text, Layout::Lines).unwrap(), options)
}

fn grawlix(text: &str) -> Box<dyn Machine> {
    start(Dialect::Grawlix, text, &Options::default()).unwrap()
}

fn finish(mut machine: Box<dyn Machine>, input: &str) -> (String, Stop) {
    machine.send(&Input::Text(input.into())).unwrap();
    machine.send(&Input::End).unwrap();
    let stop = machine.run(1_000_000);
    (String::from_utf8(machine.ports_mut().take_output()).unwrap(), stop)
}

#[track_caller]
fn check(text: &str, input: &str, output: &str) {
    assert_eq!(finish(grawlix(text), input), (output.into(), Stop::Halted), "{text}");
}

fn error(x: i32, message: &str) -> Stop {
    Stop::Error(Fault::at(Cell::new(x, 0), message))
}

#[test]
fn every_command_does_its_work() {
    let cases = [
        (">", "+>=", "", "000"),
        ("<", "+><=", "", "001"),
        ("+", "++=", "", "002"),
        ("-", "-=+=", "", "255000"),
        (",", ",=,=", "A", "065065"),
        (".", "+||||||+.", "", "A"),
        ("[", "[=]+=", "", "001"),
        ("]", "++[=-]", "", "002001"),
        (":", "++:=;=", "", "002002"),
        (";", "+:+:>;=;=", "", "002001"),
        ("?", "?=?=?=", "513\nno\n -2 \n100000000000000000000007", "001254007"),
        ("=", "?=", "42", "042"),
        ("(", "+(+)=", "", "001"),
        (")", ">>+<<(=>)=", "", "000000001"),
        ("{", "{+}=", "", "000"),
        ("}", "{++}:@-=", "", "001"),
        ("@", "{{++=}-=}+:@", "", "003"),
        ("/", "?/=", "201", "100"),
        ("|", "?|=", "201", "146"),
        ("^", "=^=", "", "000"),
    ];
    for (_, text, input, output) in cases {
        check(text, input, output);
    }
    let table = Dialect::Grawlix.instructions().iter().map(|row| row.symbol);
    assert!(table.eq(cases.map(|case| case.0)));
}

#[test]
fn the_examples_print_what_they_promise() {
    let countdown: String = (0..=10).rev().map(|n| format!("{n:03}\n")).collect();
    check(include_str!("../../../examples/countdown.grawlix"), "", &countdown);
    for n in [0, 1, 37, 200, 255] {
        let binary = include_str!("../../../examples/binary.grawlix");
        check(binary, &n.to_string(), &format!("{n:08b}\n"));
    }
}

#[test]
fn brainfuck_reads_the_other_commands_as_comments() {
    let machine = start(Dialect::Brainfuck, ",( ^ |=;+.", &Options::default()).unwrap();
    assert_eq!(finish(machine, "a"), ("b".into(), Stop::Halted));
}

#[test]
fn cells_can_be_wider() {
    for (cell_bits, output) in [(16, "65535256"), (32, "4294967295256")] {
        let options = Options { cell_bits, ..Options::default() };
        let machine = start(Dialect::Grawlix, "-=>+||||||||=", &options).unwrap();
        assert_eq!(finish(machine, "").0, output);
    }
    assert!(start(Dialect::Grawlix, "", &Options { cell_bits: 0, ..Options::default() }).is_err());
}

fn with(tape: TapeOptions, text: &str) -> Box<dyn Machine> {
    let (language, options) = (tape.apply(&Dialect::Grawlix), Options::default());
    let source = Source::for_language(language, text, Layout::Lines).unwrap();
    language.machine(&source, &Options { max_memory: 1 << 16, ..options }).unwrap()
}

#[test]
fn the_end_of_input_is_a_choice() {
    for (eof, output) in [(Eof::Keep, "001"), (Eof::Zero, "000"), (Eof::MinusOne, "65535")] {
        let tape = TapeOptions { eof: Some(eof), cell_bits: "16".parse().ok(), tape: None };
        assert_eq!(finish(with(tape, "+,="), "").0, output);
    }
}

#[test]
fn a_two_way_tape_grows_to_the_left() {
    let two_way = TapeOptions { tape: Some(TapeKind::TwoWay), ..TapeOptions::default() };
    let mut machine = with(two_way, "+<++<<+++>");
    assert_eq!(machine.run(99), Stop::Halted);
    let state = json!({"pointer": -2, "tape": [1], "left": [2, 0, 3], "stack": [], "calls": 0});
    assert_eq!(json!(machine.state()), state);
    let names = machine.scopes(9).remove(0).variables.into_iter().map(|cell| cell.name);
    assert!(names.eq(["t_3", "t_2", "t_1", "t0"]));
    machine.edit(&Edit::Set { name: "t_900".into(), value: 7.0 }).unwrap();
    assert_eq!(["t_900", "t_3", "p"].map(|name| machine.value(name).unwrap()), [7.0, 3.0, -2.0]);
    let outgrown = error(2, "the tape outgrew the memory cap of 65536 bytes");
    assert_eq!(finish(with(two_way, "+[<+]"), "").1, outgrown);
}

#[test]
fn a_shebang_line_is_no_part_of_the_program() {
    check("#!/usr/bin/env -S gpx-run --eof 0\n+=", "", "001");
    check("#!+\n#!/+=", "", "001");
}

#[test]
fn an_unpadded_row_can_be_written_past_its_end() {
    let mut machine = with(TapeOptions::default(), "+\n++++=");
    machine.edit(&Edit::Write { cell: Cell::new(3, 0), symbol: '|' }).unwrap();
    assert_eq!(finish(machine, "").0, "006");
}

#[test]
fn errors_name_their_place() {
    for (text, stop) in [
        ("> <<", error(3, "the pointer moved left of the tape's first cell")),
        (":;;", error(2, "the stack is empty")),
        (":@", error(1, "there is no function 0; the program defines none")),
        ("{}+:@", error(4, "there is no function 1; the last is function 0")),
        ("[{]}", error(3, "the run reached this `}` while no call was open")),
        ("?", Stop::NoInput),
    ] {
        assert_eq!(finish(grawlix(text), "").1, stop);
    }
}

#[test]
fn a_bad_program_does_not_start() {
    let refusal = |text: &str| start(Dialect::Grawlix, text, &Options::default()).err();
    let fault = |x, message| Some(Fault::at(Cell::new(x, 0), message));
    assert_eq!(refusal("([)]"), None);
    assert_eq!(refusal("[[]"), fault(0, "this `[` has no matching `]`"));
    assert_eq!(refusal("() )("), fault(3, "this `)` has no matching `(`"));
    assert_eq!(refusal(&"{}".repeat(256)), None);
    assert_eq!(refusal(&"{}".repeat(257)), fault(512, "a program may define only 256 functions"));
}

#[test]
fn growth_ends_at_the_memory_cap() {
    let options = Options { max_memory: 4096, ..Options::default() };
    for (text, x, what) in [("+[>+]", 2, "tape"), ("(:)", 1, "stack"), ("{:@}:@", 1, "open calls")]
    {
        let stop = finish(start(Dialect::Grawlix, text, &options).unwrap(), "").1;
        assert_eq!(stop, error(x, &format!("the {what} outgrew the memory cap of 4096 bytes")));
    }
}

#[test]
fn comments_are_no_steps_and_the_last_command_halts() {
    let mut machine = grawlix("+ one\n+ two");
    assert_eq!((machine.run(1), machine.ip().cell), (Stop::OutOfFuel, Cell::new(0, 1)));
    assert_eq!((machine.run(1), machine.run(1), machine.steps()), (Stop::Halted, Stop::Halted, 2));
    assert_eq!(grawlix("words alone").run(1), Stop::Halted);
}

#[test]
fn traps_stop_at_cells_changes_and_returns() {
    let stop_of = |traps: Traps| {
        let mut machine = grawlix("{>+<+}:@++");
        machine.run(3);
        assert_eq!(machine.calls(9), [Ip::new(Cell::new(7, 0), Heading::East)]);
        machine.set_traps(&traps);
        assert_eq!(machine.run(99), Stop::Trap);
        machine.ip().cell.x
    };
    assert_eq!(stop_of(Traps { cells: [Cell::new(4, 0)].into(), ..Traps::default() }), 4);
    assert_eq!(stop_of(Traps { variables: vec!["t1".into()], ..Traps::default() }), 3);
    assert_eq!(stop_of(Traps { depth: Some(0), ..Traps::default() }), 8);
}

#[test]
fn a_snapshot_undoes_edits() {
    let mut machine = grawlix("+ +=");
    machine.run(1);
    let (before, snapshot) = (machine.state(), machine.snapshot());
    assert!(machine.edit(&Edit::Write { cell: Cell::new(1, 0), symbol: '[' }).is_err());
    assert!(machine.edit(&Edit::Set { name: "p".into(), value: 1e15 }).is_err());
    for edit in [
        Edit::Write { cell: Cell::new(2, 0), symbol: '|' },
        Edit::Set { name: "t1".into(), value: 259.0 },
        Edit::Execute { symbol: ">".into() },
        Edit::Push { value: 7.0 },
    ] {
        machine.edit(&edit).unwrap();
    }
    assert_eq!(machine.run(9), Stop::Halted);
    let state = json!({"pointer": 1, "tape": [1, 6], "stack": [7], "calls": 0});
    assert_eq!(json!(machine.state()), state);
    let tape = &machine.scopes(1)[0];
    assert_eq!((tape.total, &*tape.variables[0].name, tape.variables[0].current), (2, "t1", true));
    machine.restore(&snapshot);
    assert_eq!(machine.state(), before);
    assert_eq!(finish(machine, "").0, "002");
}
