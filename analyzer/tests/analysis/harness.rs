//! Analyses a small text, and draws the answers under it so that a reader can check them by eye.

use std::{fmt::Write, sync::Arc};

use gpx_analyzer::{
    Analysis, Cancel, Diagnostic, HoverPart, Severities, analyze, apply_edits, lint,
};
use gpx_vm::{Cell, Input, Layout, Machine, Options, Source, Stop, language_named};
use proptest::{
    collection::vec,
    sample::select,
    strategy::Strategy,
    test_runner::{Config, RngSeed},
};

pub fn analysis(language: &str, text: &str) -> Arc<dyn Analysis> {
    let source = Arc::new(Source::new(text, Layout::Lines).unwrap());
    analyze(language_named(language).unwrap(), source, &Cancel::default()).unwrap()
}

/// The settings of a seeded property test.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2005), failure_persistence: None, ..Config::default() }
}

pub fn findings_of(rule: &str, analysis: &dyn Analysis) -> Vec<Diagnostic> {
    assert!(gpx_analyzer::rules::named(rule).is_some(), "there is no rule {rule}");
    let all = lint(analysis, &Severities::new()).into_iter();
    all.filter(|finding| finding.rule.name == rule).collect()
}

/// Each text with what one rule says of it. The rule must fire on all of `fires` and none of `quiet`.
pub fn draw_rule(language: &str, rule: &str, fires: &[&str], quiet: &[&str]) -> String {
    let mut page = String::new();
    for (index, text) in fires.iter().chain(quiet).enumerate() {
        let analysis = analysis(language, text);
        let findings = findings_of(rule, &*analysis);
        let drawing = draw_findings(analysis.source(), &findings);
        assert_eq!(findings.is_empty(), index >= fires.len(), "{rule} is wrong about\n{drawing}");
        writeln!(page, "--- {}\n{drawing}", if findings.is_empty() { "quiet" } else { "fires" })
            .unwrap();
    }
    page
}

pub fn draw_findings(source: &Source, findings: &[Diagnostic]) -> String {
    let mut page = String::new();
    for line in 0..source.line_count() {
        writeln!(page, "|{}|", source.line(line)).unwrap();
        for finding in findings.iter().filter(|finding| finding.span.start.line == line) {
            let (start, end) =
                (finding.span.start.column as usize, finding.span.end.column as usize);
            let carets = "^".repeat(end.saturating_sub(start).max(1));
            writeln!(page, " {}{carets} {}", " ".repeat(start), finding.message).unwrap();
        }
    }
    for finding in findings {
        for label in &finding.related {
            let at = label.span.start;
            writeln!(page, "at {}:{}: {}", at.line + 1, at.column + 1, label.message).unwrap();
        }
        if let Some(help) = &finding.help {
            writeln!(page, "help: {help}").unwrap();
        }
        if let Some(fix) = &finding.fix {
            let (kind, fixed) =
                (if fix.safe { "safe" } else { "unsafe" }, apply_edits(source, &fix.edits));
            writeln!(page, "{kind} fix: {} => {fixed:?}", fix.title).unwrap();
        }
    }
    page
}

/// The grid with every unreachable cell as `·`.
pub fn draw_reachable(analysis: &dyn Analysis) -> String {
    draw_cells(analysis, |cell| analysis.flow().reachable(cell))
}

/// The grid with only the chosen cells, and `·` for the others.
pub fn draw_cells(analysis: &dyn Analysis, chosen: impl Fn(Cell) -> bool) -> String {
    let grid = analysis.source().grid();
    let symbols: Vec<char> =
        grid.iter().map(|(cell, c)| if chosen(cell) { c } else { '·' }).collect();
    symbols.chunks(grid.width() as usize).map(|row| String::from_iter(row) + "\n").collect()
}

pub fn draw_hover(analysis: &dyn Analysis, x: i32, y: i32) -> String {
    let Some(hover) = analysis.hover(Cell::new(x, y)) else { return "no hover\n".into() };
    let mut page = draw_cells(analysis, |cell| hover.cells.contains(&cell));
    for block in &hover.blocks {
        match block {
            HoverPart::Title { symbol, name, effect } => {
                writeln!(page, "# {symbol} {name} ({effect})")
            }
            HoverPart::Prose(text) => writeln!(page, "{text}"),
            HoverPart::Fact { label, value } => writeln!(page, "{label}: {value}"),
            HoverPart::Code(code) => writeln!(page, "    {}", code.replace('\n', "\n    ")),
        }
        .unwrap();
    }
    page
}

/// Random grids of these characters, with at most that many rows.
pub fn grids(alphabet: &str, width: usize, rows: usize) -> impl Strategy<Value = String> {
    let row = vec(select(alphabet.chars().collect::<Vec<_>>()), width).prop_map(String::from_iter);
    vec(row, 1..=rows).prop_map(|rows| rows.join("\n"))
}

/// Runs a program one step at a time. Gives the cell of each step, and the last stop.
pub fn trace(machine: &mut dyn Machine, input: &str, steps: usize) -> (Vec<Cell>, Stop) {
    machine.send(&Input::Text(input.into())).unwrap();
    machine.send(&Input::End).unwrap();
    let (mut cells, mut stop) = (Vec::new(), machine.run(0));
    while cells.len() < steps && !stop.is_final() {
        cells.push(machine.ip().cell);
        stop = machine.run(1);
    }
    (cells, stop)
}

pub fn machine_for(analysis: &dyn Analysis) -> Box<dyn Machine> {
    analysis.language().machine(analysis.source(), &Options::default()).unwrap()
}

/// The program with every dead cell overwritten.
pub fn with_dead_cells_as(analysis: &dyn Analysis, symbol: char) -> String {
    let kept = draw_cells(analysis, |cell| !analysis.flow().dead(cell));
    kept.replace('·', &symbol.to_string())
}

/// The names of the rules that fire, leaving out the hints that mark comments.
pub fn rules_fired(analysis: &dyn Analysis) -> Vec<&'static str> {
    let names = lint(analysis, &Severities::new()).into_iter().map(|finding| finding.rule.name);
    names.filter(|&name| name != "unreachable-text").collect()
}

pub fn is_cancellable(language: &str, text: &str) -> bool {
    let (source, cancel) = (Arc::new(Source::new(text, Layout::Lines).unwrap()), Cancel::default());
    cancel.cancel();
    analyze(language_named(language).unwrap(), source, &cancel).is_err()
}
