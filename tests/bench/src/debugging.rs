//! The debugger core, which is what the viewer's machine thread runs, with its history on.

use std::path::{Path, PathBuf};

use gpx_debugger::{Debugger, Goal, Launch, Status};
use gpx_vm::Stop;

use crate::{
    Result,
    harness::{Harness, example, quoted},
    measure::{medians, seconds},
    programs::{self, launch},
    table::{Row, Target},
};

/// A debugger as the viewer sets it up, with a real clock and the traps that a window needs.
fn windowed(file: &Path) -> Result<Debugger> {
    Ok(Debugger::new(Launch { window: true, ..launch(file)? })?)
}

/// Programs whose checkpoints are small.
fn light_programs(harness: &Harness) -> Result<Vec<PathBuf>> {
    let theirs = harness.input("bench/mandelbrot-large.gpx")?;
    Ok(theirs.into_iter().chain(["burning-ship.gpx", "sieve.gpx"].map(example)).collect())
}

/// Programs that change megabytes between any two checkpoints.
fn heavy_programs(harness: &Harness) -> Result<Vec<PathBuf>> {
    Ok(vec![
        harness.write("full-stack.gpx", programs::FULL_STACK)?,
        harness.write("scattered-stores.gpx", programs::SCATTERED_STORES)?,
    ])
}

/// Runs a program to its end at full speed.
pub fn watch(file: &Path) -> Result<()> {
    match windowed(file)?.complete(Goal::Continue) {
        Status::Ended(Stop::Halted) => Ok(()),
        status => Err(format!("{} stopped with {status:?}", file.display()).into()),
    }
}

pub fn full_speed(harness: &Harness) -> Result<Vec<Row>> {
    let mut files = [light_programs(harness)?, heavy_programs(harness)?].concat();
    for name in ["bench/history-stack.gpx", "bench/history-stride.gpx"] {
        files.extend(harness.input(name)?);
    }
    let row = |file: PathBuf| {
        let mut watched = harness.command("gpx-bench");
        watched.arg("watch").arg(&file);
        let medians = harness.race(watched, harness.run(&file, "compiled"))?;
        let work = format!("{} in the viewer's core, with history", quoted(&file));
        Ok(Row::timed(work, "`gpx-run`", medians, Target::AtMost(1.15)))
    };
    files.into_iter().map(row).collect()
}

pub fn step_back(harness: &Harness) -> Result<Vec<Row>> {
    let light = light_programs(harness)?.into_iter().map(|file| (file, 2.0));
    // A checkpoint that is costly to take is taken seldom, so there is more to replay.
    let heavy = heavy_programs(harness)?.into_iter().map(|file| (file, 50.0));
    let mut rows = Vec::new();
    for (file, percent) in light.chain(heavy) {
        let [run, at_end, in_middle] = medians(|| time_steps_back(&file))?;
        for (place, back) in [("at the end", at_end), ("in the middle", in_middle)] {
            let work = format!("a step back {place} of {}", quoted(&file));
            rows.push(Row::timed(work, "the whole run", [back, run], Target::Percent(percent)));
        }
    }
    Ok(rows)
}

/// The seconds of a whole run, of a step back at its end, and of the slowest of five steps back
/// around its middle. Each has another distance to the checkpoint before it.
fn time_steps_back(file: &Path) -> Result<[f64; 3]> {
    let mut debugger = windowed(file)?;
    let run = seconds(|| Ok(debugger.complete(Goal::Continue).clone()))?;
    let end = debugger.machine().steps();
    let mut back_from = |step: u64| {
        debugger.complete(Goal::Seek(step));
        let took = seconds(|| Ok(debugger.complete(Goal::Back).clone()))?;
        let arrived = debugger.machine().steps() == step - 1;
        if arrived { Ok(took) } else { Result::Err("a step back went astray".into()) }
    };
    let (at_end, mut in_middle) = (back_from(end)?, 0.0f64);
    for percent in [43, 47, 50, 53, 59] {
        in_middle = in_middle.max(back_from(end / 100 * percent)?);
    }
    Ok([run, at_end, in_middle])
}
