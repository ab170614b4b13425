//! An elevator with no `#` in its shaft.

use gpx_vm::{Cell, Source, gamelang::Tile};

use crate::{Diagnostic, Rule, Severity, gamelang::explore::Paths, write_cells};

pub static RULE: Rule = Rule {
    name: "elevator-without-stop",
    severity: Severity::Warning,
    summary: "An elevator has no `#` to stop at",
    explanation: "\
`A` rides up to the nearest `#` in its column, and `a` down. An `=` does not stop them. With no `#`, \
the player leaves the level and dies. Elevators that the player never reaches are not reported, \
since they may be letters of a comment.

If the shaft crosses an `=`, the quick-fix in an editor turns the nearest into a `#`.",
    language: "gamelang",
    example: ">a\n==\n  e\n===\n",
    corrected: ">a\n=#\n  e\n===\n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, paths: &Paths, findings: &mut Vec<Diagnostic>) {
    let level = source.grid();
    for &cell in &paths.stopless_elevators {
        let is_up = Tile::acting(level.get(cell)) == Tile::ElevatorUp;
        let (side, dy) = if is_up { ("above", -1) } else { ("below", 1) };
        let message = format!("there is no `#` {side} this elevator, so the player dies");
        let mut finding = RULE.report(source.span(cell), message);
        let shaft = (1..level.height()).map(|rows| Cell::new(cell.x, cell.y + dy * rows));
        if let Some(floor) = shaft.into_iter().find(|&passed| level.get(passed) == '=') {
            finding = finding.related(source.span(floor), "an `=` does not stop it").fix(
                "Turn that `=` into `#`",
                false,
                write_cells(source, [(floor, '#')]),
            );
        }
        findings.push(finding);
    }
}
