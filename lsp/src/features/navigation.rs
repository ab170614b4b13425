//! Definitions, references, highlights and folds.

use gpx_analyzer::{Highlight, Usage};
use gpx_vm::{Cell, Span};
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

pub fn definitions(snapshot: &Snapshot, cell: Cell) -> Option<GotoDefinitionResponse> {
    let targets = snapshot.analysis.definitions(cell).into_iter();
    let found: Vec<_> =
        targets.map(|target| snapshot.location(snapshot.source().span(target))).collect();
    (!found.is_empty()).then(|| found.into())
}

pub fn references(snapshot: &Snapshot, cell: Cell) -> Option<Vec<Location>> {
    let found = snapshot.analysis.references(cell);
    // Two jumps side by side are two references, whereas two digits of an address are one.
    let jumps = found.iter().filter(|one| one.usage == Usage::Text);
    let mut spans: Vec<_> = jumps.map(|jump| snapshot.source().span(jump.cell)).collect();
    spans.extend(
        [Usage::Read, Usage::Write].into_iter().flat_map(|usage| runs(snapshot, &found, usage)),
    );
    spans.sort();
    spans.dedup();
    Some(spans.into_iter().map(|span| snapshot.location(span)).collect())
}

pub fn highlights(snapshot: &Snapshot, cell: Cell) -> Option<Vec<DocumentHighlight>> {
    let found = snapshot.analysis.highlights(cell);
    let kinds = [
        (Usage::Text, DocumentHighlightKind::TEXT),
        (Usage::Read, DocumentHighlightKind::READ),
        (Usage::Write, DocumentHighlightKind::WRITE),
    ];
    let lit = kinds.into_iter().flat_map(|(usage, kind)| {
        let ranges = runs(snapshot, &found, usage).into_iter().map(|span| snapshot.range(span));
        ranges.map(move |range| DocumentHighlight { range, kind: Some(kind) })
    });
    Some(lit.filter(|lit| lit.range.start != lit.range.end).collect())
}

fn runs(snapshot: &Snapshot, found: &[Highlight], usage: Usage) -> Vec<Span> {
    snapshot.source().spans(found.iter().filter(|one| one.usage == usage).map(|one| one.cell))
}

/// The closing line stays in view, since it may open the next fold.
pub fn folds(snapshot: &Snapshot) -> Vec<FoldingRange> {
    let line = |cell| snapshot.source().position(cell).line;
    let fold = |(open, close)| {
        let (start_line, end_line) = (line(open), line(close).saturating_sub(1));
        (start_line < end_line).then(|| FoldingRange { start_line, end_line, ..Default::default() })
    };
    snapshot.analysis.folds().into_iter().filter_map(fold).collect()
}
