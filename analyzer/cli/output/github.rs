//! Findings as the workflow commands from which GitHub Actions makes annotations.

use std::path::Path;

use gpx_analyzer::{Diagnostic, Severity};
use gpx_host::terminal;
use gpx_vm::Span;

pub fn annotation(path: &Path, finding: &Diagnostic) -> String {
    let command = match finding.severity {
        Severity::Hint => "notice",
        severity => severity.name(),
    };
    let Span { start, end } = finding.span;
    let file = escape(&super::portable(path)).replace(':', "%3A").replace(',', "%2C");
    let mut place = format!("file={file},line={},endLine={}", start.line + 1, end.line + 1);
    // GitHub takes columns only for an annotation on one line.
    if start.line == end.line {
        place +=
            &format!(",col={},endColumn={}", start.column + 1, end.column.max(start.column + 1));
    }
    let message = escape(&super::with_help(finding));
    format!("::{command} {place},title=gpx-lint ({})::{message}", finding.rule.name)
}

fn escape(text: &str) -> String {
    terminal::safe(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into()
}
