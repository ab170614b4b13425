//! What `gpx-viewer` says when it opens no window.

use std::{fs, process::Command};

/// Its standard error, after it has failed on a file with this text.
fn refusal(name: &str, text: &str, options: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    let mut viewer = Command::new(env!("CARGO_BIN_EXE_gpx-viewer"));
    for variable in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "GPX_PLAYGROUND"] {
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

#[test]
fn a_link_needs_no_window_but_the_address_of_the_page() {
    assert!(refusal("a.gpx", "E", &["a.gpx", "--share"]).contains("pass --playground"));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.b"), "+.").unwrap();
    let mut viewer = Command::new(env!("CARGO_BIN_EXE_gpx-viewer"));
    viewer.current_dir(&folder).env("GPX_PLAYGROUND", "https://example.org/");
    let link = viewer.args(["a.b", "--share", "--eof", "0"]).output().unwrap().stdout;
    let link = String::from_utf8(link).unwrap();
    let launch = gpx_ui::share::parse(link.trim().strip_prefix("https://example.org/").unwrap());
    assert_eq!(launch.unwrap().source.text(), "+.");
    assert!(link.ends_with("&eof=0\n"), "{link}");
}
