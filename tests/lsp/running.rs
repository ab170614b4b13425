//! The run commands and the viewer's life, with a stand-in for the viewer.

use std::{
    env::consts::EXE_SUFFIX,
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{JUMPS, client::*};

static STAND_IN: LazyLock<PathBuf> = LazyLock::new(|| {
    let built = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("stand-in-viewer{EXE_SUFFIX}"));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/lsp/stand_in_viewer.rs");
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    assert!(
        Command::new(rustc)
            .arg("--edition=2024")
            .arg(source)
            .arg("-o")
            .arg(&built)
            .status()
            .unwrap()
            .success()
    );
    built
});

/// A folder with the server in it, and an empty one that is all of PATH.
pub struct Install {
    folder: TempDir,
    read: usize,
}

impl Install {
    fn bare() -> Self {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        fs::create_dir(folder.path().join("path")).unwrap();
        fs::hard_link(SERVER, folder.path().join(format!("gpx-lsp{EXE_SUFFIX}"))).unwrap();
        Self { folder, read: 0 }
    }

    pub fn with_viewer_in(subfolder: &str) -> Self {
        let install = Self::bare();
        fs::hard_link(
            &*STAND_IN,
            install.folder.path().join(subfolder).join(format!("gpx-viewer{EXE_SUFFIX}")),
        )
        .unwrap();
        install
    }

    fn command(&self) -> Command {
        let mut command = Command::new(self.folder.path().join("gpx-lsp"));
        command
            .env("PATH", self.folder.path().join("path"))
            .env("LOG", self.folder.path().join("log"));
        command
    }

    pub fn client(&self, text: &str) -> Client {
        let capabilities = json!({"window": {"showDocument": {"support": true}}});
        Client::spawn(&mut self.command())
            .initialize(json!({"capabilities": capabilities}))
            .opening(text)
    }

    /// The next thing that a viewer was sent, and that viewer's id.
    pub fn received(&mut self) -> (u32, Value) {
        let line = eventually(|| {
            let log = fs::read_to_string(self.folder.path().join("log")).ok()?;
            Some(log.split_inclusive('\n').nth(self.read)?.strip_suffix('\n')?.to_owned())
        });
        self.read += 1;
        let (id, message) = line.split_once(' ').unwrap();
        (id.parse().unwrap(), serde_json::from_str(message).unwrap())
    }
}

pub fn execute(client: &mut Client, command: &str, position: Value) -> Value {
    let arguments = json!([{"uri": client.uri, "position": position}]);
    client.request("workspace/executeCommand", json!({"command": command, "arguments": arguments}))
}

fn shown(client: &mut Client) -> String {
    client.wait_for("window/showMessage")["params"]["message"].as_str().unwrap().into()
}

#[test]
fn the_unsaved_buffer_goes_to_one_window() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client(JUMPS);
    client.edit(on_line(2, 0, 1), "8");
    execute(&mut client, "gpx.run", at(0, 0));
    let (first, run) = install.received();
    assert_eq!(
        (&run["text"], &run["name"], &run["entry"]),
        (&json!(client.text), &json!("Untitled-1"), &json!([]))
    );

    let path = install.folder.path().join("my grid.opx");
    client.open(&file_uri(&path), "omegaplex", "12Z");
    execute(&mut client, "gpx.runToHere", at(0, 2));
    let (second, run) = install.received();
    assert_eq!(
        (&run["name"], &run["path"], &run["language"]),
        (&json!("my grid.opx"), &json!(path), &json!("omegaplex"))
    );
    assert_eq!((second, &run["pause_at"]), (first, &json!({"x": 2, "y": 0})));
}

#[test]
fn a_window_is_closed_on_request_and_the_next_run_opens_another() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client(JUMPS);
    let close = json!({"command": "gpx.closeViewer"});
    assert_eq!(client.request("workspace/executeCommand", close.clone()), Value::Null);
    execute(&mut client, "gpx.run", at(0, 0));
    let (first, _) = install.received();
    client.request("workspace/executeCommand", close);
    assert_eq!(install.received(), (first, json!({"type": "close"})));
    execute(&mut client, "gpx.run", at(0, 0));
    let (second, run) = install.received();
    assert_eq!((second == first, &run["type"]), (false, &json!("run")));
}

#[test]
fn run_from_here_takes_what_is_known_there() {
    let mut install = Install::with_viewer_in("path");
    let mut client = install.client("42v\n  i\n  R\nw E");
    execute(&mut client, "gpx.runFromHere", at(1, 2));
    let entry = list(&install.received().1["entry"]);
    assert!(
        entry.contains(&json!({"edit": "move", "to": {"x": 2, "y": 1, "heading": "south"}})),
        "{entry:?}"
    );
    assert!(
        entry.contains(&json!({"edit": "push", "value": 42}))
            || entry.contains(&json!({"edit": "push", "value": 42.0})),
        "{entry:?}"
    );
    execute(&mut client, "gpx.runFromHere", at(3, 0));
    assert_eq!(install.received().1["entry"][0]["to"]["heading"], "east");
    execute(&mut client, "gpx.runFromHere", at(9, 0));
    assert!(shown(&mut client).contains("not on a cell"));
}

#[test]
fn a_viewer_that_died_is_started_again() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client("E crash");
    execute(&mut client, "gpx.run", at(0, 0));
    let (first, _) = install.received();
    client.edit(everything(), JUMPS);
    // A run that is sent while the viewer is still dying is lost with it.
    let log = install.folder.path().join("log");
    eventually(|| {
        execute(&mut client, "gpx.run", at(0, 0));
        fs::read_to_string(&log).unwrap().contains("7iDXg").then_some(())
    });
    assert_ne!(install.received().0, first);
}

#[test]
fn the_viewer_outlives_a_killed_server() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client(JUMPS);
    execute(&mut client, "gpx.debug", at(2, 2));
    assert_eq!(install.received().1["pause_at"], json!({"x": 0, "y": 0}));
    drop(client);
    assert_eq!(install.received().1, "outlived the server");
}

#[test]
fn the_editor_is_told_why_there_is_no_window() {
    let bare = Install::bare();
    let mut client = bare.client(JUMPS);
    execute(&mut client, "gpx.run", at(0, 0));
    assert!(shown(&mut client).contains("neither beside gpx-lsp nor on PATH"));

    let install = Install::with_viewer_in(".");
    let mut client =
        Client::spawn(install.command().env("STARTUP_ERROR", "gpx-viewer: there is no display"))
            .initialize(json!({"capabilities": {}}))
            .opening(JUMPS);
    assert_eq!(execute(&mut client, "gpx.toggleLive", at(0, 0)), false);
    assert_eq!(shown(&mut client), "gpx-viewer could not start: there is no display");
}

#[test]
fn without_a_display_the_editor_is_told_what_to_do() {
    let install = Install::with_viewer_in(".");
    let refusal = "gpx-viewer: cannot open a window: there is no display.";
    let mut client = Client::spawn(install.command().env("STARTUP_ERROR", refusal))
        .initialize(json!({"capabilities": {}}))
        .opening(JUMPS);
    execute(&mut client, "gpx.run", at(0, 0));
    assert!(shown(&mut client).contains("gpx-run FILE --screenshot"));
}

#[test]
fn a_panel_stands_in_for_a_window_that_does_not_open() {
    let install = Install::bare();
    let mut client = install.client("1iRE");
    let arguments = json!([{"uri": client.uri, "viewer": "auto"}]);
    let toggle = json!({"command": "gpx.toggleLive", "arguments": arguments});
    assert_eq!(client.request("workspace/executeCommand", toggle), true);
    let next = |client: &mut Client| {
        let params = &client.wait_for("gpx/run")["params"];
        json!([params["run"]["text"], params["open"]])
    };
    assert_eq!(next(&mut client), json!(["1iRE", true]));
    client.edit(on_line(0, 0, 1), "2");
    assert_eq!(next(&mut client), json!(["2iRE", false]));
    client.notify("gpx/reveal", json!({"uri": client.uri, "cell": {"x": 2, "y": 0}}));
    assert_eq!(client.wait_for("window/showDocument")["params"]["selection"], on_line(0, 2, 3));
}

#[test]
fn live_mode_runs_each_change_until_it_is_turned_off() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client("1iRE");
    assert_eq!(execute(&mut client, "gpx.toggleLive", at(0, 0)), true);
    assert_eq!(install.received().1["live"], true);
    client.edit(on_line(0, 0, 1), "2");
    let (_, run) = install.received();
    assert_eq!((&run["text"], &run["live"]), (&json!("2iRE"), &json!(true)));
    assert_eq!(execute(&mut client, "gpx.toggleLive", at(0, 0)), false);
    client.edit(on_line(0, 0, 1), "3");
    client.diagnostics();
    execute(&mut client, "gpx.run", at(0, 0));
    assert_eq!(install.received().1["live"], false);
}

#[test]
fn a_cell_clicked_in_the_viewer_is_shown_in_the_editor() {
    let install = Install::with_viewer_in(".");
    let mut client = install.client("E\n😀 click");
    execute(&mut client, "gpx.run", at(0, 0));
    let request = client.wait_for("window/showDocument");
    assert_eq!(
        request["params"],
        json!({"uri": client.uri, "takeFocus": true, "selection": on_line(1, 3, 4)})
    );
    // Nothing that the client does first may drop the future that waits for this answer.
    client.notify("textDocument/didClose", client.about(json!({})));
    client.send(json!({"id": request["id"], "result": {"success": true}}));
    assert_eq!(client.request("shutdown", json!(null)), json!(null));
}

#[test]
fn a_command_without_an_argument_runs_the_document_last_touched() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client(JUMPS);
    let mut run = |client: &mut Client| {
        client.request("workspace/executeCommand", json!({"command": "gpx.run", "arguments": []}));
        install.received().1["name"].clone()
    };
    let first = client.about(json!({"position": at(0, 0)}));
    client.open("untitled:second", "gammaplex", "E");
    assert_eq!(run(&mut client), "second");
    client.request("textDocument/hover", first.clone());
    assert_eq!(run(&mut client), "Untitled-1");
    client.notify("textDocument/didClose", first);
    assert_eq!(run(&mut client), "second");
}

#[test]
fn run_from_here_is_a_code_action() {
    let mut install = Install::with_viewer_in(".");
    let mut client = install.client(JUMPS);
    let context = json!({"diagnostics": [], "only": ["source.run.fromHere"]});
    let offered = client
        .ask("textDocument/codeAction", json!({"range": on_line(1, 3, 4), "context": context}));
    client.request("workspace/executeCommand", offered[0].clone());
    let start = json!({"edit": "move", "to": {"x": 3, "y": 1, "heading": "east"}});
    assert!(list(&install.received().1["entry"]).contains(&start));
}
