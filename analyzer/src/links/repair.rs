//! Says which links are stale, and rewrites their coordinates.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use gpx_vm::{Cell, Ip};

use super::{Coordinate, Link};
use crate::{
    Analysis, Cancel, Cancelled, Diagnostic, Refusal, Severities, TextEdit, lint,
    rules::stale_jump, write_cells,
};

/// Values for some literals, each by its last digit and the heading in which that is read.
pub type LiteralValues = BTreeMap<Ip, i64>;

/// The links of one version of a document. A copy is cheap.
#[derive(Clone, Debug, Default)]
pub struct Links(pub(super) Arc<[Link]>);

/// What has become of a stale link's target.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Staleness {
    /// It is now on this cell, and literals can be rewritten to name that.
    Moved(Cell),
    /// It has moved, but the same literal also names cells that have not moved as far.
    Split(Cell),
    /// It has moved, but no literal names it.
    Computed(Cell),
    Deleted,
}

impl Links {
    /// The new value of each literal that must and can change, by its first digit.
    fn numbers(&self) -> BTreeMap<Cell, (&Coordinate, i64)> {
        let mut shifts: BTreeMap<Cell, (&Coordinate, Option<i32>)> = BTreeMap::new();
        let placed =
            self.0.iter().filter(|link| link.source.cell().and(link.target.cell()).is_some());
        for (coordinate, shift) in placed.flat_map(Link::shifts) {
            if let Some(first) = coordinate.cells().next() {
                let agreed = &mut shifts.entry(first).or_insert((coordinate, Some(shift))).1;
                agreed.take_if(|agreed| *agreed != shift);
            }
        }
        let numbers = shifts.into_iter().filter_map(|(first, (coordinate, shift))| {
            let value = coordinate.value.saturating_add(shift.filter(|&by| by != 0)?.into());
            let whole = coordinate.cells().count() == coordinate.digits.len();
            (whole && value >= 0).then_some((first, (coordinate, value)))
        });
        numbers.collect()
    }

    fn values(&self) -> LiteralValues {
        let last = |(coordinate, value): (&Coordinate, i64)| {
            let (at, heading, _) = coordinate.digits.last()?;
            Some((Ip::new(at.cell()?, *heading), value))
        };
        self.numbers().into_values().filter_map(last).collect()
    }

    /// Whether [`Self::repair`] has anything to do.
    pub fn needs_repair(&self) -> bool {
        !self.numbers().is_empty()
    }

    /// Adds `stale-jump` to this version's findings, and takes out those that the repair would clear.
    pub fn amend(
        &self,
        findings: &mut Vec<Diagnostic>,
        analysis: &dyn Analysis,
        severities: &Severities,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        let rule = &stale_jump::RULE;
        let Some(severity) = severities.get(rule.name).copied().unwrap_or(Some(rule.severity))
        else {
            return Ok(());
        };
        if self.needs_repair()
            && let Some(meant) = analysis.assuming(&self.values(), cancel)?
        {
            let key = |finding: &Diagnostic| (finding.span, finding.rule.name);
            let lasting: BTreeSet<_> = lint(&*meant, severities).iter().map(key).collect();
            findings.retain(|finding| lasting.contains(&key(finding)));
        }
        let stale = self.findings(analysis).into_iter();
        findings.extend(stale.map(|finding| Diagnostic { severity, ..finding }));
        findings.sort_by_key(|finding| finding.span.start);
        Ok(())
    }

    /// One for each stale instruction.
    fn findings(&self, analysis: &dyn Analysis) -> Vec<Diagnostic> {
        let numbers = self.numbers();
        let staleness = |link: &Link| {
            let Some(now) = link.target.cell() else { return Staleness::Deleted };
            let shifted = link.shifts().filter(|&(_, shift)| shift != 0);
            let each = shifted.map(|(coordinate, _)| match coordinate.cells().next() {
                Some(first) if numbers.contains_key(&first) => Staleness::Moved(now),
                Some(_) => Staleness::Split(now),
                None => Staleness::Computed(now),
            });
            each.max().unwrap_or(Staleness::Moved(now))
        };
        // What no literal can repair is worth a warning only if the jump no longer gets there.
        let is_harmless =
            |link: &Link| !matches!(staleness(link), Staleness::Moved(_)) && link.coasts(analysis);
        let stale = self.0.iter().filter(|link| link.is_stale() && !is_harmless(link));
        let mut stale: Vec<_> =
            stale.filter_map(|link| Some((link.source.cell()?, link.named, link))).collect();
        stale.sort_by_key(|&(source, named, _)| (source, named));
        stale.dedup_by_key(|stale| stale.0);
        let report = |(source, named, link): (Cell, Cell, &Link)| {
            stale_jump::report(analysis, source, link.heading.is_some(), named, staleness(link))
        };
        stale.into_iter().map(report).collect()
    }

    /// The edits that point every stale link at its target again, as far as literals can.
    ///
    /// If a literal finds no room for a further digit, the others are still rewritten. It is
    /// refused only if there is nothing else to do.
    pub fn repair(
        &self,
        analysis: &dyn Analysis,
        cancel: &Cancel,
    ) -> Result<Vec<TextEdit>, Refusal> {
        let numbers = self.numbers();
        let (fitting, growing): (Vec<_>, Vec<_>) = (numbers.values())
            .partition(|(coordinate, value)| value.to_string().len() <= coordinate.digits.len());
        let cells = fitting.iter().flat_map(|&(coordinate, value)| {
            let text = format!("{value:0width$}", width = coordinate.digits.len());
            coordinate.cells().zip(text.into_bytes().into_iter().map(char::from))
        });
        let in_place = write_cells(analysis.source(), cells);
        if growing.is_empty() {
            return Ok(in_place);
        }
        analysis
            .rewrite_literals(&self.values(), cancel)
            .or_else(|refusal| if in_place.is_empty() { Err(refusal) } else { Ok(in_place) })
    }
}
