//! Jumps that are followed through ordinary edits, and repaired.

use std::sync::Arc;

use gpx_analyzer::{Analysis, Cancel, JumpTracker, Refactor, Severities, apply_edits, lint, rules};

use crate::harness::analysis;

/// A document in an editor.
pub struct Buffer {
    tracker: JumpTracker,
    pub analysis: Arc<dyn Analysis>,
}

impl Buffer {
    pub fn open(analysis: Arc<dyn Analysis>) -> Self {
        let mut tracker = JumpTracker::default();
        tracker.learn(&*analysis);
        Self { tracker, analysis }
    }

    pub fn change(&mut self, text: &str) {
        self.analysis = analysis(self.analysis.language().id(), text);
        self.tracker.learn(&*self.analysis);
    }

    pub fn stale(&self) -> Vec<String> {
        let (mut findings, links) = (Vec::new(), self.tracker.links());
        links
            .amend(&mut findings, &*self.analysis, &Severities::new(), &Cancel::default())
            .unwrap();
        findings.into_iter().map(|finding| finding.message).collect()
    }

    /// The text after the repair, or why there is none.
    pub fn repair(&mut self) -> Result<String, String> {
        let edits = self.tracker.links().repair(&*self.analysis, &Cancel::default());
        let text = apply_edits(self.analysis.source(), &edits.map_err(|refusal| refusal.reason)?);
        self.change(&text);
        Ok(text)
    }
}

fn edited_in(language: &str, versions: &[&str]) -> Buffer {
    let mut buffer = Buffer::open(analysis(language, versions[0]));
    versions[1..].iter().for_each(|text| buffer.change(text));
    buffer
}

fn edited(versions: &[&str]) -> Buffer {
    edited_in("gammaplex", versions)
}

#[track_caller]
fn check(versions: &[&str], repaired: &str) {
    let mut buffer = edited(versions);
    assert!(!buffer.stale().is_empty());
    let text = buffer.repair().unwrap();
    assert_eq!(text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"), repaired);
    assert_eq!(buffer.stale(), [""; 0]);
}

#[track_caller]
fn check_quiet(versions: &[&str]) {
    assert_eq!(edited(versions).stale(), [""; 0]);
}

const CALL: &str = "@7#01#00XGiRE\nw*Xg";
const PUSHED_DOWN: &str = "@7#01#00XGiRE\n\nw*Xg";

#[test]
fn the_example_on_the_page_is_repaired_as_the_page_says() {
    let rule = rules::named("stale-jump").unwrap();
    let mut buffer = edited(&[CALL, rule.example]);
    assert_eq!(buffer.stale(), ["the target of this jump has moved from 0,1 to 0,2"]);
    assert_eq!(buffer.repair().unwrap(), rule.corrected);
}

#[test]
fn one_repair_reaches_the_jumps_behind_a_stale_one() {
    check(
        &["@01#00G\n02#00G\n3#1qrRE\n.a", "@01#00G\n\n02#00G\n\n3#1qrRE\n.a"],
        "@02#00G\n\n04#00G\n\n5#1qrRE\n.a",
    );
}

#[test]
fn a_target_is_followed_through_many_edits() {
    check(
        &[CALL, PUSHED_DOWN, "@17#01#00XGiRE\n\nw*Xg", "@17#01#00XGiRE\nA note\n\n  w*Xg"],
        "@17#03#02XGiRE\nA note\n\n  w*Xg",
    );
    check(&["@03#00G\nOne\nTwo\nRE", "@03#00G\nTwo\nRE"], "@02#00G\nTwo\nRE");
    check(&["@00#08G 1iRE", "@00#08G\n 1iRE"], "@01#01G\n 1iRE");
}

#[test]
fn a_row_that_is_cut_is_found_where_it_is_pasted() {
    let versions = ["@01#00G\n1iRE\nA note", "@01#00G\nA note", "@01#00G\nA note\n1iRE"];
    assert_eq!(edited(&versions[..2]).stale(), ["the target of this jump, 0,1, has been deleted"]);
    check(&versions, "@02#00G\nA note\n1iRE");
}

#[test]
fn undo_and_retyping_clear_it() {
    check_quiet(&[CALL, PUSHED_DOWN, CALL]);
    check_quiet(&[CALL, PUSHED_DOWN, "@7#02#00XGiRE\n\nw*Xg"]);
    check_quiet(&[CALL, PUSHED_DOWN, "@7#0#00XGiRE\n\nw*Xg", PUSHED_DOWN]);
    assert_eq!(edited(&[CALL, PUSHED_DOWN, "@7#02#00XGiRE\n\nw*Xg", PUSHED_DOWN]).stale().len(), 1);
}

#[test]
fn editing_a_target_does_not_move_it() {
    check_quiet(&[CALL, "@7#01#00XGiRE\n1+w*Xg"]);
    check_quiet(&[CALL, "@7#01#00XGiRE\n*Xg"]);
    check_quiet(&[CALL, "@7#01#00XGiRE\n2*Xg\n\nA note"]);
    check_quiet(&[CALL, "@7#01#00XGiRE\nw*Xg\nw*Xg"]);
    check_quiet(&[CALL, "@7#01#00XGiRE\n", "@7#01#00XGiRE\n2*Xg"]);
}

#[test]
fn rows_that_are_pasted_over_are_not_followed_by_a_chance_likeness() {
    let before = "@01#00XG02#00XGE\n16](iD32r10rXg\n17](w*17])Xg";
    let after = "@01#00XG02#00XGE\n2#3*4+ 5#6*7+ \\\n8#9*16](+     \\\nDDDXg";
    assert_eq!(
        edited(&[before, after]).stale(),
        ["the target of this jump, 0,2, has been deleted"]
    );
}

#[test]
fn a_coordinate_grows_a_digit_even_behind_another_stale_jump() {
    let program = |blank_rows| format!("@9#0G\n{}1iRE\n8#0G", "\n".repeat(blank_rows));
    let repaired = format!("@11#0G\n{}1iRE\n10#0G", "\n".repeat(9));
    check(&[&program(7), &program(9)], &repaired);
}

#[test]
fn a_coordinate_without_room_says_so() {
    let program = |blank_rows| format!("@9#0v\n    G\n{}RE\n", "\n".repeat(blank_rows));
    let reason = edited(&[&program(7), &program(8)]).repair().unwrap_err();
    assert!(reason.starts_with("the 9 at 1,0 has no room to become 10"), "{reason}");
}

#[test]
fn a_table_is_repaired_at_its_base_unless_it_is_split() {
    let table = "@k01+0G\n1iRE\n2iRE";
    check(&[table, "@k01+0G\n\n1iRE\n2iRE"], "@k02+0G\n\n1iRE\n2iRE");
    let mut split = edited(&[table, "@k01+0G\n1iRE\n\n2iRE"]);
    assert_eq!(split.repair().unwrap(), "@k01+0G\n1iRE\n\n2iRE");
    assert_eq!(split.stale(), ["the target of this jump has moved from 0,2 to 0,3"]);
}

#[test]
fn a_coordinate_that_is_also_a_number_is_reported_and_left_alone() {
    let mut buffer = edited(&["@1wiD0G\nRE", "@1wiD0G\n\nRE"]);
    assert_eq!(buffer.repair().unwrap(), "@1wiD0G\n\nRE");
    assert_eq!(buffer.stale().len(), 1);
}

#[test]
fn repairing_a_row_typed_into_a_game_gives_what_the_refactor_gives() {
    let game = analysis("gammaplex", include_str!("../../../examples/tic-tac-toe.gpx"));
    let mut repairs = 0;
    for y in (1..game.source().grid().height()).step_by(7) {
        let edits = game.refactor(Refactor::InsertRow(y), &Cancel::default()).unwrap();
        let refactored = apply_edits(game.source(), &edits);
        let mut rows: Vec<&str> = game.source().text().lines().collect();
        rows.insert(y as usize, refactored.lines().nth(y as usize).unwrap());
        let mut buffer = Buffer::open(game.clone());
        buffer.change(&(rows.join("\n") + "\n"));
        repairs += buffer.stale().len();
        assert_eq!(buffer.repair().unwrap(), refactored);
    }
    assert!(repairs > 50, "{repairs}");
}

#[test]
fn a_computed_jump_that_still_reaches_its_target_is_not_reported() {
    check_quiet(&["@1#1#2*G\n  RE", "@1#1#2*G\n    RE"]);
    check_quiet(&["@1#1#2*G\n+#RE", "@1#1#2*G\n+ #RE"]);
    assert_eq!(edited(&["@1#1#2*G\n  RE", "@1#1#2*G\n RE"]).stale().len(), 1);
}

#[test]
fn omegaplex_counts_from_one() {
    let mut buffer = edited_in("omegaplex", &["2#1g\n7oZ", "2#1g\n\n7oZ"]);
    assert_eq!(buffer.stale(), ["the target of this jump has moved from 1,2 to 1,3"]);
    assert_eq!(buffer.repair().unwrap(), "3#1g\n\n7oZ");
}

#[test]
fn what_the_repair_would_clear_is_not_reported_beside_it() {
    let buffer = edited(&[
        "@1 2#01#00XGiRE\nw*Xg           ",
        "@1 2#01#00XGiRE\n               \nw*Xg           ",
    ]);
    let amended = |severities: Severities| {
        let (analysis, links) = (&*buffer.analysis, buffer.tracker.links());
        let mut findings = lint(analysis, &severities);
        links.amend(&mut findings, analysis, &severities, &Cancel::default()).unwrap();
        findings.iter().map(|finding| finding.rule.name).collect::<Vec<_>>()
    };
    assert_eq!(amended(Severities::new()), ["merged-literals", "stale-jump"]);
    let turned_off = amended([("stale-jump", None)].into());
    assert!(turned_off.len() > 1 && !turned_off.contains(&"stale-jump"), "{turned_off:?}");
}
