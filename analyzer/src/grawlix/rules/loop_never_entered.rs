//! A loop whose test always passes it by.

use gpx_vm::grawlix::Op;

use super::dead_commands::Run;
use crate::{Diagnostic, Rule, Severity, grawlix::TapeAnalysis, rules::unreachable_text};

pub static RULE: Rule = Rule {
    name: "loop-never-entered",
    severity: Severity::Warning,
    summary: "A loop that is never entered",
    explanation: "\
The cell is always 0 at this `[`, or never 0 at this `(`. That is so at the start of a program, and \
straight after another loop of the same kind. Usually a `>`, a `<` or a `+` is missing before it.

Two idioms are left alone. A dead loop with words in it is a comment, and is `unreachable-text`. \
`[-]` clears a cell, whatever it held.",
    language: "brainfuck",
    example: ",[->+<][-<+>]\n",
    corrected: ",[->+<]>[-<+>]\n",
    unnecessary: true,
};

/// `run` starts with the loop's body.
pub(super) fn report(analysis: &TapeAnalysis, run: &Run) -> Option<Diagnostic> {
    let (commands, grid) = (&analysis.program.commands, analysis.source.grid());
    let span = analysis.span(run.before, run.last);
    let [first, last] = [run.before, run.last].map(|at| grid.shape().index(analysis.cell(at)));
    let text = &grid.symbols()[first?..=last?];
    if matches!(text, ['[', '-' | '+', ']']) {
        return None;
    }
    if text.iter().any(|symbol| symbol.is_alphabetic()) {
        return Some(
            unreachable_text::RULE.report(span, "this loop never runs, and reads as a comment"),
        );
    }
    let reason = if commands[run.before].op == Op::While { "always" } else { "never" };
    Some(RULE.report(span, format!("this loop is never entered: the cell is {reason} 0 here")))
}
