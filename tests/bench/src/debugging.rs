//! The debugger core, which is what the viewer's machine thread runs, with its history on.

use std::path::{Path, PathBuf};

use gpx_debugger::{Debugger, Goal, Launch, Status};
use gpx_vm::Stop;

use crate::{
    Result,
    measure::{medians, seconds},
    programs::launch,
    table::{Row, Target},
    workshop::{Workshop, example, quoted},
};

const STEPS: u64 = 100_000_000;

/// A debugger as the viewer sets it up, with a real clock and the traps that a window needs.
fn windowed(file: &Path) -> Result<Debugger> {
    Ok(Debugger::new(Launch { window: true, ..launch(file)? })?)
}

fn programs(workshop: &Workshop) -> Result<impl Iterator<Item = PathBuf>> {
    let theirs = workshop.input("bench/mandelbrot-large.gpx")?;
    Ok(theirs.into_iter().chain(["burning-ship.gpx", "sieve.gpx"].map(example)))
}

/// Runs a program to its end at full speed.
pub fn watch(file: &Path) -> Result<()> {
    match windowed(file)?.complete(Goal::Continue) {
        Status::Ended(Stop::Halted) => Ok(()),
        status => Err(format!("{} stopped with {status:?}", file.display()).into()),
    }
}

pub fn full_speed(workshop: &Workshop) -> Result<Vec<Row>> {
    let row = |file: PathBuf| {
        let mut watched = workshop.command("gpx-bench");
        watched.arg("watch").arg(&file);
        let medians = workshop.race(watched, workshop.run(&file, "compiled"))?;
        let work = format!("{} in the viewer's core, with history", quoted(&file));
        Ok(Row::timed(work, "`gpx-run`", medians, Target::AtMost(1.5)))
    };
    programs(workshop)?.map(row).collect()
}

pub fn step_back(workshop: &Workshop) -> Result<Vec<Row>> {
    let row = |file: PathBuf| {
        let medians = medians(|| {
            let mut debugger = windowed(&file)?;
            let mut go = |goal, steps| {
                debugger.complete(goal);
                let arrived = debugger.machine().steps() == steps;
                if arrived { Ok(()) } else { Err(format!("{goal:?} went astray").into()) }
            };
            let forward = seconds(|| go(Goal::Seek(STEPS), STEPS))?;
            Ok([seconds(|| go(Goal::Back, STEPS - 1))?, forward])
        })?;
        let work = format!("a step back in {}", quoted(&file));
        Ok(Row::timed(work, "the 100 million steps before it", medians, Target::Percent(2.0)))
    };
    programs(workshop)?.map(row).collect()
}
