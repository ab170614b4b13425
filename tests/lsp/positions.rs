//! Columns in each encoding, line ends, and URIs.

use serde_json::json;

use crate::{JUMPS, client::*};

#[test]
fn columns_count_what_the_client_chose() {
    for (offers, chosen, column) in [
        (json!(null), "utf-16", 3),
        (json!(["utf-8", "utf-16"]), "utf-8", 6),
        (json!(["ebcdic", "utf-32"]), "utf-32", 2),
    ] {
        let mut client = Client::declaring(json!({"general": {"positionEncodings": offers}}))
            .opening("1#3G\né😀RRE");
        assert_eq!(client.capabilities["positionEncoding"], chosen);
        assert_eq!(
            ranges(&client.ask_at("textDocument/definition", 0, 3)),
            [[1, column + 1, 1, column + 2]]
        );
        assert_eq!(client.ask_at("gpx/cell", 1, column)["x"], 2);
        assert_eq!(client.ask_at("gpx/cell", 1, column - 1)["x"], 1);
        let change = json!([{"range": on_line(1, column + 1, column + 2), "text": "v"}]);
        let document = json!({"uri": client.uri, "version": 2});
        client.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": change}),
        );
        assert!(
            client.ask_at("gpx/cell", 0, 3)["arrows"].as_str().unwrap().contains('↓'),
            "{chosen}"
        );
    }
}

#[test]
fn only_cr_and_lf_end_a_line() {
    let mut client = Client::with("1#0G\u{b}\u{c}\u{85}\u{2028}\u{2029}x\r12E\r\n");
    client.edit(on_line(1, 0, 1), "7");
    assert!(client.ask_at("textDocument/hover", 1, 0).to_string().contains("72"));
}

#[test]
fn half_a_surrogate_pair_still_takes_its_cell() {
    let mut client = Client::with("1#2G\n 5E");
    let change = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
        "textDocument": {"uri": client.uri, "version": 2},
        "contentChanges": [{"range": on_line(1, 0, 0), "text": "HALF"}],
    }});
    client.send_body(change.to_string().replace("HALF", r"\ud83d").as_bytes());
    assert_eq!(ranges(&client.ask_at("textDocument/documentHighlight", 1, 2)), [[1, 2, 1, 3]]);
}

#[test]
fn files_as_people_save_them_have_the_same_cells() {
    let saved = [
        JUMPS.replace('\n', "\r\n"),
        JUMPS.replace('\n', "\r"),
        JUMPS.replace(' ', "\u{a0}"),
        format!("{JUMPS}\n\n\x1a"),
    ];
    for text in saved {
        assert_eq!(
            ranges(&Client::with(&text).ask_at("textDocument/definition", 0, 9)),
            [[1, 3, 1, 4]],
            "{text:?}"
        );
    }
    let mut marked = Client::with(&format!("\u{feff}{JUMPS}"));
    assert_eq!(ranges(&marked.ask_at("textDocument/references", 1, 3)), [[0, 10, 0, 11]]);
}

#[test]
fn uris_come_back_as_they_were_spelled() {
    let mut client = Client::declaring(json!({"textDocument": {"codeAction": action_literals()}}));
    for uri in [
        "file:///c%3A/My%20Grids/a.gpx",
        "file:///C:/caf\u{e9} au lait/./b.GPX",
        "file://localhost/nowhere/c.txt",
        "file:/nowhere/d%2egpx",
        "vscode-vfs://Host/e.gpx?ref=1",
    ] {
        client.open(uri, "gammaplex", "1#0G\n1 2+iRE");
        let version = client.version;
        assert_eq!(client.wait(|sent| sent["params"]["version"] == version)["params"]["uri"], uri);
        assert_eq!(client.ask_at("textDocument/definition", 0, 3)[0]["uri"], uri);
        let context = json!({"diagnostics": [], "only": ["quickfix"]});
        let fixes = client
            .ask("textDocument/codeAction", json!({"range": on_line(1, 0, 3), "context": context}));
        assert!(fixes[0]["edit"]["changes"][uri].is_array(), "{fixes}");
    }
}
