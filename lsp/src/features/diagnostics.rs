//! Findings as diagnostics.

use gpx_analyzer::Severity;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

const SOURCE: &str = "gpx";

/// The message is the linter's own. Its label and help go with the related places.
pub fn convert(snapshot: &Snapshot, finding: &gpx_analyzer::Diagnostic) -> Diagnostic {
    let label = finding.label.iter().map(|label| (finding.span, label.clone()));
    let places = finding.related.iter().map(|place| (place.span, place.message.clone()));
    let help = finding.help.iter().map(|help| (finding.span, format!("help: {help}")));
    let related: Vec<_> = label
        .chain(places)
        .chain(help)
        .map(|(span, message)| DiagnosticRelatedInformation {
            location: snapshot.location(span),
            message,
        })
        .collect();
    // A cause carries the rule of its symptom, but may well stand on live code.
    let is_live = |cell| snapshot.analysis.flow().traced(cell);
    let is_cause = finding.related.iter().any(|place| place.span.start != finding.span.start)
        && snapshot.source().cell_at(finding.span.start).is_some_and(is_live);
    Diagnostic {
        range: snapshot.range(finding.span),
        severity: Some(match finding.severity {
            Severity::Hint => DiagnosticSeverity::HINT,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Error => DiagnosticSeverity::ERROR,
        }),
        code: Some(NumberOrString::String(finding.rule.name.into())),
        source: Some(SOURCE.into()),
        message: finding.message.clone(),
        related_information: (!related.is_empty()).then_some(related),
        tags: (finding.rule.unnecessary && !is_cause).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

/// Says why a text has no analysis.
pub fn unreadable(why: &str) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.into()),
        message: why.into(),
        ..Default::default()
    }
}
