//! Characters that take a cell but do not look like one.

use gpx_vm::{Cell, Position, Source, Span};

use crate::{Diagnostic, Flow, Rule, Severity, TextEdit, diagnostic::ENOUGH};

pub static RULE: Rule = Rule {
    name: "invisible-character",
    severity: Severity::Error,
    summary: "A tab, a no-break space or a control character",
    explanation: "\
Each character is one cell, however wide it is drawn. A tab or a zero-width character therefore \
shifts the rest of its row against what you see, and paths that seem to meet do not. No-break \
spaces arrive when a program is pasted from a web page. gpx reads them as spaces, but other \
interpreters do not.

The fix writes a space, or a character that does the same as the invisible one. Where there is \
none, as in a string, it is offered only in an editor.",
    language: "gammaplex",
    example: "6#7*\tiRE\n",
    corrected: "6#7* iRE\n",
    unnecessary: false,
};

/// `stand_in` gives a visible character that does the same as an unknown one on a traced cell.
pub(crate) fn check(
    source: &Source,
    flow: &Flow,
    stand_in: &dyn Fn(Cell) -> Option<char>,
    findings: &mut Vec<Diagnostic>,
) {
    let same = |position| match source.cell_at(position)? {
        cell if source.grid().get(cell) == ' ' || flow.dead(cell) => Some(' '),
        cell if flow.mark(cell).data || !flow.caveats.is_empty() => None,
        cell => stand_in(cell),
    };
    let enough = findings.len() + ENOUGH;
    for line in 0..source.line_count() {
        let invisible = |&(column, symbol): &(u32, char)| {
            describe(symbol).is_some() && (line, column, symbol) != (0, 0, '\u{feff}')
        };
        let found: Vec<(u32, char)> =
            (0..).zip(source.line(line).chars()).filter(invisible).collect();
        for run in found.chunk_by(|a, b| a.0 + 1 == b.0 && a.1 == b.1).take(enough - findings.len())
        {
            let (first, symbol) = run[0];
            let span = Span::on_line(line, first..first + run.len() as u32);
            let safe: Option<String> =
                run.iter().map(|at| same(Position::new(line, at.0))).collect();
            let text = safe.clone().unwrap_or_else(|| " ".repeat(run.len()));
            let title = match text.trim().chars().next() {
                Some(other) => format!("Replace with `{other}`, which does the same"),
                None => "Replace with spaces".into(),
            };
            let name = describe(symbol).unwrap_or_default();
            let finding = RULE.report(span, format!("{name} (U+{:04X})", u32::from(symbol)));
            let edits = vec![TextEdit { span, text }];
            findings.push(finding.help("use plain spaces").fix(title, safe.is_some(), edits));
        }
    }
}

/// What to call a character, if it is an invisible one.
pub(crate) fn describe(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        ' '..='~' => return None,
        '\t' => "a tab, which is one cell however wide it looks",
        '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => {
            "a character of no width, which still takes a cell"
        }
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => "a change of writing direction",
        _ if symbol.is_control() => "a control character",
        _ if symbol.is_whitespace() => "a blank that is not a space",
        _ => return None,
    })
}
