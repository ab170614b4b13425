//! Files that the original interpreter would lay out differently.

use gpx_vm::{Source, Span};

use crate::{Diagnostic, Rule, Severity, pad_to_rectangle};

pub static RULE: Rule = Rule {
    name: "ragged-rows",
    severity: Severity::Warning,
    summary: "Rows of different lengths",
    explanation: "\
gpx pads short rows with spaces. The original interpreter takes the width from the first line and \
pours the rest of the file into rows of that width, so it would load this file as another program.

The fix pads the rows. If the file was written for the pouring, choose the classic layout instead, \
with `--layout classic` or in `gpx.toml`.",
    language: "gammaplex",
    example: "6#7*v\nERi <  \n",
    corrected: "6#7*v  \nERi <  \n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, findings: &mut Vec<Diagnostic>) {
    let edits = pad_to_rectangle(source);
    let Some(first) = edits.first() else { return };
    let (end, width) = (first.span.end, source.grid().width());
    let rows = match edits.len() {
        1 => "this row is".into(),
        count => format!("{count} rows are"),
    };
    let message = format!(
        "{rows} shorter than the grid's {width} cells, so the original interpreter's classic layout would load another program"
    );
    findings.push(
        RULE.report(Span::on_line(end.line, end.column.saturating_sub(1)..end.column), message)
            .label("the row ends here")
            .help("pad the rows with spaces, or use `--layout classic` if the file relies on it")
            .fix("Pad the rows to a rectangle", true, edits),
    );
}
