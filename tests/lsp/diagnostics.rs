//! Diagnostics, pushed and pulled.

use serde_json::json;

use crate::{JUMPS, client::*};

const MERGED: &str = "1 2+iRE\n";

#[test]
fn unreachable_cells_are_one_faded_run_until_an_edit_reaches_them() {
    let mut client = Client::with("1iRE2#3+i");
    let found = client.diagnostics();
    assert_eq!(codes(&found), ["unreachable-code"]);
    assert_eq!(corners(&found[0]["range"]), [0, 4, 0, 9]);
    assert_eq!((&found[0]["tags"], &found[0]["severity"]), (&json!([1]), &json!(2)));
    client.edit(on_line(0, 3, 4), "");
    client.edit(on_line(0, 8, 8), "RE");
    assert_eq!(codes(&client.diagnostics()), [""; 0]);
}

#[test]
fn the_cause_follows_the_first_diagnostics_and_has_a_fix() {
    let mut client = Client::with("1#0G      \nPrints 42 \n6#7*iDRE  \n");
    assert!(codes(&client.diagnostics()).contains(&"unreachable-code"));
    let found = client.diagnostics();
    let (warnings, hints): (Vec<_>, Vec<_>) = found.iter().partition(|it| it["severity"] == 2);
    assert_eq!((warnings.len(), corners(&warnings[0]["range"])), (1, [0, 3, 0, 4]));
    assert_eq!(warnings[0]["tags"], json!(null));
    assert!(
        hints.iter().any(|it| corners(&it["range"]) == [2, 0, 2, 8] && it["tags"] == json!([1]))
    );

    let context = json!({"diagnostics": [], "only": ["quickfix"]});
    let actions = client
        .ask("textDocument/codeAction", json!({"range": on_line(0, 3, 3), "context": context}));
    let titles: Vec<_> = list(&actions).iter().map(|action| action["title"].clone()).collect();
    assert_eq!(titles[0], "Change 1 to 2");
    assert!(titles[1].as_str().unwrap().starts_with("Ignore `"), "{titles:?}");
}

#[test]
fn the_help_goes_with_the_diagnostic() {
    let found = Client::with(MERGED).diagnostics();
    let merged = found.iter().find(|one| one["code"] == "merged-literals").unwrap();
    assert!(merged["relatedInformation"].to_string().contains("help: "), "{merged}");
}

#[test]
fn closing_takes_them_back() {
    let mut client = Client::with(MERGED);
    assert!(!client.diagnostics().is_empty());
    client.notify("textDocument/didClose", client.about(json!({})));
    assert_eq!(
        client.wait_for("textDocument/publishDiagnostics")["params"]["diagnostics"],
        json!([])
    );
    assert_eq!(client.ask_at("textDocument/hover", 0, 0), json!(null));
}

#[test]
fn a_client_that_pulls_is_no_longer_pushed_to() {
    let mut client = Client::declaring(json!({"textDocument": {"diagnostic": {}}})).opening(MERGED);
    let pushed = client.diagnostics();
    assert_eq!(client.ask("textDocument/diagnostic", json!({}))["items"], json!(pushed));
    assert_eq!(
        client.wait_for("textDocument/publishDiagnostics")["params"]["diagnostics"],
        json!([])
    );
    client.edit(everything(), JUMPS);
    assert_eq!(
        client.ask("textDocument/diagnostic", json!({})),
        json!({"kind": "full", "items": []})
    );
    client.request("shutdown", json!(null));
    assert!(client.backlog.is_empty(), "{:?}", client.backlog);
}

#[test]
fn a_gps_track_gets_silence() {
    let mut client = Client::with("<?xml version=\"1.0\"?>\n<gpx>\t<trk/></gpx>\n");
    assert!(client.diagnostics().is_empty());
    assert_eq!(client.ask_at("textDocument/hover", 0, 0), json!(null));
    for method in ["semanticTokens/full", "codeLens", "formatting"] {
        let options = json!({"options": {"tabSize": 1, "insertSpaces": true}});
        assert_eq!(client.ask(&format!("textDocument/{method}"), options), json!(null));
    }
}

#[test]
fn a_text_over_a_limit_says_which_and_recovers() {
    let tall = "E".repeat(100_000) + &"\nE".repeat(100);
    for (text, limit) in [(tall, "4,194,304"), ("E".repeat(17 << 20), "16 MiB")] {
        let mut client = Client::with(&text);
        assert!(client.diagnostics()[0]["message"].as_str().unwrap().contains(limit));
        client.edit(everything(), JUMPS);
        assert!(client.diagnostics().is_empty());
    }
}
