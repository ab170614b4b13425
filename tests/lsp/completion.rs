//! Completion.

use serde_json::{Value, json};

use crate::client::*;

fn item(client: &mut Client, line: u64, character: u64, label: &str) -> Option<Value> {
    let answer = client.ask_at("textDocument/completion", line, character);
    list(answer.get("items").unwrap_or(&answer)).into_iter().find(|item| item["label"] == label)
}

fn accept(text: &str, line: u64, character: u64, label: &str) -> String {
    let mut client = Client::with(text);
    let item = item(&mut client, line, character, label).unwrap();
    let mut edits = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edits.push(item["textEdit"].clone());
    client.apply(&edits.into());
    client.text.clone()
}

#[test]
fn after_x_only_extended_instructions_are_offered_with_their_docs() {
    let mut client = Client::with("X  E");
    assert!(item(&mut client, 0, 1, "+").is_none());
    let gosub = item(&mut client, 0, 1, "XG").unwrap();
    assert!(gosub["documentation"]["value"].as_str().unwrap().to_uppercase().contains("GOSUB"));
    assert_eq!(accept("X  E", 0, 1, "XG"), "XG E");
}

#[test]
fn blanks_are_overwritten_along_the_path_and_code_is_not() {
    assert_eq!(accept("1   E", 0, 1, "Xr"), "1Xr E");
    assert_eq!(accept("<E   ", 0, 4, "Xr"), "<E rX");
    assert_eq!(accept("v.\n .\n .\nE.", 1, 0, "Xr"), "v.\nX.\nr.\nE.");
    assert_eq!(accept("1RE", 0, 1, "i"), "1iRE");
}

#[test]
fn the_grid_grows_as_a_rectangle_and_no_row_slides_from_under_a_path() {
    assert_eq!(accept("v.\n .\n", 1, 0, "Xr"), "v.\nX.\nr \n");
    assert_eq!(accept("12\n..", 0, 2, "Xr"), "12Xr\n..  ");
    assert_eq!(accept("v.\n1.\n2.\nE.", 1, 0, "Xr"), "v.\nX.\nr.\nE.");
    assert_eq!(accept("E\n\n", 2, 0, "i"), "E\n\ni");
}

#[test]
fn every_item_begins_with_the_word_before_the_cursor() {
    let mut client = Client::with("1+é2w  E");
    for item in list(&client.ask_at("textDocument/completion", 0, 5)) {
        assert!(item["filterText"].as_str().unwrap().starts_with("é2w"), "{item}");
        assert_eq!(item["textEdit"]["range"]["start"], at(0, 2));
    }
    assert_eq!(item(&mut client, 0, 5, "*").unwrap()["filterText"], "é2w* Multiply");
    assert_eq!(accept("1+é2w  E", 0, 5, "*"), "1+é2w* E");
}

#[test]
fn items_hold_only_what_the_client_declared() {
    let old = item(&mut Client::declaring(json!({})).opening(" E"), 0, 0, "XG").unwrap();
    assert_eq!((&old["kind"], &old["labelDetails"]), (&json!(14), &Value::Null));
    assert!(!old["documentation"].as_str().unwrap().contains(['*', '`']));
    let declared = json!({
        "completionItem": {"labelDetailsSupport": true, "documentationFormat": ["markdown"]},
        "completionItemKind": {"valueSet": [14, 24]},
    });
    let mut client =
        Client::declaring(json!({"textDocument": {"completion": declared}})).opening(" E");
    let new = item(&mut client, 0, 0, "XG").unwrap();
    assert_eq!((&new["kind"], &new["documentation"]["kind"]), (&json!(24), &json!("markdown")));
    assert_eq!(new["labelDetails"]["description"], "GOSUB");
}

/// Accepts a name on a program that stands above a subroutine and its notes.
#[track_caller]
fn check_name(before: &[&str], [line, character]: [u64; 2], label: &str, after: &[&str]) {
    let notes = ["", "  square:   r16 = first", "  w*Xg"];
    let text = accept(&[before, &notes].concat().join("\n"), line, character, label);
    assert_eq!(text.lines().map(str::trim_end).collect::<Vec<_>>(), [after, &notes].concat());
}

#[test]
fn a_name_writes_its_call_or_address() {
    check_name(&["@        E"], [0, 1], "square", &["@03#02XG E"]);
    check_name(&["@        E"], [0, 1], "first", &["@16](    E"]);
    check_name(&["@7       E"], [0, 2], "first =", &["@7#16])  E"]);
    check_name(&["@7iRE"], [0, 2], "square", &["@7#03#02XGiRE"]);
}

#[test]
fn a_name_is_written_round_corners_and_over_crossings() {
    check_name(&["@   v", "     ", "E   <"], [0, 1], "square", &["@05#v", "    0", "EGX2<"]);
    check_name(&["  @v", "E     <", "   >  ^"], [1, 5], "first", &["  @v", "E(] 61<", "   >  ^"]);
}

#[test]
fn a_name_replaces_two_or_more_of_its_letters() {
    check_name(&["@7squ       E"], [0, 5], "square", &["@7#03#02XG  E"]);
    check_name(&["@7sqiRE"], [0, 4], "square", &["@7#03#02XGiRE"]);
    check_name(&["@7s         E"], [0, 3], "square", &["@7s03#02XG  E"]);
    let mut client = Client::with("@7squ       E\nsquare:\nw*Xg");
    assert_eq!(item(&mut client, 0, 5, "square").unwrap()["filterText"], "7square");
    assert_eq!(client.ask_at("textDocument/completion", 0, 3)["isIncomplete"], true);
}

#[test]
fn a_call_that_shifts_its_own_target_allows_for_that() {
    assert_eq!(accept("@00#08G 1E   end:", 0, 1, "end"), "@00#14G00#08G 1E   end:");
}

#[test]
fn no_name_is_offered_in_a_string() {
    assert!(item(&mut Client::with("X\"    \"XE   r16 = first"), 0, 3, "first").is_none());
}
