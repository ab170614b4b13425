//! Gives the client its URIs back as it spelled them.
//!
//! Parsing a URI normalises it, and some clients compare URIs as strings.

use std::collections::HashMap;

use serde::Serialize;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// The client's spelling of each URI that parsing changes, by the parsed one.
#[derive(Default)]
pub struct Spellings(HashMap<String, String>);

impl Spellings {
    pub fn learn(&mut self, spelled: &str) {
        match Url::parse(spelled) {
            Ok(parsed) if parsed.as_str() == spelled => self.0.remove(spelled),
            Ok(parsed) => self.0.insert(parsed.into(), spelled.into()),
            Err(_) => None,
        };
    }

    pub fn encode(&self, message: &impl Serialize) -> serde_json::Result<Vec<u8>> {
        if self.0.is_empty() {
            return serde_json::to_vec(message);
        }
        let mut message = serde_json::to_value(message)?;
        self.restore(&mut message);
        serde_json::to_vec(&message)
    }

    fn restore(&self, value: &mut Value) {
        let spelled = |uri: String| self.0.get(&uri).cloned().unwrap_or(uri);
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                for (name, field) in fields {
                    match (name.as_str(), field) {
                        ("uri", Value::String(uri)) => *uri = spelled(std::mem::take(uri)),
                        ("changes", Value::Object(files)) => {
                            let edits = std::mem::take(files).into_iter();
                            *files = edits.map(|(uri, edits)| (spelled(uri), edits)).collect();
                        }
                        (_, field) => self.restore(field),
                    }
                }
            }
            _ => {}
        }
    }
}
