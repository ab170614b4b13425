//! Says what a cell does on the paths that reach it.

use gpx_vm::{Cell, Class, Heading, byte_of};

use super::navigate::LONGEST_HIGHLIGHT;
use crate::{
    Hover, HoverPart,
    tracer::{
        Action, Dialect, Literal, Purpose, Trace, Visit, Widening, domain::value::as_written,
    },
};

/// A hover joins the values of at most this many visits, and lists this many cells.
const MOST_VISITS: usize = 256;
const MOST_CELLS: usize = 12;
/// A rewritten cell may have many readings.
const MOST_READINGS: usize = 6;

impl<D: Dialect> Trace<D> {
    pub(crate) fn describe(&self, cell: Cell) -> Option<Hover> {
        let visits = self.visits(cell);
        if visits.is_empty() {
            return self.describe_untraced(cell);
        }
        let meaning = |visit: Visit| {
            let step = self.step(self.completed(visit).unwrap_or(visit).step);
            let literal = self.literal_at(visit.step);
            (
                step.mode,
                step.byte,
                literal.map(|literal| {
                    (self.step(literal.steps.start), literal.steps.end - literal.steps.start)
                }),
            )
        };
        let mut readings: Vec<Vec<Visit>> = Vec::new();
        for visit in visits {
            match readings.iter_mut().find(|same| meaning(same[0]) == meaning(visit)) {
                Some(same) => same.push(visit),
                None => readings.push(vec![visit]),
            }
        }
        let mut hover = Hover { cells: vec![cell], blocks: Vec::new() };
        for visits in readings.iter().take(MOST_READINGS) {
            self.describe_reading(cell, visits, &mut hover);
        }
        if self.is_rewritten(cell) {
            hover.blocks.push(HoverPart::Prose("The program rewrites this cell.".into()));
        }
        let caveats = self.flow.caveats.iter().filter(|caveat| caveat.cell == cell);
        hover.blocks.extend(caveats.map(|caveat| HoverPart::fact("Unresolved", &caveat.message)));
        hover.cells.sort_unstable();
        hover.cells.dedup();
        Some(hover)
    }

    fn describe_untraced(&self, cell: Cell) -> Option<Hover> {
        let (symbol, mark) = (self.source.grid().get(cell), self.flow.mark(cell));
        if symbol == ' ' {
            return None;
        }
        let mut blocks = Vec::from(self.title(0, byte_of(symbol), cell));
        blocks.push(HoverPart::Prose(match (mark.possible, mark.data) {
            (true, _) => {
                "No traced path reaches this cell, but one that cannot be traced may.".into()
            }
            (_, true) => {
                format!("No path reaches this cell. It is data, with the code {}.", byte_of(symbol))
            }
            _ => "No path reaches this cell.".into(),
        }));
        blocks.push(HoverPart::fact("Cell", self.shown(cell).to_string()));
        Some(Hover { cells: vec![cell], blocks })
    }

    fn title(&self, mode: u8, byte: u8, cell: Cell) -> [HoverPart; 2] {
        let written = self.source.grid().get(cell);
        let symbol = if byte_of(written) == byte { written } else { gpx_vm::char_of(byte) };
        D::instruction(mode, byte)
            .map_or_else(|| D::describe_other(mode, symbol), HoverPart::describing)
    }

    fn describe_reading(&self, cell: Cell, visits: &[Visit], hover: &mut Hover) {
        let meant: Vec<Visit> = visits.iter().map(|&v| self.completed(v).unwrap_or(v)).collect();
        let step = self.step(meant[0].step);
        let blocks = &mut hover.blocks;
        if let Some(literal) = self.literal_at(visits[0].step) {
            hover
                .cells
                .extend(self.symbols_of(literal).take(LONGEST_HIGHLIGHT).map(|step| step.cell));
            self.describe_literal(literal, blocks);
        } else {
            hover.cells.push(step.cell);
            blocks.extend(self.title(step.mode, step.byte, step.cell));
            self.describe_targets(&meant, blocks);
        }
        let headings = visits.iter().map(|visit| self.step(visit.step).heading);
        let place = format!("{}, heading {}", self.shown(cell), named(headings, " and "));
        blocks.push(HoverPart::fact("Cell", place));

        let start = |&visit: &Visit| {
            let literal = self.literal_at(visit.step);
            self.state(Visit { step: literal.map_or(visit.step, |l| l.steps.start), ..visit })
        };
        let joined = meant.iter().take(MOST_VISITS).map(start).reduce(|mut all, state| {
            all.join(&state, Widening::default());
            all
        });
        let op = match step.action::<D>() {
            Action::Op(op) | Action::Branch(op) => Some(op),
            _ => None,
        };
        if let Some(state) = joined.filter(|_| meant.len() <= MOST_VISITS) {
            blocks.push(HoverPart::fact("Stack", state.stack.to_string()));
            D::describe(op, &state, blocks);
        }
        let longest = meant
            .iter()
            .max_by_key(|visit| (self.steps(&self.steps_of(visit.node)).len(), visit.node));
        blocks.extend(longest.and_then(|&visit| D::pseudo_code(self, visit)).map(HoverPart::Code));
    }

    fn describe_literal(&self, literal: &Literal, blocks: &mut Vec<HoverPart>) {
        let effect = format!("→ {}", as_written(literal.value));
        blocks.push(HoverPart::Title {
            symbol: self.spelling(literal),
            name: "Number".into(),
            effect,
        });
        let headings = self.symbols_of(literal).take(LONGEST_HIGHLIGHT).map(|step| step.heading);
        blocks.push(HoverPart::Prose(format!(
            "A decimal literal, read {}.",
            named(headings, ", then ")
        )));
        if let Some((address, _)) =
            D::describe_address(literal.value).filter(|_| self.is_address(literal))
        {
            blocks.push(HoverPart::fact("Address of", self.register_name(address)));
        }
        let uses = self.uses_of(literal).filter_map(|found| self.cells_of(found));
        let cells: Vec<Cell> = uses.flatten().collect();
        if !cells.is_empty() {
            blocks.push(HoverPart::fact("Coordinate of", self.listed(cells)));
        }
    }

    fn describe_targets(&self, visits: &[Visit], blocks: &mut Vec<HoverPart>) {
        let step = self.step(visits[0].step);
        let mut references = visits.iter().flat_map(|visit| {
            self.references_of(visit.node).iter().filter(|found| found.step == visit.step)
        });
        let first = references.next();
        let label = match first.map(|found| found.purpose) {
            Some(Purpose::Read) => "Reads",
            Some(Purpose::Write) => "Writes",
            Some(Purpose::Jump(_)) => "Goes to",
            None if step.class == Class::Jump => "Returns to",
            None => return,
        };
        let cells: Option<Vec<Vec<Cell>>> = match first {
            Some(_) => {
                first.into_iter().chain(references).map(|found| self.cells_of(found)).collect()
            }
            None => Some(self.flow.jumps_from(step.cell).map(|jump| jump.to.clone()).collect()),
        };
        let listed = cells.map_or_else(|| "unknown".into(), |cells| self.listed(cells.concat()));
        blocks.push(HoverPart::fact(label, listed));
    }

    fn listed(&self, mut cells: Vec<Cell>) -> String {
        cells.sort_unstable();
        cells.dedup();
        let shown = cells.iter().take(MOST_CELLS).map(|&cell| self.target_name(cell));
        let more = (cells.len() > MOST_CELLS).then(|| format!("{} more", cells.len() - MOST_CELLS));
        shown.chain(more).collect::<Vec<_>>().join(" or ")
    }
}

/// The names of some headings, with repeats left out.
fn named(headings: impl Iterator<Item = Heading>, joint: &str) -> String {
    let mut names: Vec<&str> = headings.map(Heading::name).collect();
    names.dedup();
    names.truncate(8);
    names.join(joint)
}
