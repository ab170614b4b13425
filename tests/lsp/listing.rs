//! The listing, and the places that its lines stand for.

use serde_json::json;

use crate::client::*;

#[test]
fn each_line_has_its_text_in_the_program() {
    // The emoji takes two columns.
    let mut client = Client::with(concat!(
        " v\n", //
        "😀>7#3#0XGiRE\n",
        "square:\n",
        "w*Xg\n",
    ));
    let lines = list(&client.ask("gpx/listing", json!({}))["lines"]);
    let line =
        |text| lines.iter().find(|line| line["text"].as_str().unwrap().contains(text)).unwrap();
    let call = line("square(7)");
    assert_eq!(call["ranges"], json!([on_line(0, 0, 2), on_line(1, 2, 11)]));
    assert_eq!(call["position"], at(1, 3));
    assert_eq!(line("return")["ranges"], json!([on_line(3, 0, 4)]));
}

#[test]
fn a_language_without_a_listing_answers_null() {
    let mut client = Client::with("");
    client.open("untitled:tape", "brainfuck", "+[-]");
    assert_eq!(client.ask("gpx/listing", json!({})), json!(null));
}
