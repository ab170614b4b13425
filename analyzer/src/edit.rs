//! Changes to a program's text.

use std::collections::BTreeMap;

use gpx_vm::{Cell, Layout, Position, Source, Span};

/// Replaces a span that lies within the text. Line ends in `text` are the source's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

/// The text after the edits. An edit that overlaps an earlier one is left out.
pub fn apply_edits<'a>(source: &Source, edits: impl IntoIterator<Item = &'a TextEdit>) -> String {
    let mut edits: Vec<&TextEdit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let text = source.text();
    let mut result = String::with_capacity(text.len());
    let (mut done, mut offset) = (Position::default(), 0);
    // Counting on from the last edit keeps many edits on one long line linear.
    let seek = |from: Position, offset: usize, to: Position| {
        if from.line != to.line {
            return source.offset(to);
        }
        let line_end = source.offset(Position::new(to.line, 0)) + source.line(to.line).len();
        let between = text[offset..line_end].chars().take((to.column - from.column) as usize);
        offset + between.map(char::len_utf8).sum::<usize>()
    };
    for edit in edits {
        if edit.span.start < done {
            continue;
        }
        let start = seek(done, offset, edit.span.start);
        result.push_str(&text[offset..start]);
        result.push_str(&edit.text);
        (done, offset) = (edit.span.end, seek(edit.span.start, start, edit.span.end));
    }
    result + &text[offset..]
}

/// The edits that put these characters into these cells, padding short lines as needed.
pub fn write_cells(
    source: &Source,
    cells: impl IntoIterator<Item = (Cell, char)>,
) -> Vec<TextEdit> {
    let symbols: BTreeMap<Position, char> =
        cells.into_iter().map(|(cell, symbol)| (source.position(cell), symbol)).collect();
    let mut edits: Vec<TextEdit> = Vec::new();
    let (mut line, mut length, mut written) = (u32::MAX, 0, 0);
    for (at, symbol) in symbols {
        if at.line != line {
            line = at.line;
            length = source.line(line).chars().count() as u32;
            written = length;
        }
        let span = Span::on_line(line, at.column.min(length)..(at.column + 1).min(length));
        let text = " ".repeat(at.column.saturating_sub(written) as usize) + &symbol.to_string();
        written = written.max(at.column + 1);
        match edits.last_mut() {
            Some(last) if last.span.end == span.start => {
                last.span.end = span.end;
                last.text += &text;
            }
            _ => edits.push(TextEdit { span, text }),
        }
    }
    edits
}

/// The edits that write the grid's padding out. The classic layout has none.
pub fn pad_to_rectangle(source: &Source) -> Vec<TextEdit> {
    if source.layout() == Layout::Classic {
        return Vec::new();
    }
    let pad = |line: u32| {
        let length = source.line(line).chars().count() as u32;
        let full = source.position(Cell::new(source.grid().width(), line as i32)).column;
        let text = " ".repeat(full.saturating_sub(length) as usize);
        (length < full).then_some(TextEdit { span: Span::on_line(line, length..length), text })
    };
    (0..source.line_count()).filter_map(pad).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_written_in_place_and_into_padding() {
        let source = Source::new("é😀cde\r\nx\r\n", Layout::Lines).unwrap();
        let cells = [(1, 0, '1'), (3, 0, '2'), (0, 1, '3'), (2, 1, '4'), (4, 1, '5')];
        let edits = write_cells(&source, cells.map(|(x, y, symbol)| (Cell::new(x, y), symbol)));
        assert_eq!(apply_edits(&source, &edits), "é1c2e\r\n3 4 5\r\n");
    }

    #[test]
    fn padding_keeps_line_ends_and_the_byte_order_mark() {
        let source = Source::new("\u{feff}a\r\rabc\r\r", Layout::Lines).unwrap();
        assert_eq!(apply_edits(&source, &pad_to_rectangle(&source)), "\u{feff}a  \r   \rabc\r\r");
    }
}
