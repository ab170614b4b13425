//! Which files are checked, and the exit status.

use crate::{CLEAN, FAULTY, faulty_paths, findings, json, sandbox, saved};

#[test]
fn the_status_follows_the_worst_finding() {
    let sandbox = sandbox().file("clean.gpx", CLEAN).file("faulty.gpx", FAULTY);
    let sandbox = sandbox.file("hint.gpx", "1iRE   gpx:ignore endless-loop\n");
    assert_eq!(sandbox.run("clean.gpx").exits(0).says("no findings").stdout, "");
    sandbox.run("hint.gpx").exits(0).says("1 hint");
    sandbox.run("").exits(1).says("Checked 3 files: 1 warning, 1 hint.");
    sandbox.run("--exit-zero").exits(0);
    let outcome = sandbox.run("--exit-zero none.gpx faulty.gpx").exits(2).says("none.gpx: cannot");
    assert!(outcome.stdout.contains("merged-literals"));
}

#[test]
fn a_folder_gives_its_programs_of_every_language_once_and_in_order() {
    let names = ["b/LOUD.GPX", "a.gammaplex", "notes.txt", ".hidden/a.gpx", "built/a.gpx"];
    let sandbox = names.into_iter().fold(sandbox(), |sandbox, name| sandbox.file(name, FAULTY));
    let sandbox = sandbox.file(".gitignore", "built/\n").file("c.b", "+[").file("d.gamelang", ">");
    let all = ["a.gammaplex", "b/LOUD.GPX", "c.b", "d.gamelang"];
    assert_eq!(faulty_paths(&sandbox, ""), all);
    assert_eq!(faulty_paths(&sandbox, "b b/LOUD.GPX"), ["b/LOUD.GPX"]);
    assert_eq!(faulty_paths(&sandbox, "notes.txt built/a.gpx"), ["notes.txt", "built/a.gpx"]);
}

#[test]
fn wildcards_that_no_shell_expanded_are_expanded() {
    let names = ["a[1]/b.gpx", "a[1]/c.txt", "a[1]/deep/d.gpx", "a[1]/.e.gpx", "f.gpx"];
    let sandbox = names.into_iter().fold(sandbox(), |sandbox, name| sandbox.file(name, FAULTY));
    assert_eq!(faulty_paths(&sandbox, "a[1]/*.gpx ?.gpx"), ["a[1]/b.gpx", "f.gpx"]);
    assert_eq!(faulty_paths(&sandbox, "*/**/d.*"), ["a[1]/deep/d.gpx"]);
    sandbox.run("*.opx").exits(2).says("*.opx: no file matches it");
}

#[test]
fn a_file_in_another_encoding_is_named_as_that_and_is_not_fixed() {
    // In Shift-JIS these words hold the bytes of a no-break space and of control characters.
    let text = b"1iRE \x82\xa0\x82\xe8\x82\xaa\x82\xc6\x82\xa4\x81\x42\nE\n";
    let sandbox = sandbox().file("p.gpx", text);
    let shown = sandbox.run("--fix --output-format concise").exits(1).stdout;
    assert!(shown.contains("p.gpx:1:6: warning[wrong-encoding]"), "{shown}");
    assert!(shown.contains("Shift_JIS") && !shown.contains("invisible-character"), "{shown}");
    assert_eq!(sandbox.read("p.gpx"), text);
}

#[test]
fn a_gps_track_is_left_alone() {
    let sandbox = sandbox().file("walk.gpx", saved::GPS_TRACK);
    for arguments in ["", "walk.gpx", "--fix walk.gpx"] {
        assert_eq!(sandbox.run(arguments).exits(0).stdout, "");
    }
    assert_eq!(sandbox.read("walk.gpx"), saved::GPS_TRACK.as_bytes());
    sandbox.run("--flow walk.gpx").exits(2).says("GPS");
}

#[test]
fn befunge_is_left_alone() {
    let sandbox = sandbox().file("p.bf", "<@.*76");
    sandbox.run("").exits(0).says("No programs");
    sandbox.run("p.bf").exits(0).says("No programs");
    sandbox.run("p.bf --language brainfuck").exits(1);
    sandbox.run("p.bf --language brainfuck --tape two-way").exits(0).says("no findings");
}

#[test]
fn brainfuck_has_no_padded_grid() {
    let sandbox = sandbox().file("p.b", "+\n".repeat(50_000) + &"><".repeat(50_000) + "<");
    assert_eq!(findings(&sandbox, ""), ["p.b:50001:100001 warning pointer-underflow"]);
    assert_eq!(json(&sandbox, "--flow p.b")["reachable"].as_array().unwrap().len(), 150_001);
}

#[test]
fn standard_input_takes_its_language_from_the_name_given() {
    let outcome = sandbox().feed("- --output-format concise", FAULTY.as_bytes()).exits(1);
    assert!(outcome.stdout.starts_with("-:1:1: warning[merged-literals]"), "{outcome:?}");
    let outcome = sandbox().feed("--stdin-filename a.b --output-format concise", b"+[").exits(1);
    assert!(outcome.stdout.starts_with("a.b:1:2: error[unmatched-bracket]"), "{outcome:?}");
}

#[test]
fn files_as_people_save_them_are_analysed_alike() {
    let text = "1 2v  the café is shut\n   i                  \n7+ R                  \n   E                  \n";
    let clean = sandbox().file("p.txt", text);
    // What tells of the saving itself is all that may differ.
    let arguments = "p.txt --ignore invisible-character,ragged-rows";
    let expected = (findings(&clean, arguments), json(&clean, "--flow p.txt"));
    assert!(expected.0.len() > 1, "{expected:?}");
    for (way, bytes) in saved::variants(text) {
        let saved = sandbox().file("p.txt", bytes);
        assert_eq!((findings(&saved, arguments), json(&saved, "--flow p.txt")), expected, "{way}");
    }
}

#[test]
fn the_hooks_take_every_extension() {
    let hooks = include_str!("../../.pre-commit-hooks.yaml");
    let mut known: Vec<_> =
        gpx_vm::LANGUAGES.iter().flat_map(|it| it.extensions()).copied().collect();
    known.sort_unstable();
    let lists: Vec<_> =
        hooks.split(r"\.(").skip(1).map(|it| it.split(')').next().unwrap()).collect();
    assert_eq!(lists.len(), 2);
    for list in lists {
        let mut taken: Vec<_> = list.split('|').collect();
        taken.sort_unstable();
        assert_eq!(taken, known);
    }
}

#[test]
fn ordinary_programs_get_no_warning() {
    let mut sandbox = sandbox();
    for entry in
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/ordinary/programs")).unwrap()
    {
        let entry = entry.unwrap();
        sandbox =
            sandbox.file(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    sandbox.run("").exits(0).says("Checked 20 files");
}

#[test]
fn comments_are_listed_for_people_only_on_request() {
    let sandbox = sandbox().file("a.gpx", "1iRE   This prints the number one.\n");
    assert_eq!(sandbox.run("").exits(0).says("no findings").stdout, "");
    for options in ["--select unreachable-text", "--output-format json"] {
        assert!(sandbox.run(options).exits(0).stdout.contains("unreachable-text"), "{options}");
    }
}
