//! A file whose bytes were not read as the characters that its author wrote.

use gpx_vm::{Position, Source, Span};

use super::invisible_character;
use crate::{Diagnostic, Rule, Severity};

pub static RULE: Rule = Rule {
    name: "wrong-encoding",
    severity: Severity::Warning,
    summary: "The file was saved in another encoding than it is read in",
    explanation: "\
gpx reads UTF-8 and UTF-16, and takes any other file for Windows-1252. In a file that is really GBK, \
Shift-JIS or broken UTF-8, one character then becomes several cells, and one of its bytes may be an \
instruction such as `[` or `@`. The encoding that the message names is a guess from the bytes. \
`--fix` leaves such a file alone.

Convert it with your editor, or with `iconv -f GBK -t UTF-8`. An editor that opens a file in the \
wrong encoding puts `\u{fffd}` for what it cannot read, and the rule reports that too. Reopen the \
file in its own encoding before you save it, or those characters are lost.",
    language: "gammaplex",
    example: "6#7*iRE   caf\u{fffd}\n",
    corrected: "6#7*iRE   café\n",
    unnecessary: false,
};

/// Runs after the other rules, since it takes back what they say of the misread bytes.
pub(crate) fn check(source: &Source, findings: &mut Vec<Diagnostic>) {
    let span = |at: Position| Span::on_line(at.line, at.column..at.column + 1);
    if let Some(misread) = source.misread() {
        let is_control = |at| source.cell_at(at).is_some_and(|it| source.grid().get(it) < ' ');
        findings.retain(|it| it.rule != &invisible_character::RULE || is_control(it.span.start));
        // An edit could replace half of a character.
        findings.iter_mut().flat_map(|it| &mut it.fix).for_each(|fix| fix.safe = false);
        let finding = RULE.report(span(misread.at), misread.to_string());
        findings.push(finding.help("save the file as UTF-8"));
    } else if let Some(at) = first_lost_character(source) {
        let finding = RULE.report(span(at), "a character was lost to a wrong encoding");
        findings.push(finding.help("reopen the file in its own encoding, and save it as UTF-8"));
    }
}

fn first_lost_character(source: &Source) -> Option<Position> {
    (0..source.line_count()).find_map(|line| {
        let (before, _) = source.line(line).split_once(char::REPLACEMENT_CHARACTER)?;
        Some(Position::new(line, before.chars().count() as u32))
    })
}
