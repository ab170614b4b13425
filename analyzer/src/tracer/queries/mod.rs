//! A trace behind the [`Analysis`] seam.

mod completion;
pub(super) mod control_flow;
mod hover;
mod naming;
mod navigate;
mod subject;
mod titles;

use std::sync::Arc;

use gpx_vm::{Cell, Edit, Ip, Language, Source, byte_of};

use super::{Action, Dialect, Trace, analyze::trace, rules};
use crate::{
    Analysis, Cancel, Cancelled, Completion, Diagnostic, Flow, Highlight, Hover, Link, Listing,
    LiteralValues, NameCompletion, Names, Refactor, Refusal, Renamable, Routine, Severities,
    TextEdit, Usage, listing,
};

impl<D: Dialect> Trace<D> {
    /// The mode in which a path with this heading enters the cell, or would if the grid were larger.
    fn mode_at(&self, at: Ip) -> u8 {
        let step_on = |cell| {
            let steps = self.visits(cell).into_iter().map(|visit| self.step(visit.step));
            steps.into_iter().find(|step| step.heading == at.heading)
        };
        let before = || step_on(at.cell.toward(at.heading.turned(4)));
        match self.source.grid().bounds().contains(at.cell) {
            true => step_on(at.cell).map_or(0, |step| step.mode),
            false => before().map_or(0, |step| D::read(step.mode, step.byte).next),
        }
    }
}

impl<D: Dialect> Analysis for Trace<D> {
    fn language(&self) -> &'static dyn Language {
        self.language
    }

    fn source(&self) -> &Source {
        &self.source
    }

    fn flow(&self) -> &Flow {
        &self.flow
    }

    fn findings(&self) -> Vec<Diagnostic> {
        let mut findings = Vec::new();
        if !self.source.is_empty() {
            rules::check(self, &mut findings);
            D::check(self, &mut findings);
            rules::enters_comment::check(self, &mut findings);
        }
        findings
    }

    fn blame(
        &self,
        findings: Vec<Diagnostic>,
        severities: &Severities,
        cancel: &Cancel,
    ) -> Result<Vec<Diagnostic>, Cancelled> {
        Self::blame(self, findings, severities, cancel)
    }

    fn hover(&self, cell: Cell) -> Option<Hover> {
        self.describe(cell)
    }

    fn definitions(&self, cell: Cell) -> Vec<Cell> {
        self.targets(cell)
    }

    fn references(&self, cell: Cell) -> Vec<Highlight> {
        self.usages(cell)
    }

    fn highlights(&self, cell: Cell) -> Vec<Highlight> {
        let cells = self.companions(cell).into_iter();
        cells.map(|cell| Highlight { cell, usage: Usage::Text }).collect()
    }

    fn routines(&self) -> Vec<Routine> {
        self.list_routines()
    }

    fn routines_at(&self, cell: Cell) -> Vec<Cell> {
        let mut entries: Vec<Cell> =
            self.visits(cell).into_iter().map(|visit| self.routine_of(visit.node)).collect();
        entries.sort_unstable();
        entries.dedup();
        entries
    }

    fn names(&self) -> &Names {
        Self::names(self)
    }

    fn named_variables(&self) -> Vec<(String, &str)> {
        let registers = self.names().registers.iter();
        registers.map(|register| (D::variable(register.address), &*register.name.text)).collect()
    }

    fn renamable(&self, cell: Cell) -> Option<Renamable> {
        Some(Renamable { note: self.names().note(self.subject_at(cell)?).cloned() })
    }

    fn rename(&self, cell: Cell, name: &str, cancel: &Cancel) -> Result<Vec<TextEdit>, Refusal> {
        let reason = "this is no note, jump with one target or known address".into();
        let subject = self.subject_at(cell).ok_or(Refusal { reason, cell: Some(cell) })?;
        self.rename_subject(subject, name, cancel)
    }

    fn name_completions(&self, cell: Cell) -> Vec<NameCompletion> {
        self.complete_names(cell)
    }

    fn has_listing(&self) -> bool {
        true
    }

    fn listing(&self, cancel: &Cancel) -> Result<Listing, Cancelled> {
        Listing::of(self, listing::WORK, cancel)
    }

    fn completions(&self, cell: Cell) -> Vec<Completion> {
        D::completions(self.mode_at(Ip::new(cell, self.heading_at(cell))))
    }

    fn after_typing(&self, at: Ip, symbol: char) -> Ip {
        let heading = match D::read(self.mode_at(at), byte_of(symbol)).action {
            Action::Turn(turn) => turn.apply(at.heading),
            _ => at.heading,
        };
        let Cell { x, y } = at.cell.toward(heading);
        let grid = self.source.grid();
        let wrap = |at: i32, length: i32| if at < 0 { length - 1 } else { at };
        Ip::new(Cell::new(wrap(x, grid.width()), wrap(y, grid.height())), heading)
    }

    /// The values are those of the first path found to the cell. One that is unknown starts as 0.
    fn entry(&self, cell: Cell) -> Vec<Edit> {
        let Some(&visit) = self.visits(cell).first() else {
            return vec![Edit::Move { to: Ip::new(cell, self.heading_at(cell)) }];
        };
        let (state, point) = (self.state(visit), self.point(visit));
        let open = self.graph.contexts.open(self.graph.nodes[visit.node].context);
        let mut calls: Vec<Ip> = open.map(|call| call.site).collect();
        calls.reverse();
        let mut edits = D::set_up(&state.memory, &calls);
        edits.extend(state.stack.edits());
        edits.push(Edit::Move { to: point.ip });
        let settings = [("mode", point.mode.into(), 0.0), (D::COUNTER, point.counter(), D::IDLE)];
        let unusual = settings.into_iter().filter(|(_, value, usual)| value != usual);
        edits.extend(unusual.map(|(name, value, _)| Edit::Set { name: name.into(), value }));
        edits
    }

    fn links(&self) -> Vec<Link> {
        self.list_links()
    }

    fn assuming(
        &self,
        values: &LiteralValues,
        cancel: &Cancel,
    ) -> Result<Option<Arc<dyn Analysis>>, Cancelled> {
        Ok(Some(Arc::new(trace::<D>(
            self.language,
            self.source.clone(),
            values,
            usize::MAX,
            cancel,
        )?)))
    }

    fn rewrite_literals(
        &self,
        values: &LiteralValues,
        cancel: &Cancel,
    ) -> Result<Vec<TextEdit>, Refusal> {
        trace::<D>(self.language, self.source.clone(), values, usize::MAX, cancel)?
            .spell_out(cancel)
    }

    fn has_refactors(&self) -> bool {
        true
    }

    fn refactor(&self, refactor: Refactor, cancel: &Cancel) -> Result<Vec<TextEdit>, Refusal> {
        super::refactor::apply(self, refactor, cancel)
    }
}
