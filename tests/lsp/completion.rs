//! Completion.

use serde_json::{Value, json};

use crate::client::*;

fn item(client: &mut Client, line: u64, character: u64, label: &str) -> Option<Value> {
    list(&client.ask_at("textDocument/completion", line, character))
        .into_iter()
        .find(|item| item["label"] == label)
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
