//! Findings as the workflow commands from which GitHub Actions makes annotations.

use std::path::Path;

use gpx_analyzer::{Diagnostic, Severity};
use gpx_host::terminal;
use gpx_vm::Span;

use super::repository;
use crate::Error;

pub fn annotation(path: &Path, finding: &Diagnostic) -> String {
    let command = match finding.severity {
        Severity::Hint => "notice",
        severity => severity.name(),
    };
    let Span { start, end } = finding.span;
    let mut place = format!("{}line={},endLine={}", file(path), start.line + 1, end.line + 1);
    // GitHub takes columns only for an annotation on one line.
    if start.line == end.line {
        place +=
            &format!(",col={},endColumn={}", start.column + 1, end.column.max(start.column + 1));
    }
    let message = escape(&super::with_help(finding));
    format!("::{command} {place},title=gpx-lint ({})::{message}", finding.rule.name)
}

pub fn failure(error: &Error) -> String {
    let file = super::file_of(error).map(file).unwrap_or_default();
    format!("::error {file}title=gpx-lint::{}", escape(&error.to_string()))
}

fn file(path: &Path) -> String {
    format!("file={},", escape(&repository::path(path)).replace(':', "%3A").replace(',', "%2C"))
}

fn escape(text: &str) -> String {
    terminal::safe(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into()
}
