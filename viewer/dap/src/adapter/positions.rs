//! Between the editor's lines and columns and the grid's cells.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use gpx_vm::{Cell, Position, Source};

use crate::protocol::{arguments::Initialize, bodies};

#[derive(Default)]
pub(super) struct Positions {
    pub client: Initialize,
    /// The program's file, as the editor spells it.
    pub path: PathBuf,
}

impl Positions {
    pub fn is_program(&self, path: &Path) -> bool {
        path == self.path
            || matches!((path.canonicalize(), self.path.canonicalize()), (Ok(a), Ok(b)) if a == b)
    }

    pub fn cell(&self, source: &Source, line: u32, column: u32) -> Option<Cell> {
        let line = line.checked_sub(self.client.lines_start_at1.into())?;
        let units = column.checked_sub(self.client.columns_start_at1.into())?;
        let mut passed = 0;
        let before = source.line(line).chars().take_while(|symbol| {
            passed += symbol.len_utf16() as u32;
            passed <= units
        });
        let characters = before.count() as u32;
        // Past the end of the line lies padding, one unit a cell.
        source.cell_at(Position::new(line, characters + units.saturating_sub(passed)))
    }

    /// The cells of a line, its padding included.
    pub fn row(&self, source: &Source, line: u32) -> BTreeSet<Cell> {
        let Some(line) = line.checked_sub(self.client.lines_start_at1.into()) else {
            return BTreeSet::new();
        };
        let columns = (source.line(line).len() as u32).max(source.grid().width() as u32);
        (0..columns).filter_map(|column| source.cell_at(Position::new(line, column))).collect()
    }

    /// A stack frame at a cell. One outside the text, on a grid that has grown, is put on the
    /// nearest cell within it.
    pub fn frame(
        &self,
        id: usize,
        name: String,
        source: &Source,
        cell: Cell,
    ) -> bodies::StackFrame {
        let last = source.grid().bounds().max;
        let at = source.position(Cell::new(cell.x.clamp(0, last.x), cell.y.clamp(0, last.y)));
        let before = source.line(at.line).chars().take(at.column as usize);
        let extra: u32 = before.map(|symbol| symbol.len_utf16() as u32 - 1).sum();
        let line = at.line + u32::from(self.client.lines_start_at1);
        let column = at.column + extra + u32::from(self.client.columns_start_at1);
        let source = bodies::Source {
            name: self.path.file_name().unwrap_or_default().to_string_lossy().into(),
            path: self.path.to_string_lossy().into(),
        };
        bodies::StackFrame { id, name, source, line, column }
    }
}
