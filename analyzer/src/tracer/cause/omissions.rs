//! Instructions that may have been left out.

use std::collections::VecDeque;

use gpx_vm::{Cell, Class, Instruction, Ip};
use rustc_hash::FxHashSet;

use super::Suspect;
use crate::{
    Diagnostic,
    tracer::{Confidence, Dialect, Step, Trace},
};

/// An insertion pushes no more cells than this along.
const LONGEST_PUSH: usize = 80;

impl<D: Dialect> Trace<D> {
    pub(super) fn suspect_omissions(
        &self,
        clues: &[(Cell, &Diagnostic)],
        suspects: &mut Vec<Suspect>,
    ) {
        let grid = self.source.grid();
        let is_blank = |cell| grid.get(cell) == ' ';
        let mut seen = FxHashSet::default();
        for id in self.all_steps(Confidence::Doubtful) {
            let step = self.step(id);
            if D::in_string(step.mode) || !seen.insert(step.ip()) {
                continue;
            }
            let mut suspect = |at: Cell, from: Cell, text: &str, message: String, rarity| {
                let Some(cells) = self.inserted(Ip::new(from, step.heading), text) else { return };
                let (title, edits) = (format!("Insert `{text}`"), self.edits(cells));
                suspects.push(Suspect { at, toward: at, rarity, message, title, edits });
            };
            let [before, after] =
                [4, 0].map(|eighths| step.cell.toward(step.heading.turned(eighths)));

            if let Some(Instruction { symbol, name, .. }) = Self::extended(step) {
                let (from, rarity) = if is_blank(before) { (before, 2) } else { (step.cell, 10) };
                let message = format!("this `{}` should be `{symbol}` ({name})", &symbol[1..]);
                suspect(step.cell, from, &symbol[..1], message, rarity);
            }
            if let Some(literal) = self.literal_at(id).filter(|literal| literal.steps.start < id) {
                let user = self.graph.blocks.steps.get(literal.steps.end).map(|step| step.cell);
                let lacks = |clue: &(Cell, &Diagnostic)| {
                    Some(clue.0) == user && clue.1.rule.name == "stack-underflow"
                };
                if clues.iter().any(lacks) {
                    let message = format!(
                        "`{}` is one number: a `#` is missing here",
                        self.spelling(literal)
                    );
                    suspect(step.cell, step.cell, "#", message, 8);
                }
            }
            // The start of a gap, the end of a row, or the place after output, which leaves values.
            let (from, rarer) = match is_blank(step.cell) {
                true if !is_blank(before) => (step.cell, 0),
                false if after.x == grid.width() => (after, 0),
                false if step.class == Class::Io && !is_blank(after) => (after, 8),
                _ => continue,
            };
            for &(text, rarity) in D::FORGETTABLE {
                let row = self.language.instructions().iter().find(|row| row.symbol == text);
                let message =
                    format!("`{text}` ({}) is missing here", row.map_or("", |row| row.name));
                suspect(step.cell, from, text, message, rarity + rarer);
            }
        }
    }

    /// The instruction that a step would be with the language's prefix before it.
    fn extended(step: Step) -> Option<&'static Instruction> {
        let mode = D::read(0, b'X').next;
        D::instruction(mode, step.byte)
            .filter(|row| step.mode == 0 && row.symbol.len() == 2 && row.symbol.starts_with('X'))
    }

    /// Writes a text along a heading. What stood there moves on into the next blanks.
    fn inserted(&self, from: Ip, text: &str) -> Option<Vec<(Cell, char)>> {
        let grid = self.source.grid();
        let (mut waiting, mut cells, mut cell) =
            (VecDeque::from_iter(text.chars()), Vec::new(), from.cell);
        while let Some(symbol) = waiting.pop_front() {
            if cell.x < 0 || !(0..grid.height()).contains(&cell.y) || cells.len() > LONGEST_PUSH {
                return None;
            }
            waiting.extend(Some(grid.get(cell)).filter(|&displaced| displaced != ' '));
            cells.push((cell, symbol));
            cell = cell.toward(from.heading);
        }
        Some(cells)
    }
}
