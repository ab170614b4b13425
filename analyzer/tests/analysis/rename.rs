//! Rename, drawn before and after.

use gpx_analyzer::{Cancel, apply_edits};
use gpx_vm::Cell;

use crate::harness::analysis;

fn renamed(language: &str, rows: &[&str], [x, y]: [i32; 2], name: &str) -> Result<String, String> {
    let analysis = analysis(language, &rows.join("\n"));
    let edits = analysis.rename(Cell::new(x, y), name, &Cancel::default());
    let text = apply_edits(analysis.source(), &edits.map_err(|refusal| refusal.reason)?);
    Ok(text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"))
}

#[track_caller]
fn check(before: &[&str], cell: [i32; 2], name: &str, after: &[&str]) {
    assert_eq!(renamed("gammaplex", before, cell, name), Ok(after.join("\n")));
}

#[track_caller]
fn check_refused(before: &[&str], cell: [i32; 2], name: &str, reason: &str) {
    let refusal = renamed("gammaplex", before, cell, name).unwrap_err();
    assert!(refusal.starts_with(reason), "{refusal}");
}

const NAMED: [&str; 3] =
    ["@7#02#00XG16])E   r16 = first, r17 = n   ", "square: ( n -- n*n )", "w*Xg"];

#[test]
fn a_target_is_renamed_from_its_call_its_note_and_itself() {
    let cells = (3..10).map(|x| [x, 0]).chain((0..7).map(|x| [x, 1])).chain([[0, 2]]);
    for cell in cells {
        check(&NAMED, cell, "sq", &[NAMED[0].trim_end(), "sq: ( n -- n*n )", "w*Xg"]);
    }
}

#[test]
fn a_register_is_renamed_from_its_address_its_store_and_its_note() {
    for x in (10..14).chain(18..29) {
        let after = ["@7#02#00XG16])E   r16 = result, r17 = n", NAMED[1], NAMED[2]];
        check(&NAMED, [x, 0], "result", &after);
    }
}

#[test]
fn the_next_comment_keeps_its_column() {
    let boxed = ["@02#00G", "| end: stop       |", "E"];
    check(&boxed, [1, 0], "finish", &["@02#00G", "| finish: stop    |", "E"]);
    check(&boxed, [1, 0], "z", &["@02#00G", "| z: stop         |", "E"]);
}

#[test]
fn a_new_note_goes_above_or_beside_its_target() {
    check(&["@7#02#00XGiRE", "", "w*Xg"], [9, 0], "square", &["@7#02#00XGiRE", "square:", "w*Xg"]);
    check(&["@7#01#00XGiRE ", "w*Xg"], [9, 0], "square", &["@7#01#00XGiRE", "w*Xg   square:"]);
}

#[test]
fn a_new_note_avoids_a_path_and_changes_no_title() {
    check(
        &["@02#01XGv      ", "", " Xg     E"],
        [7, 0],
        "nothing",
        &["@02#01XGv", "nothing:", " Xg     E"],
    );
    check(
        &["@7#01#00XG16])E", "w*Xg               ", ""],
        [10, 0],
        "n",
        &["@7#01#00XG16])E   r16 = n", "w*Xg"],
    );
}

#[test]
fn the_grid_grows_for_a_note() {
    check(&["@01#00G", "1iRE"], [6, 0], "show", &["@01#00G", "1iRE   show:"]);
    check(&["@01#00G", "1iRE   show:"], [6, 0], "display", &["@01#00G", "1iRE   display:"]);
    assert_eq!(
        renamed("gammaplex", &["@01#02G", "E 1iRRR"], [6, 0], "show").unwrap(),
        "@02#02G\n  show:\nE 1iRRR"
    );
}

#[test]
fn a_comment_moves_if_a_path_is_in_its_way() {
    check(
        &["@02#00XGv         ", "nop:", "Xg      E"],
        [7, 0],
        "do_nothing",
        &["@02#00XGv", "", "Xg      E   do_nothing:"],
    );
}

#[test]
fn a_bad_name_or_place_is_refused_with_the_reason() {
    for name in ["", "two words", "7up", "r20", "TODO", "a:b"] {
        check_refused(&NAMED, [9, 0], name, "a name must be one word");
    }
    check_refused(&["@16])MqE   r16 = first"], [1, 0], "a", "the `q` at 6,0 may read any cell");
    check_refused(&["@16])0#21qE   r16 = first"], [1, 0], "a", "a run may use the `i` at 21,0");
    check_refused(&NAMED, [10, 0], "n", "the note at 37,0 already gives this name");
    check_refused(
        &NAMED,
        [1, 0],
        "seven",
        "this is no note, jump with one target or known address",
    );
    check_refused(
        &["@16])MG   r16 = first"],
        [1, 0],
        "a",
        "at 6,0, the target of this jump is not known",
    );
}

#[test]
fn omegaplex_names_its_targets_and_stacks() {
    let program = ["5s3#1g        ", "", "7oZ"];
    assert_eq!(renamed("omegaplex", &program, [5, 0], "show").unwrap(), "5s3#1g\nshow:\n7oZ");
    for x in [0, 1] {
        let named = renamed("omegaplex", &program, [x, 0], "sum").unwrap();
        assert_eq!(named, "5s3#1g\nstack5 = sum\n7oZ");
    }
}
