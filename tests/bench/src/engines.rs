//! `gpx-run` against native code, and its compiled engine against its step engine.

use std::{fs, path::Path, process::Command};

use clap::ValueEnum;
use gpx_debugger::{Debugger, Goal};

use crate::{
    Result,
    fractals::Fractal,
    harness::{Harness, example, output, quoted},
    programs,
    table::{Row, Target},
    workloads::{WORKLOADS, Workload},
};

const STEPPED: &str = "the step engine";
const TWIN: &str = "its twin in Rust";

pub fn workloads(harness: &Harness) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (index, workload) in WORKLOADS.iter().enumerate() {
        check_workload(workload, workload.size)?;
        let file = harness.write("workload.gpx", (workload.program)(workload.size))?;
        let mut twin = harness.command("gpx-bench");
        twin.args(["workload", &index.to_string()]);
        let medians = harness.race(harness.run(&file, "compiled"), twin)?;
        rows.push(Row::timed(workload.name, TWIN, medians, Target::AtMost(4.0)));
    }
    rows.push(Row::mean(&rows, Target::AtMost(2.0)));
    Ok(rows)
}

/// Fails unless the program and its twin draw and print the same.
pub fn check_workload(workload: &Workload, size: usize) -> Result<()> {
    let program = programs::launch_text("workload.gpx", (workload.program)(size))?;
    let (mut debugger, twin) = (Debugger::new(program)?, workload.run_twin(size));
    debugger.complete(Goal::Continue);
    let picture = debugger.machine().frame().map(|frame| frame.to_rgb());
    if picture != Some(twin.to_rgb()) || debugger.timeline().output() != twin.printed {
        return Err(format!("{}: the program and its twin differ", workload.name).into());
    }
    Ok(())
}

pub fn fractals(harness: &Harness) -> Result<Vec<Row>> {
    let theirs = harness.input("bench/mandelbrot-large.gpx")?;
    let theirs = theirs.map(|file| (file, Fractal::Mandelbrot, 1.5));
    let ours = (example("burning-ship.gpx"), Fractal::BurningShip, 4.0);
    let mut rows = Vec::new();
    for (file, fractal, target) in theirs.into_iter().chain([ours]) {
        check_fractal(&file, fractal)?;
        let mut twin = harness.command("gpx-bench");
        twin.args(["fractal", fractal.to_possible_value().unwrap_or_default().get_name()]);
        let medians = harness.race(harness.run(&file, "compiled"), twin)?;
        rows.push(Row::timed(quoted(&file), TWIN, medians, Target::AtMost(target)));
    }
    Ok(rows)
}

/// Fails unless the program and its twin draw the same picture.
pub fn check_fractal(file: &Path, fractal: Fractal) -> Result<()> {
    let mut debugger = Debugger::new(programs::launch(file)?)?;
    debugger.complete(Goal::Continue);
    if debugger.machine().frame().map(|frame| frame.to_rgb()) != Some(fractal.draw()) {
        return Err(format!("{} and its twin draw different pictures", file.display()).into());
    }
    Ok(())
}

fn both_engines(harness: &Harness, file: &Path) -> Result<[f64; 2]> {
    harness.race(harness.run(file, "compiled"), harness.run(file, "step"))
}

pub fn sieve(harness: &Harness) -> Result<Vec<Row>> {
    let file = example("sieve.gpx");
    let medians = both_engines(harness, &file)?;
    Ok(vec![Row::timed(quoted(&file), STEPPED, medians, Target::Faster(15.0))])
}

/// Programs that compiling cannot help much.
pub fn unfavourable(harness: &Harness) -> Result<Vec<Row>> {
    let works = [
        ("a loop that rewrites its path on every pass", programs::REWRITING_LOOP.into()),
        ("a loop with a new stack program on every pass", programs::NEW_LISTS.into()),
        ("a dense grid, walked once", programs::dense_grid(1024)),
        ("a dense grid, walked until it is just compiled", programs::dense_loop(256, 18)),
        ("`hello.gpx`", fs::read_to_string(example("hello.gpx"))?),
    ];
    let row = |(work, text): (&str, String)| {
        let medians = both_engines(harness, &harness.write("unfavourable.gpx", text)?)?;
        Ok(Row::timed(work, STEPPED, medians, Target::AtMost(1.2)))
    };
    works.into_iter().map(row).collect()
}

pub fn brainfuck(harness: &Harness) -> Result<Vec<Row>> {
    let ours = harness.write("running-sums.b", programs::running_sums())?;
    let mut rows = Vec::new();
    for file in harness.input("corpus/brainfuck/mandelbrot.b")?.into_iter().chain([ours]) {
        let source = harness.write("plain.c", programs::in_c(&fs::read_to_string(&file)?))?;
        let binary = harness.path(&format!("plain{}", std::env::consts::EXE_SUFFIX));
        output(Command::new("gcc").arg("-O2").arg(source).arg("-o").arg(&binary))?;
        if output(&mut Command::new(&binary))? != output(&mut harness.run(&file, "compiled"))? {
            return Err(format!("{} prints something else in C", file.display()).into());
        }
        let medians = harness.race(harness.run(&file, "compiled"), Command::new(binary))?;
        rows.push(Row::timed(quoted(&file), "its C at `gcc -O2`", medians, Target::AtMost(2.0)));
    }
    let nested = harness.write("nested.b", programs::NESTED_LOOPS)?;
    let empty = harness.write("empty.b", "+")?;
    let medians =
        harness.race(harness.run(&nested, "compiled"), harness.run(&empty, "compiled"))?;
    let work = "brainfuck loops nested six deep";
    rows.push(Row::timed(work, "an empty run", medians, Target::AtMost(5.0)));
    Ok(rows)
}
