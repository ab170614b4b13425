//! The second look at a text's warnings, which folds them into their cause.

use gpx_analyzer::{Cancel, Diagnostic, Severity, diagnose};

use crate::snapshot::Snapshot;

/// Jumps that an edit has made stale are a cause that is known already.
pub fn are_wanted(snapshot: &Snapshot) -> bool {
    let findings = &snapshot.first_findings;
    findings.iter().any(|finding| finding.severity > Severity::Hint)
        && findings.iter().all(|finding| finding.rule.name != "stale-jump")
}

/// Says whether the snapshot's findings have changed.
pub fn explain(snapshot: &Snapshot, cancel: &Cancel) -> bool {
    let first = &snapshot.first_findings;
    let found = diagnose(&*snapshot.analysis, &snapshot.severities, cancel);
    let Some(mut findings) = found.ok().filter(|findings| findings != first) else { return false };
    // Code that the slip has stranded stays faded.
    let is_folded = |old: &&Diagnostic| {
        findings.binary_search_by_key(&old.span.start, |new| new.span.start).is_err()
    };
    let faded = first.iter().filter(|old| old.rule.unnecessary && old.severity > Severity::Hint);
    let faded: Vec<_> = faded.filter(is_folded).cloned().collect();
    findings.extend(faded.into_iter().map(|old| Diagnostic { severity: Severity::Hint, ..old }));
    snapshot.explained.set(findings).is_ok()
}
