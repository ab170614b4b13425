//! The linter on dense grids, and the language server under keystrokes.

use std::{fs, path::PathBuf, process::Command, thread::sleep, time::Duration};

use crate::{
    Result,
    client::Client,
    measure::{medians, seconds},
    programs::dense_grid,
    table::{Row, Target, Unit},
    workshop::{Workshop, example, output, quoted},
};

/// The second has a tenth of the first's cells.
const SIDES: [usize; 2] = [1024, 324];
const MEMORY_CAP: f64 = (200 << 20) as f64;
const EMPTY: &str = "an empty round trip";
/// Every timed message comes after this pause, as an editor's come to a server that has gone idle.
const PAUSE: Duration = Duration::from_millis(2);

/// The name of the grids' maker, and the grids.
fn grids(workshop: &Workshop) -> Result<(&'static str, [PathBuf; 2])> {
    let maker = workshop.input("bench/make-grid")?;
    let [large, small] = SIDES.map(|side| {
        let grid = match &maker {
            Some(maker) => output(Command::new("python3").arg(maker).arg(side.to_string()))?,
            None => dense_grid(side).into(),
        };
        workshop.write(&format!("grid-{side}.gpx"), grid)
    });
    Ok((if maker.is_some() { "`make-grid`" } else { "a dense grid" }, [large?, small?]))
}

pub fn lint(workshop: &Workshop) -> Result<Vec<Row>> {
    let (maker, [large, small]) = grids(workshop)?;
    let lint = |file| workshop.usage(workshop.command("gpx-lint").arg("--exit-zero").arg(file));
    let [time, memory, small_time, small_memory, run_time] = medians(|| {
        let run = workshop.usage(&mut workshop.run(&large, "step"))?;
        let (large, small) = (lint(&large)?, lint(&small)?);
        Ok([large.seconds, large.peak_bytes, small.seconds, small.peak_bytes, run.seconds])
    })?;
    let work = format!("`gpx-lint` on {maker}, 1024 × 1024");
    let smaller = "the same at 324 × 324";
    let in_memory = |against, bytes, times| Row {
        unit: Unit::Bytes,
        ..Row::timed("its peak memory", against, [memory, bytes], Target::AtMost(times))
    };
    Ok(vec![
        Row::timed(&work, "`gpx-run --engine step`", [time, run_time], Target::AtMost(10.0)),
        in_memory("200 MiB", MEMORY_CAP, 1.0),
        Row::timed(&work, smaller, [time, small_time], Target::AtMost(13.0)),
        in_memory(smaller, small_memory, 13.0),
    ])
}

pub fn server(workshop: &Workshop) -> Result<Vec<Row>> {
    Ok(vec![keystroke(workshop)?, hover(workshop)?])
}

/// Changes a text's last space to `#` and back, in turn. Neither does anything in a program.
fn typist(text: &str) -> Result<impl FnMut(&mut Client) -> Result<()> + use<>> {
    let spaces = text.lines().enumerate().filter_map(|(line, row)| Some((line, row.rfind(' ')?)));
    let (line, column) = spaces.last().ok_or("the program has no space to type over")?;
    let mut symbol = ' ';
    Ok(move |client: &mut Client| {
        symbol = if symbol == ' ' { '#' } else { ' ' };
        client.overtype(line, column, symbol)
    })
}

fn after_pause<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    sleep(PAUSE);
    seconds(work)
}

fn keystroke(workshop: &Workshop) -> Result<Row> {
    let file = workshop.input("corpus/gammaplex/tron3kpong.gpx")?.unwrap_or(example("sieve.gpx"));
    let text = fs::read_to_string(&file)?;
    let (mut client, mut type_key) =
        (Client::open(workshop.command("gpx-lsp"), &text)?, typist(&text)?);
    let medians = medians(|| {
        let typed =
            after_pause(|| type_key(&mut client).and_then(|()| client.await_diagnostics()))?;
        Ok([typed, after_pause(|| client.empty_round_trip())?])
    })?;
    let work = format!("a keystroke in {} to its diagnostics", quoted(&file));
    Ok(Row::timed(work, EMPTY, medians, Target::AtMost(30.0)))
}

fn hover(workshop: &Workshop) -> Result<Row> {
    let (maker, [large, _]) = grids(workshop)?;
    let text = fs::read_to_string(large)?;
    let (mut client, mut type_key) =
        (Client::open(workshop.command("gpx-lsp"), &text)?, typist(&text)?);
    let medians = medians(|| {
        type_key(&mut client)?;
        let hovered = after_pause(|| client.hover(SIDES[0] / 2, SIDES[0] / 2))?;
        // A hover that came after the analysis did not overlap it, however quick it was.
        let hovered = if client.is_diagnosed() { f64::INFINITY } else { hovered };
        client.await_diagnostics()?;
        Ok([hovered, after_pause(|| client.empty_round_trip())?])
    })?;
    let work = format!("a hover while {maker}, 1024 × 1024, is analysed again");
    Ok(Row::timed(work, EMPTY, medians, Target::AtMost(10.0)))
}
