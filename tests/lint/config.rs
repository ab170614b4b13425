//! `gpx.toml`, and the options that win over it.

use crate::{FAULTY, faulty_paths, findings, json, sandbox};

#[test]
fn the_nearest_file_governs_and_later_overrides_win() {
    let config = r#"
        exclude = ["vendor"]
        rules.merged-literals = "error"

        [[overrides]]
        paths = ["old/"]
        ignore = ["merged-literals"]

        [[overrides]]
        paths = ["*.txt"]
        language = "gammaplex"
        rules = { merged-literals = "hint" }
    "#;
    let names = ["a.gpx", "old/deep/b.gpx", "old/c.txt", "own/d.gpx", "x/vendor/e.gpx"];
    let sandbox = names.into_iter().fold(sandbox(), |sandbox, name| sandbox.file(name, FAULTY));
    let sandbox = sandbox.file("gpx.toml", config).file("own/gpx.toml", "");
    assert_eq!(
        findings(&sandbox, ""),
        [
            "a.gpx:1:1 error merged-literals",
            "old/c.txt:1:1 hint merged-literals",
            "own/d.gpx:1:1 warning merged-literals",
        ]
    );
    assert_eq!(findings(&sandbox, "x/vendor/e.gpx own/../old/deep/b.gpx"), [""; 0]);
    assert_eq!(faulty_paths(&sandbox, "--isolated").len(), 4);
    assert_eq!(faulty_paths(&sandbox, "old --config own/gpx.toml"), ["old/deep/b.gpx"]);
}

#[test]
fn select_and_ignore_win() {
    let sandbox =
        sandbox().file("p.gpx", "1 2#0:iRE\n").file("gpx.toml", "ignore = ['merged-literals']");
    assert_eq!(findings(&sandbox, ""), ["p.gpx:1:6 warning division-by-zero"]);
    assert_eq!(
        findings(&sandbox, "--select merged-literals"),
        ["p.gpx:1:1 warning merged-literals"]
    );
    sandbox.run("--ignore stack-leak,division-by-zero").exits(0);
    sandbox.run("--select merged").exits(2).says("did you mean `merged-literals`?");
}

#[test]
fn the_layout_is_set_by_path() {
    let config = "[[overrides]]\npaths = ['/old.gpx']\nlayout = 'classic'";
    let sandbox = sandbox().file("gpx.toml", config).file("old.gpx", "v \n# E ");
    let reachable = |options| json(&sandbox, options)["reachable"].as_array().unwrap().len();
    assert_eq!([reachable("--flow old.gpx"), reachable("--flow old.gpx --layout lines")], [3, 2]);
}

#[test]
fn a_mistake_is_named_once_with_its_place_and_the_nearest_word() {
    for (config, message) in [
        ("layuot = 'lines'", "1:1: unknown key `layuot`; did you mean `layout`?"),
        (
            "\r\n[rules]\r\n merged-literal = 'off'",
            "3:2: unknown rule `merged-literal`; did you mean `merged-literals`?",
        ),
        ("ignore = ['é', 'x']", "1:11: unknown rule `é`"),
        ("rules.stack-leak = 'warn'", "1:20: unknown severity `warn`; did you mean `warning`?"),
        ("stack-leak = 'off'", "1:1: unknown key `stack-leak`; a rule's severity goes under"),
        ("ignore = 'stack-leak'", "1:10: expected a list in brackets, not this string"),
        ("[[overrides]]\nlayout = 'lines'", "1:1: an override needs `paths`"),
        ("[[overrides]]\npath = []", "2:1: unknown key `path`; did you mean `paths`?"),
        ("exclude = ['[']", "1:12: unclosed character class"),
        ("layout =", "1:9: "),
    ] {
        let sandbox = sandbox().file("gpx.toml", config).file("a.gpx", "E").file("in/b.gpx", "E");
        let outcome = sandbox.run("").exits(2).says(&format!("gpx.toml:{message}"));
        assert_eq!(outcome.stderr.lines().count(), 1, "{outcome:?}");
    }
}
