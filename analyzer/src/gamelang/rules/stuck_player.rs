//! A player who can never get out again.

use gpx_vm::{
    Class, Source,
    gamelang::{Direction, Tile},
};

use crate::{Diagnostic, Rule, Severity, gamelang::explore::Paths};

pub static RULE: Rule = Rule {
    name: "stuck-player",
    severity: Severity::Warning,
    summary: "The player is stuck for ever",
    explanation: "\
From here the run never ends, and never prints or reads again. The player stands on a platform with \
no direction, walks against a wall (which does not turn anyone round), or goes round a loop that has \
no way out.

An endless loop that prints or reads is taken to be meant.",
    language: "gamelang",
    example: " I:se\n=====\n",
    corrected: ">I:se\n=====\n",
    unnecessary: false,
};

pub(super) fn check(source: &Source, paths: &Paths, findings: &mut Vec<Diagnostic>) {
    for player in &paths.traps {
        let (how, help) = match (Tile::acting(source.grid().get(player.cell)), player.direction) {
            (Tile::Wall, _) => ("walks against this wall", "`<` and `>` turn the player round"),
            (tile, Direction::Still) if tile.instruction().class == Class::Jump => {
                ("goes up and down on the spot", "`<` or `>` sets the player walking")
            }
            (Tile::Stand, _) | (_, Direction::Still) => {
                ("stands still here", "`<` or `>` sets the player walking")
            }
            _ => ("goes round this loop", "add a condition that can skip out of it"),
        };
        let message = format!("the player {how} for ever");
        findings.push(RULE.report(source.span(player.cell), message).help(help));
    }
}
