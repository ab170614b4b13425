//! A bracket without its partner.

use crate::{Diagnostic, Rule, Severity, TextEdit, grawlix::TapeAnalysis};

/// A file that is full of them is told so this often.
const MOST_REPORTS: usize = 100;

pub static RULE: Rule = Rule {
    name: "unmatched-bracket",
    severity: Severity::Error,
    summary: "A bracket has no partner",
    explanation: "\
The program cannot start. Each kind of bracket is matched by itself, so `([)]` is legal. Brackets \
in comments count too: in Grawlix, that includes `(` and `{`.

In an editor, the quick-fix deletes the bracket.",
    language: "brainfuck",
    example: "+++[->+<\n",
    corrected: "+++[->+<]\n",
    unnecessary: false,
};

pub(super) fn check(analysis: &TapeAnalysis, findings: &mut Vec<Diagnostic>) {
    for command in analysis.program.unmatched().take(MOST_REPORTS) {
        let partner = command.op.counterpart().unwrap_or(command.op);
        let [this, other] = [command.op, partner].map(|op| op.instruction().symbol);
        let span = analysis.source.span(command.cell);
        let finding = RULE.report(span, format!("this `{this}` has no matching `{other}`"));
        let edits = vec![TextEdit { span, text: String::new() }];
        findings.push(finding.fix(format!("Delete this `{this}`"), false, edits));
    }
}
