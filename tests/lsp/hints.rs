//! What is drawn around the grid: inlay hints, lenses and path arrows.

use serde_json::json;

use crate::{JUMPS, client::*};

#[test]
fn hints_stand_after_the_rows_end() {
    let hints =
        list(&Client::with(JUMPS).ask("textDocument/inlayHint", json!({"range": everything()})));
    let hints: Vec<_> = hints
        .iter()
        .map(|hint| (hint["position"].clone(), hint["label"].as_str().unwrap()))
        .collect();
    assert_eq!(hints, [(at(0, 10), "call 0,2  goto 3,1"), (at(2, 10), "return to 5,0")]);
}

#[test]
fn a_hint_clears_a_path_through_the_padding() {
    let mut client = Client::with("      v\n3#0G\n      >1#0G\nE");
    let hints = client.ask("textDocument/inlayHint", json!({"range": on_line(1, 0, 0)}));
    assert_eq!((list(&hints).len(), &hints[0]["label"]), (1, &json!("   goto 0,3")));
}

#[test]
fn nothing_else_is_offered_that_would_move_a_cell() {
    let mut client = Client::with(JUMPS);
    assert!(client.capabilities["colorProvider"].is_null());
    let lenses = client.ask("textDocument/codeLens", json!({}));
    assert_eq!(ranges(&lenses), [[0; 4]; 2]);
    assert_eq!(
        [0, 1].map(|lens| lenses[lens]["command"]["command"].clone()),
        ["gpx.run", "gpx.debug"]
    );
    assert_eq!(
        lenses[0]["command"]["arguments"],
        json!([{"uri": client.uri, "position": at(0, 0)}])
    );
}

#[test]
fn arrows_cover_the_blank_cells_of_paths_and_their_padding() {
    let mut client = Client::with("X\" \"X v\n\n    >   E\n    ^ <");
    let mut rows: Vec<Vec<char>> =
        client.text.lines().map(|row| format!("{row:9}").chars().collect()).collect();
    for arrow in list(&client.ask("gpx/paths", json!({"range": everything()}))) {
        let [line, column] =
            ["line", "character"].map(|key| arrow["position"][key].as_u64().unwrap() as usize);
        rows[line][column] = arrow["arrow"].as_str().unwrap().parse().unwrap();
    }
    let expected = ["X\" \"X→v  ", "      ↓  ", "    >→┼→E", "    ^←<  "];
    assert_eq!(rows.into_iter().map(String::from_iter).collect::<Vec<_>>(), expected);
    let crossing =
        json!({"x": 6, "y": 2, "heading": "east", "arrow": "→", "arrows": "→↓", "reachable": true});
    assert_eq!(client.ask_at("gpx/cell", 2, 6), crossing);
}
