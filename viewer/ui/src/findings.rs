//! A text's analysis, with its findings laid on cells.

use std::sync::Arc;

use gpx_analyzer::{Analysis, Diagnostic};
use gpx_vm::{Cell, Position, Rect, Source, Span};

pub struct Analysed {
    pub analysis: Arc<dyn Analysis>,
    /// In reading order.
    pub findings: Vec<Finding>,
}

pub struct Finding {
    pub diagnostic: Diagnostic,
    /// Its cells, as runs within rows.
    pub runs: Vec<Rect>,
}

impl Analysed {
    pub fn new(analysis: Arc<dyn Analysis>, diagnostics: Vec<Diagnostic>) -> Self {
        let locate = |diagnostic: Diagnostic| Finding {
            runs: runs(analysis.source(), diagnostic.span),
            diagnostic,
        };
        let findings = diagnostics.into_iter().map(locate).collect();
        Self { analysis, findings }
    }

    /// Whether it is of this very text, and not of an earlier one.
    pub fn is_of(&self, source: &Source) -> bool {
        std::ptr::eq(self.analysis.source(), source)
    }

    pub fn findings_at(&self, cell: Cell) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(move |found| found.runs.iter().any(|run| run.contains(cell)))
    }
}

/// The cells of a span. An empty span gets the cell after it, or at a row's end the one before.
fn runs(source: &Source, Span { start, end }: Span) -> Vec<Rect> {
    let mut runs: Vec<Rect> = Vec::new();
    for line in start.line..=end.line {
        let first = if line == start.line { start.column } else { 0 };
        let last =
            if line == end.line { end.column } else { source.line(line).chars().count() as u32 };
        for cell in (first..last).filter_map(|column| source.cell_at(Position::new(line, column))) {
            match runs.last_mut() {
                Some(run) if run.max.y == cell.y => run.max = cell,
                _ => runs.push(Rect::spanning(cell, cell)),
            }
        }
    }
    if runs.is_empty() {
        let before = Position::new(start.line, start.column.saturating_sub(1));
        let cell = source.cell_at(start).or_else(|| source.cell_at(before)).unwrap_or_default();
        runs.push(Rect::spanning(cell, cell));
    }
    runs
}
