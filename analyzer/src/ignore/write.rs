//! Writes a `gpx:ignore` note where no path crosses it.

use gpx_vm::{Cell, Headings, Position, Source, Span};

use crate::{
    Analysis, Cancel, Diagnostic, Fix, Refactor, Severities, TextEdit, analyze, apply_edits,
    diagnose, lint, rules::unused_ignore, write_cells,
};

/// The blanks between a note and what stands before it.
const MARGIN: usize = 3;

/// A fix that writes a note to silence a finding. Each place is tried by an analysis of its own, and
/// `None` says that a path would run through all of them.
pub fn silence(analysis: &dyn Analysis, finding: &Diagnostic, cancel: &Cancel) -> Option<Fix> {
    let (source, rule) = (analysis.source(), finding.rule.name);
    let row = source
        .cell_at(finding.span.start)
        .or(source.cell_at(Position::new(finding.span.start.line, 0)))?
        .y;
    let beside = |note: &str| Some(after_row(source, row, note));
    let above = |note: &str| (row > 0).then(|| after_row(source, row - 1, note));
    let on_a_new_row = |note: &str| {
        let made = analysis.refactor(Refactor::InsertRow(row), cancel).ok()?;
        let taller = reloaded(analysis, &made)?;
        let text = apply_edits(&taller, &after_row(&taller, row, note));
        let end = Position::new(source.line_count(), 0);
        Some(vec![TextEdit { span: Span { start: Position::default(), end }, text }])
    };
    let at_the_end =
        |note: &str| Some(on_a_last_row(source, &note.replacen("ignore", "ignore-file", 1)));
    let places: [&dyn Fn(&str) -> _; 4] = [&beside, &above, &on_a_new_row, &at_the_end];
    for (index, place) in places.into_iter().enumerate() {
        let note = format!("gpx:ignore {rule}");
        for note in [note.clone(), note.replace('-', "_"), note.replace(['-', ':'], "_")] {
            let Some(edits) = place(&note) else { break };
            let Some(edited) = reloaded(analysis, &edits) else { break };
            let edited = analyze(analysis.language(), edited.into(), cancel).ok()?;
            let is_heard = unused(&*edited, cancel)? <= unused(analysis, cancel)?;
            // The refactor has its own proof, and changes coordinates.
            if is_heard
                && (index == 2 && live(&*edited).len() == live(analysis).len()
                    || live(&*edited) == live(analysis))
            {
                let scope = if index == 3 { "in this file" } else { "here" };
                return Some(Fix { title: format!("Ignore `{rule}` {scope}"), safe: false, edits });
            }
        }
    }
    None
}

/// How many notes silence nothing. One that stands at a cause is only used once that is found.
fn unused(analysis: &dyn Analysis, cancel: &Cancel) -> Option<usize> {
    let count =
        |found: Vec<Diagnostic>| found.iter().filter(|it| it.rule == &unused_ignore::RULE).count();
    match count(lint(analysis, &Severities::new())) {
        0 => Some(0),
        _ => diagnose(analysis, &Severities::new(), cancel).ok().map(count),
    }
}

fn reloaded(analysis: &dyn Analysis, edits: &[TextEdit]) -> Option<Source> {
    let source = analysis.source();
    Source::for_language(analysis.language(), apply_edits(source, edits), source.layout()).ok()
}

/// The written cells that play a part in a run.
fn live(analysis: &dyn Analysis) -> Vec<(char, Headings)> {
    let cells = analysis.source().grid().iter().filter(|&(_, symbol)| symbol != ' ');
    let marks = cells.map(|(cell, symbol)| (symbol, analysis.flow().mark(cell)));
    let live = marks.filter(|(_, mark)| mark.data || !mark.entered.is_empty());
    live.map(|(symbol, mark)| (symbol, mark.entered)).collect()
}

/// A grid that was a rectangle stays one.
fn widened(source: &Source, width: i32) -> impl Iterator<Item = (Cell, char)> {
    let grid = source.grid();
    let is_full = |line| source.line(line).chars().count() as i32 >= grid.width();
    let grows = width > grid.width() && (0..grid.height() as u32).all(is_full);
    (0..grid.height()).filter(move |_| grows).map(move |y| (Cell::new(width - 1, y), ' '))
}

fn after_row(source: &Source, y: i32, note: &str) -> Vec<TextEdit> {
    let grid = source.grid();
    let last = (0..grid.shape().row_width(y)).rfind(|&x| grid.get(Cell::new(x, y)) != ' ');
    let start = last.map_or(0, |last| last + 1 + MARGIN as i32);
    let cells = (start..).zip(note.chars()).map(|(x, symbol)| (Cell::new(x, y), symbol));
    write_cells(source, widened(source, start + note.len() as i32).chain(cells))
}

fn on_a_last_row(source: &Source, note: &str) -> Vec<TextEdit> {
    let (line, width) = (source.grid().height() as u32 - 1, source.grid().width() as usize);
    let mut edits = write_cells(source, widened(source, note.len() as i32));
    let column = source.line(line).chars().count() as u32;
    let span = Span::on_line(line, column..column);
    let padding = edits.pop_if(|edit| edit.span == span).map(|edit| edit.text).unwrap_or_default();
    edits.push(TextEdit { span, text: format!("{padding}{}{note:width$}", source.line_end()) });
    edits
}
