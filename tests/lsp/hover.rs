//! Hover.

use serde_json::json;

use crate::{JUMPS, client::*};

fn hover(client: &mut Client, line: u64, character: u64) -> String {
    client.ask_at("textDocument/hover", line, character)["contents"]["value"]
        .as_str()
        .unwrap()
        .into()
}

#[test]
fn a_cell_means_what_its_paths_make_of_it() {
    let mut client = Client::with(JUMPS);
    let (call, jump) =
        (hover(&mut client, 0, 4).to_uppercase(), hover(&mut client, 0, 9).to_uppercase());
    assert!(call.contains("GOSUB") && call.contains("0,2"), "{call}");
    assert!(jump.contains("GOTO") && jump.contains("3,1") && jump.contains("9,0"), "{jump}");
    client.edit(everything(), "X\"G\"XrRE");
    assert!(hover(&mut client, 0, 2).contains("71"));
}

#[test]
fn a_digit_shows_its_whole_literal_as_it_is_read() {
    let mut client = Client::with("<ERf32.652");
    let text = hover(&mut client, 0, 5);
    assert!(text.contains("256.23") && text.contains("west"), "{text}");
    assert_eq!(corners(&client.ask_at("textDocument/hover", 0, 5)["range"]), [0, 4, 0, 10]);
}

#[test]
fn a_programs_text_is_never_markup() {
    let program = "0X\"`<img src=a>[b](c)*d*\"XXSXrRE";
    let mut client = Client::with(program);
    for character in 0..program.len() {
        let text = hover(&mut client, 0, character as u64);
        for event in pulldown_cmark::Parser::new(&text) {
            use pulldown_cmark::{Event::*, Tag::*};
            let active =
                matches!(event, Html(_) | InlineHtml(_) | Start(Link { .. } | Image { .. }));
            assert!(!active, "{event:?} in {text}");
        }
    }
    assert!(hover(&mut client, 0, 4).contains('<'));
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    for declared in [json!({"contentFormat": ["plaintext"]}), json!({})] {
        let mut client =
            Client::declaring(json!({"textDocument": {"hover": declared}})).opening(JUMPS);
        let contents = client.ask_at("textDocument/hover", 0, 4)["contents"].clone();
        assert_eq!(contents["kind"], "plaintext");
        let text = contents["value"].as_str().unwrap();
        assert!(text.contains("Jumps as G does") && !text.contains(['*', '`']), "{text}");
    }
}
