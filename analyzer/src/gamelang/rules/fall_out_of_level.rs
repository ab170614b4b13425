//! A path that leaves the level.

use gpx_vm::Source;

use crate::{Diagnostic, Rule, Severity, gamelang::explore::Paths};

pub static RULE: Rule = Rule {
    name: "fall-out-of-level",
    severity: Severity::Warning,
    summary: "The player can fall, walk or jump out of the level",
    explanation: "\
Outside the level the player dies, and the run fails. The rule points at the last tile or foothold \
before that. A falling player keeps walking, so a fall is diagonal, and a jump needs two rows of \
room above it.

A path that a condition rules out is not reported. To fail on purpose, use `x`.",
    language: "gamelang",
    example: ">I:s  e\n====  =\n",
    corrected: ">I:s  e\n=======\n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, paths: &Paths, findings: &mut Vec<Diagnostic>) {
    for (&foothold, outside) in &paths.falls {
        let (how, help) = match outside.y {
            ..0 => ("goes out through the top of", "leave more rows above this tile"),
            y if y >= source.grid().height() => {
                ("falls out of", "put a platform in the player's way")
            }
            _ => ("goes over the side of", "end the path with `e`, or turn the player round"),
        };
        let message = format!("from here the player {how} the level, and dies");
        findings.push(RULE.report(source.span(foothold), message).help(help));
    }
}
