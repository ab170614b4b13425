//! Completion of names and instructions.

use gpx_analyzer::{Completion, HoverPart, NameCompletion, TextEdit as Edit, typing};
use gpx_host::terminal::safe;
use gpx_vm::{Cell, Heading, Ip, Span};
use serde_json::json;
use tower_lsp::lsp_types::*;

use crate::{features::hover, snapshot::Snapshot};

pub fn complete(snapshot: &Snapshot, position: Position) -> CompletionResponse {
    let cell = snapshot.any_cell(position);
    let names = snapshot.analysis.name_completions(cell);
    // With a second letter it becomes the start of a name, which the items must then replace.
    let letter = snapshot.source().grid().get(cell.toward(Heading::West));
    let is_incomplete =
        names.iter().any(|name| name.typed.is_empty() && name.label.starts_with(letter));
    let names = names.into_iter().map(|name| name_item(snapshot, position, name));
    let items: Vec<_> = names.chain(instructions(snapshot, position)).collect();
    if is_incomplete { CompletionList { is_incomplete, items }.into() } else { items.into() }
}

fn name_item(snapshot: &Snapshot, position: Position, name: NameCompletion) -> CompletionItem {
    let NameCompletion { label, detail, comment, text, typed, edits, .. } = name;
    let item = item(snapshot, position, &label, &detail, &edits, &text);
    let word = item.insert_text.as_deref().and_then(|new| new.strip_suffix(&text)).unwrap_or("");
    let kept = if typed.ends_with(word) { "" } else { word.strip_suffix(&typed).unwrap_or(word) };
    let about = [text.as_str()].into_iter().chain(comment.lines()).map(safe);
    CompletionItem {
        kind: Some(match name.is_jump {
            true => CompletionItemKind::FUNCTION,
            false => CompletionItemKind::VARIABLE,
        }),
        documentation: Some(Documentation::String(about.collect::<Vec<_>>().join("\n"))),
        sort_text: Some(format!("!{label}")),
        filter_text: Some(format!("{kept}{label}")),
        insert_text: Some(format!("{kept}{text}")),
        ..item
    }
}

fn instructions(snapshot: &Snapshot, position: Position) -> Vec<CompletionItem> {
    let (cell, capabilities) = (snapshot.any_cell(position), snapshot.capabilities);
    let offer = |(index, Completion { instruction, insert })| {
        let edits = along_the_path(snapshot, cell, insert).unwrap_or_default();
        let about = hover::render(&HoverPart::describing(instruction), capabilities.plain_items);
        CompletionItem {
            kind: Some(match capabilities.operator_items {
                true => CompletionItemKind::OPERATOR,
                false => CompletionItemKind::KEYWORD,
            }),
            documentation: Some(match capabilities.plain_items {
                true => Documentation::String(about.value),
                false => Documentation::MarkupContent(about),
            }),
            // The table's order keeps related instructions together.
            sort_text: Some(format!("{index:04}")),
            ..item(snapshot, position, instruction.symbol, instruction.name, &edits, insert)
        }
    };
    snapshot.analysis.completions(cell).into_iter().enumerate().map(offer).collect()
}

/// The edits that overwrite the cells ahead, so that none moves.
///
/// `None` where the text is to be inserted, as typing would: into code that is read from left to
/// right. On any other path an insertion would shift the row out from under the path.
fn along_the_path(snapshot: &Snapshot, cell: Cell, text: &str) -> Option<Vec<Edit>> {
    let analysis = &*snapshot.analysis;
    let at = Ip::new(cell, typing::heading(analysis, cell));
    let ahead = std::iter::successors(Some(cell), |cell| Some(cell.toward(at.heading)));
    let blank = ahead.take(text.len()).all(|cell| analysis.source().grid().get(cell) == ' ');
    if at.heading == Heading::East && !blank {
        return None;
    }
    // The cursor stays, so that no row is added for it.
    let mut ip = at;
    let cells = text.chars().map(|symbol| {
        let next = analysis.after_typing(ip, symbol);
        (std::mem::replace(&mut ip, next).cell, symbol)
    });
    let cells: Vec<_> = cells.collect();
    let inside = cells.iter().all(|(cell, _)| cell.x >= 0 && cell.y >= 0);
    Some(typing::write(analysis.source(), cells, at).ok().filter(|_| inside)?.edits)
}

/// An item that makes `edits`, or inserts `text` if none of them touches the cursor.
///
/// Eglot and Helix show only items that begin with the word before the cursor. Here that word is
/// other instructions, so every item begins with it and writes it back.
pub fn item(
    snapshot: &Snapshot,
    position: Position,
    label: &str,
    name: &str,
    edits: &[Edit],
    text: &str,
) -> CompletionItem {
    let mut cursor = snapshot.line_index.to_source(position);
    cursor.column = cursor.column.min(snapshot.line_index.length(cursor.line));
    let mut others = edits.to_vec();
    let main = others.iter().position(|edit| (edit.span.start..=edit.span.end).contains(&cursor));
    let main = main.map(|main| others.remove(main));
    let before = snapshot.source().line(cursor.line).chars().take(cursor.column as usize);
    let before: Vec<char> = before.collect();
    let word = before.iter().rev().take_while(|&&symbol| symbol.is_alphanumeric() || symbol == '_');
    let word_start = before.len() - word.count();
    let word = String::from_iter(&before[word_start..]);
    let text_edit = match main {
        Some(Edit { span, text }) => {
            let kept = before.get(word_start..span.start.column as usize).unwrap_or_default();
            let column = span.start.column - kept.len() as u32;
            let range = snapshot.range(Span::on_line(cursor.line, column..span.end.column));
            TextEdit::new(range, String::from_iter(kept) + &text)
        }
        None => {
            others.clear();
            // Not through the snapshot, which knows no empty line after the last row.
            let units = word.chars().map(|symbol| snapshot.capabilities.encoding.width(symbol));
            let end = match cursor.line < snapshot.source().line_count() {
                true => snapshot.line_index.to_client(cursor),
                false => Position::new(position.line, 0),
            };
            let start = Position::new(end.line, end.character - units.sum::<u32>());
            TextEdit::new(Range::new(start, end), format!("{word}{text}"))
        }
    };
    let description = Some(name.into());
    CompletionItem {
        label: label.into(),
        label_details: (snapshot.capabilities.label_details)
            .then_some(CompletionItemLabelDetails { detail: None, description }),
        detail: Some(name.into()),
        filter_text: Some(format!("{word}{label} {name}")),
        insert_text: Some(format!("{word}{text}")),
        text_edit: Some(text_edit.into()),
        additional_text_edits: Some(snapshot.edits(&others)).filter(|edits| !edits.is_empty()),
        data: Some(json!({"text": text})),
        ..Default::default()
    }
}
