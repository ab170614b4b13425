//! End-to-end tests of `gpx-lint`.

mod config;
mod docs;
mod files;
mod fixing;
mod formats;
#[path = "../lessons.rs"]
mod lessons;
mod limits;
mod map;
#[path = "../sandbox.rs"]
mod sandbox;
#[path = "../saved.rs"]
mod saved;

use sandbox::Sandbox;
use serde_json::Value;

const CLEAN: &str = "1#2+iRE\n";
/// Its one finding is the warning `merged-literals`, at 1:1.
const FAULTY: &str = "1 2iRE\n";

fn sandbox() -> Sandbox {
    Sandbox::new(env!("CARGO_BIN_EXE_gpx-lint"))
}

fn json(sandbox: &Sandbox, arguments: &str) -> Value {
    let outcome = sandbox.run(arguments);
    serde_json::from_str(&outcome.stdout).unwrap_or_else(|error| panic!("{error}: {outcome:?}"))
}

/// Each finding as `path:line:column severity rule`.
fn findings(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let array = json(sandbox, &format!("--output-format json {arguments}"));
    let line = |it: &Value| {
        let [path, severity, rule] = ["path", "severity", "rule"].map(|k| it[k].as_str().unwrap());
        format!("{}:{}:{} {severity} {rule}", path.replace('\\', "/"), it["line"], it["column"])
    };
    array.as_array().unwrap().iter().map(line).collect()
}

/// The paths that have findings, in order.
fn faulty_paths(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let mut paths = findings(sandbox, arguments);
    paths.iter_mut().for_each(|line| line.truncate(line.find(':').unwrap()));
    paths.dedup();
    paths
}
