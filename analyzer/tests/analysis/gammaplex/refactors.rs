//! Grid refactors, drawn before and after.

use gpx_analyzer::{Cancel, Refactor, Refactor::*, apply_edits};
use gpx_vm::{Cell, Rect};

use crate::harness::analysis;

fn refactored(text: &str, refactor: Refactor) -> Result<String, String> {
    let analysis = analysis("gammaplex", text);
    let edits =
        analysis.refactor(refactor, &Cancel::default()).map_err(|refusal| refusal.reason)?;
    Ok(apply_edits(analysis.source(), &edits))
}

#[track_caller]
fn check(before: &[&str], refactor: Refactor, after: &[&str]) {
    assert_eq!(refactored(&before.join("\n"), refactor), Ok(after.join("\n")));
}

#[track_caller]
fn check_refused(before: &[&str], refactor: Refactor, reason: &str) {
    assert_eq!(refactored(&before.join("\n"), refactor), Err(reason.into()));
}

#[test]
fn jumps_follow_their_targets_and_keep_their_padding() {
    check(&["001#002G", "  E     "], InsertRow(1), &["002#002G", "        ", "  E     "]);
    check(&["02#3G", "     ", "   E "], DeleteRow(1), &["01#3G", "   E "]);
    check(&[" 1#4XGE", "    Xg "], DeleteColumn(0), &["1#3XGE", "   Xg "]);
}

#[test]
fn coordinates_are_rewritten_in_any_direction() {
    check(&["<G0#10", "E     "], InsertRow(1), &["<G0#20", "      ", "E     "]);
    check(
        &["v ", "0E", "1 ", "# ", "1 ", "G "],
        InsertColumn(1),
        &["v  ", "0 E", "1  ", "#  ", "2  ", "G  "],
    );
}

#[test]
fn reads_and_writes_follow_their_cells() {
    check(&["1#0q1#1QE", "ab       "], InsertRow(1), &["2#0q2#1QE", "         ", "ab       "]);
}

#[test]
fn the_base_of_a_table_follows_the_table() {
    let jumps = ["k02+0G", "      ", "1iRE  ", "2iRE  "];
    check(&jumps, InsertRow(1), &["k03+0G", "      ", "      ", "1iRE  ", "2iRE  "]);
    check(&jumps, DeleteRow(1), &["k01+0G", "1iRE  ", "2iRE  "]);
    let reason = "the `G` at 5,0 indexes a table whose entries would not all move alike";
    check_refused(&jumps, InsertRow(3), reason);
    check(&["@1#4k-qrRE", "   ab     "], InsertColumn(1), &["@ 1#5k-qrRE", "    ab     "]);
}

#[test]
fn a_return_to_an_offset_from_the_position_needs_no_rewriting() {
    check(&["@g1#0G iRE", "6+G       "], InsertColumn(0), &[" @g1#1G iRE", " 6+G       "]);
}

#[test]
fn a_base_whose_sum_is_also_a_number_is_not_rewritten() {
    let reason = "the `G` at 8,0 has a computed coordinate, which cannot be rewritten";
    check_refused(&["k01+wiD0G", "RE", "RE"], InsertRow(1), reason);
}

#[test]
fn a_literal_grows_into_free_cells() {
    check(&["1#9 G     ", "         E"], InsertColumn(8), &["1#10G      ", "          E"]);
    check(&["1#9G      ", "         E"], InsertColumn(8), &["1#10G      ", "          E"]);
    check(
        &["2#9v      ", "          ", "   G     E"],
        InsertColumn(8),
        &["2#1v       ", "   0       ", "   G      E"],
    );
}

#[test]
fn a_literal_without_room_is_refused() {
    check_refused(
        &["1#9v      ", "   G     E"],
        InsertColumn(8),
        "the 9 at 2,0 has no room to become 10: pad it with zeros, or leave a blank beside it",
    );
}

#[test]
fn a_skip_keeps_its_victim_and_a_string_its_text() {
    check(&["k?vE", "  E "], InsertColumn(2), &["k ?vE", "   E "]);
    check(&["X\"abc\"XE"], InsertColumn(3), &["X \"abc\"XE"]);
    check(&["123E"], InsertColumn(1), &[" 123E"]);
}

#[test]
fn the_start_stays_the_start() {
    check(&["1iRE "], InsertRow(0), &["     ", "1iRE@"]);
    check_refused(
        &["1iRE"],
        InsertRow(0),
        "a path would no longer reach the `1` at 0,0 as it does now",
    );
}

#[test]
fn what_would_change_a_run_is_refused_with_the_reason() {
    check_refused(&["1#2+E"], DeleteColumn(3), "the `+` at 3,0 is in use");
    check_refused(
        &["1#2+E"],
        DeleteColumn(1),
        "a path would no longer reach the `1` at 0,0 as it does now",
    );
    check_refused(
        &["1#1#2*G", " 7E"],
        InsertColumn(0),
        "the `G` at 6,0 has a computed coordinate, which cannot be rewritten",
    );
    check_refused(
        &["1wiD0G", "E"],
        InsertRow(1),
        "the 1 at 0,0 would change, and may be more than a coordinate",
    );
    check_refused(
        &["giRE"],
        InsertColumn(0),
        "the program computes with the position of the `g` at 0,0",
    );
    check_refused(&["MGE"], InsertRow(1), "at 1,0, the target of this jump is not known");
    check_refused(&["E"], DeleteRow(0), "this is the only row");
}

#[test]
fn a_block_moves_with_the_jumps_into_it() {
    let block = Rect::spanning(Cell::new(0, 1), Cell::new(3, 1));
    let moved = |x, y| MoveBlock { block, to: Cell::new(x, y) };
    check(&["1#0XGE", "iRXg  "], moved(3, 2), &["2#3XGE ", "       ", "   iRXg"]);
    check_refused(&["1#0XGE", "iRXg  "], moved(4, 0), "the block would cover the `G` at 4,0");
}

#[test]
fn a_jump_can_be_pointed_at_a_cell() {
    let point = |x| Retarget { jump: Cell::new(x, 0), to: Cell::new(11, 1) };
    for x in [0, 4, 5] {
        check(&["00#8XGE Xg   ", "           Xg"], point(x), &["01#11XGEXg   ", "           Xg"]);
    }
    check_refused(&["1#2+E"], point(3), "there is no jump at 3,0");
}

#[test]
fn line_ends_and_the_byte_order_mark_are_kept() {
    let after = refactored("\u{feff}@1#0G\r\nE    \r\n", InsertRow(0));
    assert_eq!(after.as_deref(), Ok("\u{feff}     \r\n@2#0G\r\nE    \r\n"));
    assert_eq!(refactored("E\r\n \r\n", DeleteRow(1)).as_deref(), Ok("E\r\n"));
}

#[test]
fn a_new_column_slides_past_a_comment() {
    check(&["@1iRE    ", "Shows one"], InsertColumn(3), &["@1i RE    ", "Shows one "]);
    check(&["@1iRE  ", "a b   c"], InsertColumn(2), &["@1 iRE  ", "a b    c"]);
    check(&["@E a", "   b"], InsertRow(1), &["@E a", "   b", "    "]);
}

#[test]
fn a_deleted_column_takes_a_blank_beside_a_comment() {
    check(&["@1 iRE    ", "Shows one "], DeleteColumn(2), &["@1iRE    ", "Shows one"]);
    check(&["@1iR E     ", "  Shows one"], DeleteColumn(4), &["@1iRE     ", " Shows one"]);
}

#[test]
fn a_comment_as_wide_as_the_grid_keeps_it_that_wide() {
    let program = ["@6#7* iDRE       ", "Prints the answer"];
    check(&program, DeleteColumn(5), &["@6#7*iDRE        ", "Prints the answer"]);
    check_refused(&program, DeleteColumn(12), "the comment at 12,1 would be cut");
}

#[test]
fn a_block_holds_all_of_a_comment_or_none() {
    let program = ["@E     ", "a note ", "       "];
    let moved = |last| MoveBlock {
        block: Rect::spanning(Cell::new(0, 1), Cell::new(last, 1)),
        to: Cell::new(1, 2),
    };
    check(&program, moved(5), &["@E     ", "       ", " a note"]);
    check_refused(&program, moved(3), "the comment at 3,1 would be cut");
}
