//! The output formats, in which a program's text and name stay text.

use serde_json::json;

use crate::{FAULTY, Sandbox, json, sandbox, sandbox::Outcome};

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

#[test]
fn annotations_name_files_from_the_root_of_the_repository() {
    let sandbox = sandbox().file("top/game/src/p.gpx", FAULTY).file("top/q.gpx", FAULTY);
    let files = |sandbox: &Sandbox, workspace: Option<&str>| {
        let mut command = sandbox.command("--output-format github ./src ../q.gpx");
        command.current_dir(sandbox.path("top/game")).env_remove("GITHUB_WORKSPACE");
        command.envs(workspace.map(|folder| ("GITHUB_WORKSPACE", sandbox.path(folder))));
        let shown = Outcome::of(command.spawn().unwrap()).exits(1).stdout;
        Vec::from_iter(shown.lines().map(|line| line.split(['=', ',']).nth(1).unwrap().to_owned()))
    };
    assert_eq!(files(&sandbox, Some("")), ["top/game/src/p.gpx", "top/q.gpx"]);
    let sandbox = sandbox.file("top/.git/HEAD", "");
    assert_eq!(files(&sandbox, None), ["game/src/p.gpx", "q.gpx"]);
    let with_submodule = sandbox.file("top/game/.git", "");
    assert_eq!(files(&with_submodule, Some("")), ["game/src/p.gpx", "q.gpx"]);
}

#[test]
fn sarif_describes_every_rule_without_a_placeholder() {
    let log = json(&sandbox(), "--output-format sarif");
    assert_eq!(log["runs"][0]["invocations"][0]["executionSuccessful"], true);
    for rule in log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap() {
        for part in ["shortDescription/text", "fullDescription/text", "help/text", "help/markdown"]
        {
            let text = rule.pointer(&format!("/{part}")).unwrap().as_str().unwrap();
            let rest = text.replace("{{", "").replace("}}", "");
            assert!(!rest.is_empty() && !rest.contains(['{', '}']), "{rule}");
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_is_in_the_log_and_gets_an_annotation() {
    let sandbox = sandbox().file("p.gpx", FAULTY);
    let run = &json(&sandbox, "--output-format sarif none.gpx p.gpx")["runs"][0];
    let (invocation, results) = (&run["invocations"][0], run["results"].as_array().unwrap());
    assert_eq!((&invocation["executionSuccessful"], results.len()), (&json!(false), 1));
    let note = &invocation["toolExecutionNotifications"][0];
    assert!(note["message"]["text"].as_str().unwrap().contains("cannot read"), "{note}");
    assert_eq!(note["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "none.gpx");
    let shown = sandbox.run("--output-format github none.gpx").exits(2).stdout;
    assert!(shown.starts_with("::error file=none.gpx,title=gpx-lint::none.gpx: cannot"), "{shown}");
}
