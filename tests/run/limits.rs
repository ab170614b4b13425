//! Programs and files that ask for too much.

use crate::{gammaplex, sandbox, saved, state};

#[test]
fn what_is_too_large_is_refused_in_little_memory() {
    for (bytes, message) in saved::refused() {
        sandbox().memory(256).file("p.gpx", bytes).run("p.gpx").exits(2).says(message);
    }
}

#[test]
fn an_empty_file_ends_at_once_in_every_language() {
    let sandbox = gammaplex("");
    sandbox.run("p.gpx").exits(2).says("p.gpx: the program is empty");
    for language in gpx_vm::LANGUAGES {
        let outcome = sandbox.run(&format!("p.gpx --language {}", language.id()));
        assert!(matches!(outcome.status, Some(0..=2)), "{language:?}: {outcome:?}");
    }
}

#[test]
fn endless_calls_and_pushes_take_no_more_memory() {
    for program in ["0#0XG", "1#"] {
        for engine in ["step", "compiled"] {
            let sandbox = gammaplex(program).memory(512);
            let arguments =
                format!("p.gpx --engine {engine} --max-steps 9999999 --state state.json");
            sandbox.run(&arguments).exits(0);
            assert_eq!(state(&sandbox)["stop"], "limit");
        }
    }
}

#[test]
fn growth_past_the_cap_is_an_error_with_a_place() {
    for (name, program) in [
        ("tape.b", "+[>+]"),
        ("stack.grawlix", "+[:]"),
        ("calls.grawlix", "{:@}:@"),
        ("field.gemooy", include_str!("../../examples/staircase.gemooy")),
    ] {
        let outcome = sandbox().file(name, program).run(&format!("{name} --max-memory 1M"));
        outcome.exits(1).says(&format!("error: {name}:")).says("memory cap of 1 MiB");
    }
}

#[test]
fn the_state_of_a_runaway_tape_fits_beside_it() {
    let sandbox = sandbox().file("p.b", "+[>+]").memory(384);
    sandbox.run("p.b --max-memory 64M --state state.json").exits(1).says("memory cap");
    assert_eq!(state(&sandbox)["tape"].as_array().unwrap().len(), 1 << 20);
}

#[test]
fn a_closed_pipe_ends_an_endless_printer() {
    let sandbox = gammaplex("65r");
    let outcome = sandbox.run_into_closed_pipe("p.gpx --state state.json");
    outcome.exits(2).says("cannot write to standard output");
    assert_eq!(state(&sandbox)["stop"], "interrupted");
}
