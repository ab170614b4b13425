//! The rules for Gemooy.

mod repeated_marker;

use gpx_vm::{Grid, Source, gemooy::Symbol};

use crate::{
    Diagnostic, Flow, Rule, Severity,
    rules::{
        dead_text, incomplete_analysis, invisible_character, unreachable_code, wide_character,
        wrong_encoding,
    },
};

pub(super) const ALL: &[&Rule] = &[
    &incomplete_analysis::RULE,
    &invisible_character::RULE,
    &repeated_marker::RULE,
    &unreachable_code::RULE,
    &wide_character::RULE,
    &wrong_encoding::RULE,
];

pub(super) fn check(source: &Source, flow: &Flow) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    unreachable_code::check(source, &dead_symbols(source.grid(), flow), &mut findings);
    // A program holds its own input, and the branches that this input does not take are no defect.
    findings.iter_mut().for_each(|finding| finding.severity = Severity::Hint);
    incomplete_analysis::check(source, flow, &mut findings);
    invisible_character::check(source, flow, &|_| Some(' '), &mut findings);
    wide_character::check(source, flow, &mut findings);
    repeated_marker::check(source, &mut findings);
    findings
}

/// All other characters are comments, whether or not a path crosses them.
fn dead_symbols(grid: &Grid, flow: &Flow) -> Vec<dead_text::DeadRun> {
    let mut symbols = grid.clone();
    for (cell, symbol) in grid.iter() {
        symbols.set(cell, Symbol::of(symbol).character());
    }
    let mut runs = dead_text::runs(&symbols, flow);
    runs.iter_mut().for_each(|run| run.is_text = false);
    runs
}
