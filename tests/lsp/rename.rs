//! Rename.

use serde_json::{Value, json};

use crate::client::*;

fn rename(client: &mut Client, line: u64, character: u64, name: &str) {
    let edit = client
        .ask("textDocument/rename", json!({"position": at(line, character), "newName": name}));
    client.apply_changes(&edit);
}

#[test]
fn a_call_gets_a_note_which_can_then_be_renamed() {
    let mut client = Client::with("@7#02#00XGiRE\n\nw*Xg\n");
    assert_eq!(client.capabilities["renameProvider"], true);
    let prepared = client.ask_at("textDocument/prepareRename", 0, 9);
    assert_eq!(prepared, json!({"range": on_line(0, 9, 10), "placeholder": ""}));
    rename(&mut client, 0, 9, "carré");
    assert_eq!(client.text, "@7#02#00XGiRE\ncarré:\nw*Xg\n");

    let prepared = client.ask_at("textDocument/prepareRename", 1, 2);
    assert_eq!(prepared, json!({"range": on_line(1, 0, 5), "placeholder": "carré"}));
    rename(&mut client, 1, 6, "square");
    assert_eq!(client.text, "@7#02#00XGiRE\nsquare:\nw*Xg\n");
}

#[test]
fn a_refusal_is_a_sentence() {
    let features = json!({"textDocument": {"rename": {"prepareSupport": true}}});
    let mut client = Client::declaring(features).opening("@7#16])E");
    assert_eq!(client.capabilities["renameProvider"]["prepareProvider"], true);
    assert_eq!(client.ask_at("textDocument/prepareRename", 0, 1), Value::Null);
    let params = client.about(json!({"position": at(0, 3), "newName": "two words"}));
    let error = client.refused("textDocument/rename", params);
    assert_eq!(error["code"], -32803);
    assert!(error["message"].as_str().unwrap().starts_with("Cannot rename: a name must be"));
}
