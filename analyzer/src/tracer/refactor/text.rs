//! The smallest edits, line by line, that turn a text into a new grid.

use gpx_vm::{Cell, Grid, Position, Source, Span};

use crate::{Refactor, TextEdit};

/// Rows come out padded, since a blank row or column would not be part of the grid otherwise.
pub(super) fn edits(source: &Source, grid: &Grid, refactor: Option<Refactor>) -> Vec<TextEdit> {
    let start = |line: u32| source.position(Cell::new(0, line as i32));
    let end = |line: u32| Position::new(line, source.line(line).chars().count() as u32);
    let (last, line_end) = (source.line_count() - 1, source.line_end());
    let mut edits: Vec<TextEdit> = Vec::new();
    let mut replace = |start: Position, end: Position, text: String| match edits.last_mut() {
        _ if start == end && text.is_empty() => {}
        Some(before) if before.span.end == start => {
            before.span.end = end;
            before.text += &text;
        }
        _ => edits.push(TextEdit { span: Span { start, end }, text }),
    };
    let mut rows = grid.rows();
    for line in 0..=last {
        match refactor {
            Some(Refactor::DeleteRow(y)) if y as u32 == line => {
                let (from, to) = if line == last {
                    (end(line - 1), end(line))
                } else {
                    (start(line), start(line + 1))
                };
                replace(from, to, String::new());
                continue;
            }
            Some(Refactor::InsertRow(y)) if y as u32 == line => {
                replace(
                    start(line),
                    start(line),
                    String::from_iter(rows.next().unwrap_or_default()) + line_end,
                );
            }
            _ => {}
        }
        let first = start(line).column;
        let old: Vec<char> = source.line(line).chars().skip(first as usize).collect();
        let new = rows.next().unwrap_or_default();
        let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = tails.take_while(|(old, new)| old == new).count();
        let at = |column: usize| Position::new(line, first + column as u32);
        replace(at(head), at(old.len() - tail), String::from_iter(&new[head..new.len() - tail]));
    }
    rows.for_each(|row| {
        replace(end(last), end(last), format!("{line_end}{}", String::from_iter(row)))
    });
    edits
}
