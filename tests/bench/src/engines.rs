//! `gpx-run` against native code, and its compiled engine against its step engine.

use std::{fs, path::Path, process::Command};

use clap::ValueEnum;
use gpx_debugger::{Debugger, Goal};

use crate::{
    Result, programs,
    table::{Row, Target},
    twins::Twin,
    workshop::{Workshop, example, output, quoted},
};

const STEPPED: &str = "the step engine";

pub fn fractals(workshop: &Workshop) -> Result<Vec<Row>> {
    let theirs = workshop.input("bench/mandelbrot-large.gpx")?.map(|file| (file, Twin::Mandelbrot));
    let mut rows = Vec::new();
    for (file, twin) in theirs.into_iter().chain([(example("burning-ship.gpx"), Twin::BurningShip)])
    {
        check_twin(&file, twin)?;
        let mut native = workshop.command("gpx-bench");
        native.args(["twin", twin.to_possible_value().unwrap_or_default().get_name()]);
        let medians = workshop.race(workshop.run(&file, "compiled"), native)?;
        rows.push(Row::timed(quoted(&file), "its twin in Rust", medians, Target::AtMost(4.0)));
    }
    Ok(rows)
}

/// Fails unless the program and its twin draw the same picture.
pub fn check_twin(file: &Path, twin: Twin) -> Result<()> {
    let mut debugger = Debugger::new(programs::launch(file)?)?;
    debugger.complete(Goal::Continue);
    if debugger.machine().frame().map(|frame| frame.to_rgb()) != Some(twin.draw()) {
        return Err(format!("{} and its twin draw different pictures", file.display()).into());
    }
    Ok(())
}

fn both_engines(workshop: &Workshop, file: &Path) -> Result<[f64; 2]> {
    workshop.race(workshop.run(file, "compiled"), workshop.run(file, "step"))
}

pub fn sieve(workshop: &Workshop) -> Result<Vec<Row>> {
    let file = example("sieve.gpx");
    Ok(vec![Row::timed(
        quoted(&file),
        STEPPED,
        both_engines(workshop, &file)?,
        Target::Faster(15.0),
    )])
}

/// Programs that compiling cannot help much.
pub fn unfavourable(workshop: &Workshop) -> Result<Vec<Row>> {
    let rewriting = workshop.write("rewriting.gpx", programs::REWRITING_LOOP)?;
    let works = [
        ("a loop that rewrites its path on every pass", rewriting),
        ("`hello.gpx`", example("hello.gpx")),
    ];
    let row = |(work, file): (&str, std::path::PathBuf)| {
        Ok(Row::timed(work, STEPPED, both_engines(workshop, &file)?, Target::AtMost(1.5)))
    };
    works.into_iter().map(row).collect()
}

pub fn brainfuck(workshop: &Workshop) -> Result<Vec<Row>> {
    let ours = workshop.write("running-sums.b", programs::running_sums())?;
    let mut rows = Vec::new();
    for file in workshop.input("corpus/brainfuck/mandelbrot.b")?.into_iter().chain([ours]) {
        let source = workshop.write("plain.c", programs::in_c(&fs::read_to_string(&file)?))?;
        let binary = workshop.path(&format!("plain{}", std::env::consts::EXE_SUFFIX));
        output(Command::new("gcc").arg("-O2").arg(source).arg("-o").arg(&binary))?;
        if output(&mut Command::new(&binary))? != output(&mut workshop.run(&file, "compiled"))? {
            return Err(format!("{} prints something else in C", file.display()).into());
        }
        let medians = workshop.race(workshop.run(&file, "compiled"), Command::new(binary))?;
        rows.push(Row::timed(quoted(&file), "its C at `gcc -O2`", medians, Target::AtMost(2.0)));
    }
    Ok(rows)
}
