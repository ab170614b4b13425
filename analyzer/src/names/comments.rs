//! Finds the comments of each row: text that no traced path executes.

use std::ops::Range;

use gpx_vm::{Cell, Grid};

use super::{Note, notes};
use crate::{Flow, tracer::Judge};

/// This many blanks part two pieces of text.
const GAP: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Comment {
    pub start: Cell,
    pub text: String,
}

impl Comment {
    /// The part of the text between two byte offsets.
    pub(super) fn note(&self, bytes: Range<usize>) -> Note {
        let x = self.start.x + self.text[..bytes.start].chars().count() as i32;
        Note { text: self.text[bytes].into(), start: Cell::new(x, self.start.y) }
    }
}

#[derive(Default)]
pub(super) struct Row {
    pub comments: Vec<Comment>,
    /// Its first cell of code, whether or not a path reaches that.
    pub code: Option<Cell>,
}

pub(super) fn rows(grid: &Grid, flow: &Flow, prefixes: &[&str], judge: &Judge) -> Vec<Row> {
    let read_row = |(y, symbols): (i32, &[char])| {
        let cell = |x: usize| Cell::new(x as i32, y);
        let is_live = |x: usize| flow.traced(cell(x)) || flow.mark(cell(x)).skipped;
        let mut row = Row::default();
        let mut written = (0..symbols.len()).filter(|&x| symbols[x] != ' ').peekable();
        while let Some(first) = written.next() {
            if is_live(first) {
                row.code.get_or_insert(cell(first));
                continue;
            }
            let mut last = first;
            while let Some(x) = written.next_if(|&x| x - last <= GAP && !is_live(x)) {
                last = x;
            }
            let piece =
                Comment { start: cell(first), text: symbols[first..=last].iter().collect() };
            if notes::has_any(&piece, prefixes) || judge.is_prose(&piece.text) {
                row.comments.push(piece);
            } else {
                row.code.get_or_insert(piece.start);
            }
        }
        row
    };
    (0..).zip(grid.rows()).map(read_row).collect()
}
