//! End-to-end tests of `gpx-run`.

#[cfg(unix)]
mod folder;
mod learning;
#[path = "../lessons.rs"]
mod lessons;
mod limits;
mod loading;
mod operands;
mod outputs;
mod running;
#[path = "../sandbox.rs"]
mod sandbox;
#[path = "../saved.rs"]
mod saved;

use sandbox::Sandbox;

fn sandbox() -> Sandbox {
    Sandbox::new(env!("CARGO_BIN_EXE_gpx-run"))
}

/// A sandbox that holds this program as `p.gpx`.
fn gammaplex(program: &str) -> Sandbox {
    sandbox().file("p.gpx", program)
}

/// What `--state state.json` wrote.
fn state(sandbox: &Sandbox) -> serde_json::Value {
    serde_json::from_slice(&sandbox.read("state.json")).unwrap()
}
