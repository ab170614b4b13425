//! Code actions: quick-fixes, fix-all, and the refactors that apply at the cursor.

use gpx_analyzer::Cancel;
use tower_lsp::lsp_types::*;

use crate::{
    features::{diagnostics, refactors},
    snapshot::Snapshot,
};

const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.gpx");

pub fn kinds() -> Vec<CodeActionKind> {
    let grid = refactors::KINDS.map(CodeActionKind::new);
    [CodeActionKind::QUICKFIX, FIX_ALL].into_iter().chain(grid).collect()
}

pub fn offer(
    snapshot: &Snapshot,
    params: &CodeActionParams,
    cancel: &Cancel,
) -> CodeActionResponse {
    let CodeActionContext { only, trigger_kind, .. } = &params.context;
    let wanted = |kind: &str| {
        let covers = |asked: &CodeActionKind| {
            kind.strip_prefix(asked.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.as_ref().is_none_or(|only| only.is_empty() || only.iter().any(covers))
    };
    let mut actions = Vec::new();
    if wanted(CodeActionKind::QUICKFIX.as_str()) {
        actions.extend(quick_fixes(snapshot, params.range));
    }
    // Editors ask unprompted at every move of the cursor, and would lay a light bulb over the grid
    // for actions that apply everywhere.
    if only.is_some() || *trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC) {
        actions.extend(wanted(FIX_ALL.as_str()).then(|| fix_all(snapshot)).flatten());
        actions.extend(refactors::offer(snapshot, params.range, wanted, cancel));
    }
    actions.into_iter().map(Into::into).collect()
}

fn quick_fixes(snapshot: &Snapshot, range: Range) -> impl Iterator<Item = CodeAction> {
    snapshot.findings.iter().filter_map(move |finding| {
        let (fix, place) = (finding.fix.as_ref()?, snapshot.range(finding.span));
        (place.start <= range.end && range.start <= place.end).then(|| CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostics::convert(snapshot, finding)]),
            edit: Some(snapshot.workspace_edit(&fix.edits)),
            is_preferred: Some(fix.safe),
            ..Default::default()
        })
    })
}

fn fix_all(snapshot: &Snapshot) -> Option<CodeAction> {
    let fixes = snapshot.findings.iter().filter_map(|finding| finding.fix.as_ref());
    let edits: Vec<_> = fixes.filter(|fix| fix.safe).flat_map(|fix| &fix.edits).collect();
    (!edits.is_empty()).then(|| CodeAction {
        title: "Apply all safe fixes".into(),
        kind: Some(FIX_ALL),
        edit: Some(snapshot.workspace_edit(edits)),
        ..Default::default()
    })
}
