//! Applies the client's edits to a rope.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent};

use crate::line_index::Encoding;

pub fn apply(rope: &mut Rope, change: &TextDocumentContentChangeEvent, encoding: Encoding) {
    let Some(range) = change.range else {
        *rope = Rope::from_str(&change.text);
        return;
    };
    let (start, end) = (index(rope, range.start, encoding), index(rope, range.end, encoding));
    rope.remove(start.min(end)..start.max(end));
    rope.insert(start.min(end), &change.text);
}

/// The digits that a change replaces with the same digits, as overtyping does.
pub fn retyped_digits(
    rope: &Rope,
    change: &TextDocumentContentChangeEvent,
    encoding: Encoding,
) -> Vec<gpx_vm::Position> {
    let Some(range) = change.range else { return Vec::new() };
    let replaced = index(rope, range.start, encoding)..index(rope, range.end, encoding);
    let is_same = rope.get_slice(replaced.clone()).is_some_and(|old| old == change.text);
    if !is_same || !change.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Vec::new();
    }
    let line = rope.char_to_line(replaced.start);
    let at = |index| gpx_vm::Position::new(line as u32, (index - rope.line_to_char(line)) as u32);
    replaced.map(at).collect()
}

/// The character at a position. It is clamped to the end of its line and of the text.
fn index(rope: &Rope, position: Position, encoding: Encoding) -> usize {
    let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
    let ending =
        line.chars_at(line.len_chars()).reversed().take_while(|c| matches!(c, '\r' | '\n'));
    let line = line.slice(..line.len_chars() - ending.count());
    let column = position.character as usize;
    rope.line_to_char(position.line as usize)
        + match encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            Encoding::Utf32 => column.min(line.len_chars()),
        }
}
