//! The envelopes of the protocol's messages, and the streams that carry them.

use std::{
    collections::BTreeMap,
    io::{BufRead, Write},
};

use gpx_host::framing;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use crate::protocol::{bodies::Body, events::Event};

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
        let none = Value::Object(Map::new());
        T::deserialize(if self.arguments.is_null() { &none } else { &self.arguments })
            .map_err(|error| format!("bad arguments to {}: {error}", self.command))
    }
}

#[derive(Serialize)]
#[serde(tag = "type", rename = "response")]
struct Response<'a> {
    request_seq: i64,
    command: &'a str,
    success: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    /// The protocol requires one of a failure too.
    body: Value,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Tagged<T> {
    Event(T),
}

/// The messages of a stream, until it ends. Whatever is not a message is passed over.
pub fn messages(mut stream: impl BufRead) -> impl Iterator<Item = Value> {
    std::iter::from_fn(move || framing::read(&mut stream))
        .filter_map(|read| read.inspect_err(|problem| tracing::warn!("{problem}")).ok())
        .filter(Value::is_object)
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
        _ = framing::write(&mut self.stream, message.to_string().as_bytes());
    }

    /// Sends a request under its own sequence number.
    pub fn forward(&mut self, request: &Request) {
        self.relay(&to_json(request));
    }

    /// Sends a JSON object under the next sequence number.
    pub fn send(&mut self, mut message: Value) {
        self.sent += 1;
        message["seq"] = self.sent.into();
        self.relay(&message);
    }

    pub fn respond(&mut self, request: &Request, result: Result<Value, String>) {
        self.answer(request, result);
    }

    pub(crate) fn answer(&mut self, request: &Request, result: Result<impl Serialize, String>) {
        let (request_seq, command) = (request.seq, request.command.as_str());
        let (body, message) = match result {
            Ok(body) => (to_json(body), None),
            Err(message) => (to_json(Body::Empty {}), Some(message)),
        };
        self.send(to_json(Response {
            request_seq,
            command,
            success: message.is_none(),
            message,
            body,
        }));
    }

    /// Sends an event of any name.
    pub fn event(&mut self, event: &str, body: Value) {
        self.send(to_json(Tagged::Event(BTreeMap::from([
            ("event", event.into()),
            ("body", body),
        ]))));
    }

    pub(crate) fn emit(&mut self, event: Event) {
        self.send(to_json(Tagged::Event(event)));
    }

    /// Text for the editor's console. The category is `console`, `stdout` or `stderr`.
    pub fn output(&mut self, category: &str, text: &str) {
        self.emit(Event::Output { category, output: text });
    }
}

/// Our messages have only strings for keys, so this cannot fail.
fn to_json(message: impl Serialize) -> Value {
    serde_json::to_value(message).unwrap_or_default()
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
