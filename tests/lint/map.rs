//! `--flow` and `--map`.

use serde_json::json;

use crate::{json, sandbox};

const PROGRAM: &str = "1#2XG  v\n7+ iXg E\n";

#[test]
fn the_flow_lists_calls_and_leaves_returns_out() {
    let flow = json(&sandbox().file("p.gpx", PROGRAM), "--flow p.gpx");
    let top = (0..8).map(|x| [x, 0]);
    let reachable: Vec<_> = top.chain([2, 3, 4, 5, 7].map(|x| [x, 1])).collect();
    let jumps = json!([{"from": [4, 0], "to": [[2, 1]], "complete": true}]);
    assert_eq!(flow, json!({"reachable": reachable, "jumps": jumps}));
}

#[test]
fn the_map_draws_paths_over_blanks() {
    insta::assert_snapshot!(sandbox().file("p.gpx", PROGRAM).run("--map p.gpx").exits(0).stdout);
}

#[test]
fn the_picture_is_xml_whatever_the_program_holds() {
    let text = "E</text><b>&amp;]]>\x01\u{ffff}";
    let sandbox = sandbox();
    let svg = sandbox.feed("--map - --svg --stdin-filename <a>&", text.as_bytes()).exits(0).stdout;
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!(texts("title").next().unwrap().text(), Some("<a>&"));
    let cells = texts("text").filter(|node| !node.has_attribute("class"));
    assert_eq!(cells.filter_map(|node| node.text()).collect::<String>(), "E</text><b>&amp;]]>␁�");
}

const NAMED: &str = "7#2#0XGiRE\nsquare: ( n -- n*n )\nw*Xg";

#[test]
fn the_map_names_targets() {
    let sandbox = sandbox().file("p.gpx", NAMED);
    assert!(sandbox.run("--map p.gpx").exits(0).stdout.contains("6,0 → 0,2 (square)"));
    assert!(sandbox.run("--map p.gpx --svg").exits(0).stdout.contains("<title>square</title>"));
}

#[test]
fn the_listing_is_printed_for_the_languages_that_have_one() {
    let sandbox = sandbox().file("p.gpx", NAMED).file("p.b", "+.");
    let listing = sandbox.run("--listing p.gpx").exits(0).stdout;
    assert!(listing.starts_with("print_integer(square(7))\n"), "{listing}");
    assert!(sandbox.run("--listing p.b").exits(2).stderr.contains("only Gammaplex and Omegaplex"));
}
