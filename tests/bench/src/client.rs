//! Just enough of an LSP client to time a server's answers.

use std::{
    io::BufReader,
    process::{Child, ChildStdout, Command, Stdio},
};

use gpx_host::framing;
use serde_json::{Value, json};

use crate::Result;

const URI: &str = "untitled:benchmark";

/// A server with one open document.
pub struct Client {
    server: Child,
    answers: BufReader<ChildStdout>,
    requests: u64,
    version: u64,
    /// The version that diagnostics were last published for.
    diagnosed: u64,
}

impl Client {
    pub fn open(mut server: Command, text: &str) -> Result<Self> {
        let mut server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(server.stdout.take().ok_or("the server has no output")?);
        let mut client = Self { server, answers, requests: 0, version: 1, diagnosed: 0 };
        client.request("initialize", json!({"capabilities": {}}))?;
        client.notify("initialized", json!({}))?;
        let document = json!({"uri": URI, "languageId": "gammaplex", "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}))?;
        client.await_diagnostics()?;
        Ok(client)
    }

    /// A request that the server has no method for, so it can only say so.
    pub fn empty_round_trip(&mut self) -> Result<Value> {
        self.request("benchmark/nothing", json!({}))
    }

    pub fn overtype(&mut self, line: usize, column: usize, symbol: char) -> Result<()> {
        self.version += 1;
        let at = |column| json!({"line": line, "character": column});
        let change = json!({"range": {"start": at(column), "end": at(column + 1)}, "text": symbol});
        let document = json!({"uri": URI, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": [change]});
        self.notify("textDocument/didChange", params)
    }

    pub fn hover(&mut self, line: usize, column: usize) -> Result<()> {
        let position = json!({"line": line, "character": column});
        let params = json!({"textDocument": {"uri": URI}, "position": position});
        let answer = self.request("textDocument/hover", params)?;
        if answer["result"].is_null() {
            return Err(format!("a hover was answered with {answer}").into());
        }
        Ok(())
    }

    /// Whether the last change's diagnostics have come.
    pub fn is_diagnosed(&self) -> bool {
        self.diagnosed == self.version
    }

    pub fn await_diagnostics(&mut self) -> Result<()> {
        while !self.is_diagnosed() {
            self.receive()?;
        }
        Ok(())
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}))
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.requests += 1;
        let id = self.requests;
        self.send(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}))?;
        loop {
            let message = self.receive()?;
            if message["id"] == id && message["method"].is_null() {
                return Ok(message);
            }
        }
    }

    fn send(&mut self, message: &Value) -> Result<()> {
        let pipe = self.server.stdin.as_mut().ok_or("the server has no input")?;
        Ok(framing::write(pipe, message.to_string().as_bytes())?)
    }

    fn receive(&mut self) -> Result<Value> {
        let message = framing::read(&mut self.answers).ok_or("the server has gone")??;
        if message["method"] == "textDocument/publishDiagnostics" {
            self.diagnosed = message["params"]["version"].as_u64().unwrap_or(0);
        }
        Ok(message)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
