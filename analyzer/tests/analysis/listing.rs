//! Listings as they are read. The tests beside the listing's code execute them.

use gpx_analyzer::Cancel;
use gpx_vm::Cell;
use insta::assert_snapshot;

use crate::harness::{analysis, draw_cells};

fn listing(language: &str, text: &str) -> String {
    analysis(language, text).listing(&Cancel::default()).unwrap().to_string()
}

/// Each grid above its listing.
fn draw(language: &str, grids: &[&[&str]]) -> String {
    let draw = |rows: &&[&str]| {
        let grid: String = rows.iter().map(|row| format!("| {row}\n")).collect();
        format!("{grid}\n{}", listing(language, &rows.join("\n")))
    };
    grids.iter().map(draw).collect::<Vec<_>>().join("\n")
}

#[test]
fn branches_and_loops() {
    assert_snapshot!(draw(
        "gammaplex",
        &[
            &["@0Jw?v3*\">iDRE", "     >2: ^"],
            &["@9>w?vE", "  ^  >wiD'v", "  ^       <"],
            &["0J16])1#0G", "3#0#16](0,!?GDD3#0#16](9,?GDD16](iD3#0G", "", "RE"],
            &["0J>w1=?v1#0G", "w2=?vE >1iE", "    >2iE"],
            &["1#0G", "2#0G", "1#0#k?GDD3#0#k?GDD7iD2#0G", "8iD1#0#k?GDDE"],
            &["2#0#k?GDD1#0G", "1iD2#0G", "2iD1#0#k?GDDE"],
        ]
    ));
}

#[test]
fn subroutines_have_parameters_and_results() {
    assert_snapshot!(draw(
        "gammaplex",
        &[
            &["7#2#0XG16])16](iRE   r16 = area", "square: ( n -- n*n )", "w*Xg"],
            &["9#2#0XGiRE", "Fibonacci, the slow way", "w1,?vXg", "    >'w2#0XGs'2#0XG+Xg"],
            &["0X\"hi\"X1#0XG0X\"you\"X1#0XGRE", "XSXrDXg"],
        ]
    ));
}

#[test]
fn values_are_read_before_they_change() {
    assert_snapshot!(draw(
        "gammaplex",
        &[&["16](17](16])17])KK-iD0J](u(+iE"], &["M1a}9#6])1](7])L0X\"a\"\"b\"XXSXr10rRE"]]
    ));
}

#[test]
fn computed_and_unknown_jumps_are_shown_as_such() {
    assert_snapshot!(draw("gammaplex", &[&["k\"0G", "1iE", "2iE"], &["7#0J0G"]]));
}

#[test]
fn a_call_that_never_returns_does_not_seem_to_run_on() {
    let text = listing("gammaplex", "k?v1iE\n  >2#0XG\nE");
    assert!(text.contains("sub_0_2()\n") && text.contains("unreachable\n"), "{text}");
}

#[test]
fn omegaplex_has_stacks_and_calls() {
    let call: &[&str] = &["7#3#1Go@Z", "square: ( n -- n*n )", "1#4]y*1#4[1#3[1#2[VB"];
    let rings: Vec<&str> = include_str!("../../../examples/rings.opx").lines().collect();
    assert_snapshot!(draw("omegaplex", &[call, &rings]));
}

#[test]
fn tic_tac_toe() {
    assert_snapshot!(listing("gammaplex", include_str!("../../../examples/tic-tac-toe.gpx")));
}

#[test]
fn a_line_knows_its_cells_and_its_breakpoint() {
    let analysis = analysis("gammaplex", "@ 5#16])v\nE Di(   <");
    let listing = analysis.listing(&Cancel::default()).unwrap();
    assert_eq!(listing.to_string(), "r16 = 5\nprint_integer(r16)\nend\n");
    let line = &listing.lines[1];
    assert_eq!(draw_cells(&*analysis, |cell| line.cells.contains(&cell)), "········v\n···i(   <\n");
    assert_eq!(line.breakpoint, Some(Cell::new(4, 1)));
    assert_eq!(listing.lines_at(Cell::new(2, 0)).collect::<Vec<_>>(), [0]);
}

#[test]
fn deep_nesting_ends_in_gotos_and_not_in_a_crash() {
    let rows: Vec<String> = (1..=500).map(|y| format!("{y}#0#k?GDDtiE")).collect();
    let text = listing("gammaplex", &format!("{}\nE", rows.join("\n")));
    assert_eq!(text.matches("coin()").count(), 500);
    assert!(text.contains("goto label"));
}

#[test]
fn a_listing_can_be_cancelled() {
    let cancel = Cancel::default();
    cancel.cancel();
    assert!(analysis("gammaplex", "1iE").listing(&cancel).is_err());
}

#[test]
fn the_manual_shows_real_listings() {
    let pages =
        [(include_str!("../../../README.md"), 38), (include_str!("../../../docs/listing.md"), 24)];
    for (page, column) in pages {
        let section = page.split_once("`gpx-lint --listing FILE`").unwrap().1;
        let block = section.split("```").nth(1).unwrap().lines().skip(1);
        let (grid, shown): (Vec<_>, Vec<_>) =
            block.map(|row| row.split_at(row.len().min(column))).unzip();
        assert_eq!(listing("gammaplex", &grid.join("\n")), shown.join("\n") + "\n");
    }
}
