//! Directional typing and rectangular paste.

use serde_json::{Value, json};

use crate::client::*;

/// Presses each key as an editor would, with `⌫` for Backspace, and gives the cursor.
fn press(client: &mut Client, mut position: Value, keys: &str) -> Value {
    let mut heading = Value::Null;
    for key in keys.chars() {
        let method = if key == '⌫' { "gpx/erase" } else { "gpx/type" };
        let typed =
            client.ask(method, json!({"position": position, "heading": heading, "text": key}));
        client.apply(&typed["edits"]);
        (position, heading) = (typed["position"].clone(), typed["heading"].clone());
        let line = lines(&client.text).nth(position["line"].as_u64().unwrap() as usize).unwrap().1;
        assert!(position["character"].as_u64().unwrap() as usize <= line.encode_utf16().count());
    }
    position
}

#[test]
fn typing_turns_at_arrows_and_mirrors_and_grows_the_grid() {
    for end in ["\n", "\r\n"] {
        let mut client = Client::with(&format!("@{end}"));
        assert_eq!(press(&mut client, at(0, 1), "12v3/iR^E"), at(0, 0));
        assert_eq!(client.text, "@12v\nE  3\n^Ri/\n".replace('\n', end));
    }
}

#[test]
fn it_starts_with_the_paths_heading_and_overwrites() {
    let mut client = Client::with("abv\né😀x\n\n  E");
    assert_eq!(press(&mut client, at(1, 3), "😀<é"), at(2, 0));
    assert_eq!(client.text, "abv\né😀😀\n é<\n  E");
    let mut client = Client::with("1v\n");
    press(&mut client, at(0, 1), "vE");
    assert_eq!(client.text, "1v\n E\n  \n");
}

#[test]
fn a_rectangle_is_one_after_every_key() {
    let (mut client, keys) = (Client::with("@ \n  \n"), "123v456<78^9");
    for count in 1..=keys.len() {
        client.edit(everything(), "@ \n  \n");
        press(&mut client, at(0, 1), &keys[..count]);
        assert!(!codes(&client.diagnostics()).contains(&"ragged-rows"), "{}", client.text);
    }
    assert_eq!(client.text, "@123v\n    4\n    5\n 9  6\n ^87<\n");
}

#[test]
fn an_arrow_in_a_string_is_text() {
    let mut client = Client::with("");
    assert_eq!(press(&mut client, at(0, 0), "X\"v^\"X"), at(0, 6));
}

#[test]
fn backspace_goes_back_round_the_corner() {
    let mut client = Client::with("    \n    \n    ");
    assert_eq!(press(&mut client, at(0, 0), "1v2⌫⌫3E"), at(0, 3));
    assert_eq!(client.text, "13E \n    \n    ");
}

#[test]
fn a_paste_covers_a_rectangle_and_moves_nothing() {
    let mut client = Client::with("abcde\nf\n");
    let pasted =
        client.ask("gpx/paste", json!({"position": at(0, 2), "text": "12\r\n3\r\n45\r\n"}));
    client.apply(&pasted["edits"]);
    assert_eq!((client.text.as_str(), &pasted["position"]), ("ab12e\nf 3 \n  45 \n", &at(0, 2)));
    let huge = client.about(json!({"position": at(5000, 5000), "text": "E"}));
    assert!(client.refused("gpx/paste", huge)["message"].as_str().unwrap().contains("limit"));
}
