//! Comments and filler: dead cells that were never meant to run.

use gpx_vm::Source;

use super::{dead_text::DeadRun, unreachable_code::report};
use crate::{Diagnostic, Rule, Severity, diagnostic::ENOUGH};

pub static RULE: Rule = Rule {
    name: "unreachable-text",
    severity: Severity::Hint,
    summary: "Prose or filler that no run can execute",
    explanation: "\
A grid has no syntax for comments: a comment is text that no path crosses. This hint marks such \
text so that editors can fade it. If a comment stops being faded, a path has begun to run through it.

Prose, formulas, stack effects and drawings count as text, and so do a cell that an unconditional skip \
passes over and the unread part of a table. There is nothing to fix, so `gpx-lint` lists these in its \
`full` and `concise` formats only when `--select` names the rule.",
    language: "gammaplex",
    example: "6#7*iRE the answer\n",
    corrected: "6#7*iRE\n",
    unnecessary: true,
};

pub(crate) fn check(source: &Source, runs: &[DeadRun], findings: &mut Vec<Diagnostic>) {
    let texts = runs.iter().filter(|run| run.is_text).take(ENOUGH);
    findings.extend(texts.map(|run| report(&RULE, source, run, "this text never runs")));
}
