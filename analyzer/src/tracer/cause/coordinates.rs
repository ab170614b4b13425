//! Coordinates that may be off by one, or the wrong way round.

use gpx_vm::Cell;
use rustc_hash::FxHashSet;

use super::Suspect;
use crate::tracer::{Confidence, Dialect, Literal, Purpose, Trace, Value};

impl<D: Dialect> Trace<D> {
    pub(super) fn suspect_coordinates(&self, suspects: &mut Vec<Suspect>) {
        let mut seen = FxHashSet::default();
        for reference in &self.log.references {
            let at = self.step(reference.step).cell;
            let [x, y] = [&reference.x, &reference.y].map(|value| self.base_literal(value));
            let first_cells =
                [x, y].map(|it| it.map(|literal| self.step(literal.steps.start).cell));
            if self.confidences[reference.node] == Confidence::Speculative
                || !seen.insert((at, first_cells))
            {
                continue;
            }
            let cell =
                self.cells_of(reference).and_then(|cells| cells.first().copied()).unwrap_or(at);
            let what =
                if matches!(reference.purpose, Purpose::Jump(_)) { "jump" } else { "instruction" };
            let shifts = [
                (y, 1, (0, 1), "a row too high", 2),
                (y, -1, (0, -1), "a row too low", 2),
                (x, 1, (1, 0), "a column too far left", 6),
                (x, -1, (-1, 0), "a column too far right", 6),
            ];
            for (literal, by, (dx, dy), how, rarity) in shifts {
                let Some(literal) = literal else { continue };
                let meant = literal.value as i64 + by;
                suspects.extend(self.respelt(literal, meant).map(|cells| Suspect {
                    at,
                    toward: Cell::new(cell.x + dx, cell.y + dy),
                    rarity,
                    message: format!(
                        "this {what} aims {how}: `{}` should be {meant}",
                        self.spelling(literal)
                    ),
                    title: format!("Change {} to {meant}", literal.value),
                    edits: self.edits(cells),
                }));
            }
            let Some((x, y)) = x.zip(y).filter(|(x, y)| x.value != y.value) else { continue };
            let swapped = self.respelt(x, y.value as i64).zip(self.respelt(y, x.value as i64));
            suspects.extend(swapped.map(|(first, second)| {
                Suspect {
                    at,
                    toward: self
                        .graph
                        .code
                        .size
                        .wrap(y.value as i64 - D::ORIGIN, x.value as i64 - D::ORIGIN),
                    rarity: 7,
                    message: format!(
                        "this {what} has x and y the wrong way round: y is pushed first"
                    ),
                    title: "Swap the coordinates".into(),
                    edits: self.edits(first.into_iter().chain(second)),
                }
            }));
        }
    }

    /// The literal that a coordinate is, or is an offset from.
    fn base_literal(&self, value: &Value) -> Option<&Literal> {
        self.literal_at(value.bases().next().filter(|base| !base.is_position())?.step())
    }

    /// The cells of a whole number with another written in them, if it fits.
    pub(crate) fn respelt(&self, literal: &Literal, number: i64) -> Option<Vec<(Cell, char)>> {
        let steps: Vec<_> = self.symbols_of(literal).collect();
        let digits = format!("{number:0width$}", width = steps.len());
        let fits = number >= 0 && digits.len() == steps.len();
        (fits && steps.iter().all(|step| step.byte.is_ascii_digit()))
            .then(|| steps.iter().map(|step| step.cell).zip(digits.chars()).collect())
    }
}
