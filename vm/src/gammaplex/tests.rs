//! Every instruction on the step engine.

use std::collections::BTreeSet;

use super::{Gammaplex, INSTRUCTIONS};
use crate::{
    Cell, Edit, Engine, Input, Machine, Mouse, Options, PromptKind, Rgb, Stop,
    test_support::{check_determinism, printed, run_to, start, start_with},
};

/// A program, and the stack that it ends with. The mouse is at 30,40 with its left button down.
const STACKS: &[(&str, &[f64])] = &[
    ("4 2#.5#3.25E", &[42.0, 0.5, 3.25]),
    ("@npbE", &[255.0, std::f64::consts::PI]),
    ("1v\n 2 >4E\n >3^", &[1234.0]),
    ("\\ E\n5\n\\6/", &[56.0]),
    ("<E87", &[78.0]),
    ("1;2#0?3#1?4E", &[1.0, 4.0]),
    ("X;12#0X?34#1X?56E", &[56.0]),
    ("1#3G\n   gE", &[1.0, 3.0]),
    ("1#0XG9E\n8Xg", &[8.0, 9.0]),
    ("X\"a\"\"\"2 ;-b\"-\"XE", &[97.0, -64.0]),
    ("1#2#3D wWE", &[1.0, 2.0, 2.0, 2.0, 2.0]),
    ("5#6#7#2Y0Y1_YE", &[5.0, 6.0, 7.0, 6.0, 7.0]),
    ("5#6#7sE", &[5.0, 7.0, 6.0]),
    ("5#6#7SE", &[7.0, 6.0, 5.0]),
    ("5#6#7#8#3$E", &[8.0, 6.0, 7.0, 5.0]),
    ("5#6#7zE", &[6.0, 7.0, 5.0]),
    ("5#6#7#8#3ZNE", &[6.0, 7.0, 8.0, 0.0]),
    ("5#6#7#2_XsE", &[5.0, 7.0, 6.0]),
    ("300#65.5#66XSXwE", &[300.0, 66.0, 65.5, 0.0, 66.0, 65.0]),
    ("9#4+9#4-9#4*9#4:9#.5~E", &[13.0, 5.0, 36.0, 2.25, 3.0]),
    ("4#11%4#11_%0#11%E", &[3.0, -3.0, 0.0]),
    ("6#3&6#3|6#3xE", &[2.0, 7.0, 5.0]),
    ("4#4=5#4,4#5,0!7!E", &[1.0, 1.0, 0.0, 1.0, 0.0]),
    ("4\"4'4.7_o16V0TE", &[5.0, 3.0, -4.0, 4.0, 1.0]),
    ("3_28XT16#4#65_XT7#99XTE", &[-1.0, 2.0]),
    ("k2,K1,E", &[0.0, 0.0]),
    ("1_]u[40]8)du(E", &[0.0, 8.0]),
    ("5#6#2a}{6](E", &[5.0, 6.0, 6.0]),
    ("41#40#2A5#6}41]({E", &[5.0, 5.0, 6.0]),
    ("0#1_qE", &[69.0]),
    ("55#0#8Q#8E", &[7.0]),
    ("70)u2000)lyhE", &[69.0, 1199.0]),
    ("3]7)PXPcXPE", &[255.0, 7.0, 255.0, 0.0, 0.0, 0.0]),
    ("nn0H0#0nXHE", &[0.0, 0.0, 254.0, 254.0, 255.0, 0.0]),
    ("LBCFReUXUE", &[]),
    ("42_i.5f65r0#66XrE", &[3.0, 8.0, 0.0]),
    ("0I0J0XIE", &[113.0, 2.5, 0.0, 107.0, 111.0]),
    ("MmE", &[40.0, 30.0, 0.0, 1.0]),
    ("j100XjjtE", &[105.0]),
];

fn stepper(text: &str) -> Box<dyn Machine> {
    start_with(&Gammaplex, text, &Options { engine: Engine::Step, ..Options::default() })
}

#[test]
fn every_instruction_has_its_effect() {
    let mut executed = BTreeSet::new();
    for &(text, stack) in STACKS {
        let mut machine = stepper(text);
        let mouse = Mouse { x: 30, y: 40, left: true, right: false };
        for input in [Input::Mouse(mouse), Input::Text(b"qnone\n2.5\nok\r\n".into())] {
            machine.send(&input).unwrap();
        }
        let halts = (0..100).any(|_| {
            executed.extend(machine.instruction().map(|instruction| instruction.symbol));
            machine.run(1) == Stop::Halted
        });
        let found: Vec<f64> = serde_json::from_value(machine.state()["stack"].clone()).unwrap();
        assert_eq!((halts, &found[..]), (true, stack), "{text}");
    }
    assert_eq!(executed, INSTRUCTIONS.iter().map(|row| row.symbol).collect());
}

#[test]
fn numbers_and_text_are_printed() {
    let mut machine = start(&Gammaplex, "7.9_iD1#3:fD0#0:fDX\"ko \"XXr33rE", "");
    run_to(&mut *machine, 100);
    assert_eq!(printed(&mut *machine), "-70.333333nan ok!");
    assert_eq!(machine.value("x"), Some(32.0), "only characters move the position");
}

#[test]
fn text_wraps_at_the_edges_of_the_screen() {
    let mut machine = start(&Gammaplex, "243)u245)65rE", "");
    run_to(&mut *machine, 100);
    assert_eq!([machine.value("x"), machine.value("y")], [Some(3.0), Some(5.0)]);
}

#[test]
fn a_prompt_waits_without_taking_its_step() {
    let mut machine = stepper("9)7XIE");
    let Stop::Input(prompt) = machine.run(100) else { panic!("no prompt") };
    assert_eq!(
        (prompt.kind, prompt.message, prompt.at),
        (PromptKind::Line, "enter name:", Some((9, 0)))
    );
    assert_eq!((machine.steps(), machine.value("s0")), (4, Some(7.0)));
    machine.send(&Input::End).unwrap();
    assert_eq!(machine.run(100), Stop::NoInput);
}

#[test]
fn waiting_is_left_to_the_host() {
    let mut machine = stepper("ej40XjjE");
    let stops = [(); 4].map(|()| machine.run(100));
    let sleep = |milliseconds| Stop::Sleep { milliseconds };
    assert_eq!(stops, [Stop::AnyKey, sleep(5), sleep(40), Stop::Halted]);
}

#[test]
fn only_a_redraw_shows_the_drawing() {
    let mut machine = stepper("PRcE");
    let shown = [(); 3].map(|()| {
        machine.run(1);
        machine.frame().unwrap().pixel(0, 0).unwrap().colour()
    });
    assert_eq!(shown, [Rgb::BLACK, Rgb::WHITE, Rgb::WHITE]);
}

#[test]
fn the_ring_of_returns_forgets_its_oldest_entry() {
    // It calls itself 1,100 times, so the return to `E` has been overwritten when it is due.
    let text = "1100#1#0XGE\n'w?vXg\n   >1#0XGXg";
    let [mut shallow, mut deep] =
        [text.replace("1100", "1000"), text.into()].map(|text| stepper(&text));
    assert_eq!(
        (run_to(&mut *shallow, 50_000), run_to(&mut *deep, 50_000)),
        (Stop::Halted, Stop::OutOfFuel)
    );
}

#[test]
fn a_return_without_a_call_goes_north_of_the_corner() {
    let mut machine = stepper("Xg\n \nE");
    assert_eq!((machine.run(9), machine.ip().cell), (Stop::Halted, Cell::new(0, 2)));
}

#[test]
fn a_failed_edit_says_why() {
    let refusal = |edit| stepper("E").edit(&edit).unwrap_err().to_string();
    assert!(
        refusal(Edit::Write { cell: Cell::new(1, 0), symbol: 'E' }).contains("outside the grid")
    );
    assert!(refusal(Edit::Execute { symbol: "X1".into() }).contains("not a Gammaplex instruction"));
    assert!(refusal(Edit::Set { name: "r1048576".into(), value: 1.0 }).contains("no variable"));
}

#[test]
fn slices_traps_and_snapshots_change_nothing() {
    check_determinism(&Gammaplex, "  ><^v/\\?;X\"12#.+wsDkGgQq()]uPRriJj");
}
