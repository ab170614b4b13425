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

/// Loops that keep integers in their registers, until one overflows or is given a fraction.
const COUNTERS: Subject = Subject {
    program: counters,
    values: &[0.0, -0.0, 0.5, -1.0, 7.0, 65_536.0, 2_147_483_600.0, -2_147_483_600.0, 4e9],
    ..GRIDS
};

/// Loops that draw, print and read pixels, in changing styles.
const DRAWINGS: Subject = Subject {
    program: drawing,
    variables: &["r0", "r1", "r2", "r11", "r12", "r12", "r16"],
    values: &[0.0, 1.0, 2.0, 3.0, -1.0, 0.5, 33.0, 300.0, 1025.0, 4096.0, f64::NAN, -1e15],
    ..GRIDS
};

fn any_word<'a>(dice: &mut Dice, words: &'a str) -> &'a str {
    dice.pick(&Vec::from_iter(words.split_whitespace()))
}

fn counters(dice: &mut Dice) -> String {
    let statement = |at| {
        let leaves = "16]( 17]( 18]( 19]( #0 #1 #3 #7_ #255 #65537 #4194304 y";
        let operations = "+ - * * % & | x = , +7:o *3: -_ +\" -! *_1s: *w* &3&16+]( |7&18+]w)";
        let [a, b, c] = [(); 3].map(|()| any_word(dice, leaves));
        let [first, second] = [(); 2].map(|()| any_word(dice, operations));
        format!("{a}{b}{first}{c}{second}w#{}])#{at}])", at + 10)
    };
    String::from_iter((17..20).map(statement)) + "16](\")"
}

fn drawing(dice: &mut Dice) -> String {
    let words = "P P P P XP3a} XP+s-17]) XPXH3a} L C #16](r #16](iD #16](3:fD R M1a} t2]) m+3]) \
                 #16](7*0]) #16](3:1]) #16](_w1a} #16](9&w2a}B #16](7&5])F #16](nnSH3a} #0](\") \
                 #16](4]) #16](11]) #16](3&12]) #0#12]) #1#12]) #2#12]) #3#12])";
    String::from_iter((0..8).map(|_| any_word(dice, words))) + "#16](\")"
}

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
                    any_word(dice, words).into()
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
            return any_word(dice, leaves).into();
        }
        let [a, b] = [(); 2].map(|()| term(dice, depth - 1));
        match dice.below(10) {
            0..2 => a + dice.pick(&["V", "T", "!", "_", "\"", "'", "o", "o", "](", "]u[", "#28XT"]),
            2 => a + &b + dice.pick(&["q", "#64XT", "nH+-", "nXH-*", "])16]("]),
            _ => a + &b + any_word(dice, "+ - * : ~ % % & & | x = ,"),
        }
    }
    let statement = |at| term(dice, 3) + dice.pick(&["", "w?_", "w?#"]) + &format!("#{at}])");
    (20..26).map(statement).collect()
}

#[test]
fn interpreted_blocks_match_the_step_engine() {
    GRIDS.check(Tier::Blocks, 0..300);
    FORMULAS.check(Tier::Blocks, 0..40);
    COUNTERS.check(Tier::Blocks, 0..10);
    DRAWINGS.check(Tier::Blocks, 0..30);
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

#[cfg(feature = "native")]
#[test]
fn machine_code_matches_the_step_engine_on_integers() {
    COUNTERS.check(Tier::Native, 0..60);
}

#[cfg(feature = "native")]
#[test]
fn machine_code_matches_the_step_engine_on_drawings() {
    DRAWINGS.check(Tier::Native, 30..80);
}

/// The canvas itself is compared with a plain reference, in `canvas::reference`.
#[cfg(feature = "native")]
#[test]
fn machine_code_plots_as_the_canvas_does() {
    // Each blend with each use of colour 2, and then patterns and gradients with some of those.
    let others = (1..128).map(|bits| 32 * bits + bits * 7 % 32).step_by(3);
    for style in (0..32).chain(others) {
        // Colour 2 is black or white, which the pixels are at first, negated or not.
        let second = if style & 4 == 0 { "0ww" } else { "nnn" };
        let pixel = "16](9:7&16](5*7&1a}16](7*16](13*16](29*3a}16](3*11])P";
        let text = format!("65#71#1a}}l{second}4a}}{style}#12])1#0G\n{pixel}16](\")1#0G");
        let before = steps_in(Tier::Native);
        run_both(&text, 20_000);
        assert!(steps_in(Tier::Native) - before > 15_000, "{text}");
    }
}

#[test]
fn a_resize_reaches_compiled_code() {
    let text = "16](\"w)w1a}Pyh+17](+)16](n&0#0S?GDD64#16](7:64+1a}l";
    let [_, compiled] = run_both(text, 100_000);
    assert!(compiled.canvas().unwrap().width() > 100);
    assert!(steps_in(BEST) > 10_000, "{}", steps_in(BEST));
}

#[cfg(feature = "native")]
#[test]
fn a_loop_of_a_few_cells_saves_up_for_its_machine_code() {
    machine("(\")", Tuning::of(crate::Engine::Compiled), 0).run(20_000_000);
    assert!(steps_in(Tier::Native) > 10_000_000, "{}", steps_in(Tier::Native));
}

#[test]
fn code_that_compiling_cannot_help_is_mostly_stepped() {
    machine("16](\"w)1A", Tuning::of(crate::Engine::Compiled), 0).run(1_000_000);
    assert!(steps_in(Tier::Blocks) < 100_000, "{}", steps_in(Tier::Blocks));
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
