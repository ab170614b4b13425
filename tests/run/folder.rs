//! An Omegaplex program stays in its folder.

use std::{fs, os::unix::fs::symlink};

use crate::{sandbox, sandbox::Sandbox};

/// Prints the first byte of a file.
fn reader(name: &str) -> String {
    format!("0\"{name}\"~LdPdoZ")
}

fn writer(name: &str) -> String {
    format!("0\"{name}\"~Ld0\"new\"~zZ")
}

fn run(sandbox: &Sandbox, program: &str, options: &str) -> sandbox::Outcome {
    fs::write(sandbox.path("in/p.opx"), program).unwrap();
    sandbox.run(&format!("in/p.opx --max-steps 999 {options}"))
}

#[test]
fn it_reads_beside_itself_and_writes_only_with_leave() {
    let sandbox = sandbox().file("in/a.txt", "A").file("a.txt", "B");
    assert_eq!(run(&sandbox, &reader("a.txt"), "").exits(0).stdout, "65");
    run(&sandbox, &writer("a.txt"), "").exits(1).says("--allow-write");
    assert_eq!(sandbox.read("in/a.txt"), b"A");
    run(&sandbox, &writer("a.txt"), "--allow-write").exits(0);
    assert_eq!(sandbox.read("in/a.txt"), b"new");
}

#[test]
fn no_name_or_link_leads_out() {
    let sandbox = sandbox().file("kept.txt", "K").file("in/deeper/a.txt", "K").file("in/a.rs", "K");
    symlink("../kept.txt", sandbox.path("in/soft.txt")).unwrap();
    symlink("../made.txt", sandbox.path("in/broken.txt")).unwrap();
    fs::hard_link(sandbox.path("kept.txt"), sandbox.path("in/hard.txt")).unwrap();
    let absolute = sandbox.path("kept.txt").into_os_string().into_string().unwrap();
    let names = ["../kept.txt", "deeper/a.txt", "a.rs", "soft.txt", "broken.txt", "hard.txt"];
    for name in names.into_iter().chain([absolute.as_str()]) {
        for program in [reader(name), writer(name)] {
            let outcome = run(&sandbox, &program, "--allow-write").exits(1).says("in/p.opx:1:");
            assert_eq!(outcome.stdout, "", "{name}");
        }
    }
    assert_eq!(sandbox.read("kept.txt"), b"K");
    assert_eq!(sandbox.names(), ["in", "kept.txt"]);
}
