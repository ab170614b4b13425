//! Completion.

use serde_json::Value;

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
