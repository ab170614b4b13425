//! Files that ask for too much.

use crate::{FAULTY, findings, json, sandbox, saved};

#[test]
fn what_is_too_large_is_refused_in_little_memory() {
    for (bytes, message) in saved::refused() {
        let sandbox = sandbox().memory(256).file("p.gpx", bytes);
        for arguments in ["p.gpx", "--fix", "--flow p.gpx", "--map p.gpx"] {
            sandbox.run(arguments).exits(2).says(message);
        }
    }
}

#[test]
fn an_empty_file_is_checked_in_every_language() {
    let sandbox = sandbox().file("p", "");
    for language in gpx_vm::LANGUAGES {
        let run = |arguments| sandbox.run(&format!("{arguments} --language {}", language.id()));
        for arguments in ["p --exit-zero", "--flow p", "--map p", "--map p --svg"] {
            run(arguments).exits(0);
        }
    }
}

#[test]
fn a_grid_of_unknown_jumps_has_nothing_unreachable() {
    let sandbox = sandbox().file("p.gpx", format!("{}\n", "MG".repeat(64)).repeat(128));
    let flow = json(&sandbox, "--flow p.gpx");
    assert_eq!(flow["reachable"].as_array().unwrap().len(), 128 * 128);
    assert!(flow["jumps"].as_array().unwrap().iter().all(|jump| jump["complete"] == false));
    let found = findings(&sandbox, "");
    assert!(!found.is_empty() && found.iter().all(|it| it.ends_with("hint unresolved-jump")));
}

#[test]
fn endless_calls_are_analysed_to_an_end() {
    let flow = json(&sandbox().file("p.gpx", "0#0XG"), "--flow p.gpx");
    assert_eq!(flow["jumps"][0]["to"], serde_json::json!([[0, 0]]));
}

#[test]
fn thousands_of_findings_on_one_line_print_little_each() {
    let sandbox = sandbox().file("p.gpx", "1 2D".repeat(5000) + "E");
    let shown = sandbox.run("--select merged-literals").exits(1).says("5,000 warnings").stdout;
    assert!(shown.len() < 5000 * 1000);
}

#[test]
fn a_closed_pipe_is_an_error_and_no_panic() {
    // More than a pipe holds, so that it cannot all be written before the pipe is closed.
    let sandbox = sandbox().file("p.gpx", FAULTY.replace("iRE\n", "D").repeat(25_000));
    for arguments in ["--output-format concise", "--flow p.gpx", "--map p.gpx"] {
        sandbox.run_into_closed_pipe(arguments).exits(2).says("cannot write to standard output");
    }
}
