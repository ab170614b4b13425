//! Findings with an excerpt of the program.
//!
//! An excerpt is cut to a window of columns and a few lines before it is laid out, so its cost
//! depends neither on the length of a line nor on the size of a span.

use std::{collections::HashMap, ops::Range, path::Path};

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Renderer, Snippet, renderer::DEFAULT_LINE_NUM_STYLE,
};
use gpx_analyzer::{Diagnostic, Severity};
use gpx_host::terminal;
use gpx_vm::{Source, Span};

use crate::paint::Paint;

const WINDOW: u32 = 120;
/// The columns that stay in view before a mark, and at least after its start.
const MARGIN: u32 = 30;
const MOST_LINES: u32 = 4;
const MOST_RELATED: usize = 6;
/// Marks this many lines apart are shown with the rows between them, since a grid is a picture.
const MOST_BETWEEN: u32 = 8;

pub struct Excerpts<'a> {
    path: String,
    source: &'a Source,
    paint: Paint,
    /// The lines shown so far, by number, in a form that a column can index.
    lines: HashMap<u32, Vec<char>>,
}

/// What is underlined on one line.
struct Mark<'a> {
    kind: AnnotationKind,
    line: u32,
    columns: Range<u32>,
    label: Option<&'a str>,
}

impl<'a> Excerpts<'a> {
    pub fn new(path: &Path, source: &'a Source, paint: Paint) -> Self {
        Self { path: terminal::path(path), source, paint, lines: HashMap::new() }
    }

    pub fn render(&mut self, finding: &Diagnostic) -> String {
        let level = match finding.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        let title = level.primary_title(terminal::safe(&finding.message)).id(finding.rule.name);
        let mut group = Group::with_title(title);

        let mut marks = self.marks(AnnotationKind::Primary, finding.span, finding.label.as_deref());
        for related in finding.related.iter().take(MOST_RELATED) {
            marks.extend(self.marks(AnnotationKind::Context, related.span, Some(&related.message)));
        }
        marks.sort_by_key(|mark| (mark.line, mark.columns.start));
        for near in marks.chunk_by(|a, b| b.line - a.line <= MOST_BETWEEN && window(a) == window(b))
        {
            group = group.element(self.snippet(near));
        }
        if let Some(help) = &finding.help {
            group = group.element(Level::HELP.message(terminal::safe(help)));
        }
        let renderer = if self.paint.is_on() { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(WINDOW as usize * 3).render(&[group]);

        // The renderer would count the column from the window's edge, so the place is ours to add.
        let (title, excerpt) = text.split_once('\n').unwrap_or((&text, ""));
        let gutter = marks.last().map_or(1, |mark| (mark.line + 1).to_string().len());
        let arrow = self.paint.with(DEFAULT_LINE_NUM_STYLE, "-->");
        let (line, column) = (finding.span.start.line + 1, finding.span.start.column + 1);
        format!("{title}\n{:gutter$}{arrow} {}:{line}:{column}\n{excerpt}", "", self.path)
    }

    fn marks<'f>(
        &mut self,
        kind: AnnotationKind,
        span: Span,
        label: Option<&'f str>,
    ) -> Vec<Mark<'f>> {
        let Span { start, end } = span;
        let last = end.line.clamp(start.line, start.line + MOST_LINES - 1);
        let mark = |line| {
            let from = if line == start.line { start.column } else { 0 };
            let to = if line == end.line { end.column } else { self.line(line).len() as u32 };
            Mark { kind, line, columns: from..to.max(from), label: label.filter(|_| line == last) }
        };
        (start.line..=last).map(mark).collect()
    }

    /// The lines of some marks that share a window and lie close together.
    fn snippet<'f>(&mut self, marks: &[Mark<'f>]) -> Snippet<'f, Annotation<'f>> {
        let (first, last) = (&marks[0], &marks[marks.len() - 1]);
        let window = window(first);
        let (mut text, mut annotations) = (String::new(), Vec::new());
        for number in first.line..=last.line {
            let here = marks.iter().filter(|mark| mark.line == number);
            let line = self.line(number);
            // A mark may lie in the padding, past the line's end.
            let length =
                here.clone().map(|mark| mark.columns.end).fold(line.len() as u32, u32::max);
            let mut offsets = Vec::new();
            text += if window.start > 0 { "…" } else { "" };
            for column in window.start..window.end.min(length) {
                offsets.push(text.len());
                text.push(line.get(column as usize).copied().unwrap_or(' '));
            }
            let offset = |column: u32| {
                offsets.get((column - window.start) as usize).copied().unwrap_or(text.len())
            };
            annotations.extend(here.map(|mark| {
                let bytes = offset(mark.columns.start)..offset(mark.columns.end);
                mark.kind.span(bytes).label(mark.label.map(terminal::safe))
            }));
            text += if length > window.end { "…\n" } else { "\n" };
        }
        Snippet::source(text)
            .fold(false)
            .line_start(first.line as usize + 1)
            .annotations(annotations)
    }

    fn line(&mut self, number: u32) -> &[char] {
        let shown = || self.source.line(number).chars().map(terminal::visible).collect();
        self.lines.entry(number).or_insert_with(shown)
    }
}

fn window(mark: &Mark) -> Range<u32> {
    let stride = WINDOW - 2 * MARGIN;
    let start = mark.columns.start.saturating_sub(MARGIN) / stride * stride;
    start..start + WINDOW
}
