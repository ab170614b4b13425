//! `gpx.toml`, and its changes.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::*;

fn project(capabilities: Value, settings: &str, name: &str, text: &str) -> (TempDir, Client) {
    let folder = tempfile::Builder::new().prefix("a 100% grid é").tempdir().unwrap();
    configure(&folder, settings);
    let mut client = Client::declaring(capabilities);
    client.open(&file_uri(&folder.path().join("inner").join(name)), "gammaplex", text);
    (folder, client)
}

fn configure(folder: &TempDir, settings: &str) {
    gpx_host::atomic::write(&folder.path().join("gpx.toml"), settings.as_bytes()).unwrap();
}

const DEAD: &str = "1iRE2#3+i";

#[test]
fn a_change_is_noticed_even_if_the_client_watches_nothing() {
    let (folder, mut client) =
        project(json!({}), "[rules]\nunreachable-code = 'error'", "a.gpx", DEAD);
    assert_eq!(client.diagnostics()[0]["severity"], 1);
    configure(&folder, "ignore = ['unreachable-code']");
    assert!(client.diagnostics().is_empty());
    fs::remove_file(folder.path().join("gpx.toml")).unwrap();
    assert_eq!(client.diagnostics()[0]["severity"], 2);
}

#[test]
fn a_client_that_pulls_is_asked_to_pull_again_only_if_it_can_be() {
    for refreshes in [true, false] {
        let workspace = json!({"diagnostics": {"refreshSupport": refreshes}, "inlayHint": {"refreshSupport": true}});
        let capabilities = json!({"textDocument": {"diagnostic": {}}, "workspace": workspace});
        let (folder, mut client) = project(capabilities, "", "a.gpx", DEAD);
        assert_eq!(list(&client.ask("textDocument/diagnostic", json!({}))["items"]).len(), 1);
        configure(&folder, "exclude = ['inner/*']");
        client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
        assert_eq!(client.ask("textDocument/diagnostic", json!({}))["items"], json!([]));
        // This one is sent last.
        let hints = client.wait_for("workspace/inlayHint/refresh");
        let asked =
            client.backlog.iter().find(|one| one["method"] == "workspace/diagnostic/refresh");
        assert_eq!(asked.is_some(), refreshes);
        assert!(asked.into_iter().chain([&hints]).all(|request| request.get("params").is_none()));
    }
}

#[test]
fn a_mistake_is_shown_with_its_place_and_the_defaults_apply() {
    let (_folder, mut client) = project(json!({}), "\nlayuot = 'classic'", "a.gpx", DEAD);
    let shown = client.wait_for("window/showMessage")["params"]["message"].to_string();
    assert!(shown.contains("gpx.toml:2:1") && shown.contains("`layout`"), "{shown}");
    assert_eq!(codes(&client.diagnostics()), ["unreachable-code"]);
}

#[test]
fn a_panel_is_sent_the_options_for_the_tape() {
    let (_folder, mut client) = project(json!({}), "eof = 0\ntape = 'two-way'", "a.b", "<,.");
    let arguments = json!([{"uri": client.uri, "viewer": "panel"}]);
    client
        .request("workspace/executeCommand", json!({"command": "gpx.run", "arguments": arguments}));
    let tape = &client.wait_for("gpx/run")["params"]["tape"];
    assert_eq!(*tape, json!({"cellBits": null, "eof": "0", "tape": "two-way"}));
}

#[test]
fn plain_befunge_has_no_findings_until_its_language_is_named() {
    let (folder, mut client) = project(json!({}), "", "a.bf", "1[ v\n   @");
    assert!(client.diagnostics().is_empty());
    configure(&folder, "[[overrides]]\npaths = ['*.bf']\nlanguage = 'brainfuck'");
    assert!(!client.diagnostics().is_empty());
}

#[test]
fn the_classic_layout_moves_cells() {
    // Poured into rows of four, the `R` is at 0,2.
    let (_folder, mut client) =
        project(json!({}), "layout = 'classic'", "a.gpx", "2#0G\n    RE  \n");
    assert_eq!(ranges(&client.ask_at("textDocument/definition", 0, 3)), [[1, 4, 1, 5]]);
    let cell = client.ask_at("gpx/cell", 1, 4);
    assert_eq!((&cell["x"], &cell["y"]), (&json!(0), &json!(2)));
}
