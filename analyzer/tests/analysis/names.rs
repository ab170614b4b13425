//! The names that notes in comments give.

use gpx_analyzer::{TargetKind, is_name};
use gpx_vm::Cell;

use crate::harness::analysis;

/// The label of the subroutine `w*Xg`, with these rows above it and this text beside it.
fn label(above: &[&str], beside: &str) -> Option<String> {
    let row = above.len() + 1;
    let text = format!(
        "@7#{row}#0XGiRE\n{}w*Xg   {beside}",
        above.join("\n") + if above.is_empty() { "" } else { "\n" }
    );
    analysis("gammaplex", &text).names().label(Cell::new(0, row as i32)).map(String::from)
}

fn registers(language: &str, comment: &str) -> String {
    let analysis = analysis(
        language,
        &format!("{}   {comment}", if language == "gammaplex" { 'E' } else { 'Z' }),
    );
    let names = analysis.names().registers.iter();
    names.map(|one| format!("{} {};", one.address, one.name.text)).collect()
}

#[test]
fn a_note_names_the_target_on_its_row_or_below() {
    let notes = [
        "square:",
        "square(n)",
        "square ( n -- n*n )",
        "-- square(): n times n --",
        "// square: of n",
    ];
    for note in notes {
        assert_eq!(label(&[], note).as_deref(), Some("square"), "{note}");
        assert_eq!(label(&[note], "").as_deref(), Some("square"), "{note}");
        assert_eq!(label(&[note, "", "Input: a number"], "").as_deref(), Some("square"), "{note}");
    }
    let live_row_between = analysis("gammaplex", "v   square:\n>7#3#0XGv\n      ERi<\nw*Xg");
    assert_eq!(live_row_between.names().label(Cell::new(0, 3)), None);
}

#[test]
fn a_subroutine_without_a_note_is_titled_by_its_comment() {
    let title = |comment| label(&[comment], "");
    assert_eq!(title("Squares a number, in place.").as_deref(), Some("Squares a number"));
    assert_eq!(
        title("Subroutine: multiply the top value by itself").as_deref(),
        Some("multiply the top value")
    );
    assert_eq!(title("=========="), None);
}

#[test]
fn a_target_keeps_its_comment_effect_and_the_cells_of_its_name() {
    let analysis = analysis(
        "gammaplex",
        "@7#4#0XGiRE\n\nMultiplies it by itself.\n  square: ( n -- mul(n,n) )\nw*Xg",
    );
    let target = analysis.names().target(Cell::new(0, 4)).unwrap();
    assert_eq!(
        (target.kind, &*target.comment),
        (TargetKind::Subroutine, "Multiplies it by itself.")
    );
    assert_eq!(target.name.as_ref().unwrap().start, Cell::new(2, 3));
    let effect = target.effect.as_ref().unwrap();
    assert_eq!(
        (effect.inputs.join(" "), effect.outputs.join(" ")),
        ("n".into(), "mul(n,n)".into())
    );
    assert_eq!(analysis.routines()[1].name, "square");
}

#[test]
fn a_note_names_code_that_nothing_calls_yet() {
    let analysis = analysis("gammaplex", "@7#4#0XGiRE\ndouble:\n2*Xg\n\nw*Xg");
    let named =
        |y| analysis.names().target(Cell::new(0, y)).map(|one| (one.kind, one.name.is_some()));
    assert_eq!(
        [named(2), named(4)],
        [Some((TargetKind::Unused, true)), Some((TargetKind::Subroutine, false))]
    );
}

#[test]
fn a_register_is_named_by_one_word() {
    let named = |comment| registers("gammaplex", comment);
    assert_eq!(
        named("r16 = first, r17: second; r18=third r19 = größe"),
        "16 first;17 second;18 third;19 größe;"
    );
    assert_eq!(named("A branch. r20 = angle (in turns)"), "20 angle;");
    for comment in
        ["r20 = zoom * 2", "r16 = the count", "r16 = r17", "r16 = 5", "r16,r17: ball", "for16 = x"]
    {
        assert_eq!(named(comment), "", "{comment}");
    }
    assert_eq!(registers("omegaplex", "stack7 = name, s5: radius"), "5 radius;7 name;");
}

#[test]
fn names_translate_to_the_variables_of_the_debugger() {
    for (language, text, variable) in
        [("gammaplex", "E  r16 = total", "r16"), ("omegaplex", "Z  s7 = total", "stack7_0")]
    {
        let analysis = analysis(language, text);
        assert_eq!(analysis.named_variables(), [(variable.to_owned(), "total")]);
        assert_eq!(analysis.name_of_variable(variable), Some("total"));
    }
}

#[test]
fn a_name_is_one_word_that_no_register_has() {
    assert!(["square", "draw_box", "print-digits", "_2", "größe"].into_iter().all(is_name));
    assert!(!["", "two words", "2nd", "r16", "a--b", "a:", "TODO"].into_iter().any(is_name));
}
