//! A loop whose test always passes it by.

use gpx_vm::grawlix::Op;

use super::{dead_commands::Run, prose::is_prose};
use crate::{Diagnostic, Rule, Severity, grawlix::TapeAnalysis, rules::unreachable_text};

pub static RULE: Rule = Rule {
    name: "loop-never-entered",
    severity: Severity::Hint,
    summary: "A loop that is never entered",
    explanation: "\
The cell is always 0 at this `[`, or never 0 at this `(`. That is so at the start of a program, and \
straight after another loop of the same kind. A `>`, a `<` or a `+` may be missing before it. The rule \
is only a hint, since generated programs and careful authors often move a cell that is still 0.

Two idioms are left alone. A dead loop is a comment, and is `unreachable-text`, if it has words and \
opens the program, or if its commands are the punctuation of sentences. `[-]` clears a cell, \
whatever it held and however it is laid out.",
    language: "brainfuck",
    example: ",[->+<][-<+>]\n",
    corrected: ",[->+<]>[-<+>]\n",
    unnecessary: true,
};

/// `run` starts with the loop's body.
pub(super) fn report(analysis: &TapeAnalysis, run: &Run) -> Option<Diagnostic> {
    let commands = &analysis.program.commands;
    let span = analysis.span(run.before, run.last);
    if let [open, step, close] = commands[run.before..=run.last]
        && (open.op, close.op) == (Op::While, Op::EndWhile)
        && matches!(step.op, Op::Increment | Op::Decrement)
        && !is_prose(analysis, run.first..run.last)
    {
        return None;
    }
    let has_words = analysis.has_words(run.before, run.last);
    // A loop at the very start is the usual place for a header, whatever that holds.
    if has_words && (run.before == 0 || is_prose(analysis, run.first..run.last)) {
        return Some(
            unreachable_text::RULE.report(span, "this loop never runs, and reads as a comment"),
        );
    }
    let reason = if commands[run.before].op == Op::While { "always" } else { "never" };
    Some(RULE.report(span, format!("this loop is never entered: the cell is {reason} 0 here")))
}
