//! Groups dead commands into runs, and finds the rule that explains each.

use gpx_vm::grawlix::Op;

use super::{code_after_halt, loop_never_entered, prose::is_prose};
use crate::{
    Diagnostic,
    grawlix::TapeAnalysis,
    rules::{unreachable_code, unreachable_text},
};

/// Dead commands that follow one another, by their indices.
pub(super) struct Run {
    pub first: usize,
    pub last: usize,
    /// The command before them, passing over function definitions.
    pub before: usize,
}

/// Leaves out function definitions, unless they are called and so have dead parts of their own.
pub(super) fn runs(analysis: &TapeAnalysis) -> Vec<Run> {
    let commands = &analysis.program.commands;
    let (mut runs, mut index, mut before) = (Vec::<Run>::new(), 0, vec![0]);
    while let Some(command) = commands.get(index) {
        match command.op {
            Op::Define if !analysis.is_called(index) => index = command.partner().unwrap_or(index),
            Op::Define => before.push(index),
            Op::Return => _ = before.pop(),
            _ if analysis.survey.reaches(index) => {
                before.last_mut().into_iter().for_each(|at| *at = index)
            }
            // A closing bracket after a `^` or an endless loop has to be there.
            Op::EndWhile | Op::EndUntil
                if command.partner().is_some_and(|open| {
                    analysis.survey.reaches(open) && analysis.survey.reaches(open + 1)
                }) => {}
            _ => match runs.last_mut() {
                Some(run) if run.last + 1 == index => run.last = index,
                _ => runs.push(Run {
                    first: index,
                    last: index,
                    before: before.last().map_or(0, |at| *at),
                }),
            },
        }
        index += 1;
    }
    runs
}

impl Run {
    pub fn report(&self, analysis: &TapeAnalysis) -> Option<Diagnostic> {
        let span = analysis.span(self.first, self.last);
        let before = analysis.program.commands[self.before];
        match before.op {
            Op::While | Op::Until if self.before + 1 == self.first => {
                loop_never_entered::report(analysis, self)
            }
            _ if is_prose(analysis, self.first..self.last + 1) => {
                Some(unreachable_text::RULE.report(span, "this text never runs"))
            }
            Op::Halt => Some(code_after_halt::report(analysis, self)),
            _ => Some(
                unreachable_code::RULE
                    .report(span, "this code never runs")
                    .label("no path leads here"),
            ),
        }
    }
}
