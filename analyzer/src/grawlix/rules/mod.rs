//! The rules for Grawlix and brainfuck.

mod code_after_halt;
mod dead_commands;
mod empty_stack;
mod loop_never_entered;
mod missing_function;
mod pointer_underflow;
mod prose;
mod too_many_functions;
mod unmatched_bracket;
mod unused_function;

use gpx_vm::Span;

use super::TapeAnalysis;
use crate::{
    Diagnostic, Rule,
    rules::{incomplete_analysis, unreachable_code, unreachable_text, wrong_encoding},
};

/// How many of [`ALL`], from the first, apply to brainfuck.
pub(super) const FOR_BRAINFUCK: usize = 7;

pub(super) const ALL: &[&Rule] = &[
    &incomplete_analysis::RULE,
    &loop_never_entered::RULE,
    &pointer_underflow::RULE,
    &unmatched_bracket::RULE,
    &unreachable_code::RULE,
    &unreachable_text::RULE,
    &wrong_encoding::RULE,
    &code_after_halt::RULE,
    &empty_stack::RULE,
    &missing_function::RULE,
    &too_many_functions::RULE,
    &unused_function::RULE,
];

pub(super) fn check(analysis: &TapeAnalysis) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    incomplete_analysis::check(&analysis.source, &analysis.flow, &mut findings);
    unmatched_bracket::check(analysis, &mut findings);
    too_many_functions::check(analysis, &mut findings);
    pointer_underflow::check(analysis, &mut findings);
    empty_stack::check(analysis, &mut findings);
    missing_function::check(analysis, &mut findings);
    // All that lies behind an error is dead, and saying so would only bury the error.
    if analysis.survey.complete && analysis.survey.failures.is_empty() {
        unused_function::check(analysis, &mut findings);
        findings
            .extend(dead_commands::runs(analysis).iter().filter_map(|run| run.report(analysis)));
    }
    findings
}

impl TapeAnalysis {
    /// The text from one command to another, with both.
    fn span(&self, first: usize, last: usize) -> Span {
        let [first, last] = [first, last].map(|index| self.source.span(self.cell(index)));
        Span { start: first.start, end: last.end }
    }

    /// Whether a letter or a digit stands between two commands.
    fn has_words(&self, first: usize, last: usize) -> bool {
        let grid = self.source.grid();
        let [first, last] = [first, last].map(|index| grid.shape().index(self.cell(index)));
        let between = first.zip(last).map(|(first, last)| &grid.symbols()[first..last]);
        between.is_some_and(|text| text.iter().any(|symbol| symbol.is_alphanumeric()))
    }
}
