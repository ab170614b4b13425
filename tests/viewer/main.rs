//! What `gpx-viewer` says when it opens no window.

use std::{fs, process::Command};

/// Its standard error, after it has failed on a file with this text.
fn refusal(name: &str, text: &str, options: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    let mut viewer = Command::new(env!("CARGO_BIN_EXE_gpx-viewer"));
    for variable in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        viewer.env_remove(variable);
    }
    let output = viewer.current_dir(&folder).args(options).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[cfg(all(unix, not(target_os = "macos")))]
fn without_a_display_it_points_to_the_runner() {
    let message = "gpx-viewer: cannot open a window: there is no display. \
        gpx-run runs programs without one.\n";
    assert_eq!(refusal("a.gpx", "E", &["a.gpx"]), message);
    assert_eq!(refusal("a.gpx", "E", &["--link"]), message);
}

#[test]
fn a_program_that_cannot_start_is_refused_with_its_place() {
    assert!(refusal("a.gpx", "E", &["b.gpx"]).starts_with("gpx-viewer: b.gpx: cannot read it"));
    assert!(refusal("a.b", "+\n+]", &["a.b"]).starts_with("gpx-viewer: a.b:2:2: "));
    assert!(refusal("a.gpx", "E", &["a.gpx", "--from", "5,5"]).contains("outside the grid"));
}

#[test]
fn without_a_file_it_reads_gamma_txt() {
    let message = refusal("gamma.txt", "<?xml version=\"1.0\"?>", &[]);
    assert!(message.starts_with("gpx-viewer: gamma.txt: this is XML"), "{message}");
}
