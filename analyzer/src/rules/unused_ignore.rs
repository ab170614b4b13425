//! Notes that silence nothing.

use gpx_vm::Span;

use crate::{Diagnostic, Rule, Severity};

pub static RULE: Rule = Rule {
    name: "unused-ignore",
    severity: Severity::Hint,
    summary: "A `gpx:ignore` note that silences nothing",
    explanation: "\
The rule that this note names finds nothing where the note applies: on its own row or, if that has no \
live code, on the rows down to the next one that has. The finding may have been mended or have moved. \
Take the note out, or it will hide the next real one.",
    language: "gammaplex",
    example: "6#7*iRE   gpx:ignore stack-underflow\n",
    corrected: "6#7*iRE\n",
    unnecessary: true,
};

pub(crate) fn report(name: &str, span: Span) -> Diagnostic {
    let message = match super::named(name) {
        Some(_) => format!("`{name}` finds nothing to ignore here"),
        None if name.is_empty() => "this note names no rule".into(),
        None => format!("there is no rule `{name}`"),
    };
    RULE.report(span, message)
}
