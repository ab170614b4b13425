//! Fixes, formatting and the grid refactors.

use serde_json::{Value, json};

use crate::{JUMPS, client::*};

fn actions(client: &mut Client, range: Value, only: Value) -> Vec<Value> {
    list(&client.ask(
        "textDocument/codeAction",
        json!({"range": range, "context": {"diagnostics": [], "only": only}}),
    ))
}

fn declaring(mut features: Value) -> Client {
    features["codeActionLiteralSupport"] = action_literals()["codeActionLiteralSupport"].take();
    Client::declaring(json!({"textDocument": {"codeAction": features}})).opening(JUMPS)
}

fn rows(client: &Client) -> Vec<&str> {
    client.text.lines().map(str::trim_end).collect()
}

const ROW_INSERTED: [&str; 4] = ["3#0XG2#03G", "", "   RE", "7iDXg"];

#[test]
fn a_quick_fix_mends_its_diagnostic() {
    let mut client = Client::with("1 2+iRE");
    let fix = actions(&mut client, on_line(0, 1, 1), json!(["quickfix"])).remove(0);
    assert_eq!(fix["diagnostics"][0]["code"], "merged-literals");
    client.apply_changes(&fix["edit"]);
    assert_eq!(client.text, "1#2+iRE");
}

#[test]
fn fix_all_applies_only_the_safe_fixes() {
    let mut client = Client::with("1 2\u{a0}v\nERi\u{a0}<\n");
    let fix = actions(&mut client, on_line(0, 0, 0), json!(["source.fixAll"])).remove(0);
    client.apply_changes(&fix["edit"]);
    assert_eq!(client.text, "1 2 v\nERi <\n");
}

#[test]
fn formatting_pads_to_a_rectangle() {
    let mut client = Client::with("2#0XG1#03G\n   RE\n7iDXg\n");
    let edits = client
        .ask("textDocument/formatting", json!({"options": {"tabSize": 4, "insertSpaces": true}}));
    client.apply(&edits);
    assert_eq!(client.text, JUMPS);
}

#[test]
fn a_plain_client_gets_the_edits_at_once() {
    let mut client = Client::with(JUMPS);
    let offered = actions(&mut client, on_line(1, 0, 0), json!(["refactor"]));
    let kinds = ["insertRow", "insertColumn", "deleteRow", "deleteColumn"]
        .map(|kind| json!(format!("refactor.grid.{kind}")));
    assert_eq!(offered.iter().map(|action| action["kind"].clone()).collect::<Vec<_>>(), kinds);
    assert!(offered[2]["title"].as_str().unwrap().starts_with("Cannot delete the row: "));
    client.apply_changes(&offered[0]["edit"]);
    assert_eq!(rows(&client), ROW_INSERTED);
    let deletion =
        actions(&mut client, on_line(1, 0, 0), json!(["refactor.grid.deleteRow"])).remove(0);
    client.apply_changes(&deletion["edit"]);
    assert_eq!(rows(&client), JUMPS.lines().map(str::trim_end).collect::<Vec<_>>());
}

#[test]
fn a_client_that_resolves_gets_them_on_demand() {
    let mut client =
        declaring(json!({"dataSupport": true, "resolveSupport": {"properties": ["edit"]}}));
    let offered = actions(&mut client, on_line(1, 0, 0), json!(["refactor.grid"]));
    assert!(offered.iter().all(|action| action["edit"].is_null()));
    let refusal = client.refused("codeAction/resolve", offered[2].clone());
    assert!(refusal["message"].as_str().unwrap().starts_with("Cannot delete the row: "));
    let resolved = client.request("codeAction/resolve", offered[0].clone());
    client.apply_changes(&resolved["edit"]);
    assert_eq!(rows(&client), ROW_INSERTED);
    assert_eq!(client.refused("codeAction/resolve", offered[1].clone())["code"], -32801);
}

#[test]
fn a_refusal_is_a_disabled_action() {
    let mut client = declaring(json!({"disabledSupport": true}));
    let action =
        actions(&mut client, on_line(2, 0, 0), json!(["refactor.grid.deleteRow"])).remove(0);
    assert_eq!((&action["title"], &action["edit"]), (&json!("Delete this row"), &Value::Null));
    assert!(action["disabled"]["reason"].as_str().unwrap().starts_with("Cannot delete the row: "));
}

#[test]
fn an_unprompted_request_gets_no_refactors() {
    let context = json!({"diagnostics": [], "triggerKind": 2});
    let offered = Client::with(JUMPS)
        .ask("textDocument/codeAction", json!({"range": on_line(1, 0, 0), "context": context}));
    assert_eq!(offered, json!([]));
}

#[test]
fn a_block_moves_and_its_jumps_follow() {
    for to in [at(1, 5), json!({"x": 5, "y": 1}), json!({"dx": 2, "dy": 0})] {
        let mut client = Client::with(JUMPS);
        let edit = client
            .ask("gpx/refactor", json!({"kind": "moveBlock", "range": on_line(1, 3, 5), "to": to}));
        client.apply_changes(&edit);
        assert_eq!(rows(&client), ["2#0XG1#05G", "     RE", "7iDXg"]);
    }
    let nudges =
        actions(&mut Client::with(JUMPS), on_line(1, 3, 5), json!(["refactor.grid.moveBlock"]));
    assert!(nudges[3]["title"] == "Move the block right" && nudges[3]["edit"].is_object());
}

#[test]
fn a_jump_is_pointed_at_a_cell_with_a_versioned_edit() {
    let mut client =
        Client::declaring(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}))
            .opening(JUMPS);
    let edit = client.ask(
        "gpx/refactor",
        json!({"kind": "pointJump", "range": on_line(0, 9, 9), "to": at(1, 4)}),
    );
    assert_eq!(
        edit["documentChanges"][0]["textDocument"],
        json!({"uri": client.uri, "version": 1})
    );
    client.apply(&edit["documentChanges"][0]["edits"]);
    assert_eq!(rows(&client)[0], "2#0XG1#04G");
}

#[test]
fn a_client_without_action_literals_gets_commands() {
    let mut client =
        Client::declaring(json!({"workspace": {"applyEdit": true}})).opening("1 2+iRE");
    assert_eq!(client.capabilities["codeActionProvider"], true);
    let offered = actions(&mut client, on_line(0, 1, 1), Value::Null);
    assert!(offered.iter().all(|one| one["command"].is_string() && one["edit"].is_null()));
    let id = client.begin("workspace/executeCommand", offered[0].clone());
    let request = client.wait_for("workspace/applyEdit");
    client.apply_changes(&request["params"]["edit"]);
    client.send(json!({"id": request["id"], "result": {"applied": true}}));
    assert!(client.response(id)["error"].is_null());
    assert_eq!(client.text, "1#2+iRE");
    assert_eq!(client.refused("workspace/executeCommand", offered[0].clone())["code"], -32801);

    let mut client = Client::declaring(json!({})).opening("1 2+iRE");
    let offered = actions(&mut client, on_line(0, 1, 1), Value::Null);
    let titles: Vec<_> = offered.iter().map(|one| one["title"].as_str().unwrap()).collect();
    assert_eq!(titles, ["Run", "Run from here", "Run to here"]);
}
