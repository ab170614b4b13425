//! Jumps that survive ordinary edits.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::*;

const CALLS: &str = "@7#01#00XG02#00XGRE\nw*Xg\niDXg\n";
const REPAIRED: &str = "@7#02#00XG03#00XGRE\n\nw*Xg\niDXg\n";

fn stale(client: &mut Client) -> Vec<[u64; 4]> {
    let stale = client.diagnostics().into_iter().filter(|found| found["code"] == "stale-jump");
    ranges(&stale.collect())
}

fn press_enter(client: &mut Client) {
    client.edit(on_line(1, 0, 0), "\n");
}

fn send_whole(client: &mut Client, text: &str) {
    (client.text, client.version) = (text.into(), client.version + 1);
    let document = json!({"uri": client.uri, "version": client.version});
    let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
    client.notify("textDocument/didChange", params);
}

fn repair(client: &mut Client, line: u64, kind: &str) {
    let params =
        json!({"range": on_line(line, 0, 0), "context": {"diagnostics": [], "only": [kind]}});
    let action = list(&client.ask("textDocument/codeAction", params)).remove(0);
    assert_eq!(action["title"], "Repair all stale jumps");
    client.apply_changes(&action["edit"]);
}

fn save(client: &mut Client) -> Value {
    client.ask("textDocument/willSaveWaitUntil", json!({"reason": 1}))
}

#[test]
fn a_new_line_makes_jumps_stale_and_one_quick_fix_repairs_them() {
    let mut client = Client::with(CALLS);
    assert!(stale(&mut client).is_empty());
    press_enter(&mut client);
    assert_eq!(stale(&mut client), [[0, 9, 0, 10], [0, 16, 0, 17]]);
    repair(&mut client, 0, "quickfix");
    assert_eq!(client.text, REPAIRED);
    assert!(stale(&mut client).is_empty());
}

#[test]
fn whole_texts_are_followed_and_undo_clears_the_warning() {
    let mut client = Client::with(CALLS);
    let pushed_down = CALLS.replacen('\n', "\n\n", 1);
    for (text, count) in [(&*pushed_down, 2), (CALLS, 0), (&pushed_down, 2)] {
        send_whole(&mut client, text);
        assert_eq!(stale(&mut client).len(), count);
    }
    repair(&mut client, 3, "source.repairJumps");
    assert_eq!(client.text, REPAIRED);
}

#[test]
fn retyping_a_coordinate_clears_it_even_with_the_same_digit() {
    let mut client = Client::with(CALLS);
    press_enter(&mut client);
    client.edit(on_line(0, 4, 5), "2");
    assert_eq!(stale(&mut client), [[0, 16, 0, 17]]);
    client.edit(on_line(0, 11, 12), "2");
    assert!(stale(&mut client).is_empty());
}

#[test]
fn edits_that_come_faster_than_the_analysis_are_followed() {
    let mut client = Client::with("");
    client.together(|client| {
        client.open("untitled:quick", "gammaplex", "@RE\nw*Xg\niDXg\n");
        client.edit(on_line(0, 1, 1), "7#01#00XG02#00XG");
        press_enter(client);
    });
    repair(&mut client, 0, "quickfix");
    assert_eq!(client.text, REPAIRED);
}

#[test]
fn a_setting_repairs_on_save() {
    let params = json!({"capabilities": {}, "initializationOptions": {"repairJumpsOnSave": true}});
    let mut client = Client::spawn(&mut Command::new(SERVER)).initialize(params).opening(CALLS);
    assert_eq!(client.capabilities["textDocumentSync"]["willSaveWaitUntil"], true);
    assert_eq!(save(&mut client), json!([]));
    press_enter(&mut client);
    let edits = save(&mut client);
    client.apply(&edits);
    assert_eq!(client.text, REPAIRED);

    let settings = json!({"settings": {"gpx": {"repairJumpsOnSave": false}}});
    client.notify("workspace/didChangeConfiguration", settings);
    press_enter(&mut client);
    assert_eq!(save(&mut client), Value::Null);
}
