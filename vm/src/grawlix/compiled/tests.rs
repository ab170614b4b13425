//! The compiled engine against the step engine.

use crate::{
    Layout, Machine, Options, Source, Stop, TapeKind, TapeOptions,
    compile::tuning::{Tier, Tuning},
    grawlix::{Dialect, machine::TapeMachine},
    test_support::differential::{Dice, Subject, eager, steps_in},
};

const PROGRAMS: Subject = Subject {
    program,
    machine,
    variables: &["t0", "t9", "t12", "t20", "t300", "t_2", "cell", "s0", "p"],
    values: &[0.0, 1.0, 9.0, 200.0, 300.0],
    symbols: &['+', '>', ' ', '|', '['],
};

fn machine(text: &str, tuning: Option<Tuning>, seed: u64) -> Box<dyn Machine> {
    let cell_bits = [8, 8, 16, 32][seed as usize % 4];
    let options = Options { cell_bits, max_memory: 4000, ..Options::default() };
    let source = Source::new(text, Layout::Lines).unwrap();
    let tape = seed.is_multiple_of(3).then_some(TapeKind::TwoWay);
    let tape = TapeOptions { tape, ..TapeOptions::default() };
    Box::new(TapeMachine::new(Dialect::Grawlix, source.grid(), &options, tape, tuning).unwrap())
}

fn program(dice: &mut Dice) -> String {
    fn body(dice: &mut Dice, depth: usize) -> String {
        let words = "+ + ++ - > >> < <> / | . :; [-] [+] [->+<] [-<++>>-<] [+>>-<<] [-->+<] [>] [<] \
                     [>++[>+<-]<-] [>-[>[-]+++[>+<-]<-]<---] [>[->+>+<<]>>[-<<+>>]<<<-] [>/>+<<++] \
                     (+) (>-) ([+)-] >[-]:<@";
        let word = |_| match dice.below(8) {
            0 if depth > 0 => format!("[{}-]", body(dice, depth - 1)),
            _ => dice.pick(&Vec::from_iter(words.split(' '))).into(),
        };
        (0..3 + depth * 2).map(word).collect()
    }
    // The padding moves the cut between two sections into the program.
    let padding = if dice.below(30) == 0 { "<>".repeat(500) } else { String::new() };
    let (function, main) = (body(dice, 0), body(dice, 2));
    let margin = if dice.below(6) == 0 { "" } else { ">>>>>>>>>>" };
    format!("{{{function}}}{margin}{padding}+[{main}(+)]{padding}{padding}")
}

#[test]
fn interpreted_blocks_match_the_step_engine() {
    PROGRAMS.check(Tier::Blocks, 0..400);
}

#[test]
fn a_loop_longer_than_the_fuel_is_still_multiplied_out() {
    let mut machine = machine("-[->+<]", Some(eager(Tier::Blocks)), 3);
    while machine.run(1 << 24) == Stop::OutOfFuel {}
    assert_eq!(machine.value("t1"), Some(u32::MAX.into()));
    assert_eq!(machine.steps(), 2 + 5 * u64::from(u32::MAX));
    assert!(machine.steps() - steps_in(Tier::Blocks) < 100_000);
}

#[test]
fn nested_loops_are_multiplied_out() {
    // The steps of a loop: its `[`, and then the body and the `]` for each pass.
    let wrap = |body_steps: u64, passes: u64| 1 + passes * (body_steps + 1);
    let innermost = 5 + wrap(4, 2);
    let levels = (0..5).fold(innermost, |inner, _| 4 + wrap(inner, 255));
    let six_deep = "-[>-[>-[>-[>-[>-[>++[>+<-]<-]<-]<-]<-]<-]<-]";
    let copy = 1 + wrap(7, 3) + 2 + wrap(6, 3) + 4;
    let product = ">+++<-[>[->+>+<<]>>[-<<+>>]<<<-]";
    for (text, seed, cell, value, steps) in [
        (six_deep, 1, "t7", 2, 1 + wrap(levels, 255)),
        (product, 3, "t2", u32::MAX.wrapping_mul(3), 6 + wrap(copy, u32::MAX.into())),
        ("+[--->+<]", 3, "t1", 0xaaaa_aaab, 1 + wrap(6, 0xaaaa_aaab)),
    ] {
        let mut machine = machine(text, Tuning::of(crate::Engine::Compiled), seed);
        assert_eq!(machine.run(u64::MAX), Stop::Halted, "{text} needs so much work that it yields");
        assert_eq!((machine.value(cell), machine.steps()), (Some(value.into()), steps), "{text}");
    }
}

#[test]
fn an_endless_loop_yields() {
    for tuning in [None, Tuning::of(crate::Engine::Compiled)] {
        assert_eq!(machine("+[>+<++]", tuning, 0).run(u64::MAX), Stop::Yield);
    }
}

#[cfg(feature = "native")]
#[test]
fn machine_code_matches_the_step_engine() {
    PROGRAMS.check(Tier::Native, 400..520);
}
