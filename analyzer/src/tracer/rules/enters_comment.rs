//! Paths that run into prose.

use gpx_vm::Cell;
use rustc_hash::FxHashSet;

use crate::{
    Diagnostic, Rule, Severity,
    tracer::{Dialect, Trace, comments::Intrusion},
};

pub static RULE: Rule = Rule {
    name: "enters-comment",
    severity: Severity::Warning,
    summary: "A path that runs into a comment",
    explanation: "\
A comment is only text that no path crosses. Here a path executes one, letter by letter. Usually a \
jump is a row off, a turn or the program's end is missing, or the comment was written across a path.

The finding stands at the last instruction before the comment. What other rules find inside the \
comment is left out.",
    language: "gammaplex",
    example: "6#7*iDR  prints the answer\n",
    corrected: "6#7*iDRE prints the answer\n",
    unnecessary: false,
};

/// It comes last, since it takes back the findings within the comments.
pub(in crate::tracer) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let comments = trace.entered_comments();
    let cells: FxHashSet<Cell> = comments.iter().flat_map(|comment| comment.cells()).collect();
    if cells.is_empty() {
        return;
    }
    let mut intrusions = trace.intrusions(&cells);
    findings.retain(|finding| {
        let is_inside =
            trace.source.cell_at(finding.span.start).is_some_and(|at| cells.contains(&at));
        !is_inside || intrusions.is_empty() || finding.severity == Severity::Hint
    });
    intrusions.sort_by_key(|intrusion| trace.step(intrusion.from).cell);
    intrusions.dedup_by_key(|intrusion| trace.step(intrusion.from).cell);
    findings.extend(intrusions.into_iter().map(|Intrusion { from, into }| {
        let message = format!("from here the path runs into the comment at {}", trace.shown(into));
        RULE.report(trace.span(from), message)
            .related(trace.source.span(into), "this text is executed")
    }));
}
