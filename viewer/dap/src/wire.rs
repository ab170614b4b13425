//! The protocol's messages, and their framing on a stream.

use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

const MAX_MESSAGE: u64 = 16 << 20;
const MAX_HEADER: u64 = 4096;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename = "request")]
pub struct Request {
    pub seq: i64,
    pub command: String,
    #[serde(default)]
    pub arguments: Value,
}

impl Request {
    /// `None` for any other kind of message.
    pub fn from_message(message: Value) -> Option<Self> {
        (message["type"] == "request").then(|| serde_json::from_value(message).ok()).flatten()
    }

    pub fn arguments<T: DeserializeOwned>(&self) -> Result<T, String> {
        let none = json!({});
        T::deserialize(if self.arguments.is_null() { &none } else { &self.arguments })
            .map_err(|error| format!("bad arguments to {}: {error}", self.command))
    }
}

/// The messages of a stream, until it ends. Whatever is not a message is passed over.
pub fn messages(mut stream: impl BufRead) -> impl Iterator<Item = Value> {
    std::iter::from_fn(move || {
        loop {
            let mut body = stream.by_ref().take(0);
            let length = content_length(body.get_mut())?;
            body.set_limit(length);
            if length > MAX_MESSAGE {
                io::copy(&mut body, &mut io::sink()).ok()?;
                continue;
            }
            let mut bytes = Vec::new();
            body.read_to_end(&mut bytes).ok()?;
            if let Ok(message @ Value::Object(_)) = serde_json::from_slice(&bytes) {
                return Some(message);
            }
        }
    })
}

/// Reads to the end of the next header that gives a length.
fn content_length(stream: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        stream.take(MAX_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.split_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

/// The sending end of a stream. Once the other end is gone, messages are dropped.
pub struct Outbox {
    stream: Box<dyn Write + Send>,
    sent: i64,
}

impl Outbox {
    pub fn new(stream: impl Write + Send + 'static) -> Self {
        Self { stream: Box::new(stream), sent: 0 }
    }

    /// Sends a message as it is.
    pub fn relay(&mut self, message: &Value) {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        _ = self.stream.write_all(framed.as_bytes()).and_then(|()| self.stream.flush());
    }

    /// Sends a JSON object under the next sequence number.
    pub fn send(&mut self, mut message: Value) {
        self.sent += 1;
        message["seq"] = self.sent.into();
        self.relay(&message);
    }

    pub fn respond(&mut self, request: &Request, result: Result<Value, String>) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": result.is_ok(),
        });
        match result {
            Ok(body) => response["body"] = body,
            Err(message) => response["message"] = message.into(),
        }
        self.send(response);
    }

    pub fn event(&mut self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    /// Text for the editor's console. The category is `console`, `stdout` or `stderr`.
    pub fn output(&mut self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn what_is_not_a_message_is_passed_over() {
        let stream = "junk\r\n\r\nContent-Length: 3\r\n\r\n{{{Content-Length: 1\r\n\r\n7\
            content-length: 7\r\nContent-Type: any\r\n\r\n{\"a\":1}Content-Length: 99999999999\r\n\r\n{}";
        assert_eq!(super::messages(stream.as_bytes()).collect::<Vec<_>>(), [json!({ "a": 1 })]);
    }
}
