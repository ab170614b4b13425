//! The output formats, in which a program's text and name stay text.

use serde_json::json;

use crate::{FAULTY, json, sandbox, sandbox::Outcome};

#[test]
fn an_excerpt_points_at_its_cells() {
    let sandbox = sandbox().file("sum.gpx", FAULTY);
    insta::assert_snapshot!(sandbox.run("").exits(1).stdout);
}

#[test]
fn an_excerpt_of_a_long_line_is_a_window_with_the_true_column() {
    let text = format!("{0}1 2iR{0}E", "#".repeat(5000));
    let shown = sandbox().file("p.gpx", text).run("--select merged-literals").exits(1).stdout;
    assert!(shown.contains("p.gpx:1:5001") && shown.len() < 1000, "{shown}");
    let column =
        |of: &str| shown.lines().find_map(|line| Some(line[..line.find(of)?].chars().count()));
    assert_eq!(column("1 2iR"), column("^^^"), "{shown}");
}

#[test]
fn colour_respects_pipes_and_no_color() {
    let sandbox = sandbox().file("p.gpx", FAULTY);
    let coloured = |arguments, variables: &[&str]| {
        let child = sandbox.command(arguments).envs(variables.iter().map(|it| (it, "1"))).spawn();
        Outcome::of(child.unwrap()).stdout.contains('\x1b')
    };
    for arguments in ["", "--output-format concise", "--map p.gpx"] {
        assert!(!coloured(arguments, &[]));
        assert!(coloured(arguments, &["CLICOLOR_FORCE"]));
        assert!(!coloured(arguments, &["CLICOLOR_FORCE", "NO_COLOR"]));
    }
    assert!(coloured("--color always", &["NO_COLOR"]));
}

#[test]
fn nothing_found_is_still_a_document() {
    assert_eq!(json(&sandbox(), "--output-format json"), json!([]));
    assert_eq!(json(&sandbox(), "--output-format sarif")["runs"][0]["results"], json!([]));
}

/// Standard input can have any name, whatever the file system allows.
fn awkward(format: &str, program: &str) -> String {
    let sandbox = sandbox();
    let mut command = sandbox.command(&format!("--output-format {format} --stdin-filename"));
    let mut child = command.arg("a,b:%\n::c <&>#\x1b[0m.txt").spawn().unwrap();
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), program.as_bytes()).unwrap();
    Outcome::of(child).exits(1).stdout
}

#[test]
fn a_terminal_gets_no_control_character() {
    for format in ["full", "concise", "github"] {
        let shown = awkward(format, "1 2iRE \x1b[2J\x07\u{9b}\u{202e}\t.");
        let unsafe_symbol = |it: char| (it.is_control() && it != '\n') || it == '\u{202e}';
        assert!(!shown.contains(unsafe_symbol) && !shown.contains("\n::c"), "{shown:?}");
    }
}

#[test]
fn an_annotation_is_one_line_with_its_properties_escaped() {
    let shown = awkward("github", FAULTY);
    let start =
        "::warning file=a%2Cb%3A%25%0A%3A%3Ac <&>#␛[0m.txt,line=1,endLine=1,col=1,endColumn=3,";
    assert!(shown.starts_with(start) && shown.lines().count() == 1, "{shown}");
}

#[test]
fn sarif_names_its_rule_and_a_uri() {
    let log: serde_json::Value = serde_json::from_str(&awkward("sarif", FAULTY)).unwrap();
    let (rules, result) =
        (&log["runs"][0]["tool"]["driver"]["rules"], &log["runs"][0]["results"][0]);
    assert!(rules.as_array().unwrap().iter().any(|rule| rule["id"] == result["ruleId"]));
    let expected = json!({
        "artifactLocation": {"uri": "a%2Cb%3A%25%0A%3A%3Ac%20%3C%26%3E%23%1B%5B0m.txt"},
        "region": {"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 4},
    });
    assert_eq!(result["locations"][0]["physicalLocation"], expected);
}

#[test]
fn sarif_takes_no_bracket_for_a_link_or_a_placeholder() {
    let sandbox = sandbox().file("a.grawlix", "[").file("b.grawlix", "{");
    let log = json(&sandbox, "--output-format sarif --select unmatched-bracket");
    let text = |index: usize| log["runs"][0]["results"][index]["message"]["text"].as_str().unwrap();
    assert!(text(0).contains(r"`\[`") && text(1).contains("`{{`"), "{log}");
}
