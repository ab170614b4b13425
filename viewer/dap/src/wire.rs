//! The protocol's messages, and their framing on a stream.

use std::io::{BufRead, Write};

use gpx_host::framing;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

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
    std::iter::from_fn(move || framing::read(&mut stream))
        .filter_map(|read| read.inspect_err(|problem| tracing::warn!("{problem}")).ok())
        .filter(Value::is_object)
        .inspect(|message| tracing::debug!("received {message}"))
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
        tracing::debug!("sent {message}");
        _ = framing::write(&mut self.stream, message.to_string().as_bytes());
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
