//! Loading, input and output, and how a run ends.

use std::io::{Read, Write};

use serde_json::json;

use crate::{gammaplex, sandbox, sandbox::Outcome, saved, state};

#[test]
fn the_text_example_greets() {
    let sandbox = gammaplex(include_str!("../../examples/hello.gpx"));
    assert_eq!(sandbox.run("p.gpx").exits(0).stdout, "Hello, Gammaplex!");
}

#[test]
fn a_character_is_printed_as_its_byte() {
    assert_eq!(gammaplex("233r10rE").run("p.gpx").exits(0).bytes, b"\xe9\n");
}

#[test]
fn files_as_people_save_them_run_alike() {
    let text = "12 v café\n   3     \nEi <     \n";
    for (way, bytes) in saved::variants(text) {
        for name in ["p.GPX", "p.txt"] {
            assert_eq!(sandbox().file(name, &bytes).run(name).exits(0).stdout, "123", "{way}");
        }
    }
}

#[test]
fn options_win_over_the_configuration_and_that_over_the_default() {
    let config = "[[overrides]]\npaths = ['old']\nlayout = 'classic'\n";
    let sandbox = sandbox().file("gpx.toml", config).file("old/p.gpx", "v \n1 i\n E ");
    assert_eq!(sandbox.run("old/p.gpx --max-steps 9").exits(0).stdout, "1");
    assert_eq!(sandbox.run("old/p.gpx --max-steps 9 --layout lines").exits(0).stdout, "");
    assert_eq!(sandbox.run("old/p.gpx --max-steps 9 --isolated").exits(0).stdout, "");
    let sandbox = sandbox.file("p.txt", "-.");
    assert_eq!(sandbox.run("p.txt --language brainfuck").exits(0).bytes, [255]);
    sandbox
        .file("gpx.toml", "\nlayuot = 1")
        .run("p.txt")
        .exits(2)
        .says("gpx.toml:2:1: unknown key");
}

#[test]
fn what_cannot_be_run_is_named() {
    let sandbox = sandbox().file("walk.gpx", saved::GPS_TRACK).file("in/p.gpx", "E");
    sandbox.run("walk.gpx").exits(2).says("walk.gpx: this is XML, such as a GPS");
    sandbox.run("none.gpx").exits(2).says("none.gpx: cannot read it");
    sandbox.run("in").exits(2).says("in: cannot read it: it is a folder");
    sandbox.run("in/p.gpx --engine warp").exits(2).says("step, compiled");
}

#[test]
fn a_run_starts_from_any_cell_of_the_grid() {
    let sandbox = gammaplex("Ei7#8iE");
    assert_eq!(sandbox.run("p.gpx --from 4,0").exits(0).stdout, "8");
    assert_eq!(sandbox.run("p.gpx --from 2,0,west").exits(0).stdout, "7");
    sandbox.run("p.gpx --from 7,0").exits(2).says("outside the grid");
    let sandbox = sandbox.file("p.b", "+ comment +.");
    assert_eq!(sandbox.run("p.b --from 3,0").exits(0).bytes, [1]);
    let omegaplex = sandbox.file("p.opx", "Z7oZ");
    assert_eq!(omegaplex.run("p.opx --from 2,1").exits(0).stdout, "7");
}

#[test]
fn the_seed_decides_the_random_numbers() {
    let sandbox = gammaplex("KfE");
    let [first, again, other] = [1, 1, 2].map(|n| sandbox.run(&format!("p.gpx --seed {n}")).stdout);
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn events_arrive_once_their_steps_have_run() {
    let events = "2 mouse 7 8 left\n1 mouse 3 4\n0 text \"a\"\n";
    let sandbox = gammaplex("MMm0IE").file("events", events);
    sandbox.run("p.gpx --events events --state state.json").exits(0);
    let stack = state(&sandbox)["stack"].as_array().unwrap().clone();
    assert_eq!(json!(stack[stack.len() - 5..]), json!([4, 3, 0, 1, 97]));
    let sandbox = sandbox.file("events", "1 mouse 3 4\n2 mose 1 1");
    sandbox.run("p.gpx --events events").exits(2).says("events:2: expected mouse");
}

#[test]
fn a_question_is_out_before_its_answer_is_read() {
    let sandbox = gammaplex("63r0J2*iE");
    let mut child = sandbox.command("p.gpx").spawn().unwrap();
    let mut question = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut question).unwrap();
    assert_eq!(&question, b"?");
    // Standard input stays open, so a runner that read ahead to its end would hang.
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"21\n").unwrap();
    assert_eq!(Outcome::of(child).exits(0).stdout, "42");
}

#[test]
fn running_out_of_input_is_no_failure() {
    let sandbox = gammaplex("0Ir");
    let outcome = sandbox.feed("p.gpx --state state.json", b"ab").exits(0);
    assert_eq!(outcome.says("p.gpx:1:2: the input ran out").stdout, "ab");
    assert_eq!(state(&sandbox)["stop"], "no-input");
}

#[test]
fn a_failure_names_its_place() {
    let sandbox = sandbox().file("left.b", "+\n <").file("open.b", "\n\n+[");
    for (name, place) in [("left.b", "error: left.b:2:2: "), ("open.b", "error: open.b:3:2: ")] {
        sandbox.run(&format!("{name} --state state.json")).exits(1).says(place);
        assert_eq!(state(&sandbox)["stop"], "error");
    }
}

#[test]
fn a_game_ends_with_its_coins() {
    let sandbox = sandbox().file("p.gamelang", ">II\n===\n");
    let outcome = sandbox.run("p.gamelang --state state.json").exits(1);
    assert!(outcome.stderr.lines().last().unwrap().contains('2'), "{outcome:?}");
    assert_eq!(state(&sandbox)["stop"], "died");
}

#[test]
fn the_manual_page_and_completions_list_the_options() {
    for what in ["man", "bash", "zsh", "fish", "powershell"] {
        assert!(
            sandbox().run(&format!("--generate {what}")).exits(0).stdout.contains("screenshot")
        );
    }
}
