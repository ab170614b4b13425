//! The real viewer in a real window, started by the real language server and debug adapter.

mod desktop;

use std::{
    io::BufReader,
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
};

use desktop::{TIMEOUT, Window, WindowManager, eventually};
use gpx_dap::wire::{self, Outbox};
use serde_json::{Value, json};

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
/// The IP's colour in the dark theme, which a display without a preference gets.
const IP: [u8; 3] = [0xff, 0xd5, 0x4a];

/// From the start it draws a red box. From the second row, which is read westward, a green one.
const BOXES: &str = "\
0#0n3a}40#40#2a}BRE   v
ERB}a2#001#05}a3#0n0  <";

/// A process that speaks in frames with a `Content-Length`, as both protocols do.
struct Peer {
    child: Child,
    outbox: Outbox,
    inbox: Receiver<Value>,
    requests: i64,
}

impl Peer {
    fn start(name: &str) -> Self {
        let program = Path::new(env!("CARGO_BIN_EXE_gpx-viewer")).with_file_name(name);
        let mut command = Command::new(program);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, inbox) = mpsc::channel();
        let stream = BufReader::new(child.stdout.take().unwrap());
        thread::spawn(move || wire::messages(stream).try_for_each(|message| sender.send(message)));
        Self { outbox: Outbox::new(child.stdin.take().unwrap()), child, inbox, requests: 0 }
    }

    /// The next message with this value under this key.
    fn expect(&self, key: &str, value: impl Into<Value>) -> Value {
        let value = value.into();
        let mut messages = std::iter::from_fn(|| self.inbox.recv_timeout(TIMEOUT).ok());
        messages.find(|message| message[key] == value).unwrap_or_else(|| panic!("no {key} {value}"))
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.outbox.relay(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn call(&mut self, method: &str, params: Value) {
        self.requests += 1;
        let id = format!("call {}", self.requests);
        self.outbox
            .relay(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        assert_eq!(self.expect("id", id)["error"], Value::Null);
    }

    /// A language server with an unsaved buffer.
    fn editing(uri: &str, text: &str) -> Self {
        let mut server = Self::start("gpx-lsp");
        let capabilities = json!({ "window": { "showDocument": { "support": true } } });
        server.call("initialize", json!({ "capabilities": capabilities }));
        server.notify("initialized", json!({}));
        let document = json!({ "uri": uri, "languageId": "gammaplex", "version": 1, "text": text });
        server.notify("textDocument/didOpen", json!({ "textDocument": document }));
        server
    }

    fn execute(&mut self, command: &str, uri: &str, line: u32, character: u32) {
        let place = json!({ "uri": uri, "position": { "line": line, "character": character } });
        self.call("workspace/executeCommand", json!({ "command": command, "arguments": [place] }));
    }

    fn request(&mut self, command: &str, arguments: Value) -> Value {
        self.outbox.send(json!({ "type": "request", "command": command, "arguments": arguments }));
        let response = self.expect("command", command);
        assert_eq!(response["success"], true, "{response}");
        response["body"].clone()
    }

    /// A debug adapter that has stopped at a column of the first line.
    fn debugging(program: &Path, column: u32) -> Self {
        std::fs::write(program, BOXES).unwrap();
        let mut adapter = Self::start("gpx-dap");
        adapter.request("initialize", json!({ "adapterID": "gpx" }));
        let breakpoints = json!([{ "line": 1, "column": column }]);
        let wanted = json!({ "source": { "path": program }, "breakpoints": breakpoints });
        adapter.request("setBreakpoints", wanted);
        adapter.request("launch", json!({ "program": program }));
        adapter.request("configurationDone", json!({}));
        assert_eq!(adapter.stop(), ("breakpoint".into(), column.into()));
        adapter
    }

    /// The reason and the column of the next stop.
    fn stop(&mut self) -> (Value, Value) {
        let reason = self.expect("event", "stopped")["body"]["reason"].clone();
        let trace = self.request("stackTrace", json!({ "threadId": 1 }));
        (reason, trace["stackFrames"][0]["column"].clone())
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// A viewer that the test itself has started.
struct Viewer {
    child: Child,
    window: Window,
}

impl Viewer {
    fn command() -> Command {
        Command::new(env!("CARGO_BIN_EXE_gpx-viewer"))
    }

    fn start(command: &mut Command, title: &str) -> Self {
        Self { child: command.spawn().unwrap(), window: Window::titled(title) }
    }
}

#[test]
fn run_from_here_shows_the_right_pixels_and_the_window_outlives_the_server() {
    let uri = "file:///nowhere/boxes.gpx";
    let mut server = Peer::editing(uri, BOXES);
    server.execute("gpx.run", uri, 0, 0);
    let window = Window::titled("boxes.gpx");
    let red = eventually("the red box", || window.find(RED));
    assert_eq!((red.size(), red.count), ((80, 80), 6400));

    server.execute("gpx.runFromHere", uri, 1, 22);
    let green = eventually("the green box", || window.find(GREEN).filter(|box_| box_.count > 1000));
    assert_eq!((green.min, green.size(), green.count), (red.min, (200, 100), 20_000));
    assert!(window.is("boxes.gpx") && window.find(RED).is_none());

    drop(server);
    window.press("ctrl+r");
    eventually("the run from the start", || window.find(RED));
}

#[test]
fn only_a_plain_run_takes_the_editors_focus() {
    let (_manager, folder) = (WindowManager::start(), tempfile::tempdir().unwrap());
    let program = folder.path().join("editor.gpx");
    std::fs::write(&program, "E").unwrap();
    let editor = Viewer::start(Viewer::command().arg(program), "editor.gpx");
    eventually("the editor's focus", || editor.window.is_active().then_some(()));

    let uri = "file:///nowhere/focus.gpx";
    let mut server = Peer::editing(uri, BOXES);
    server.execute("gpx.runFromHere", uri, 1, 22);
    let window = Window::titled("focus.gpx");
    // The window lies under the editor's, where its pixels cannot be read. So its title must show
    // that it has drawn a frame after a later run.
    let other = "file:///nowhere/later.gpx";
    let document = json!({ "uri": other, "languageId": "gammaplex", "version": 1, "text": BOXES });
    server.notify("textDocument/didOpen", json!({ "textDocument": document }));
    server.execute("gpx.runFromHere", other, 1, 22);
    eventually("the later run", || window.is("later.gpx").then_some(()));
    assert!(editor.window.is_active());

    server.execute("gpx.run", uri, 0, 0);
    eventually("the window's focus", || window.is_active().then_some(()));
}

#[test]
fn a_click_on_a_pixel_leads_to_its_cell_and_on_to_the_editor() {
    let uri = "file:///nowhere/pixel.gpx";
    let mut server = Peer::editing(uri, "0#0n3a}40#40#2a}B 0n0#3a}10#10#2a}B RE");
    server.execute("gpx.run", uri, 0, 0);
    let window = Window::titled("pixel.gpx");
    let red = eventually("the red box", || window.find(RED));
    let ip = || window.find_where(IP, |x, y| (540..1170).contains(&x) && (70..730).contains(&y));
    let at_the_end = eventually("the IP", ip);

    // On a loaded machine, a press and its release can be too far apart to count as a click.
    let moved = eventually("the IP on another cell", || {
        window.click(red.centre(), 1);
        ip().filter(|ip| ip.max.0 < at_the_end.min.0)
    });
    // The same holds for the two clicks of a double click.
    let shown = eventually("a cell in the editor", || {
        window.click(moved.centre(), 2);
        let mut heard = std::iter::from_fn(|| server.inbox.recv_timeout(TIMEOUT / 30).ok());
        heard.find(|message| message["method"] == "window/showDocument")
    });
    assert_eq!(shown["params"]["uri"], uri);
    assert_eq!(shown["params"]["selection"]["start"], json!({ "line": 0, "character": 16 }));
}

#[test]
fn the_editor_and_the_window_drive_one_machine() {
    let folder = tempfile::tempdir().unwrap();
    let mut adapter = Peer::debugging(&folder.path().join("shared.gpx"), 17);
    let window = Window::titled("shared.gpx");
    window.press("F11");
    assert_eq!(adapter.stop(), ("step".into(), 18.into()));
    adapter.request("continue", json!({ "threadId": 1 }));
    assert_eq!(adapter.stop(), ("end".into(), 19.into()));
    eventually("the red box", || window.find(RED));
    adapter.request("reverseContinue", json!({ "threadId": 1 }));
    assert_eq!(adapter.stop(), ("breakpoint".into(), 17.into()));
    eventually("the screen before the box", || window.find(RED).is_none().then_some(()));
    adapter.request("disconnect", json!({}));
    eventually("the window close", || (!Window::exists("shared.gpx")).then_some(()));
}

#[test]
fn a_run_without_debugging_is_not_paused_by_the_debug_mode() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("mode.gpx");
    std::fs::write(&program, "UUU7iRE").unwrap();
    let mut adapter = Peer::start("gpx-dap");
    adapter.request("initialize", json!({ "adapterID": "gpx" }));
    adapter.request("launch", json!({ "program": program, "noDebug": true }));
    adapter.request("configurationDone", json!({}));
    let _window = Window::titled("mode.gpx");
    assert_eq!(adapter.expect("event", "output")["body"]["output"], "7");
    adapter.request("disconnect", json!({}));
}

#[test]
fn the_log_tells_what_the_viewer_did() {
    let folder = tempfile::tempdir().unwrap();
    let (program, log) = (folder.path().join("logged.gpx"), folder.path().join("log"));
    std::fs::write(&program, "E").unwrap();
    let mut command = Viewer::command();
    command.arg(&program).env("GPX_LOG", "debug").env("GPX_LOG_FILE", &log);
    let mut viewer = Viewer::start(&mut command, "logged.gpx");
    viewer.window.press("ctrl+q");
    assert!(eventually("the exit", || viewer.child.try_wait().unwrap()).success());
    let log = std::fs::read_to_string(log).unwrap();
    assert!(log.contains("gpx-viewer started") && log.contains("logged.gpx"), "{log}");
}

#[test]
fn cells_are_copied_from_one_window_to_another_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let open = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        let viewer = Viewer::start(Viewer::command().arg(folder.path().join(name)), name);
        eventually("the IP", || viewer.window.find_where(IP, |x, _| x > 540));
        viewer
    };
    let source = open("source.gpx", BOXES);
    source.window.press("ctrl+e ctrl+a ctrl+c E");
    eventually("the edit after the copy", || source.window.is("[*]source.gpx").then_some(()));
    let target = open("target.gpx", "E");
    target.window.press("ctrl+e ctrl+v ctrl+s");
    let saved = || std::fs::read_to_string(folder.path().join("target.gpx")).unwrap();
    eventually("the saved cells", || (saved() == BOXES).then_some(()));
}

#[test]
fn closing_the_window_ends_the_debug_session() {
    let folder = tempfile::tempdir().unwrap();
    let mut adapter = Peer::debugging(&folder.path().join("closed.gpx"), 2);
    let window = Window::titled("closed.gpx");
    window.press("ctrl+q");
    adapter.expect("event", "terminated");
    adapter.request("disconnect", json!({}));
}
