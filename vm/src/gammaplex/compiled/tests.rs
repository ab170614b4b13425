//! The compiled engine against the step engine.

use crate::{
    Cell, Edit, Layout, Machine, Source, Stop, Traps,
    compile::tuning::{Tier, Tuning},
    gammaplex::{INSTRUCTIONS, STACK_SIZE, machine::GammaplexMachine},
    test_support::differential::{Dice, Subject, assert_alike, eager, steps_in},
};

#[cfg(feature = "native")]
const BEST: Tier = Tier::Native;
#[cfg(not(feature = "native"))]
const BEST: Tier = Tier::Blocks;

fn machine(text: &str, tuning: Option<Tuning>, seed: u64) -> Box<dyn Machine> {
    Box::new(GammaplexMachine::new(Source::new(text, Layout::Lines).unwrap().grid(), seed, tuning))
}

/// Grids of every instruction, with many jumps, calls and rewrites.
const GRIDS: Subject = Subject {
    program: grid,
    machine,
    variables: &["r16", "r17", "r18", "r19", "r16", "r17", "r0", "r600", "rp", "s0", "dc"],
    values: &[
        f64::NAN,
        f64::INFINITY,
        f64::NEG_INFINITY,
        -0.0,
        0.1,
        1.0,
        -1.0,
        -7.5,
        17.0,
        255.9,
        -1e15,
        9_007_199_254_740_994.0,
        -9.3e18,
        1e300,
    ],
    symbols: &['1', '+', ' ', 'v', '?', 'X', 'Q', 'a', ';'],
};

/// Loops that compute with whatever extreme values the edits put into the registers.
const FORMULAS: Subject = Subject { program: formulas, ..GRIDS };

fn grid(dice: &mut Dice) -> String {
    let (width, height) = (6 + dice.below(24), 1 + dice.below(6));
    let mut row = || {
        let mut row = String::new();
        while row.len() < width {
            let cell = format!("#{}#{}", dice.below(height), dice.below(width));
            row += &match dice.below(40) {
                0 => format!("{cell}G"),
                1 | 2 => format!("{cell}XG"),
                3 => format!("#{}{cell}Q", dice.pick(&["43", "49", "32", "16](\"w)3&48+"])),
                4 => format!("#{}#16](\"w)3&{}", dice.below(height), dice.pick(&["G", "XG", "q"])),
                5..12 => INSTRUCTIONS[dice.below(INSTRUCTIONS.len())].symbol.replace("0–9", "5"),
                12..16 => dice.pick(&["?", "X?", "Xg", "16](\"w)1&?", "k?", "w?"]).into(),
                16..21 => dice.pick(&["v", "^", "<", ">", "/", "\\", ";", " "]).into(),
                21..25 => format!("{}", dice.below(20)),
                _ => {
                    let words = "16]( 17]( 18]) 17]) 600]) ( ) u d ] [ { } 1a 3a 17#16#2A . + - * \
                                 % , ! w W s S z D 2Y 3$ 3Z 4Xs X\"a\"\"b\"X P R g";
                    dice.pick(&Vec::from_iter(words.split(' '))).into()
                }
            };
        }
        // A run that halts or waits at once would test little.
        row.chars().filter(|symbol| !"EIJl".contains(*symbol)).take(width).collect::<String>()
    };
    Vec::from_iter((0..height).map(|_| row())).join("\n") + "#"
}

fn formulas(dice: &mut Dice) -> String {
    fn term(dice: &mut Dice, depth: usize) -> String {
        if depth == 0 || dice.below(6) == 0 {
            let leaves =
                "16]( 17]( 18]( 19]( 16]( 17]( #0 #1 #7 #2.5 #3_ #0_ n y [ #9007199254740993";
            return dice.pick(&Vec::from_iter(leaves.split(' '))).into();
        }
        let [a, b] = [(); 2].map(|()| term(dice, depth - 1));
        match dice.below(10) {
            0..2 => a + dice.pick(&["V", "T", "!", "_", "\"", "'", "o", "o", "](", "]u[", "#28XT"]),
            2 => a + &b + dice.pick(&["q", "#64XT", "nH+-", "nXH-*", "])16]("]),
            _ => a + &b + dice.pick(&"+ - * : ~ % % & & | x = ,".split(' ').collect::<Vec<_>>()),
        }
    }
    let statement = |at| term(dice, 3) + dice.pick(&["", "w?_", "w?#"]) + &format!("#{at}])");
    (20..26).map(statement).collect()
}

#[test]
fn interpreted_blocks_match_the_step_engine() {
    GRIDS.check(Tier::Blocks, 0..300);
    FORMULAS.check(Tier::Blocks, 0..40);
}

#[cfg(feature = "native")]
#[test]
fn machine_code_matches_the_step_engine_on_grids() {
    GRIDS.check(Tier::Native, 300..450);
}

#[cfg(feature = "native")]
#[test]
fn machine_code_matches_the_step_engine_on_extreme_values() {
    FORMULAS.check(Tier::Native, 40..80);
}

fn run_both(text: &str, fuel: u64) -> [Box<dyn Machine>; 2] {
    let machines = [None, Some(eager(BEST))].map(|tuning| {
        let mut machine = machine(text, tuning, 0);
        while machine.steps() < fuel && !machine.run(fuel - machine.steps()).is_final() {}
        machine
    });
    assert_alike(&*machines[1], &*machines[0], text);
    machines
}

#[test]
fn a_result_is_rounded_before_the_next_operation_sees_it() {
    let operations = ["%", "&", "|", "x", "=", ","];
    for first in operations.into_iter().chain(["o", "!", "#1|", "#7&", "#7s%"]) {
        let seconds = operations.iter().flat_map(|one| [format!("#1{one}"), format!("#1.5s{one}")]);
        let uses: String = seconds.map(|second| format!("w{second}u)")).collect();
        let text = format!("16](u({first}{uses}");
        let mut machines = run_both(&text, 20 * text.len() as u64);
        for (a, b) in GRIDS.values.iter().flat_map(|a| GRIDS.values.iter().map(move |b| (a, b))) {
            for machine in &mut machines {
                for (name, &value) in [("r16", a), ("r17", b)] {
                    machine.edit(&Edit::Set { name: name.into(), value }).unwrap();
                }
                machine.run(3 * text.len() as u64);
            }
            let [expected, found] = machines.each_ref().map(|machine| {
                format!(
                    "{:?}",
                    (18..30).map(|at| machine.value(&format!("r{at}"))).collect::<Vec<_>>()
                )
            });
            assert_eq!(found, expected, "{a} {b} {text}");
        }
    }
}

#[test]
fn a_return_from_hot_code_meets_the_depth_trap() {
    for mut machine in run_both("1#0XG0#0G\n(\"w)7&!X?Xg1#0G", 100_000) {
        while machine.call_depth() > 0 {
            machine.run(1);
        }
        machine.run(12);
        machine.set_traps(&Traps { depth: Some(0), ..Traps::default() });
        assert_eq!((machine.run(10_000), machine.ip().cell), (Stop::Trap, Cell::new(5, 0)));
    }
}

#[test]
fn a_full_stack_forgets_the_same_values() {
    let [_, compiled] = run_both("(\"w)w2Y4Y8YwwDDD(70000=?E", 2_000_000);
    assert_eq!(compiled.value("depth"), Some(STACK_SIZE as f64 - 3.0));
}

#[test]
fn endless_calls_wrap_round_the_ring() {
    let [_, compiled] = run_both("(\"w)2000,X?Xg0#0XG", 100_000);
    assert!(compiled.value("r0").unwrap() > 4000.0);
}

#[test]
fn a_rewrite_leaves_other_code_fast() {
    // The loop on the second row runs 100 times between two rewrites of a digit on the first.
    let text =
        "17](\"w)7&48+0#17Q0D100v\n                      >'w!?v\nv                         D<";
    run_both(text, 200_000);
    assert!(steps_in(BEST) > 180_000, "{}", steps_in(BEST));
}

#[test]
fn restores_and_returning_traps_keep_the_code() {
    let mut machine = machine("16](\")\nE", Some(eager(BEST)), 0);
    let traps = Traps { cells: [Cell::new(0, 1)].into(), debug_mode: true, ..Traps::default() };
    let start = machine.snapshot();
    machine.run(60_000);
    let before = steps_in(BEST);
    machine.restore(&start);
    machine.set_traps(&traps);
    machine.edit(&Edit::Write { cell: Cell::new(1, 1), symbol: '#' }).unwrap();
    assert_eq!(machine.run(6000), Stop::OutOfFuel);
    assert_eq!(machine.value("r16"), Some(1000.0));
    assert!(steps_in(BEST) - before > 5700);
}
