//! Says what a cell does on the paths that reach it.

use std::collections::BTreeSet;

use gpx_vm::{Cell, Class, byte_of};

use super::navigate::LONGEST_HIGHLIGHT;
use crate::{
    Cancel, Hover, HoverPart, JumpKind, Listing, listing,
    tracer::{Action, Dialect, Literal, Purpose, Trace, Visit, domain::value::as_written},
};

/// A hover joins the values of at most this many visits.
const MOST_VISITS: usize = 256;
/// A hover cannot be cancelled, so it quotes only a listing that is quick to make.
const LISTING_WORK: usize = listing::WORK / 16;
const MOST_LISTED_STEPS: usize = 20_000;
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
            hover.prose("The program rewrites this cell.");
        }
        let caveats = self.flow.caveats.iter().filter(|caveat| caveat.cell == cell);
        caveats.for_each(|caveat| hover.fact("Unresolved", &caveat.message));
        hover.blocks.extend(self.excerpt(cell).map(HoverPart::Code));
        hover.cells.sort_unstable();
        hover.cells.dedup();
        Some(hover)
    }

    fn excerpt(&self, cell: Cell) -> Option<String> {
        if self.graph.blocks.steps.len() > MOST_LISTED_STEPS {
            return None;
        }
        let listing = || Listing::of(self, LISTING_WORK, &Cancel::default()).unwrap_or_default();
        self.listing.get_or_init(listing).excerpt(cell)
    }

    fn describe_untraced(&self, cell: Cell) -> Option<Hover> {
        let (symbol, mark) = (self.source.grid().get(cell), self.flow.mark(cell));
        if symbol == ' ' {
            return None;
        }
        let (code, mut hover) = (byte_of(symbol), Hover { cells: vec![cell], blocks: Vec::new() });
        hover.blocks.extend(self.title(0, code, cell));
        hover.unreached(&self.flow, cell);
        // The flow also counts as data the whole row or column of a read that is only half known.
        let mut uses = self.log.references.iter().filter(|found| {
            !matches!(found.purpose, Purpose::Jump(_)) && found.x.is_known() && found.y.is_known()
        });
        if mark.data && uses.any(|found| self.cells_of(found).is_some_and(|it| it.contains(&cell)))
        {
            hover.prose(format!("It is data, with the code {code}."));
        } else if mark.data {
            hover.prose(format!("A read whose place is not known might find its code, {code}."));
        }
        hover.place(self.shown(cell), std::iter::empty());
        Some(hover)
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
        if let Some(literal) = self.literal_at(visits[0].step) {
            self.describe_literal(literal, hover);
        } else {
            hover.cells.push(step.cell);
            hover.blocks.extend(self.title(step.mode, step.byte, step.cell));
            self.describe_targets(&meant, hover);
        }
        hover.place(self.shown(cell), visits.iter().map(|visit| self.step(visit.step).heading));

        let start = |&visit: &Visit| {
            let literal = self.literal_at(visit.step);
            Visit { step: literal.map_or(visit.step, |literal| literal.steps.start), ..visit }
        };
        let Some(state) = self.joined_state(meant.iter().take(MOST_VISITS).map(start)) else {
            return;
        };
        let op = match step.action::<D>() {
            Action::Op(op) | Action::Branch(op) => Some(op),
            Action::Nothing | Action::Turn(_) | Action::Skip(_) | Action::Number => None,
        };
        hover.fact("Stack", &state.stack);
        D::describe(op, &state, self, hover);
        if let Some(caveat) = self.flow.caveats.first() {
            let place = self.shown(caveat.cell);
            hover.prose(format!(
                "These values cover only some paths: the analysis stops at {place}."
            ));
        } else if meant.len() > MOST_VISITS {
            let all = meant.len();
            hover.prose(format!("These values cover only some paths: {MOST_VISITS} of {all}."));
        }
    }

    fn describe_literal(&self, literal: &Literal, hover: &mut Hover) {
        let symbols = || self.symbols_of(literal).take(LONGEST_HIGHLIGHT);
        hover.cells.extend(symbols().map(|step| step.cell));
        let (symbol, effect) = (self.spelling(literal), format!("→ {}", as_written(literal.value)));
        hover.blocks.push(HoverPart::Title { symbol, name: "Number".into(), effect });
        let mut headings: Vec<&str> = symbols().map(|step| step.heading.name()).collect();
        headings.dedup();
        headings.truncate(8);
        hover.prose(format!("A decimal literal, read {}.", headings.join(", then ")));
        if let Some(address) = D::address(literal.value).filter(|_| self.is_address(literal)) {
            hover.fact("Address of", self.register_name(address));
        }
        let uses = self.uses_of(literal).filter_map(|found| self.cells_of(found));
        self.list_cells("Coordinate of", &uses.flatten().collect(), hover);
    }

    fn describe_targets(&self, visits: &[Visit], hover: &mut Hover) {
        let step = self.step(visits[0].step);
        let mut references = visits.iter().flat_map(|visit| {
            self.references_of(visit.node).iter().filter(|found| found.step == visit.step)
        });
        let first = references.next();
        let label = match first.map(|found| found.purpose) {
            Some(Purpose::Read) => "Reads",
            Some(Purpose::Write) => "Writes",
            Some(Purpose::Jump(JumpKind::Call)) => "Calls",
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
        let Some(cells) = cells else { return hover.fact(label, "unknown") };
        let cells: BTreeSet<Cell> = cells.into_iter().flatten().collect();
        self.list_cells(label, &cells, hover);
        if first.is_some_and(|found| found.purpose == Purpose::Jump(JumpKind::Call))
            && let (1, Some(&entry)) = (cells.len(), cells.first())
        {
            self.describe_subroutine(entry, hover);
        }
    }

    fn describe_subroutine(&self, entry: Cell, hover: &mut Hover) {
        let (target, summary) = (self.names().target(entry), self.summary(entry));
        if let Some(target) = target.filter(|target| !target.comment.is_empty()) {
            hover.fact("Comment", target.comment.replace('\n', " "));
        }
        let declared = target.and_then(|target| Some(&target.effect.as_ref()?.note.text));
        hover.list("Declared", declared.as_slice());
        hover.fact("Stack effect", summary.effect.map_or("not known".into(), |own| own.in_words()));
        for (label, addresses, has_others) in [
            ("Reads", &summary.reads, summary.reads_others),
            ("Writes", &summary.writes, summary.writes_others),
        ] {
            let names = addresses.iter().map(|&address| self.variable_name(address));
            let others = has_others.then(|| "registers at computed addresses".into());
            hover.list(label, &names.chain(others).collect::<Vec<_>>());
        }
    }

    fn list_cells(&self, label: &'static str, cells: &BTreeSet<Cell>, hover: &mut Hover) {
        hover.list(label, &cells.iter().map(|&cell| self.target_name(cell)).collect::<Vec<_>>());
    }
}
