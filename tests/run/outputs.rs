//! The files that a run leaves.

use std::io::Cursor;

use serde_json::json;

use crate::{gammaplex, sandbox, state};

/// The first pixel of `shot.png`.
fn corner(sandbox: &sandbox::Sandbox) -> Vec<u8> {
    let mut reader = png::Decoder::new(Cursor::new(sandbox.read("shot.png"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((info.width, info.height, info.color_type), (256, 256, png::ColorType::Rgb));
    pixels[..3].into()
}

#[test]
fn the_screenshot_is_the_last_frame_shown() {
    for (program, level) in [("PRcE", 255), ("PE", 0)] {
        let sandbox = gammaplex(program);
        sandbox.run("p.gpx --screenshot shot.png").exits(0);
        assert_eq!(corner(&sandbox), [level; 3]);
    }
}

#[test]
fn the_state_tells_a_halt_from_the_limit() {
    let sandbox = gammaplex("7v\n E");
    for (limit, stop, steps, y) in [(0, "limit", 0, 0), (2, "limit", 2, 1), (3, "halted", 3, 1)] {
        sandbox.run(&format!("p.gpx --state state.json --max-steps {limit}")).exits(0);
        let state = state(&sandbox);
        let seen = json!([state["stop"], state["steps"], state["ip"]["y"]]);
        assert_eq!(seen, json!([stop, steps, y]));
    }
}

#[test]
fn an_animation_keeps_the_programs_own_pace() {
    let sandbox = gammaplex("50Xj65rRj66rRj67rRE");
    sandbox.run("p.gpx --gif run.gif").exits(0);
    let decoder =
        gif::DecodeOptions::new().read_info(Cursor::new(sandbox.read("run.gif"))).unwrap();
    assert_eq!((decoder.width(), decoder.height()), (256, 256));
    let delays: Vec<_> = decoder.into_iter().map(|frame| frame.unwrap().delay).collect();
    assert_eq!(delays, [5, 5, 100]);

    let sandbox = sandbox.file("p.b", "+");
    sandbox.run("p.b --gif none.gif").exits(2).says("has no picture");
    assert_eq!(sandbox.names(), ["p.b", "p.gpx", "run.gif"]);
}

#[test]
fn the_trace_has_a_line_for_each_step() {
    let sandbox = gammaplex("3v\n w\n E");
    let trace = sandbox.run("--trace p.gpx").exits(0).stderr;
    let ends: Vec<_> = trace
        .lines()
        .map(|line| line.split_whitespace().take(4).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(ends, ["1 0,0 east 3", "2 1,0 east v", "3 1,1 south w", "4 1,2 south E"]);
    assert!(trace.ends_with("3 3]\n"), "{trace}");
    assert_eq!(sandbox.run("p.gpx --trace=steps").exits(0).stderr, "");
    assert_eq!(sandbox.read("steps"), trace.as_bytes());
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_run() {
    let sandbox = gammaplex("1iE");
    assert_eq!(sandbox.run("p.gpx --state no/s").exits(2).says("no/s: cannot write it").stdout, "");
    sandbox.run("p.gpx --screenshot ./p.gpx").exits(2).says("will not write it");
    assert_eq!(sandbox.read("p.gpx"), b"1iE");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_screenshot() {
    let sandbox = gammaplex("65r66r67rRE").file("shot.png", "old").full_disk();
    sandbox.run("p.gpx --screenshot shot.png").exits(2).says("shot.png: cannot write it");
    assert_eq!(sandbox.read("shot.png"), b"old");
    assert_eq!(sandbox.names(), ["p.gpx", "shot.png"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_still_writes_them() {
    use std::{io::Read, process::Command};

    // One spins, and one waits for input.
    for program in ["PR1i><", "PR1i0I"] {
        let sandbox = gammaplex(program);
        let arguments = "p.gpx --screenshot shot.png --state state.json --gif run.gif";
        let mut child = sandbox.command(arguments).spawn().unwrap();
        let _open = child.stdin.take();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        sandbox::Outcome::of(child).exits(130).says("interrupted after");
        assert_eq!(state(&sandbox)["stop"], "interrupted");
        assert_eq!(corner(&sandbox), [255; 3]);
        assert!(sandbox.read("run.gif").starts_with(b"GIF89a"));
    }
}
