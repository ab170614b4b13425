//! The start and the subroutines, as a call hierarchy.

use std::collections::BTreeMap;

use gpx_analyzer::{JumpKind, Routine};
use gpx_vm::Cell;
use tower_lsp::lsp_types::*;

use crate::snapshot::Snapshot;

pub fn item(snapshot: &Snapshot, routine: &Routine) -> CallHierarchyItem {
    let entry = snapshot.cell_range(routine.entry);
    let [first, last] =
        [routine.bounds.min, routine.bounds.max].map(|cell| snapshot.cell_range(cell));
    let cell = snapshot.analysis.language().shown(routine.entry).to_string();
    let effect =
        snapshot.analysis.names().target(routine.entry).and_then(|own| own.effect.as_ref());
    let detail: Vec<&str> = (!routine.name.contains(&cell))
        .then_some(&*cell)
        .into_iter()
        .chain(effect.map(|effect| &*effect.note.text))
        .collect();
    CallHierarchyItem {
        name: routine.name.clone(),
        kind: SymbolKind::FUNCTION,
        tags: None,
        detail: Some(detail.join(" ")).filter(|detail| !detail.is_empty()),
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

/// What a call leads to, or a note names; elsewhere, the routines that the cell is part of.
pub fn at(snapshot: &Snapshot, cell: Cell) -> Option<Vec<CallHierarchyItem>> {
    let analysis = &snapshot.analysis;
    let calls = analysis.flow().jumps_from(cell).filter(|jump| jump.kind == JumpKind::Call);
    let mut entries: Vec<Cell> = calls.flat_map(|call| call.to.iter().copied()).collect();
    let targets = analysis.names().targets.iter();
    let named =
        targets.filter(|target| target.name.as_ref().is_some_and(|name| name.contains(cell)));
    entries.extend(named.map(|target| target.cell));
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
