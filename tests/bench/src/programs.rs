//! The programs that are made for the benchmarks alone, and how to start any program.

use std::{fs, path::Path, sync::Arc};

use gpx_debugger::Launch;
use gpx_vm::{Layout, Source};
use rand_xoshiro::{
    SplitMix64,
    rand_core::{Rng, SeedableRng},
};

use crate::Result;

/// Counts a million passes, and on each writes the count's last digit over the 0 before `+`, which
/// it then adds to a sum.
pub const REWRITING_LOOP: &str = "16](\"w)10s%48+0#23Q17](0+)16](999999,?E";

/// Gives `A` an address that it has not had before on each of a million passes.
pub const NEW_LISTS: &str = "16](\"w)w1A999999,?E";

/// Leaves a square root on the stack on each pass, long after the stack is full.
pub const FULL_STACK: &str = "17](\"w)wVs10000000,?E";

/// Adds to registers that lie 613 apart, so that all of the register file keeps changing.
pub const SCATTERED_STORES: &str = "17](\"w)w613*524287&w+32|](\")50000000,?E";

/// Takes about 10¹³ steps.
pub const NESTED_LOOPS: &str = "-[>-[>-[>-[>-[>+++[>++<-]<-]<-]<-]<-]<-]>>>>>>.";

/// Sums a row of 30 cells from left to right, 255 × 255 × 100 times over, and prints the row. Each cell is
/// three: a 1 that marks it, its value, and a spare.
pub fn running_sums() -> String {
    let row = "+>+++++++>>".repeat(30);
    let sum = ">>>>[>[->+>>+<<<]>[-<+>]>]<<<[<<<]<";
    format!(">>>>>>{row}<<<[<<<]<<<{}[>-[>-[{sum}-]<-]<-]>>>>>>[>.>>]", "+".repeat(100))
}

/// A square Gammaplex program with no room to spare, which halts. Its path winds through every row,
/// doing sums in registers and now and then jumping, if a mouse button is down, to where it would
/// have got anyway.
pub fn dense_grid(side: usize) -> String {
    let mut random = SplitMix64::seed_from_u64(1);
    let mut below = |bound: u32| random.next_u32() % bound;
    let mut grid = String::new();
    for y in 0..side {
        let column = |along: usize| if y % 2 == 0 { along } else { side - 1 - along };
        let mut row = String::from(if y % 2 == 0 { '>' } else { '<' });
        while row.len() + 24 < side {
            if below(4) == 0 {
                row += &format!("{y:05}#{:05}m|?GDD", column(row.len() + 17));
            } else {
                let operator = ["+", "-", "x"][below(3) as usize];
                row += &format!("{}](u({operator}{}+)", 16 + below(80), below(1000));
            }
        }
        let row = format!("{row:<0$}{1}", side - 1, if y + 1 == side { 'E' } else { 'v' });
        grid.extend((0..side).map(|x| char::from(row.as_bytes()[column(x)])).chain(['\n']));
    }
    grid
}

/// [`dense_grid`], with a row beneath it that starts it again. `side` is even.
pub fn dense_loop(side: usize, passes: usize) -> String {
    dense_grid(side).replace('E', "v") + &format!(">0#0#{passes}#999](\"w),?GE\n")
}

/// A brainfuck program in C, command for command.
pub fn in_c(brainfuck: &str) -> String {
    let statements = brainfuck.chars().map(|command| match command {
        '>' => "++p;",
        '<' => "--p;",
        '+' => "++*p;",
        '-' => "--*p;",
        '.' => "putchar(*p);",
        ',' => "{ int c = getchar(); if (c != EOF) *p = c; }",
        '[' => "while (*p) {",
        ']' => "}",
        _ => "",
    });
    let body: String = statements.collect();
    format!(
        "#include <stdio.h>\nstatic unsigned char tape[65536];\n\
         int main(void) {{ unsigned char *p = tape; {body} return 0; }}\n"
    )
}

pub fn launch(file: &Path) -> Result<Launch> {
    launch_text(&file.to_string_lossy(), gpx_vm::decode(&fs::read(file)?)?.text)
}

/// The language comes from the name's extension.
pub fn launch_text(name: &str, text: String) -> Result<Launch> {
    let language = gpx_vm::language_for(name).ok_or("unknown extension")?;
    Ok(Launch::new(language, Arc::new(Source::new(text, Layout::Lines)?)))
}

#[cfg(test)]
mod tests {
    use gpx_debugger::{Debugger, Goal, Status};
    use gpx_vm::Stop;

    use super::*;
    use crate::harness::example;

    fn finish(launch: Result<Launch>) -> Debugger {
        let mut debugger = Debugger::new(launch.unwrap()).unwrap();
        assert_eq!(*debugger.complete(Goal::Continue), Status::Ended(Stop::Halted));
        debugger
    }

    fn finish_text(name: &str, text: &str) -> Debugger {
        finish(launch_text(name, text.into()))
    }

    #[test]
    fn the_sieve_counts_the_primes() {
        let debugger = finish(launch(&example("sieve.gpx")));
        assert_eq!(debugger.timeline().output(), b"148933 primes up to 2000000\n");
    }

    #[test]
    fn the_rewriting_loop_executes_what_it_writes() {
        let debugger = finish_text("loop.gpx", &REWRITING_LOOP.replace("999999", "999"));
        assert_eq!(debugger.machine().rewrites(), 1000);
        assert_eq!(debugger.machine().value("r17"), Some(4500.0));
    }

    #[test]
    fn the_dense_loop_makes_its_passes() {
        let debugger = finish_text("dense.gpx", &dense_loop(90, 3));
        assert_eq!(debugger.machine().value("r999"), Some(3.0));
    }

    #[test]
    fn the_dense_grid_is_walked_to_its_end() {
        let debugger = finish_text("dense.gpx", &dense_grid(90));
        assert_eq!(debugger.machine().ip().cell, gpx_vm::Cell::new(0, 89));
        assert!(debugger.machine().steps() > 90 * 80);
        assert_eq!(debugger.machine().value("depth"), Some(0.0));
    }
}
