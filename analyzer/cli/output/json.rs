//! Findings as JSON. Lines and columns count characters from 1, and an end is not included.

use std::{
    io::{self, Write},
    path::Path,
};

use gpx_analyzer::{Diagnostic, Fix};
use gpx_vm::Span;
use serde_json::{Value, json};

pub fn finding(path: &Path, finding: &Diagnostic) -> Value {
    let related = finding.related.iter().map(|it| placed(it.span, json!({"message": it.message})));
    let fields = json!({
        "path": path.to_string_lossy(),
        "rule": finding.rule.name,
        "severity": finding.severity,
        "message": finding.message,
        "help": finding.help,
        "related": related.collect::<Value>(),
        "fix": finding.fix.as_ref().map(fix),
    });
    placed(finding.span, fields)
}

fn fix(fix: &Fix) -> Value {
    let edits = fix.edits.iter().map(|edit| placed(edit.span, json!({"text": edit.text})));
    json!({"title": fix.title, "safe": fix.safe, "edits": edits.collect::<Value>()})
}

fn placed(Span { start, end }: Span, mut object: Value) -> Value {
    object["line"] = json!(start.line + 1);
    object["column"] = json!(start.column + 1);
    object["end_line"] = json!(end.line + 1);
    object["end_column"] = json!(end.column + 1);
    object
}

/// An array of values that are JSON already, one a line.
pub fn write_array<'a>(
    out: &mut dyn Write,
    values: impl Iterator<Item = &'a String>,
) -> io::Result<()> {
    let mut empty = true;
    for value in values {
        write!(out, "{}\n  {value}", if std::mem::take(&mut empty) { '[' } else { ',' })?;
    }
    out.write_all(if empty { b"[]" } else { b"\n]" })
}
