//! The linter on dense grids, and the language server under keystrokes.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use crate::{
    Result,
    client::Client,
    harness::{Harness, example, output, quoted},
    measure::{medians, seconds},
    programs::dense_grid,
    table::{Row, Target, Unit},
};

/// The second has a tenth of the first's cells.
const SIDES: [usize; 2] = [1024, 324];
const MEMORY_CAP: f64 = (200 << 20) as f64;
const EMPTY: &str = "an empty round trip";

/// The name of the grids' maker, and the grids.
fn grids(harness: &Harness) -> Result<(&'static str, [PathBuf; 2])> {
    let maker = harness.input("bench/make-grid")?;
    let [large, small] = SIDES.map(|side| {
        let grid = match &maker {
            Some(maker) => output(Command::new("python3").arg(maker).arg(side.to_string()))?,
            None => dense_grid(side).into(),
        };
        harness.write(&format!("grid-{side}.gpx"), grid)
    });
    Ok((if maker.is_some() { "`make-grid`" } else { "a dense grid" }, [large?, small?]))
}

/// A linter that gave up would look quick.
fn check_analysis_is_complete(harness: &Harness, file: &Path) -> Result<()> {
    let mut lint = harness.command("gpx-lint");
    let report = output(lint.args(["--exit-zero", "--output-format", "json"]).arg(file))?;
    let findings: Vec<serde_json::Value> = serde_json::from_slice(&report)?;
    match findings.iter().find(|finding| finding["rule"] == "incomplete-analysis") {
        Some(finding) => Err(format!("{}: {}", file.display(), finding["message"]).into()),
        None => Ok(()),
    }
}

pub fn lint(harness: &Harness) -> Result<Vec<Row>> {
    let (maker, [large, small]) = grids(harness)?;
    check_analysis_is_complete(harness, &large)?;
    check_analysis_is_complete(harness, &small)?;
    let lint = |file| harness.usage(harness.command("gpx-lint").arg("--exit-zero").arg(file));
    let [time, memory, small_time, small_memory, run_time] = medians(|| {
        let run = harness.usage(&mut harness.run(&large, "step"))?;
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

pub fn server(harness: &Harness) -> Result<Vec<Row>> {
    let theirs = harness.input("corpus/gammaplex/tron3kpong.gpx")?;
    let mut rows = Vec::from_iter(theirs.map(|file| keystroke(harness, &file)).transpose()?);
    rows.extend([keystroke(harness, &slowest_example(harness)?)?, hover(harness)?]);
    Ok(rows)
}

/// The Gammaplex example that the server takes longest over.
fn slowest_example(harness: &Harness) -> Result<PathBuf> {
    let mut slowest = (0.0, PathBuf::new());
    for entry in fs::read_dir(example(""))? {
        let file = entry?.path();
        if file.extension().is_some_and(|extension| extension == "gpx") {
            let [took, _] = keystroke(harness, &file)?.medians;
            slowest = if took > slowest.0 { (took, file) } else { slowest };
        }
    }
    Ok(slowest.1)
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

fn keystroke(harness: &Harness, file: &Path) -> Result<Row> {
    let text = fs::read_to_string(file)?;
    let (mut client, mut type_key) =
        (Client::open(harness.command("gpx-lsp"), &text)?, typist(&text)?);
    let medians = medians(|| {
        let typed = seconds(|| type_key(&mut client).and_then(|()| client.await_diagnostics()))?;
        Ok([typed, seconds(|| client.empty_round_trip())?])
    })?;
    let work = format!("a keystroke in {} to its diagnostics", quoted(file));
    Ok(Row::timed(work, EMPTY, medians, Target::AtMost(12.0)))
}

fn hover(harness: &Harness) -> Result<Row> {
    let (maker, [large, _]) = grids(harness)?;
    let text = fs::read_to_string(large)?;
    let (mut client, mut type_key) =
        (Client::open(harness.command("gpx-lsp"), &text)?, typist(&text)?);
    let medians = medians(|| {
        type_key(&mut client)?;
        let hovered = seconds(|| client.hover(SIDES[0] / 2, SIDES[0] / 2))?;
        // A hover that came after the analysis did not overlap it, however quick it was.
        let hovered = if client.is_diagnosed() { f64::INFINITY } else { hovered };
        client.await_diagnostics()?;
        Ok([hovered, seconds(|| client.empty_round_trip())?])
    })?;
    let work = format!("a hover while {maker}, 1024 × 1024, is analysed again");
    Ok(Row::timed(work, EMPTY, medians, Target::AtMost(10.0)))
}
