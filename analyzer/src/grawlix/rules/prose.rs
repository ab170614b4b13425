//! Tells the punctuation of a comment from code, among commands that never run.

use std::ops::Range;

use gpx_vm::{Cell, Heading};

use crate::grawlix::TapeAnalysis;

/// Whether at least half of these commands stand in sentences, as in `Adds two, so a + b.`
///
/// Code with a remark beside it, as in `<+>-   move it left`, does not.
pub(super) fn is_prose(analysis: &TapeAnalysis, commands: Range<usize>) -> bool {
    let all = &analysis.program.commands[commands];
    let touching = all.chunk_by(|a, b| a.cell.toward(Heading::East) == b.cell);
    let marks = touching.filter(|group| is_mark(analysis, group[0].cell, group.len()));
    marks.map(<[_]>::len).sum::<usize>() * 2 >= all.len()
}

/// Whether a group of commands with nothing between them is punctuation or a ruled line.
fn is_mark(analysis: &TapeAnalysis, first: Cell, length: usize) -> bool {
    let at = |offset: i32| analysis.source.grid().get(Cell::new(first.x + offset, first.y));
    let end = length as i32;
    let word_at = |offset| at(offset).is_alphanumeric();
    let word_before = word_at(-1) || (at(-1) == ' ' && word_at(-2));
    let word_after = word_at(end) || (at(end) == ' ' && word_at(end + 1));
    let is_line = length >= 8 && "-=".contains(at(0)) && (0..end).all(|x| at(x) == at(0));
    let is_short = length <= 3;
    is_line || (is_short && (word_at(-1) || word_at(end) || (word_before && word_after)))
}
