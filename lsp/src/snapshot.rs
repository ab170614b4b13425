//! One analysed version of a document, and the way between its cells and the client's positions.

use std::sync::{Arc, OnceLock};

use gpx_analyzer::{Analysis, Diagnostic, Links, Severities, TextEdit};
use gpx_vm::{Cell, Layout, Source, Span};
use tower_lsp::lsp_types::{self as lsp, Location, Position, Range, Url, WorkspaceEdit};

use crate::{capabilities::Capabilities, line_index::LineIndex};

/// A text of up to this many bytes and cells is analysed too fast for anyone to notice the wait.
pub const SMALL: usize = 64 << 10;

pub struct Snapshot {
    pub uri: Url,
    pub version: i32,
    pub capabilities: Capabilities,
    pub analysis: Arc<dyn Analysis>,
    pub severities: Severities,
    pub first_findings: Vec<Diagnostic>,
    /// The findings once a cause has been found for them.
    pub explained: OnceLock<Vec<Diagnostic>>,
    pub links: Links,
    pub line_index: LineIndex,
}

impl Snapshot {
    pub fn findings(&self) -> &[Diagnostic] {
        self.explained.get().unwrap_or(&self.first_findings)
    }

    pub fn source(&self) -> &Source {
        self.analysis.source()
    }

    /// The cell at a position, padding included.
    pub fn cell(&self, position: Position) -> Option<Cell> {
        self.source().cell_at(self.line_index.to_source(position))
    }

    /// The cell at a position, even beyond the grid, where typing would make one.
    pub fn any_cell(&self, position: Position) -> Cell {
        let (source, at) = (self.source(), self.line_index.to_source(position));
        let clamped = |count: u32| count.min(i32::MAX as u32 / 2) as i32;
        source.cell_at(at).unwrap_or_else(|| {
            let row = Cell::new(0, clamped(at.line));
            let indent =
                if source.layout() == Layout::Lines { source.position(row).column } else { 0 };
            Cell::new(clamped(at.column.saturating_sub(indent)), row.y)
        })
    }

    /// Padding has no text, so a span there shrinks to its line's end.
    pub fn range(&self, span: Span) -> Range {
        Range::new(self.line_index.to_client(span.start), self.line_index.to_client(span.end))
    }

    pub fn cell_range(&self, cell: Cell) -> Range {
        self.range(self.source().span(cell))
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    /// The columns of a line that can be cells: padding included, and a byte-order mark not.
    pub fn columns_of(&self, line: u32) -> std::ops::Range<u32> {
        let column = |x| self.source().position(Cell::new(x, line as i32)).column;
        match self.source().layout() {
            Layout::Lines => column(0)..column(self.source().grid().width()),
            Layout::Classic => 0..self.line_index.length(line),
        }
    }

    /// The cells written on a range's lines, in reading order, with their positions.
    pub fn cells_on(&self, range: Range) -> impl Iterator<Item = (gpx_vm::Position, Cell)> {
        let source = self.source();
        let end = range.end.line.saturating_add(1).min(source.line_count());
        (range.start.line..end).flat_map(move |line| {
            let positions =
                self.columns_of(line).map(move |column| gpx_vm::Position::new(line, column));
            positions.filter_map(|at| Some((at, source.cell_at(at)?)))
        })
    }

    /// In order, and without one that overlaps an earlier one, as the linter applies them.
    pub fn edits<'a>(&self, edits: impl IntoIterator<Item = &'a TextEdit>) -> Vec<lsp::TextEdit> {
        let mut edits: Vec<&TextEdit> = edits.into_iter().collect();
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by(|next, kept| next.span.start < kept.span.end);
        edits
            .iter()
            .map(|edit| lsp::TextEdit::new(self.range(edit.span), edit.text.clone()))
            .collect()
    }

    /// An action that is refused. A client that hides the reason gets it as the title.
    pub fn disabled(&self, action: lsp::CodeAction, reason: String) -> lsp::CodeAction {
        let title = if self.capabilities.shows_disabled { action.title } else { reason.clone() };
        lsp::CodeAction { title, disabled: Some(lsp::CodeActionDisabled { reason }), ..action }
    }

    pub fn workspace_edit<'a>(
        &self,
        edits: impl IntoIterator<Item = &'a TextEdit>,
    ) -> WorkspaceEdit {
        let (uri, edits) = (self.uri.clone(), self.edits(edits));
        if !self.capabilities.versioned_edits {
            return WorkspaceEdit::new([(uri, edits)].into());
        }
        let edit = lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier::new(uri, self.version),
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        };
        WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }
}
