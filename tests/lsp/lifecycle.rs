//! Starting, stopping, cancelling, and messages that are not what they should be.

use std::process::Command;

use serde_json::json;

use crate::{JUMPS, client::*, large_grid};

#[test]
fn exit_ends_the_server_although_its_input_stays_open() {
    let mut client = Client::with(JUMPS);
    assert_eq!(client.request("shutdown", json!(null)), json!(null));
    assert_eq!(client.refused("textDocument/hover", json!({}))["code"], -32600);
    client.notify("exit", json!(null));
    assert_eq!(client.ended().code(), Some(0));
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut client = Client::with(JUMPS);
    client.send(json!({"method": "exit"}));
    assert_eq!(client.ended().code(), Some(1));
}

#[test]
fn it_ends_when_its_input_does_even_in_a_message_or_an_analysis() {
    let mut client = Client::with(&large_grid(512));
    client.write(b"Content-Length: 500\r\n\r\n{");
    client.input = None;
    assert!(client.ended().success());
}

#[cfg(unix)]
#[test]
fn it_ends_with_the_client_even_if_another_process_holds_the_pipe() {
    let editor = Client::spawn(&mut Command::new(SERVER));
    let params = json!({"processId": editor.child.id(), "capabilities": {}});
    let mut client = Client::spawn(&mut Command::new(SERVER)).initialize(params).opening(JUMPS);
    client.diagnostics();
    drop(editor);
    assert_eq!(client.ended().code(), Some(1));
}

#[test]
fn a_client_in_another_container_is_not_taken_for_dead() {
    let params = json!({"processId": i32::MAX, "capabilities": {}});
    let mut client = Client::spawn(&mut Command::new(SERVER)).initialize(params).opening(JUMPS);
    assert!(client.ask_at("textDocument/hover", 0, 0).is_object());
}

#[test]
fn each_malformed_message_gets_an_error_and_the_next_is_served() {
    let mut client = Client::with(JUMPS);
    let deep = "[".repeat(100_000);
    let bodies: [(&[u8], i64); 8] = [
        (b"{not json", -32700),
        (b"", -32700),
        (b"\xff\xfe", -32700),
        (deep.as_bytes(), -32700),
        (b"[1, 2]", -32600),
        (b"7", -32600),
        (br#"{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}"#, -32600),
        (br#"{"jsonrpc": "1.0", "method": "exit"}"#, -32600),
    ];
    let survives = |client: &mut Client, code: i64| {
        let error = client.wait(|message| message["error"].is_object());
        assert_eq!((&error["id"], &error["error"]["code"]), (&json!(null), &json!(code)));
        assert!(client.ask_at("textDocument/hover", 0, 0).is_object());
    };
    for (body, code) in bodies {
        client.send_body(body);
        survives(&mut client, code);
    }
    for bytes in [
        "Content-Type: text/plain\r\n\r\n{}",
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: 999999999999\r\n\r\n",
        "Content-Length: 3\r\n\r\n{\"cut\": \"short\"}",
    ] {
        client.write(bytes.as_bytes());
        survives(&mut client, -32700);
    }
}

#[test]
fn requests_that_make_no_sense_fail_alone() {
    let mut client = Client::spawn(&mut Command::new(SERVER));
    assert_eq!(client.refused("textDocument/hover", json!({}))["code"], -32002);
    let mut client = client.initialize(json!({"capabilities": {}})).opening(JUMPS);
    assert_eq!(client.refused("no/such", json!({}))["code"], -32601);
    assert_eq!(client.refused("textDocument/hover", json!({"position": "here"}))["code"], -32602);
    assert_eq!(
        client.refused("workspace/executeCommand", json!({"command": "gpx.runFromHere"}))["code"],
        -32602
    );
    client.notify("textDocument/didChange", json!(3));
    client.send(json!({"id": 999, "result": "an answer to nothing"}));
    let unopened = json!({"textDocument": {"uri": "untitled:other"}, "position": at(0, 0)});
    assert_eq!(client.request("textDocument/hover", unopened), json!(null));
    assert!(client.ask_at("textDocument/hover", 0, 0).is_object());
}

#[test]
fn every_request_takes_positions_far_outside_any_text() {
    for text in [JUMPS, "", "\n\n", "\u{feff}", "é😀"] {
        let mut client = Client::with(text);
        for far in [
            at(0, u32::MAX.into()),
            at(u32::MAX.into(), 0),
            at(u32::MAX.into(), u32::MAX.into()),
            at(0, 0),
        ] {
            let range = json!({"start": far, "end": far});
            let context = json!({"diagnostics": [], "includeDeclaration": true, "triggerKind": 1});
            let params = json!({"position": far, "range": range, "context": context, "text": "v", "kind": "moveBlock", "to": far});
            let standard = "hover definition references documentHighlight completion codeAction inlayHint \
                            semanticTokens/range prepareCallHierarchy documentSymbol foldingRange";
            let ours =
                "cell paths type erase paste refactor".split(' ').map(|name| format!("gpx/{name}"));
            for method in standard.split(' ').map(|name| format!("textDocument/{name}")).chain(ours)
            {
                let id = client.begin(&method, client.about(params.clone()));
                let error = client.response(id)["error"].clone();
                assert!(
                    error.is_null() || error["code"] == -32803,
                    "{method} at {far} in {text:?}: {error}"
                );
            }
        }
    }
}

/// A client whose every edit starts a long analysis.
fn with_large_grid() -> Client {
    let mut client = Client::with(&large_grid(1024));
    client.diagnostics();
    client
}

#[test]
fn a_waiting_request_can_be_cancelled_and_an_edit_outdates_it() {
    let mut client = with_large_grid();
    let [cancelled, outdated] = client.together(|client| {
        client.edit(on_line(0, 1, 2), "3");
        let ids = [(); 2]
            .map(|()| client.begin("textDocument/semanticTokens/full", client.about(json!({}))));
        client.notify("$/cancelRequest", json!({"id": ids[0]}));
        client.edit(on_line(0, 1, 2), "4");
        ids
    });
    assert_eq!(client.response(cancelled)["error"]["code"], -32800);
    assert_eq!(client.response(outdated)["error"]["code"], -32801);
    client.diagnostics();
    assert!(client.backlog.is_empty(), "the outdated analysis was published");
}

#[test]
fn hover_does_not_wait_for_a_long_analysis() {
    let mut client = with_large_grid();
    let hover = client.together(|client| {
        client.edit(on_line(0, 1, 8), "9876543");
        client.begin("textDocument/hover", client.about(json!({"position": at(0, 1)})))
    });
    let stale = client.response(hover)["result"].clone();
    assert!(stale.is_object() && !stale.to_string().contains("9876543"), "{stale}");
    client.diagnostics();
    assert!(client.ask_at("textDocument/hover", 0, 1).to_string().contains("9876543"));
}

#[test]
fn late_and_repeated_answers_from_the_client_do_no_harm() {
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::declaring(watching).opening(JUMPS);
    let id = client.wait_for("client/registerCapability")["id"].clone();
    client.notify("$/cancelRequest", json!({"id": id}));
    client.diagnostics();
    client.send(json!({"id": id, "result": null}));
    client.send(json!({"id": id, "error": "again, and malformed"}));
    assert!(client.ask_at("textDocument/hover", 0, 0).is_object());
}
