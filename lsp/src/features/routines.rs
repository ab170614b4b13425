//! The start and the subroutines, as symbols and as a call hierarchy.

use std::collections::BTreeMap;

use gpx_analyzer::{JumpKind, Routine};
use gpx_vm::Cell;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

fn item(snapshot: &Snapshot, routine: &Routine) -> CallHierarchyItem {
    let entry = snapshot.cell_range(routine.entry);
    let [first, last] =
        [routine.bounds.min, routine.bounds.max].map(|cell| snapshot.cell_range(cell));
    CallHierarchyItem {
        name: routine.name.clone(),
        kind: SymbolKind::FUNCTION,
        tags: None,
        detail: Some(snapshot.analysis.language().shown(routine.entry).to_string())
            .filter(|cell| !routine.name.contains(cell)),
        uri: snapshot.uri.clone(),
        range: Range::new(first.start.min(entry.start), last.end.max(entry.end)),
        selection_range: entry,
        // An entry in the padding has no range of its own to be found by.
        data: serde_json::to_value(routine.entry).ok(),
    }
}

fn entry_of(snapshot: &Snapshot, item: &CallHierarchyItem) -> Option<Cell> {
    let noted = item.data.clone().and_then(|data| serde_json::from_value(data).ok());
    noted.or_else(|| snapshot.cell(item.selection_range.start))
}

#[expect(deprecated, reason = "the structs cannot be made without their `deprecated` fields")]
pub fn symbols(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let routines = snapshot.analysis.routines();
    let items = routines.iter().map(|routine| item(snapshot, routine));
    let (tags, deprecated) = (None, None);
    if snapshot.capabilities.nested_symbols {
        let symbol =
            |CallHierarchyItem { name, kind, detail, range, selection_range, .. }| DocumentSymbol {
                name,
                detail,
                kind,
                tags: tags.clone(),
                deprecated,
                range,
                selection_range,
                children: None,
            };
        DocumentSymbolResponse::Nested(items.map(symbol).collect())
    } else {
        let symbol =
            |CallHierarchyItem { name, kind, uri, selection_range, .. }| SymbolInformation {
                name,
                kind,
                tags: tags.clone(),
                deprecated,
                location: Location::new(uri, selection_range),
                container_name: None,
            };
        DocumentSymbolResponse::Flat(items.map(symbol).collect())
    }
}

/// What a call leads to; elsewhere, the routines that the cell is part of.
pub fn at(snapshot: &Snapshot, cell: Cell) -> Option<Vec<CallHierarchyItem>> {
    let analysis = &snapshot.analysis;
    let calls = analysis.flow().jumps_from(cell).filter(|jump| jump.kind == JumpKind::Call);
    let mut entries: Vec<Cell> = calls.flat_map(|call| call.to.iter().copied()).collect();
    if entries.is_empty() {
        entries = analysis.routines_at(cell);
    }
    let routines = analysis.routines();
    let found = routines.iter().filter(|routine| entries.contains(&routine.entry));
    Some(found.map(|routine| item(snapshot, routine)).collect::<Vec<_>>())
        .filter(|all| !all.is_empty())
}

pub fn callers(
    snapshot: &Snapshot,
    callee: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let entry = entry_of(snapshot, callee)?;
    let caller = |routine: &Routine| {
        let calls = routine.calls.iter().filter(|(_, called)| *called == entry);
        let from_ranges: Vec<_> = calls.map(|&(from, _)| snapshot.cell_range(from)).collect();
        (!from_ranges.is_empty())
            .then(|| CallHierarchyIncomingCall { from: item(snapshot, routine), from_ranges })
    };
    Some(snapshot.analysis.routines().iter().filter_map(caller).collect())
}

pub fn callees(
    snapshot: &Snapshot,
    caller: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let (entry, routines) = (entry_of(snapshot, caller)?, snapshot.analysis.routines());
    let mut sites: BTreeMap<Cell, Vec<Range>> = BTreeMap::new();
    for &(from, called) in &routines.iter().find(|routine| routine.entry == entry)?.calls {
        sites.entry(called).or_default().push(snapshot.cell_range(from));
    }
    let callee = |routine: &Routine| {
        let from_ranges = sites.remove(&routine.entry)?;
        Some(CallHierarchyOutgoingCall { to: item(snapshot, routine), from_ranges })
    };
    Some(routines.iter().filter_map(callee).collect())
}
