//! Semantic tokens.

use serde_json::{Value, json};

use crate::client::*;

/// Each token as its type and its text.
pub fn tokens(client: &mut Client, method: &str, params: Value) -> Vec<String> {
    let data = list(&client.ask(&format!("textDocument/semanticTokens/{method}"), params)["data"]);
    let (mut line, mut column) = (0, 0);
    let describe = |token: &[Value]| {
        let [down, along, length, kind] =
            [0, 1, 2, 3].map(|index| token[index].as_u64().unwrap() as usize);
        (line, column) = (line + down, if down == 0 { column + along } else { along });
        let units: Vec<u16> = lines(&client.text).nth(line).unwrap().1.encode_utf16().collect();
        let kind = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][kind]
            .as_str()
            .unwrap();
        format!("{kind} {}", String::from_utf16(&units[column..column + length]).unwrap())
    };
    data.chunks(5).map(describe).collect()
}

#[test]
fn a_separator_parts_two_literals() {
    let found = tokens(&mut Client::with("010#004 E"), "full", json!({}));
    assert_eq!(found, ["number 010", "noop #", "number 004", "keyword E"]);
}

#[test]
fn cells_are_coloured_by_what_they_do() {
    let mut client = Client::with("12w+)X\"a G\"Xv\n😀 dead      R\nE           >");
    let expected = [
        "number 12",
        "macro w",
        "operator +",
        "variable )",
        "string X\"a G\"X",
        "keyword v",
        "comment 😀",
        "comment dead",
        "type R",
        "keyword E",
        "keyword >",
    ];
    assert_eq!(tokens(&mut client, "full", json!({})), expected);
    let second_row = json!({"range": {"start": at(1, 0), "end": at(2, 0)}});
    assert_eq!(tokens(&mut client, "range", second_row), expected[6..9]);
}
