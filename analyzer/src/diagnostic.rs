//! Rules, what they report, and the severities that a user sets for them.

use std::collections::BTreeMap;

use gpx_vm::Span;
use serde::{Deserialize, Serialize};

use crate::TextEdit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Hint,
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Hint => "hint",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// A rule's name and its page in the manual.
#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: &'static str,
    pub severity: Severity,
    /// One line, without a full stop.
    pub summary: &'static str,
    /// Markdown: why it matters, when the rule keeps quiet, and what its fix does.
    pub explanation: &'static str,
    /// The id of the language that the examples are in.
    pub language: &'static str,
    /// A program on which the rule fires.
    pub example: &'static str,
    /// That program put right.
    pub corrected: &'static str,
    /// Whether editors should fade the text that it reports.
    pub unnecessary: bool,
}

impl Rule {
    pub fn report(&'static self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            rule: self,
            severity: self.severity,
            span,
            message: message.into(),
            label: None,
            related: Vec::new(),
            help: None,
            fix: None,
        }
    }
}

/// One finding. Its texts are plain, and may quote the program between backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub rule: &'static Rule,
    pub severity: Severity,
    /// It may reach past the end of a line, into the grid's padding.
    pub span: Span,
    pub message: String,
    /// A few words to set beside the span.
    pub label: Option<String>,
    pub related: Vec<Label>,
    pub help: Option<String>,
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Label { span, message: message.into() });
        self
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn fix(self, title: impl Into<String>, safe: bool, edits: Vec<TextEdit>) -> Self {
        Self { fix: Some(Fix { title: title.into(), safe, edits }), ..self }
    }
}

/// Another place that bears on a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// A safe fix never changes what a run does and loses nothing that the user wrote, alone or
    /// together with other safe fixes. Others are only ever offered in an editor.
    pub safe: bool,
    pub edits: Vec<TextEdit>,
}

/// The user's severity for each rule that has one, by the rule's name. `None` turns it off.
pub type Severities = BTreeMap<&'static str, Option<Severity>>;

/// After this many findings of one rule in one program, the next says that the list is cut.
const MOST_FINDINGS: usize = 10_000;
/// A rule can stop after this many.
pub(crate) const ENOUGH: usize = MOST_FINDINGS + 1;
