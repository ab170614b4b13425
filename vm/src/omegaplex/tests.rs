//! Every command, the string and decimal systems, drawing, files and extreme operands.

use serde_json::json;

use super::*;
use crate::{
    Edit, Input, Mouse, Prompt, PromptKind, Rgb, Stop, Traps,
    test_support::{check_determinism, printed, run_to, start, start_with},
};

/// Runs until the `Z` that it adds, with `abc.txt` holding `hi`.
fn finish(text: &str) -> Box<dyn Machine> {
    let mut machine = start(&Omegaplex, &format!("{text}Z"), "no\n2.5\n");
    machine.send(&Input::Mouse(Mouse { x: 3, y: 4, ..Mouse::default() })).unwrap();
    loop {
        match run_to(&mut *machine, 100_000) {
            Stop::ReadFile { name } if name == "abc.txt" => {
                machine.send(&Input::File(Ok(b"hi".into()))).unwrap();
            }
            Stop::WriteFile { .. } => machine.send(&Input::File(Ok(Vec::new()))).unwrap(),
            Stop::Halted => return machine,
            stop => panic!("{text}: {stop:?}"),
        }
    }
}

/// The current stack, and after a bar anything printed.
fn outcome(text: &str) -> String {
    let mut machine = finish(text);
    let stack = machine.state()["stack"].to_string().replace(',', " ");
    let said = printed(&mut *machine);
    format!("{}{}{said}", stack.trim_matches(['[', ']']), if said.is_empty() { "" } else { "|" })
}

const CASES: &[(&str, &str, &str)] = &[
    ("0–9", "1 2#3;45", "12 3 5"),
    (".", "1..5#1..50#1...25#1.5#1.....25", "1.5 1.05 1.25 1 5 1.25"),
    (",", "1,9#1,,,9#1..1#,9#1#0-,2", "91 91 19.1 -12"),
    ("'", "'", "255"),
    ("#", "1#2", "1 2"),
    (" ", "1 2", "12"),
    ("{", "1\\\n {2", "12"),
    ("}", "1 \\\nZ2}", "12"),
    ("/", "1/\n 2\n ", "1"),
    ("\\", "1\\\n 2\n ", "12"),
    (";", ";12", "2"),
    ("?", "5#0?V1?V", "6"),
    ("^", "2^123#0^4", "3 4"),
    ("Z", "1Z2", "1"),
    ("g", "2#3g\n123", "3"),
    ("G", "2#2G\nZ7", "4 1 1 7"),
    ("B", "3#2#3B\nZ21", "12"),
    ("\"", "\"a Z\"1", "97 32 90 1"),
    ("~", "7#0\"ab\"~", "7 0 98 97"),
    ("`", "\"ab\"`", "97 98 0 97 98"),
    ("k", "1..5#42#2kO", "|421.5"),
    ("K", "\"x21\"K", "120 12"),
    ("~~", "\"~~\"", "126"),
    ("~\"", "\"~\"\"", "34"),
    ("~2", "\"a~2Vyb~31#2c~9\"", "98 98 98 1 2 99"),
    ("d", "1#2d", "1"),
    ("D", "1#2#3#2D", "1"),
    ("y", "1y", "1 1"),
    ("Y", "1#2#3#2Y", "1 2 3 2 3"),
    ("[", "1#2#3#4#1#3[", "1 4 2 3"),
    ("]", "1#2#3#4#4#3]", "1 3 4 2"),
    (">", "1>2", "2"),
    ("<", "<S", "1024"),
    ("s", "7s0sS", "7"),
    ("S", "1026sS", "2"),
    ("(", "1#2>3#1(", "3 1 2"),
    (")", ">9<1#2#2)>", "9 1 2"),
    ("q", "1#1q2#1#2q>2(1(", "35 35 49"),
    ("Q", ">1#2<2Q", "49"),
    ("e", "55#1#9e 1", "7"),
    ("E", ">1#11<55#2E1", "1"),
    ("+", "2#7+", "9"),
    ("-", "2#7-", "5"),
    ("*", "2#7*", "14"),
    (":", "2#7:", "3.5"),
    ("%", "2#7..5%", "1.5"),
    ("=", "2#2=2#3=", "1 0"),
    ("_", "7#2_2#7_", "1 0"),
    ("&", "6#3&", "2"),
    ("|", "6#3|", "7"),
    ("X", "6#3X", "5"),
    ("!", "0!5!", "1 0"),
    ("V", "1V", "2"),
    ("v", "v", "-1"),
    ("R", "81R", "9"),
    ("M", "0#2M3#2#31M8#2#30M0#1#29M5#99M", "1 8 3 0 5"),
    ("j", "4#4j9#7j6_", "4 1"),
    ("J", "2#2J", "2"),
    ("p", "p", ""),
    ("l", "l", ""),
    ("c", "c", ""),
    ("b", "b", ""),
    ("x", "9#1x", ""),
    ("f", "3f4f4f3F4F", "1 0"),
    ("F", "14f14F", "0"),
    ("h", "0#0'h", "254 255 0"),
    ("H", "''0H", "0 0 254"),
    ("r", "100#200rwW", "200 100"),
    ("w", "w", "255"),
    ("W", "W", "255"),
    ("@", "@", ""),
    ("C", "C", ""),
    ("o", "2..9#0-o", "|-2"),
    ("O", "7#0\"ih\"O", "7 0|hi"),
    ("i", "7#1#2i", "7 0 111 110"),
    ("I", "7#2I", "7 0 111 110"),
    ("n", "7#1#2n", "7 2.5"),
    ("N", "7#2N", "7 2.5"),
    ("m", "m", "4 3"),
    ("$", "1$2", "1 2"),
    ("t", "t", "0"),
    ("T", "tT", "0 0"),
    ("u", "7#2u", "7"),
    ("U", "7U", "7"),
    ("L", "\"txt.cba\"LL", "1 0"),
    ("A", "\"txt.cba\"LAP", "1 105 1"),
    ("a", "\"txt.cba\"LaaPaP", "1 104 0 104 0"),
    ("P", "\"txt.cba\"LPPP", "1 104 0 105 1 0 1"),
    ("z", "\"txt.cba\"LdA\"!o\"zaaPP", "111 0 33 1"),
];

#[test]
fn every_command_does_its_work() {
    let wrong = CASES.iter().map(|&(_, text, expected)| (text, outcome(text), expected));
    let wrong: Vec<_> = wrong.filter(|(_, actual, expected)| actual != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(INSTRUCTIONS.iter().map(|row| row.symbol).eq(CASES.iter().map(|case| case.0)));
    assert!((b' '..=b'~').all(|byte| decode(Mode::Normal, byte).instruction().is_some()));
}

#[test]
fn a_digit_goes_where_the_decimal_number_says() {
    assert_eq!([2, 1, -1, -2].map(|decimal| type_digit(1.1, decimal, 9)), [91.1, 19.1, 1.91, 1.19]);
    assert_eq!(type_digit(f64::INFINITY, 2, 9), f64::INFINITY);
}

#[test]
fn a_string_turns_corners_and_skips() {
    assert_eq!(outcome("\"a~;b~x~\\\n        c\n        \"\n        "), "97 99");
}

#[test]
fn a_stack_forgets_its_oldest_value() {
    assert_eq!(finish("1#1024Y2").value("depth"), Some(1024.0));
}

#[test]
fn the_clock_follows_the_steps() {
    let pause = " ".repeat(2000);
    assert_eq!(outcome(&format!("{pause}t{pause}TT{pause}t")), "2 2 0 6");
}

/// The colours of these pixels in the frame that a program shows.
fn pixels<const N: usize>(text: &str, places: [(u32, u32); N]) -> [[u8; 3]; N] {
    let frame = finish(text).frame().unwrap();
    places.map(|(x, y)| frame.pixel(x, y).unwrap().colour().0)
}

#[test]
fn shapes_take_their_settings_from_stacks() {
    let (ink, black) = ([30, 20, 10], [0; 3]);
    let draw = |shape: &str| format!("5#4>9#8>10#20#30>>3>129#9s{shape}");
    assert_eq!(pixels(&draw("p@"), [(4, 5), (5, 4)]), [ink, black]);
    assert_eq!(pixels(&draw("l@"), [(6, 7), (8, 9), (5, 5)]), [ink, ink, black]);
    assert_eq!(pixels(&draw("b@"), [(7, 5), (8, 9)]), [ink, black]);
    assert_eq!(pixels(&draw("c@"), [(7, 5), (4, 5)]), [ink, black]);
    assert_eq!(pixels(&draw("1fp@"), [(4, 5)]), [[15, 10, 5]]);
    assert_eq!(pixels(&draw("2#1xp@"), [(8, 9), (4, 5)]), [ink, black]);
    assert_eq!(pixels(&draw("p"), [(4, 5)]), [black]);
    assert_eq!(pixels(&draw("pC@"), [(4, 5)]), [black]);
}

#[test]
fn text_is_shown_at_the_end_and_runs_on() {
    let rgb = |text| finish(text).frame().unwrap().to_rgb();
    assert!(rgb("12o").contains(&255));
    assert!(rgb("12o") == rgb("1o2o@"));
    assert!(rgb("12o") == rgb("@1o@2o"));
    assert!(rgb("12o") == rgb("12o@C3oC"), "text that was cleared has nothing to show");
}

#[test]
fn text_is_shown_once_the_program_is_trapped() {
    for (text, frames) in [("12o{}", 1), ("@12o{  }", 2), ("12o{1d}", 0), ("12o;}", 0), ("{}", 0)] {
        let mut machine = start(&Omegaplex, text, "");
        machine.run(200);
        assert_eq!(machine.canvas().unwrap().frames(), frames, "{text}");
    }
}

#[test]
fn a_prompt_waits_at_its_place_without_a_step() {
    let mut machine = start_with(&Omegaplex, ">20#10<2NZ", &Options::default());
    let prompt = Prompt { at: Some((10, 20)), ..Prompt::plain(PromptKind::Number) };
    assert_eq!((machine.run(99), machine.value("s0")), (Stop::Input(prompt), Some(2.0)));
    machine.send(&Input::End).unwrap();
    assert_eq!((machine.run(99), machine.steps()), (Stop::NoInput, 8));
}

#[test]
fn files_go_through_the_host() {
    let mut machine = start(&Omegaplex, "\"txt.a\"LdA\"ih\"zZ", "");
    assert_eq!(machine.run(99), Stop::ReadFile { name: "a.txt".into() });
    machine.send(&Input::File(Ok(Vec::new()))).unwrap();
    let write = Stop::WriteFile { name: "a.txt".into(), offset: 1, bytes: b"hi".into() };
    assert_eq!(machine.run(99), write);
    machine.send(&Input::File(Err("refused".into()))).unwrap();
    assert_eq!(machine.run(99), Stop::Error(Fault::at(Cell::new(14, 0), "refused")));
    let closed = Fault::at(Cell::new(0, 0), "no file is open; `L` opens one");
    assert_eq!(start(&Omegaplex, "P", "").run(9), Stop::Error(closed));
}

#[test]
fn debug_modes_frames_and_variables_trap() {
    let mut machine = start(&Omegaplex, "2u@3s7U", "");
    let variables = vec!["stack3_0".into()];
    machine.set_traps(&Traps { debug_mode: true, frames: true, variables, ..Traps::default() });
    let stops = [(); 4].map(|()| (machine.run(99), machine.steps(), machine.debug_mode()));
    assert_eq!(stops, [(2, 2), (3, 2), (6, 2), (7, 0)].map(|(at, mode)| (Stop::Trap, at, mode)));
}

#[test]
fn every_listed_number_can_be_read_and_set() {
    let mut machine = finish("1#2>3>4");
    for variable in machine.scopes(99).into_iter().flat_map(|scope| scope.variables) {
        if let crate::Value::Number(value) = variable.value {
            assert_eq!(machine.value(&variable.name), Some(value));
            machine.edit(&Edit::Set { name: variable.name, value }).unwrap();
        }
    }
    machine.edit(&Edit::Push { value: 6.0 }).unwrap();
    machine.edit(&Edit::Execute { symbol: "-".into() }).unwrap();
    assert_eq!(machine.state()["stacks"], json!({"1": [1, 2], "2": [3], "3": [2]}));
}

#[test]
fn no_operand_hangs_or_panics() {
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e15, -1e15, 1e308, 5e-324] {
        for command in ' '..='~' {
            let mut machine = start(&Omegaplex, &format!("{command},9...9"), "1\n");
            for name in (1..=6).flat_map(|n| (0..4).map(move |at| format!("stack{n}_{at}"))) {
                machine.edit(&Edit::Set { name, value }).unwrap();
            }
            let stop = run_to(&mut *machine, 7);
            assert!(stop == Stop::OutOfFuel || "LPzZ".contains(command), "{command}: {stop:?}");
        }
    }
}

#[test]
fn the_examples_do_what_they_promise() {
    let mut greet = start(&Omegaplex, include_str!("../../../examples/greet.opx"), "Ada\n");
    assert_eq!(run_to(&mut *greet, 1000), Stop::Halted);
    assert_eq!(printed(&mut *greet), "Your name? \nHello, Ada!\n");

    let mut rings = start(&Omegaplex, include_str!("../../../examples/rings.opx"), "");
    assert_eq!(run_to(&mut *rings, 10_000), Stop::Halted);
    let frame = rings.frame().unwrap();
    let colour = |radius: u32| frame.pixel(127 + radius, 127).unwrap().colour();
    let cyan = Rgb([0, 254, 254]);
    assert_eq!([colour(0), colour(64), colour(121)], [Rgb::BLACK, cyan, Rgb::BLACK]);
}

#[test]
fn slices_traps_and_snapshots_change_nothing() {
    let commands: String = (' '..='~').filter(|symbol| !"LPzZr".contains(*symbol)).collect();
    check_determinism(&Omegaplex, &format!("{commands}/\\/\\123456789"));
}
