//! Gemooy: how much the analysis knows, its soundness, its rules and its queries.

use gpx_analyzer::{Analysis, HoverPart, rules};
use gpx_vm::{Cell, Heading, Ip};
use insta::assert_snapshot;
use proptest::prelude::*;

use crate::harness::*;

const BRIDGE: &str = include_str!("../../../examples/bridge.gemooy");
const STAIRCASE: &str = include_str!("../../../examples/staircase.gemooy");

fn gemooy(text: &str) -> std::sync::Arc<dyn Analysis> {
    analysis("gemooy", text)
}

fn knowledge(text: &str) -> String {
    let analysis = gemooy(text);
    match analysis.hover(analysis.flow().start.cell).unwrap().blocks.pop() {
        Some(HoverPart::Fact { label: "Analysis", value }) => value,
        other => panic!("{other:?}"),
    }
}

#[test]
fn it_says_how_much_it_knows() {
    assert_eq!(knowledge(BRIDGE), "exact; the run halts after 551 steps");
    let ring = "% @ @\n @   $\n      @\n @    @\n  @  @";
    assert_eq!(knowledge(ring), "exact; the run repeats itself every 13 steps");
    let drifting =
        "exact; the run repeats itself every 25 steps, with the data pointer 2,-1 farther on";
    assert_eq!(knowledge(STAIRCASE), drifting);
}

#[test]
fn a_run_that_never_repeats_leaves_every_cell_possible() {
    let sweeper = gemooy(rules::named("incomplete-analysis").unwrap().example);
    assert!(!draw_reachable(&*sweeper).contains('·'));
    assert_eq!(rules_fired(&*sweeper), ["incomplete-analysis"]);
}

#[test]
fn a_drifting_pointer_is_followed_to_a_far_symbol() {
    let far = BRIDGE.replacen("  @", &format!("{}@", " ".repeat(500)), 1);
    assert!(knowledge(&far).contains("halts"));
}

#[test]
fn a_symbol_that_the_run_writes_is_executed() {
    assert_eq!(draw_reachable(&*gemooy("$\n #\n\n   %")), "$···\n·#··\n·· ·\n···%\n");
}

#[test]
fn a_path_can_leave_the_source_for_a_symbol_written_there() {
    let program = gemooy(" #%   \n@     \n  $   \n#  @  \n@  @  \n @@   ");
    let (cells, _) = trace(&mut *machine_for(&*program), "", 100);
    let outside =
        cells.into_iter().filter(|&cell| !program.source().grid().bounds().contains(cell));
    assert_eq!(program.flow().beyond, outside.collect());
    assert!(!program.flow().beyond.is_empty());
}

#[test]
fn the_examples_lint_clean() {
    assert!([BRIDGE, STAIRCASE].iter().all(|text| gemooy(text).findings().is_empty()));
}

#[test]
fn unreachable_code() {
    let fires = ["$%  @#\n @", "$%\n @\n  #"];
    let quiet = ["$% a comment\n @", "$\n @\n\n @"];
    assert_snapshot!(draw_rule("gemooy", "unreachable-code", &fires, &quiet));
}

#[test]
fn repeated_marker() {
    assert_snapshot!(draw_rule("gemooy", "repeated-marker", &["$ $", "%\n50%"], &["$%", ""]));
}

#[test]
fn hovers() {
    let bridge = gemooy(BRIDGE.replace(char::is_alphabetic, " ").replace([',', '.'], " ").as_str());
    let text = |(x, y)| draw_hover(&*bridge, x, y).lines().skip(11).collect::<Vec<_>>().join("\n");
    assert_snapshot!(
        [(7, 6), (5, 6), (9, 8), (8, 7), (1, 0), (20, 0), (5, 2)].map(text).join("\n\n")
    );
    assert!(bridge.hover(Cell::new(0, 10)).is_none());
}

#[test]
fn navigation_follows_the_run() {
    let bridge = gemooy(BRIDGE);
    assert_eq!(bridge.definitions(Cell::new(7, 6)), [Cell::new(9, 8)]);
    let lit: Vec<Cell> = bridge.highlights(Cell::new(15, 6)).iter().map(|one| one.cell).collect();
    assert_eq!(lit, Vec::from_iter((4..=8).map(|y| Cell::new(15, y))));
    assert_eq!(bridge.highlights(Cell::new(7, 6)).len(), 5);
    let at = Ip::new(Cell::new(0, 0), Heading::East);
    assert_eq!(bridge.after_typing(at, '@'), Ip::new(Cell::new(1, 1), Heading::Southeast));
    assert_eq!(bridge.after_typing(at, '#').cell, Cell::new(2, 0));
}

#[test]
fn run_from_here_ends_as_the_whole_run_does() {
    let bridge = gemooy(BRIDGE);
    let (mut whole, mut part) = (machine_for(&*bridge), machine_for(&*bridge));
    bridge.entry(Cell::new(7, 6)).iter().for_each(|edit| part.edit(edit).unwrap());
    assert_eq!((part.run(1000), part.state()), (whole.run(1000), whole.state()));
    assert!(part.steps() < whole.steps());
}

#[test]
fn it_can_be_cancelled() {
    assert!(is_cancellable("gemooy", BRIDGE));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn executed_cells_are_reachable_and_dead_ones_do_not_matter(
        text in grids("@@@@@@@@##      ", 12, 12),
        data in 0..12usize,
    ) {
        // The frame turns most runs back, so that they go on for long.
        let edge = "@".repeat(16);
        let rows = text.lines().map(|row| format!("@@{row}@@\n")).collect::<String>();
        let middle = format!("@@{:<12}@@\n@@     $      @@", " ".repeat(data) + "%");
        let program = gemooy(&format!("{edge}\n{edge}\n{middle}\n{rows}{edge}\n{edge}"));
        let run = trace(&mut *machine_for(&*program), "", 3000);
        let grid = program.source().grid().bounds();
        prop_assert!(run.0.iter().all(|&cell| !grid.contains(cell) || program.flow().reachable(cell)));
        let pruned = gemooy(&with_dead_cells_as(&*program, ' '));
        prop_assert_eq!(trace(&mut *machine_for(&*pruned), "", 3000), run);
    }
}
