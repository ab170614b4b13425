//! One slip gives one finding, at the slip, with the edit that mends it.

use gpx_analyzer::{Cancel, Diagnostic, Severities, Severity, apply_edits, diagnose};

use crate::harness::{analysis, draw_findings};

const SQUARES: &str = "\
@1#16])>16](04#00XGiD16](\"w)5,!?vRE
       ^                        <

Squares a number
w*Xg
";

fn warnings(language: &str, text: &str) -> Vec<Diagnostic> {
    let mut found =
        diagnose(&*analysis(language, text), &Severities::new(), &Cancel::default()).unwrap();
    found.retain(|finding| finding.severity > Severity::Hint && finding.rule.name != "ragged-rows");
    found
}

/// Makes a slip, and checks that the one finding's fix undoes it.
fn slip(language: &str, right: &str, from: &str, to: &str) -> String {
    let wrong = right.replacen(from, to, 1);
    let (found, analysis) = (warnings(language, &wrong), analysis(language, &wrong));
    let drawing = draw_findings(analysis.source(), &found);
    let [Diagnostic { fix: Some(fix), .. }] = &found[..] else { panic!("{drawing}") };
    let trimmed = |text: &str| text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    assert_eq!(trimmed(&apply_edits(analysis.source(), &fix.edits)), trimmed(right), "{drawing}");
    drawing.lines().filter(|line| !line.contains("fix:")).map(|line| format!("{line}\n")).collect()
}

#[test]
fn each_kind_of_slip_is_named_and_mended() {
    assert_eq!(warnings("gammaplex", SQUARES), []);
    let slips = [
        ("04#00", "03#00"),
        ("04#00", "00#04"),
        ("04#00", "04 00"),
        ("00XG", "00G"),
        ("w*Xg", "w*"),
        ("^ ", " ^"),
        ("  <", "   "),
        (">16", " 16"),
        (">16", ">26"),
    ];
    let drawings = slips.map(|(from, to)| slip("gammaplex", SQUARES, from, to));
    insta::assert_snapshot!(drawings.join("\n"));
}

#[test]
fn omegaplex_has_causes_too() {
    let right = "3#1g\nThe sum of two\n1#2+o@Z\n";
    insta::assert_snapshot!(slip("omegaplex", right, "3#1g", "2#1g"));
}

#[test]
fn code_that_no_slip_stranded_is_reported_where_it_is() {
    for text in ["1iRE\n16](1+16])Xg", "1#2qrRE\n  ##\n16](1+16])Xg"] {
        let found = warnings("gammaplex", text);
        assert_eq!(Vec::from_iter(found.iter().map(|it| &*it.message)), ["this code never runs"]);
    }
}

#[test]
fn only_a_program_with_warnings_is_searched_and_the_search_can_be_cancelled() {
    let cancel = Cancel::default();
    cancel.cancel();
    let rectangle: String = SQUARES.lines().map(|row| format!("{row:35}\n")).collect();
    let search = |text: &str| diagnose(&*analysis("gammaplex", text), &Severities::new(), &cancel);
    assert!(search(&rectangle).is_ok());
    assert!(search(&rectangle.replace("04#", "03#")).is_err());
}
