//! A small LSP client, with a copy of one document.

use std::{
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdin, Command, ExitStatus, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

pub const SERVER: &str = env!("CARGO_BIN_EXE_gpx-lsp");
/// Only a broken server makes a test wait this long.
const TIMEOUT: Duration = Duration::from_secs(120);

pub struct Client {
    pub child: Child,
    pub input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// What has arrived and has not been asked for yet.
    pub backlog: Vec<Value>,
    requests: i64,
    /// What `together` has gathered.
    held: Option<Vec<u8>>,
    pub capabilities: Value,
    pub uri: String,
    pub text: String,
    pub version: i64,
}

impl Client {
    pub fn spawn(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, messages) = mpsc::channel();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                if let Some(length) = header.strip_suffix("\r\n\r\n") {
                    let mut body = vec![0; length["Content-Length: ".len()..].parse().unwrap()];
                    if output.read_exact(&mut body).is_ok() {
                        let _ = sender.send(serde_json::from_slice(&body).unwrap());
                    }
                    header.clear();
                }
            }
        });
        Self {
            input: child.stdin.take(),
            child,
            messages,
            backlog: Vec::new(),
            requests: 0,
            held: None,
            capabilities: Value::Null,
            uri: "untitled:Untitled-1".into(),
            text: String::new(),
            version: 0,
        }
    }

    pub fn initialize(mut self, params: Value) -> Self {
        self.capabilities = self.request("initialize", params)["capabilities"].clone();
        self.notify("initialized", json!({}));
        self
    }

    pub fn declaring(capabilities: Value) -> Self {
        Self::spawn(Command::new(SERVER).arg("--stdio"))
            .initialize(json!({"capabilities": capabilities}))
    }

    /// A client that takes Markdown and code actions, with an untitled Gammaplex buffer open.
    pub fn with(text: &str) -> Self {
        let features = json!({
            "hover": {"contentFormat": ["markdown"]},
            "completion": {"completionItem": {"documentationFormat": ["markdown"]}},
            "codeAction": action_literals(),
        });
        Self::declaring(json!({"textDocument": features})).opening(text)
    }

    pub fn opening(mut self, text: &str) -> Self {
        self.open(&self.uri.clone(), "gammaplex", text);
        self
    }

    pub fn open(&mut self, uri: &str, language: &str, text: &str) {
        (self.uri, self.text, self.version) = (uri.into(), text.into(), self.version + 1);
        let item =
            json!({"uri": uri, "languageId": language, "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn write(&mut self, bytes: &[u8]) {
        match &mut self.held {
            Some(held) => held.extend(bytes),
            None => self.input.as_mut().unwrap().write_all(bytes).unwrap(),
        }
    }

    /// Sends messages in one write, so that no pause of this process comes between them.
    pub fn together<T>(&mut self, send: impl FnOnce(&mut Self) -> T) -> T {
        self.held = Some(Vec::new());
        let result = send(self);
        let held = self.held.take().unwrap();
        self.write(&held);
        result
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_body(message.to_string().as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request and gives its id.
    pub fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        self.send(json!({"id": self.requests, "method": method, "params": params}));
        self.requests
    }

    pub fn wait(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&wanted) {
            return self.backlog.remove(index);
        }
        loop {
            let message = self.messages.recv_timeout(TIMEOUT).expect("the server fell silent");
            if wanted(&message) {
                return message;
            }
            self.backlog.push(message);
        }
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    pub fn wait_for(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        let response = self.response(id);
        assert!(response["error"].is_null(), "{method}: {response}");
        response["result"].clone()
    }

    /// The error of a request that must fail.
    pub fn refused(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        let response = self.response(id);
        assert!(response["error"].is_object(), "{method}: {response}");
        response["error"].clone()
    }

    /// Parameters with the document added.
    pub fn about(&self, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        params
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.request(method, self.about(params))
    }

    pub fn ask_at(&mut self, method: &str, line: u64, character: u64) -> Value {
        self.ask(method, json!({"position": at(line, character), "context": {"includeDeclaration": false, "triggerKind": 1}}))
    }

    /// The diagnostics published for the present version.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        list(&self.wait(|message| message["params"]["version"] == version)["params"]["diagnostics"])
    }

    /// Changes the copy, as the protocol says that an editor would, and tells the server.
    pub fn edit(&mut self, range: Value, text: &str) {
        let (start, end) = (offset(&self.text, &range["start"]), offset(&self.text, &range["end"]));
        self.text.replace_range(start..end, text);
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        let changes = json!([{"range": range, "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// Applies the server's edits, which must lie within the text.
    pub fn apply(&mut self, edits: &Value) {
        let mut edits = list(edits);
        edits.sort_by_key(|edit| corners(&edit["range"]));
        for edit in edits.iter().rev() {
            let [_, _, line, character] = corners(&edit["range"]);
            let text = lines(&self.text).nth(line as usize).unwrap().1;
            assert!(character as usize <= text.encode_utf16().count(), "{edit}");
            self.edit(edit["range"].clone(), edit["newText"].as_str().unwrap());
        }
    }

    pub fn apply_changes(&mut self, edit: &Value) {
        self.apply(&edit["changes"][&self.uri]);
    }

    pub fn ended(&mut self) -> ExitStatus {
        eventually(|| self.child.try_wait().unwrap())
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn eventually<T>(mut ready: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = ready() {
            return value;
        }
        assert!(start.elapsed() < TIMEOUT, "it never happened");
        thread::sleep(Duration::from_millis(10));
    }
}

/// What a client declares under `codeAction` if it takes more than commands.
pub fn action_literals() -> Value {
    json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}})
}

pub fn at(line: u64, character: u64) -> Value {
    json!({"line": line, "character": character})
}

pub fn on_line(line: u64, from: u64, to: u64) -> Value {
    json!({"start": at(line, from), "end": at(line, to)})
}

pub fn everything() -> Value {
    json!({"start": at(0, 0), "end": at(9999, 9999)})
}

pub fn corners(range: &Value) -> [u64; 4] {
    ["/start/line", "/start/character", "/end/line", "/end/character"]
        .map(|path| range.pointer(path).unwrap().as_u64().unwrap())
}

pub fn list(value: &Value) -> Vec<Value> {
    value.as_array().unwrap_or_else(|| panic!("not a list: {value}")).clone()
}

/// The ranges of a list of locations, highlights or diagnostics.
pub fn ranges(items: &Value) -> Vec<[u64; 4]> {
    list(items).iter().map(|item| corners(&item["range"])).collect()
}

pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

/// Each line with its offset.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let (start, rest) = (next?, &text[next?..]);
        let end = rest.bytes().position(|byte| byte == b'\r' || byte == b'\n');
        next = end.map(|end| start + end + if rest[end..].starts_with("\r\n") { 2 } else { 1 });
        Some((start, &rest[..end.unwrap_or(rest.len())]))
    })
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let Some((start, line)) = lines(text).nth(line) else { return text.len() };
    let mut units = 0;
    let beyond = line.find(|symbol: char| {
        units += symbol.len_utf16();
        units > character
    });
    start + beyond.unwrap_or(line.len())
}

pub fn file_uri(path: &std::path::Path) -> String {
    tower_lsp::lsp_types::Url::from_file_path(path).unwrap().into()
}
