//! The repair of stale jumps, as a code action and on save.

use gpx_analyzer::Cancel;
use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::{features::diagnostics, snapshot::Snapshot};

pub const KIND: CodeActionKind = CodeActionKind::new("source.repairJumps.gpx");
pub const TITLE: &str = "Repair all stale jumps";

/// Whether the client's settings ask for the repair on save, if they speak of it.
pub fn is_wanted_on_save(settings: &Value) -> Option<bool> {
    settings.get("gpx").unwrap_or(settings)["repairJumpsOnSave"].as_bool()
}

/// Where the repair is refused, the file is saved as it is and the warnings stay.
pub fn on_save(snapshot: &Snapshot, cancel: &Cancel) -> Vec<TextEdit> {
    snapshot.edits(&snapshot.links.repair(&*snapshot.analysis, cancel).unwrap_or_default())
}

/// Offered on the whole line, since the cursor is as likely on a coordinate as on the jump.
pub fn quick_fix(snapshot: &Snapshot, range: Range, cancel: &Cancel) -> Option<CodeAction> {
    let lines = range.start.line..=range.end.line;
    let stale = snapshot.findings().iter().filter(|finding| {
        finding.rule.name == "stale-jump" && lines.contains(&finding.span.start.line)
    });
    let stale: Vec<_> = stale.map(|finding| diagnostics::convert(snapshot, finding)).collect();
    stale.first()?;
    let action = action(snapshot, cancel)?;
    Some(CodeAction {
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(stale),
        is_preferred: Some(action.edit.is_some()),
        ..action
    })
}

pub fn action(snapshot: &Snapshot, cancel: &Cancel) -> Option<CodeAction> {
    let action = CodeAction { title: TITLE.into(), kind: Some(KIND), ..Default::default() };
    match snapshot.links.repair(&*snapshot.analysis, cancel) {
        Ok(edits) if edits.is_empty() => None,
        Ok(edits) => Some(CodeAction { edit: Some(snapshot.workspace_edit(&edits)), ..action }),
        Err(refusal) => {
            let reason = format!("Cannot repair the jumps: {}.", refusal.reason);
            Some(snapshot.disabled(action, reason))
        }
    }
}
