//! What is Omegaplex's own in the tracer: its stacks, numbers, jumps and coordinates from 1.

use gpx_analyzer::{Cancel, Refactor, apply_edits};
use gpx_vm::{Cell, Options, Stop, language_named};
use insta::assert_snapshot;

use crate::harness::{self, draw_hover, draw_reachable, draw_rule};

fn analysis(text: &str) -> std::sync::Arc<dyn gpx_analyzer::Analysis> {
    harness::analysis("omegaplex", text)
}

#[test]
fn a_target_survives_a_visit_to_another_stack() {
    let analysis = analysis("2#3>7o<gZ\nZZoZZ");
    assert_eq!(draw_reachable(&*analysis), "2#3>7o<g·\n··oZ·····\n");
    assert_eq!(analysis.definitions(Cell::new(2, 0)), [Cell::new(2, 1)]);
}

#[test]
fn a_subroutine_returns_to_each_caller_alone() {
    // It turns what `G` pushed into what `B` pops, one column on.
    let analysis = analysis("3#1G2#1gZ\n3#1GZ   \n1#3[1#2[VBo");
    assert_eq!(draw_reachable(&*analysis), "3#1G2#1g···\n3#1GZ······\n1#3[1#2[VB·\n");
}

#[test]
fn hover_counts_from_one_and_reads_numbers_its_way() {
    let program = analysis("1,9>1..5#26M\"a~~\"2#1g\nZ");
    assert_snapshot!([2, 7, 11, 13, 15, 20].map(|x| draw_hover(&*program, x, 0)).join("\n"));
}

#[test]
fn every_instruction_has_its_hover() {
    for row in language_named("omegaplex").unwrap().instructions() {
        let text =
            if row.symbol.len() == 2 { format!("\"{}", row.symbol) } else { row.symbol.into() };
        let hover = draw_hover(&*analysis(&text), if row.symbol.len() == 2 { 2 } else { 0 }, 0);
        assert!(hover.contains(row.description) || row.symbol == "0–9", "{}: {hover}", row.symbol);
    }
}

#[test]
fn the_shared_rules_apply() {
    let pages = [
        draw_rule("omegaplex", "division-by-zero", &["0#1:oZ"], &["1#0:oZ"]),
        draw_rule("omegaplex", "jump-outside-grid", &["0#5gZ"], &["1#5gZ"]),
        draw_rule("omegaplex", "merged-literals", &["1 2+oZ"], &["1#2+oZ"]),
        draw_rule("omegaplex", "never-redrawn", &["p Z"], &["p@Z", "p1oZ"]),
        draw_rule("omegaplex", "stack-underflow", &["1>oZ"], &["1><oZ", "3DZ", "1#1qoZ"]),
        draw_rule("omegaplex", "unterminated-string", &["\"abcOZ"], &["\"abc\"OZ"]),
        draw_rule("omegaplex", "ragged-rows", &["1oZ\nnote"], &["1oZ \nnote"]),
        draw_rule("omegaplex", "cell-outside-grid", &["0#2#1qoZ"], &["0#1#1qoZ"]),
        draw_rule("omegaplex", "endless-loop", &["{1d}"], &["1o{}"]),
        draw_rule(
            "omegaplex",
            "enters-comment",
            &["1o  shows it on the screen"],
            &["1oZ shows it on the screen"],
        ),
        draw_rule(
            "omegaplex",
            "unreachable-code",
            &["Z 7sy*o@Z"],
            &["Z ( n -- n*n )", "Z s7 = count"],
        ),
    ];
    assert_snapshot!(pages.concat());
}

#[test]
fn fractions_that_are_not_what_they_seem() {
    let pages = [
        draw_rule("omegaplex", "point-splits-number", &["12.75#1kOZ"], &["1..5#1kOZ", "1#5+oZ"]),
        draw_rule(
            "omegaplex",
            "lost-zero",
            &["3...105Z", "1..05Z"],
            &["3..501Z", "1...50Z", "105Z"],
        ),
    ];
    assert_snapshot!(pages.concat());
}

#[test]
fn refactors_count_from_one() {
    let before = analysis("02#3g\n  Z  \n");
    let edits = before.refactor(Refactor::InsertRow(1), &Cancel::default()).unwrap();
    assert_eq!(apply_edits(before.source(), &edits), "03#3g\n     \n  Z  \n");
}

#[test]
fn running_from_any_cell_of_a_constant_program_ends_as_the_whole_run_does() {
    let analysis = analysis("80#90r1..5>\"a~\\\n              \"\nZ(1+2xy3f2s5  /");
    let finish = |cell| {
        let mut machine =
            analysis.language().machine(analysis.source(), &Options::default()).unwrap();
        analysis.entry(cell).iter().for_each(|edit| machine.edit(edit).unwrap());
        assert_eq!(machine.run(1000), Stop::Halted);
        (machine.state(), machine.frame())
    };
    for cell in analysis.flow().reachable_cells() {
        assert_eq!(finish(cell), finish(Cell::new(0, 0)), "from {cell}");
    }
}
