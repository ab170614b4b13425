//! Which cells are reachable, and where jumps go.

use gpx_analyzer::{Cancel, Cancelled, analyze};
use gpx_vm::{Cell, Layout, Source, language_named};

use super::grid;
use crate::harness::draw_reachable;

#[track_caller]
fn check(rows: &[&str], reachable: &[&str]) {
    let analysis = grid(rows);
    assert_eq!(analysis.flow().caveats, []);
    assert_eq!(draw_reachable(&*analysis).lines().collect::<Vec<_>>(), reachable);
}

#[track_caller]
fn check_lost(rows: &[&str], at: (i32, i32), message: &str) {
    let analysis = grid(rows);
    let flow = analysis.flow();
    assert_eq!(
        flow.caveats.iter().map(|caveat| caveat.cell).collect::<Vec<_>>(),
        [Cell::new(at.0, at.1)]
    );
    assert!(flow.caveats[0].message.contains(message), "{:?}", flow.caveats);
    assert!(!draw_reachable(&*analysis).contains('·'));
    assert!(flow.jumps.iter().all(|jump| !jump.complete));
}

#[test]
fn skips_and_both_arms_of_a_condition() {
    check(&[";1k?vX;23E4", "    E"], &[";·k?vX;··E·", "····E······"]);
}

#[test]
fn a_constant_condition_has_one_arm() {
    check(&["2#3,?vE4", "     E"], &["2#3,?·E·", "········"]);
}

#[test]
fn a_string_hides_its_arrows_but_not_its_commands() {
    check(
        &["X\"vE\"v1", "     \"", "     X", "     E"],
        &["X\"vE\"v·", "·····\"·", "·····X·", "·····E·"],
    );
}

#[test]
fn an_x_is_carried_round_corners() {
    check(&["2#3Xv1", "1EG <", "  gX1"], &["2#3Xv·", "·EG <·", "··gX··"]);
}

#[test]
fn each_call_keeps_its_callers_stack() {
    check(
        &["1#1#3#0XGGp", "p2#2#3#0XGG", "ppE", "7DXg"],
        &["1#1#3#0XGG·", "·2#2#3#0XGG", "··E········", "7DXg·······"],
    );
}

#[test]
fn a_table_gives_a_set_of_targets() {
    let analysis = grid(&["1#2kq48-G", "pEpE", "13"]);
    let jump = &analysis.flow().jumps[0];
    assert_eq!((&jump.to[..], jump.complete), (&[Cell::new(1, 1), Cell::new(3, 1)][..], true));
    assert!(!analysis.flow().dead(Cell::new(1, 2)), "the table is data");
    assert!(analysis.flow().dead(Cell::new(2, 1)));
}

#[test]
fn a_loop_counter_bounds_the_table_that_it_indexes() {
    let table = "x".repeat(30);
    for (index, counted) in [
        ">(30:o2+30(%q D(\"w)60s,?vE",
        ">(30:o2+30(%q D(\"w)60=!?vE",
        ">59(-w30:o2+s30s%qD(\"w)60s,?vE",
    ]
    .into_iter()
    .enumerate()
    {
        let back = format!("^{:>1$}", '<', counted.len() - 2);
        let analysis = grid(&[counted, &back, &table, &table, &table]);
        let data = |y| (0..31).filter(|&x| analysis.flow().mark(Cell::new(x, y)).data).count();
        assert_eq!([1, 2, 3, 4].map(data), [0, 30, 30, 0], "loop {index}");
    }
}

#[test]
fn a_loop_that_fills_a_row_rewrites_nothing_else() {
    check(
        &["20>w42s2sQ'w?vE", "  ^          <p", "_____________________p"],
        &["20>w42s2sQ'w?vE·······", "··^          <········", "······················"],
    );
}

#[test]
fn a_random_index_gives_a_set_of_targets() {
    let analysis = grid(&["1K3*G", "EEEE"]);
    let jump = &analysis.flow().jumps[0];
    assert_eq!((jump.to.len(), jump.complete), (3, true));
}

#[test]
fn a_stack_program_carries_a_target() {
    check(&["1#2#2a}{Gp", "ppE"], &["1#2#2a}{G·", "··E·······"]);
}

#[test]
fn a_known_rewrite_affects_its_cell_alone() {
    check(
        &["118#0#10Q  Ep", "          E", "ppp"],
        &["118#0#10Q  E·", "··········E··", "·············"],
    );
}

#[test]
fn an_unknown_value_in_a_cell_off_the_paths_is_only_data() {
    check(&["0J1#0Q1#0qiREp", "_p"], &["0J1#0Q1#0qiRE·", "··············"]);
}

#[test]
fn recursion_ends() {
    check(&["3#1#0XGEp", "'w?vXg", "   >1#0XGXg"], &["3#1#0XGE···", "'w?vXg·····", "···>1#0XGXg"]);
}

#[test]
fn what_cannot_be_followed_is_reported_where_it_is() {
    check_lost(&["0MGEp", "ppp"], (2, 0), "target of this jump");
    check_lost(&["69MQEp"], (3, 0), "cell that this rewrites");
    check_lost(&["MM0#7Q  Ep"], (7, 0), "rewritten with an instruction");
}

#[test]
fn a_long_chain_of_negations_is_cheap() {
    for condition in ['1', 'k'] {
        let row = format!("{condition}{}?#MGE", "!".repeat(150));
        check_lost(&[&row], (154, 0), "target of this jump");
    }
}

#[test]
fn the_budget_ends_an_analysis_that_would_explode() {
    // Each row calls the next from many places, and the last is long.
    let calls = |row: usize| format!("{:02}#0XG", row + 1).repeat(60) + "Xg";
    let mut rows: Vec<String> = (0..4).map(calls).collect();
    rows[0] = "1#".repeat(400) + &rows[0] + "E";
    rows.push("k?N".repeat(400) + "Xg");
    let analysis = grid(&rows.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(analysis.flow().caveats.iter().any(|caveat| caveat.message.contains("budget")));
    assert!(!draw_reachable(&*analysis).contains('·'));
}

#[test]
fn a_cancelled_analysis_gives_no_result() {
    let (cancel, source) = (Cancel::default(), Source::new("E", Layout::Lines).unwrap());
    cancel.cancel();
    assert_eq!(
        analyze(language_named("gammaplex").unwrap(), source.into(), &cancel).err(),
        Some(Cancelled)
    );
}
