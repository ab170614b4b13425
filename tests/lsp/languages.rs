//! Every language is served, chosen by extension or else by the editor.

use serde_json::json;

use crate::{client::*, tokens::tokens};

#[test]
fn each_language_has_hover_tokens_and_completion() {
    for (language, extension, text) in [
        ("gammaplex", "GPX", "7iRE"),
        ("omegaplex", "opx", "7o@Z"),
        ("gemooy", "gemooy", "#$ @\n   %"),
        ("gamelang", "gamelang", ">I:se\n====="),
        ("grawlix", "grawlix", "+=^"),
        ("brainfuck", "b", "+."),
    ] {
        let mut client = Client::declaring(json!({}));
        let mut answers = Vec::new();
        for (uri, id) in
            [(format!("untitled:a.{extension}"), "plaintext"), ("untitled:b".into(), language)]
        {
            client.open(&uri, id, text);
            assert!(client.diagnostics().iter().all(|found| found["severity"] == 4), "{language}");
            assert!(!tokens(&mut client, "full", json!({})).is_empty(), "{language}");
            assert!(client.ask_at("textDocument/hover", 0, 0).is_object(), "{language}");
            answers.push(list(&client.ask_at("textDocument/completion", 0, 0)));
        }
        let table = gpx_vm::language_named(language).unwrap().instructions();
        let in_table =
            |item: &serde_json::Value| table.iter().any(|row| item["detail"] == row.name);
        assert!(
            answers.iter().all(|items| !items.is_empty() && items.iter().all(in_table)),
            "{language}"
        );
    }
}

#[test]
fn omegaplex_cells_are_shown_from_one() {
    let mut client = Client::declaring(json!({}));
    client.open("untitled:a", "omegaplex", "2#3g\n  Z");
    assert_eq!(ranges(&client.ask_at("textDocument/definition", 0, 3)), [[1, 2, 1, 3]]);
    assert_eq!(
        client.ask("textDocument/inlayHint", json!({"range": everything()}))[0]["label"],
        "goto 3,2"
    );
    assert_eq!(client.ask_at("gpx/cell", 0, 0)["x"], 1);
}

#[test]
fn grawlix_brackets_match_and_fold_and_calls_resolve() {
    let mut client = Client::declaring(json!({}));
    client.open("untitled:a", "grawlix", "{\n+\n=\n}\n:@");
    assert_eq!(
        client.ask("textDocument/foldingRange", json!({})),
        json!([{"startLine": 0, "endLine": 2}])
    );
    assert_eq!(ranges(&client.ask_at("textDocument/definition", 0, 0)), [[3, 0, 3, 1]]);
    assert_eq!(ranges(&client.ask_at("textDocument/definition", 4, 1)), [[0, 0, 0, 1]]);
    assert_eq!(list(&client.ask("textDocument/documentSymbol", json!({}))).len(), 2);
}

#[test]
fn a_tape_language_has_no_grid_to_be_too_large() {
    let mut client = Client::declaring(json!({}));
    client.open("untitled:a", "brainfuck", &("\n".repeat(3000) + &" ".repeat(3000) + "+."));
    assert!(client.diagnostics().is_empty());
    assert!(client.ask_at("textDocument/hover", 3000, 3000).is_object());
}
