//! Definitions, references, highlights, symbols and the call hierarchy.

use serde_json::json;

use crate::{JUMPS, client::*};

#[test]
fn a_jump_and_its_coordinates_lead_to_its_target() {
    let mut client = Client::with(JUMPS);
    for character in [5, 7, 8, 9] {
        assert_eq!(ranges(&client.ask_at("textDocument/definition", 0, character)), [[1, 3, 1, 4]]);
    }
    assert_eq!(ranges(&client.ask_at("textDocument/definition", 2, 4)), [[0, 5, 0, 6]]);
    assert_eq!(client.ask_at("textDocument/definition", 1, 4), json!(null));
    assert_eq!(ranges(&client.ask_at("textDocument/references", 2, 0)), [[0, 4, 0, 5]]);
}

#[test]
fn a_target_in_the_padding_is_held_to_its_line() {
    let mut client = Client::with("1#3G\nE");
    assert_eq!(ranges(&client.ask_at("textDocument/definition", 0, 3)), [[1, 1, 1, 1]]);
}

#[test]
fn a_literal_is_lit_round_its_corner() {
    let found = ranges(&Client::with("12v\n  3\n  i\n  R\n  E").ask_at(
        "textDocument/documentHighlight",
        1,
        2,
    ));
    assert_eq!((found.len(), &found[0][..2], found[1]), (2, &[0, 0][..], [1, 2, 1, 3]));
}

#[test]
fn a_registers_address_lists_its_reads_and_writes() {
    let found = ranges(&Client::with("5#30])31](D30](iRE").ask_at("textDocument/references", 0, 2));
    assert_eq!(found.len(), 2, "{found:?}");
    assert!(found[0][1] < 6 && found[1][1] > 10, "{found:?}");
}

#[test]
fn symbols_are_the_start_and_the_subroutines() {
    let nested =
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let symbols = list(
        &Client::declaring(nested).opening(JUMPS).ask("textDocument/documentSymbol", json!({})),
    );
    let entries: Vec<_> = symbols.iter().map(|symbol| corners(&symbol["selectionRange"])).collect();
    assert_eq!(entries, [[0, 0, 0, 1], [2, 0, 2, 1]]);
    assert_eq!(corners(&symbols[1]["range"]), [2, 0, 2, 5]);
    let flat = Client::with(JUMPS).ask("textDocument/documentSymbol", json!({}));
    assert_eq!(corners(&flat[1]["location"]["range"]), [2, 0, 2, 1]);
}

#[test]
fn the_call_hierarchy_goes_both_ways() {
    let mut client = Client::with(JUMPS);
    let callee = client.ask_at("textDocument/prepareCallHierarchy", 2, 1)[0].clone();
    assert_eq!(client.ask_at("textDocument/prepareCallHierarchy", 0, 4), json!([callee]));
    let callers = client.request("callHierarchy/incomingCalls", json!({"item": callee}));
    assert_eq!(callers[0]["fromRanges"], json!([on_line(0, 4, 5)]));
    let callees =
        client.request("callHierarchy/outgoingCalls", json!({"item": callers[0]["from"]}));
    assert_eq!(callees, json!([{"to": callee, "fromRanges": [on_line(0, 4, 5)]}]));
}
