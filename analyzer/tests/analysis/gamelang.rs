//! Gamelang: the player's paths, their soundness, the rules and the queries.

use gpx_analyzer::{Analysis, Severity};
use gpx_vm::{Cell, Heading, Ip, Stop};
use insta::assert_snapshot;
use proptest::prelude::*;

use crate::harness::*;

const COIN_RUN: &str = include_str!("../../../examples/coin-run.gamelang");
const TRIANGLE: &str = include_str!("../../../examples/triangle.gamelang");

fn gamelang(text: &str) -> std::sync::Arc<dyn Analysis> {
    analysis("gamelang", text)
}

/// Gives each row a floor.
fn draw(rule: &str, fires: &[&str], quiet: &[&str]) -> String {
    let floored = |text: &&str| match text.contains('\n') {
        true => text.to_string(),
        false => format!("{text}\n{}", "=".repeat(text.len())),
    };
    let [fires, quiet] = [fires, quiet].map(|texts| texts.iter().map(floored).collect::<Vec<_>>());
    let [fires, quiet] =
        [&fires, &quiet].map(|texts| Vec::from_iter(texts.iter().map(String::as_str)));
    draw_rule("gamelang", rule, &fires, &quiet)
}

#[test]
fn the_examples_lint_clean() {
    assert!([COIN_RUN, TRIANGLE].iter().all(|text| rules_fired(&*gamelang(text)).is_empty()));
}

#[test]
fn the_path_through_a_level() {
    assert_snapshot!(draw_reachable(&*gamelang(COIN_RUN)));
}

#[test]
fn fall_out_of_level() {
    let fires = [">I:s  e\n====  =", ">I:s ", ">~  e", ">;cv e"];
    let quiet = [">x", ">icv e", ">;RICv e", ">,icv e", ">;cecv e", ">oCv e"];
    assert_snapshot!(draw("fall-out-of-level", &fires, &quiet));
}

#[test]
fn stuck_player() {
    let fires = [" e", ">! e", "> | e", "> I <e", ">;ce> <", "v\n\n~\n="];
    let quiet = [">:s<", ">,<", ">!\n=\n e", ">;>dce<"];
    assert_snapshot!(draw("stuck-player", &fires, &quiet));
}

#[test]
fn elevator_without_stop() {
    let fires = [">A e", ">a\n==\n  e\n==="];
    let quiet = [">a\n=#\n  e\n===", ">e  A"];
    assert_snapshot!(draw("elevator-without-stop", &fires, &quiet));
}

#[test]
fn unreachable_exit() {
    let fires = [">+bex", "v\n\n>~ ex\n=====", ">x\n==\n   e", ">:s< :se"];
    let quiet = [">;cex", ">e   the end", ">e\n==\n  see"];
    assert_snapshot!(draw("unreachable-exit", &fires, &quiet));
}

#[test]
fn a_spare_exit_on_a_floor_of_its_own_is_only_a_hint() {
    let severity = |text| findings_of("unreachable-exit", &*gamelang(text))[0].severity;
    assert_eq!(severity(">e\n==\ne\n="), Severity::Hint);
    assert_eq!([">x\n==\ne\n=", ">+bee\n====="].map(severity), [Severity::Warning; 2]);
}

#[test]
fn unreachable_code() {
    let fires = [">e II:s", ">icIe"];
    let quiet = [">e <<<", "v\n\n>~xIe\n=====", ">e | x", ">e  count up", ">x e"];
    assert_snapshot!(draw("unreachable-code", &fires, &quiet));
}

#[test]
fn hovers() {
    let level = gamelang(">II,iCxV\n========\n        E");
    let hovers =
        [(2, 0), (5, 0), (7, 0), (8, 2), (0, 1), (0, 2)].map(|(x, y)| draw_hover(&*level, x, y));
    assert_snapshot!(hovers.join("\n"));
}

#[test]
fn elevators_lead_somewhere_and_typing_follows_the_floor() {
    let level = gamelang(TRIANGLE);
    assert_eq!(level.definitions(Cell::new(2, 6)), [Cell::new(2, 4)]);
    assert_eq!(level.references(Cell::new(2, 4))[0].cell, Cell::new(2, 6));
    assert_eq!(level.heading_at(Cell::new(5, 2)), Heading::West);
    let at = Ip::new(Cell::new(3, 0), Heading::East);
    assert_eq!(level.after_typing(at, 'v'), Ip::new(Cell::new(3, 2), Heading::East));
    assert_eq!(level.after_typing(at, '<'), Ip::new(Cell::new(2, 0), Heading::West));
}

#[test]
fn run_from_here_knows_the_coins() {
    let level = gamelang(COIN_RUN);
    let mut machine = machine_for(&*level);
    level.entry(Cell::new(25, 8)).iter().for_each(|edit| machine.edit(edit).unwrap());
    assert_eq!((machine.run(100), machine.value("coins")), (Stop::Halted, Some(15.0)));
}

#[test]
fn it_is_bounded_and_can_be_cancelled() {
    let row = format!(">;{}e", "c ".repeat(20_000) + &"cI".repeat(20_000));
    let level = gamelang(&format!("{row}\n{}", "=".repeat(row.len())));
    assert_eq!(rules_fired(&*level), ["incomplete-analysis"]);
    assert!(is_cancellable("gamelang", COIN_RUN));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_run_touches_a_dead_cell_or_falls_unannounced(
        rows in grids("      >><<~vv!|AacccCCCbooOIIDDiiddrRw+-,;;se", 10, 4),
        floor in grids("=====## ", 10, 1),
        numbers in proptest::collection::vec(-2..4i32, 8),
    ) {
        let storeys = rows.lines().map(|row| format!(">{row}<\n={floor}=\n"));
        let level = gamelang(&format!("v\n\n{}>          <\n============", storeys.collect::<String>()));
        let input: String = numbers.iter().map(|number| format!("{number}\n")).collect();
        let run = trace(&mut *machine_for(&*level), &input, 500);
        let grid = level.source().grid().bounds();
        prop_assert!(run.0.iter().all(|&cell| !grid.contains(cell) || level.flow().reachable(cell)));

        // Tiles that a drop or a skip lands on never show as the IP, but a hazard there would.
        let mined = with_dead_cells_as(&*level, 'x');
        let mined = gpx_vm::Source::new(mined, gpx_vm::Layout::Lines).unwrap();
        let mut machine = level.language().machine(&mined, &Default::default()).unwrap();
        prop_assert_eq!(&trace(&mut *machine, &input, 500), &run);

        let fired = rules_fired(&*level);
        let announced = fired.contains(&"fall-out-of-level") || fired.contains(&"elevator-without-stop");
        prop_assert!(announced || !matches!(run.1, Stop::Died(_)));
    }
}
