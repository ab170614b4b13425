//! The start, the subroutines, and the named labels and registers, as symbols.

#![expect(deprecated, reason = "the structs cannot be made without their `deprecated` fields")]

use gpx_analyzer::{NamedRegister, Note, Target, TargetKind};
use tower_lsp::lsp_types::*;

use crate::{features::routines, snapshot::Snapshot};

pub fn of_document(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let mut symbols = routine_symbols(snapshot, false);
    symbols.extend(note_symbols(snapshot));
    if snapshot.capabilities.nested_symbols {
        return DocumentSymbolResponse::Nested(symbols);
    }
    DocumentSymbolResponse::Flat(symbols.into_iter().map(|one| located(snapshot, one)).collect())
}

/// Only what the comments name, since every program has a "start".
pub fn named(snapshot: &Snapshot) -> Vec<SymbolInformation> {
    let symbols = routine_symbols(snapshot, true).into_iter().chain(note_symbols(snapshot));
    symbols.map(|symbol| located(snapshot, symbol)).collect()
}

/// Whether a name has the query's characters in their order, in any case.
pub fn matches(name: &str, query: &str) -> bool {
    let mut rest = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| rest.any(|own| own == wanted))
}

fn routine_symbols(snapshot: &Snapshot, only_named: bool) -> Vec<DocumentSymbol> {
    let analysis = &snapshot.analysis;
    let mut all = analysis.routines();
    all.retain(|routine| {
        !only_named || analysis.names().label(routine.entry) == Some(&routine.name)
    });
    let convert = |routine| {
        let item = routines::item(snapshot, routine);
        DocumentSymbol {
            range: item.range,
            ..symbol(item.name, item.kind, item.detail, item.selection_range)
        }
    };
    all.iter().map(convert).collect()
}

fn note_symbols(snapshot: &Snapshot) -> impl Iterator<Item = DocumentSymbol> {
    let (analysis, names) = (&snapshot.analysis, snapshot.analysis.names());
    let label = |target: &Target| {
        let name = target.name.as_ref().filter(|_| target.kind != TargetKind::Subroutine)?;
        let cell = analysis.language().shown(target.cell).to_string();
        Some(symbol(
            name.text.clone(),
            SymbolKind::KEY,
            Some(cell),
            snapshot.cell_range(target.cell),
        ))
    };
    let register = |(register, (variable, _)): (&NamedRegister, (String, _))| {
        let name = &register.name;
        symbol(name.text.clone(), SymbolKind::VARIABLE, Some(variable), range_of(snapshot, name))
    };
    let registers = names.registers.iter().zip(analysis.named_variables()).map(register);
    names.targets.iter().filter_map(label).chain(registers)
}

fn range_of(snapshot: &Snapshot, note: &Note) -> Range {
    let last = note.cells().last().unwrap_or(note.start);
    Range::new(snapshot.cell_range(note.start).start, snapshot.cell_range(last).end)
}

fn symbol(name: String, kind: SymbolKind, detail: Option<String>, range: Range) -> DocumentSymbol {
    DocumentSymbol {
        name,
        detail,
        kind,
        tags: None,
        deprecated: None,
        range,
        selection_range: range,
        children: None,
    }
}

fn located(snapshot: &Snapshot, symbol: DocumentSymbol) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name,
        kind: symbol.kind,
        tags: None,
        deprecated: None,
        location: Location::new(snapshot.uri.clone(), symbol.selection_range),
        container_name: None,
    }
}
