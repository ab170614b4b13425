//! Stands in for `gpx-viewer --link` where there is no display.
//!
//! It appends its id and each line that it is sent to the file that `LOG` names, and acts on some
//! words in a program's text.

use std::{
    env,
    fs::OpenOptions,
    io::{Write, stdin},
    process,
};

fn main() {
    assert_eq!(env::args().nth(1).as_deref(), Some("--link"));
    if let Ok(error) = env::var("STARTUP_ERROR") {
        eprintln!("{error}");
        process::exit(2);
    }
    let mut log =
        OpenOptions::new().append(true).create(true).open(env::var("LOG").unwrap()).unwrap();
    let mut note =
        |line: &str| log.write_all(format!("{} {line}\n", process::id()).as_bytes()).unwrap();
    println!("a line that means nothing\n{{\"type\": \"ready\"}}");
    for line in stdin().lines().map_while(Result::ok) {
        note(&line);
        if line == r#"{"type":"close"}"# {
            return;
        }
        if line.contains("crash") {
            process::exit(101);
        }
        if line.contains("click") {
            println!(
                r#"{{"type": "reveal", "uri": "untitled:Untitled-1", "cell": {{"x": 2, "y": 1}}}}"#
            );
        }
    }
    note("\"outlived the server\"");
}
