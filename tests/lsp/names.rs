//! Names from comments, in hints, symbols and the call hierarchy.

use std::fs;

use serde_json::{Value, json};

use crate::client::*;

const NAMED: &str = concat!(
    "7#3#0XG5#0G   r16 = first\n", //
    "\n",
    "square: ( n -- n*n )\n",
    "w*Xg\n",
    "done:\n",
    "iRE\n",
);

#[test]
fn hints_give_names_for_coordinates() {
    let hints = Client::with(NAMED).ask("textDocument/inlayHint", json!({"range": everything()}));
    assert_eq!(hints[0]["label"], "call square  goto done");
}

#[test]
fn the_outline_has_subroutines_labels_and_registers() {
    let nested =
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut client = Client::declaring(nested).opening(NAMED);
    let symbols = list(&client.ask("textDocument/documentSymbol", json!({})));
    let describe = |one: &Value| json!([one["name"], one["detail"], one["selectionRange"]]);
    let expected = [
        json!(["start", "0,0", on_line(0, 0, 1)]),
        json!(["square", "0,3 ( n -- n*n )", on_line(3, 0, 1)]),
        json!(["done", "0,5", on_line(5, 0, 1)]),
        json!(["first", "r16", on_line(0, 20, 25)]),
    ];
    assert_eq!(symbols.iter().map(describe).collect::<Vec<_>>(), expected);
}

#[test]
fn the_call_hierarchy_opens_from_a_call_or_a_note() {
    let mut client = Client::with(NAMED);
    let from_call = client.ask_at("textDocument/prepareCallHierarchy", 0, 6);
    assert_eq!(from_call[0]["name"], "square");
    assert_eq!(client.ask_at("textDocument/prepareCallHierarchy", 2, 3), from_call);
}

/// Each symbol's name and file.
fn search(client: &mut Client, query: &str) -> Vec<String> {
    let describe = |one: &Value| {
        let file = one["location"]["uri"].as_str().unwrap().rsplit('/').next().unwrap();
        format!("{} {file}", one["name"].as_str().unwrap())
    };
    list(&client.request("workspace/symbol", json!({"query": query})))
        .iter()
        .map(describe)
        .collect()
}

#[test]
fn workspace_symbols_come_from_buffers_and_from_closed_files() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text: &str| fs::write(folder.path().join(name), text).unwrap();
    for name in ["open.gpx", "closed.gpx", "ignored.gpx", "notes.txt"] {
        write(name, NAMED);
    }
    write(".gitignore", "ignored.gpx");
    write("walk.gpx", "<?xml version=\"1.0\"?>\n<gpx/>");
    let root = file_uri(folder.path());
    let mut client = Client::spawn(&mut std::process::Command::new(SERVER))
        .initialize(json!({"capabilities": {}, "rootUri": root}));
    client.open(&format!("{root}/open.gpx"), "gammaplex", &NAMED.replace("square", "squared"));
    assert_eq!(search(&mut client, "SQr"), ["square closed.gpx", "squared open.gpx"]);
    assert_eq!(search(&mut client, "").len(), 6);

    write("closed.gpx", &NAMED.replace("square", "sqr"));
    assert_eq!(search(&mut client, "sqr"), ["sqr closed.gpx", "squared open.gpx"]);
    let event = json!({"added": [], "removed": [{"uri": root, "name": "root"}]});
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
    assert_eq!(search(&mut client, "sqr"), ["squared open.gpx"]);
}
