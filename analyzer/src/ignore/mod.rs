//! Reads `gpx:ignore` notes, and silences the findings that they name.

mod write;

use std::{collections::BTreeMap, ops::Range};

use gpx_vm::{Class, Position, Span};
pub use write::silence;

use crate::{Analysis, Diagnostic, Rule, diagnostic::ENOUGH, rules};

/// One rule's name in a note.
struct Ignore {
    name: String,
    span: Span,
    /// The lines that it covers, if it silences nothing on its own.
    lines: Range<u32>,
    whole_file: bool,
    used: bool,
}

pub(crate) struct Ignores(Vec<Ignore>);

/// Where `:` or `-` is an instruction wherever it stands, `_` may take its place.
fn plain(word: &str) -> String {
    word.replace(['_', ':'], "-")
}

impl Ignores {
    pub fn read(analysis: &dyn Analysis) -> Self {
        let source = analysis.source();
        let (mut ignores, mut next_live) = (Vec::new(), source.line_count());
        if !source.text().contains("ignore") {
            return Self(ignores);
        }
        let class = |line, column| {
            let cell = source.cell_at(Position::new(line, column))?;
            analysis.flow().mark(cell).class.filter(|_| source.grid().get(cell) != ' ')
        };
        for line in (0..source.line_count()).rev() {
            let symbols: Vec<char> = source.line(line).chars().collect();
            let mut classes = (0..symbols.len() as u32).filter_map(|column| class(line, column));
            if classes.any(|class| class != Class::Nothing) {
                next_live = line;
            }
            let mut words = words(&symbols).peekable();
            while let Some((columns, word)) = words.next().filter(|_| ignores.len() < ENOUGH) {
                let whole_file = word == "gpx-ignore-file";
                if word != "gpx-ignore" && !whole_file
                    || class(line, columns.start) == Some(Class::String)
                {
                    continue;
                }
                // The list ends at a word that is no rule, unless a comma leads to it.
                let (mut end, mut names) = (columns.end, Vec::new());
                while let Some((columns, name)) = words.next_if(|(next, name)| {
                    let between = &symbols[end as usize..next.start as usize];
                    names.is_empty() || between.contains(&',') || rules::named(name).is_some()
                }) {
                    end = columns.end;
                    names.push((columns, name));
                }
                if names.is_empty() {
                    names.push((columns, String::new()));
                }
                ignores.extend(names.into_iter().map(|(columns, name)| {
                    let (span, lines) = (Span::on_line(line, columns), line..next_live + 1);
                    Ignore { name, span, lines, whole_file, used: false }
                }));
            }
        }
        Self(ignores)
    }

    pub fn silence(&mut self, findings: &mut Vec<Diagnostic>) {
        if self.0.is_empty() {
            return;
        }
        let key = |finding: &Diagnostic| (finding.rule.name, finding.span.start.line);
        let mut shown: BTreeMap<(&str, u32), bool> =
            findings.iter().map(|it| (key(it), true)).collect();
        for ignore in &mut self.0 {
            let Some(&Rule { name, .. }) = rules::named(&ignore.name) else { continue };
            let Range { start, end } = ignore.lines;
            let lines = match ignore.whole_file {
                true => 0..u32::MAX,
                false if shown.contains_key(&(name, start)) => start..start + 1,
                false => start..end,
            };
            for (_, shown) in shown.range_mut((name, lines.start)..(name, lines.end)) {
                (*shown, ignore.used) = (false, true);
            }
        }
        findings.retain(|finding| shown[&key(finding)]);
    }

    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let unused = self.0.iter().filter(|ignore| !ignore.used);
        unused.map(|ignore| rules::unused_ignore::report(&ignore.name, ignore.span))
    }
}

/// The words of a line with their columns, spelt with hyphens.
fn words(symbols: &[char]) -> impl Iterator<Item = (Range<u32>, String)> {
    let is_part = |symbol: &char| symbol.is_ascii_lowercase() || "-_:".contains(*symbol);
    let mut column = 0;
    symbols.chunk_by(move |a, b| is_part(a) && is_part(b)).filter_map(move |part| {
        let start = column;
        column += part.len() as u32;
        let word = plain(&String::from_iter(part));
        let first = start + (word.len() - word.trim_start_matches('-').len()) as u32;
        let word = word.trim_matches('-');
        (is_part(&part[0]) && !word.is_empty())
            .then(|| (first..first + word.len() as u32, word.into()))
    })
}
