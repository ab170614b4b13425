//! Which dead text counts as code. `tests/ordinary` has the large sample.

use crate::harness::{analysis, findings_of};

/// The parts of a line that are reported as code, when it stands beneath a program.
fn code_in(line: &str) -> Vec<String> {
    let found =
        findings_of("unreachable-code", &*analysis("gammaplex", &format!("1iRE\n\n{line}")));
    let part = |span: gpx_vm::Span| {
        line.chars().take(span.end.column as usize).skip(span.start.column as usize).collect()
    };
    found.iter().map(|finding| part(finding.span)).collect()
}

#[test]
fn comments_of_any_style_are_not_code() {
    for line in [
        "( w h -- w*h )",
        "r40 = k",
        "=== LCM ===",
        "25 Hz",
        "v = u + a*t",
        "70 IF K=0 THEN 20",
        "+---+---+",
        "(o_o)",
        "Größter Teiler",
        "MadeByUsIn2024-with_love",
        "v1.2",
    ] {
        assert_eq!(code_in(line), [""; 0], "{line}");
    }
}

#[test]
fn code_is_cut_from_the_remark_beside_it() {
    let message = "0X\"so long, and thanks\"XXSXrDRE";
    assert_eq!(code_in(&format!("{message} says goodbye")), [message]);
    assert_eq!(code_in("count up  22](3+22])  by three"), ["22](3+22])"]);
    assert_eq!(code_in("w 3 * i D 10 r R E"), ["w 3 * i D 10 r R E"]);
    assert_eq!(code_in("ERDi(]12"), ["ERDi(]12"]);
}

#[test]
fn a_lone_arrow_is_code_where_it_would_steer_into_a_path() {
    let reports = |text| findings_of("unreachable-code", &*analysis("gammaplex", text)).len();
    assert_eq!(
        [reports(">1iRE\n^"), reports(">1iRE\n ^"), reports(">1iRE\n^ the start")],
        [1, 0, 0]
    );
}
