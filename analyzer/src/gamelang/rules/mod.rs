//! The rules for Gamelang.

mod elevator_without_stop;
mod fall_out_of_level;
mod stuck_player;
mod unreachable_exit;

use gpx_vm::{
    Cell, Grid, Heading, Source,
    gamelang::{Tile, in_comment},
};

use super::explore::Paths;
use crate::{
    Diagnostic, Flow, Rule,
    rules::{
        dead_text::{self, DeadRun},
        incomplete_analysis, invisible_character, unreachable_code, unreachable_text,
        wide_character, wrong_encoding,
    },
};

pub(super) const ALL: &[&Rule] = &[
    &elevator_without_stop::RULE,
    &fall_out_of_level::RULE,
    &incomplete_analysis::RULE,
    &invisible_character::RULE,
    &stuck_player::RULE,
    &unreachable_code::RULE,
    &unreachable_exit::RULE,
    &unreachable_text::RULE,
    &wide_character::RULE,
    &wrong_encoding::RULE,
];

pub(super) fn check(source: &Source, paths: &Paths) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    if source.is_empty() {
        return findings;
    }
    let (level, flow) = (source.grid(), &paths.flow);
    let mut runs = dead_text::runs(level, flow);
    runs.iter_mut().for_each(|run| run.is_text = is_text(run, level, flow));
    elevator_without_stop::check(source, paths, &mut findings);
    fall_out_of_level::check(source, paths, &mut findings);
    incomplete_analysis::check(source, flow, &mut findings);
    invisible_character::check(source, flow, &|_| Some(' '), &mut findings);
    wide_character::check(source, flow, &mut findings);
    stuck_player::check(source, paths, &mut findings);
    unreachable_exit::check(source, flow, &runs, &mut findings);
    // An exit by itself has just been reported.
    runs.retain(|run| run.is_text || !matches!(run.cells[..], [cell] if is_exit(level, cell)));
    unreachable_code::check(source, &runs, &mut findings);
    unreachable_text::check(source, &runs, &mut findings);
    findings
}

fn is_exit(level: &Grid, cell: Cell) -> bool {
    Tile::acting(level.get(cell)) == Tile::Exit
}

/// Most letters are tiles, so words alone do not make a comment: `es` may well be code.
fn is_text(run: &DeadRun, level: &Grid, flow: &Flow) -> bool {
    let written = || run.cells.iter().copied().filter(|&cell| level.get(cell) != ' ');
    let is_foreign = |cell| Tile::of(level.get(cell)).is_none() || in_comment(level, cell);
    let on_floor = |cell: Cell| Tile::acting(level.get(cell.toward(Heading::South))).is_platform();
    // Rows of arrows and drops catch a player wherever a fall ends.
    let catches =
        |cell| matches!(Tile::acting(level.get(cell)), Tile::Right | Tile::Left | Tile::Drop);
    let is_hurdle = |cell| flow.mark(cell).skipped && !is_exit(level, cell);
    let is_letter = |&cell: &Cell| level.get(cell).is_lowercase() && level.get(cell) != 'o';
    written().any(is_foreign)
        || written().all(|cell| catches(cell) || is_hurdle(cell))
        || (run.is_text && !written().any(on_floor) && written().filter(is_letter).count() >= 3)
}
