//! Findings as a SARIF 2.1.0 log.

use std::{
    io::{self, Write},
    path::Path,
};

use gpx_analyzer::{Diagnostic, Rule, Severity, rules};
use gpx_vm::Span;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::repository;
use crate::Error;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn write_log<'a>(
    out: &mut dyn Write,
    results: impl Iterator<Item = &'a String>,
    errors: &[Error],
) -> io::Result<()> {
    let rules: Value = rules::all().into_iter().map(descriptor).collect();
    let driver = json!({"name": "gpx-lint", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
    write!(out, r#"{{"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "#)?;
    writeln!(out, r#""version": "2.1.0", "runs": [{{"columnKind": "unicodeCodePoints","#)?;
    writeln!(out, r#""tool": {},"#, json!({"driver": driver}))?;
    write!(out, "\"invocations\": [{}],\n\"results\": ", invocation(errors))?;
    super::json::write_array(out, results)?;
    writeln!(out, "}}]}}")
}

fn invocation(errors: &[Error]) -> Value {
    let notifications = errors.iter().map(|error| {
        let place = |path| json!({"physicalLocation": {"artifactLocation": {"uri": uri(path)}}});
        let locations: Value = super::file_of(error).into_iter().map(place).collect();
        json!({"level": "error", "message": message(&error.to_string()), "locations": locations})
    });
    json!({
        "executionSuccessful": errors.is_empty(),
        "toolExecutionNotifications": notifications.collect::<Value>(),
    })
}

fn descriptor(rule: &Rule) -> Value {
    // Code scanning cuts a description at 1,024 characters, so it gets the first paragraph.
    let description = rule.explanation.split("\n\n").next().unwrap_or_default();
    let markdown = rule.explanation.replace('{', "{{").replace('}', "}}");
    json!({
        "id": rule.name,
        "shortDescription": message(rule.summary),
        "fullDescription": message(description),
        "help": {"text": message(rule.explanation)["text"], "markdown": markdown},
        "defaultConfiguration": {"level": level(rule.severity)},
    })
}

pub fn result(path: &Path, finding: &Diagnostic) -> Value {
    let artifact = json!({"uri": uri(path)});
    let place = |span| json!({"artifactLocation": artifact, "region": region(span)});
    let related = finding.related.iter().enumerate().map(|(id, label)| {
        json!({"id": id, "physicalLocation": place(label.span), "message": message(&label.message)})
    });
    let fixes = finding.fix.iter().filter(|fix| fix.safe).map(|fix| {
        let replacements = fix.edits.iter().map(|edit| {
            json!({"deletedRegion": region(edit.span), "insertedContent": {"text": edit.text}})
        });
        let change =
            json!({"artifactLocation": artifact, "replacements": replacements.collect::<Value>()});
        json!({"description": message(&fix.title), "artifactChanges": [change]})
    });
    json!({
        "ruleId": finding.rule.name,
        "level": level(finding.severity),
        "message": message(&super::with_help(finding)),
        "locations": [{"physicalLocation": place(finding.span)}],
        "relatedLocations": related.collect::<Value>(),
        "fixes": fixes.collect::<Value>(),
    })
}

fn level(severity: Severity) -> &'static str {
    if severity == Severity::Hint { "note" } else { severity.name() }
}

fn region(Span { start, end }: Span) -> Value {
    json!({
        "startLine": start.line + 1,
        "startColumn": start.column + 1,
        "endLine": end.line + 1,
        "endColumn": end.column + 1,
    })
}

/// Even in SARIF's plain text, braces make placeholders and square brackets make links.
fn message(text: &str) -> Value {
    let mut escaped = String::new();
    for symbol in text.chars() {
        match symbol {
            '{' | '}' => escaped.push(symbol),
            '[' | ']' | '\\' if text.contains(['[', ']']) => escaped.push('\\'),
            _ => {}
        }
        escaped.push(symbol);
    }
    json!({"text": escaped})
}

fn uri(path: &Path) -> String {
    let name = repository::path(path);
    let encoded = utf8_percent_encode(&name, ESCAPED).to_string();
    match Path::new(&name).is_absolute() {
        false => encoded,
        true if name.starts_with('/') => format!("file://{encoded}"),
        true => format!("file:///{}", encoded.replacen("%3A", ":", 1)),
    }
}
