//! `--fix` and `--diff`, and what stands between them and a damaged file.

use std::fs;

use crate::{FAULTY, sandbox, sandbox::Sandbox};

/// A no-break space and a short row, which both have safe fixes.
const UNTIDY: &str = "1\u{a0}iRE  the café is shut\nnow\n";
const TIDY: &str = "1 iRE  the café is shut\nnow                    \n";

/// Enough of it to take a while to write.
#[cfg(unix)]
fn untidy_grid(rows: usize) -> (String, String) {
    let rest = format!("{}\n", " ".repeat(1000)).repeat(rows);
    let first = |blank| format!("E{blank}{}\n{rest}", " ".repeat(998));
    (first('\u{a0}'), first(' '))
}

#[test]
fn a_fix_keeps_the_encoding_and_the_line_ends() {
    let kept =
        ["CRLF", "CR", "byte-order mark", "UTF-16LE", "UTF-16BE", "Windows-1252", "DOS end mark"];
    let pairs = crate::saved::variants(UNTIDY).into_iter().zip(crate::saved::variants(TIDY));
    for ((way, before), (_, after)) in pairs.filter(|((way, _), _)| kept.contains(way)) {
        let sandbox = sandbox().file("p.gpx", before);
        sandbox.run("p.gpx").exits(1).says("--fix would make");
        sandbox.run("--fix p.gpx").exits(0);
        assert_eq!(sandbox.read("p.gpx"), after, "{way}");
        assert_eq!(sandbox.run("--diff p.gpx").exits(0).stdout, "", "{way}");
    }
}

#[test]
fn a_fix_that_changes_the_run_is_not_applied() {
    let sandbox = sandbox().file("p.gpx", FAULTY);
    sandbox.run("--fix").exits(1);
    assert_eq!(sandbox.read("p.gpx"), FAULTY.as_bytes());
}

#[test]
fn a_fix_that_would_make_a_program_look_like_a_gps_track_is_not_applied() {
    let sandbox = sandbox().file("p.gpx", "<gpx\x18E");
    assert!(!sandbox.run("--fix").exits(1).stderr.contains("fix"));
    assert_eq!(sandbox.read("p.gpx"), b"<gpx\x18E");
}

#[test]
fn a_diff_writes_nothing() {
    let sandbox = sandbox().file("p.gpx", "1\u{a0}iRE\n");
    let diff = "--- p.gpx\n+++ p.gpx\n@@ -1 +1 @@\n-1\u{a0}iRE\n+1 iRE\n";
    assert_eq!(sandbox.run("--fix --diff").exits(1).stdout, diff);
    assert_eq!(sandbox.read("p.gpx"), "1\u{a0}iRE\n".as_bytes());
}

#[test]
fn standard_input_comes_back_fixed_or_as_it_was() {
    assert_eq!(sandbox().feed("--fix -", UNTIDY.as_bytes()).exits(0).stdout, TIDY);
    assert_eq!(sandbox().feed("--fix -", b"E\xa0caf\xe9").exits(0).bytes, b"E caf\xe9");
    for (text, status) in [(FAULTY, 1), (crate::saved::GPS_TRACK, 0), ("\0", 2)] {
        assert_eq!(sandbox().feed("--fix -", text.as_bytes()).exits(status).stdout, text);
    }
}

#[test]
fn a_fix_that_would_change_the_encodings_guess_is_refused() {
    // Without its no-break spaces, this Windows-1252 is valid UTF-8 and a cell shorter.
    let bytes = b"1\xa0\xa0\xa0iRE \xc3\xa9";
    let sandbox = sandbox().file("p.gpx", bytes);
    sandbox.run("--fix").exits(2).says("save it as UTF-8");
    assert_eq!(sandbox.read("p.gpx"), bytes);
}

fn assert_untouched(sandbox: &Sandbox, text: &str) {
    assert_eq!(sandbox.read("p.gpx"), text.as_bytes());
    assert_eq!(sandbox.names(), ["p.gpx"]);
}

#[test]
fn a_read_only_file_is_refused() {
    let sandbox = sandbox().file("p.gpx", UNTIDY);
    let mut permissions = fs::metadata(sandbox.path("p.gpx")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(sandbox.path("p.gpx"), permissions).unwrap();
    let outcome = sandbox.run("--fix").exits(2).says("p.gpx: cannot write it: it is read-only");
    assert!(outcome.stdout.contains("invisible-character"));
    assert_untouched(&sandbox, UNTIDY);
}

#[cfg(unix)]
#[test]
fn permissions_and_links_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = sandbox().file("real/p", UNTIDY);
    fs::set_permissions(sandbox.path("real/p"), fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real/p", sandbox.path("link.gpx")).unwrap();
    sandbox.run("--fix").exits(0);
    assert!(sandbox.path("link.gpx").is_symlink());
    assert_eq!(sandbox.read("real/p"), TIDY.as_bytes());
    assert_eq!(fs::metadata(sandbox.path("real/p")).unwrap().permissions().mode() & 0o777, 0o751);
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_file_as_it_was() {
    let (untidy, _) = untidy_grid(8);
    let sandbox = sandbox().file("p.gpx", &untidy).full_disk();
    sandbox.run("--fix").exits(2).says("p.gpx: cannot write it");
    assert_untouched(&sandbox, &untidy);
}

#[cfg(unix)]
#[test]
fn a_kill_while_writing_leaves_the_old_text_or_the_new() {
    let (untidy, tidy) = untidy_grid(300);
    for _ in 0..3 {
        let sandbox = sandbox().file("p.gpx", &untidy);
        let mut child = sandbox.command("--fix").spawn().unwrap();
        let length = || fs::metadata(sandbox.path("p.gpx")).unwrap().len() as usize;
        // The first sign of writing, however it is done, is the moment to strike.
        while sandbox.names().len() == 1 && length() == untidy.len() {
            if child.try_wait().unwrap().is_some() {
                break;
            }
            std::thread::sleep(std::time::Duration::from_micros(100));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let left = sandbox.read("p.gpx");
        assert!(left == untidy.as_bytes() || left == tidy.as_bytes());
        sandbox.run("--fix").exits(0).says("Checked 1 file");
        assert!(sandbox.read("p.gpx") == tidy.as_bytes());
    }
}
