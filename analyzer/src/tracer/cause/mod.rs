//! Looks for the one small edit that explains a program's warnings.
//!
//! A slip in a path shows far from where it was made: a jump that is a row off strands one routine
//! and runs another with the wrong values. So each likely slip is undone in turn, and the program
//! analysed again. The edit that clears the most warnings, and brings no new one, is the cause.

mod arrows;
mod coordinates;
mod omissions;

use std::sync::Arc;

use gpx_vm::{Cell, Source};

use super::{Dialect, Trace, analyze::trace, rules};
use crate::{
    Cancel, Cancelled, Diagnostic, Fix, Label, Severities, Severity, TextEdit, apply_edits, lint,
    rules::unreachable_code, write_cells,
};

/// The work of the whole search, in the solver's units.
const WORK: usize = 4_000_000;
const LARGEST_GRID: usize = 1 << 16;
/// A rarer slip than this is only believed if it explains all the warnings.
const COMMON: u32 = 2;
/// A program with more warnings than this has more than one slip.
const MOST_SYMPTOMS: usize = 200;

/// A slip that the author may have made.
struct Suspect {
    /// Where it is reported.
    at: Cell,
    /// Where the path would go without it.
    toward: Cell,
    /// How unlikely a slip of this kind is. It counts as that many cells of distance.
    rarity: u32,
    message: String,
    title: String,
    edits: Vec<TextEdit>,
}

/// A suspect whose edits clear warnings, and bring no new one.
struct Explanation {
    suspect: Suspect,
    /// The findings after those edits, and how many of them are warnings.
    left: Vec<Diagnostic>,
    warnings: usize,
}

impl<D: Dialect> Trace<D> {
    /// The findings, with those that one edit clears folded into one.
    pub(super) fn blame(
        &self,
        mut findings: Vec<Diagnostic>,
        severities: &Severities,
        cancel: &Cancel,
    ) -> Result<Vec<Diagnostic>, Cancelled> {
        let symptoms: Vec<&Diagnostic> = findings.iter().filter(|it| is_symptom(it)).collect();
        let area = self.source.grid().torus().area();
        let cost = self.work + 8 * area;
        if symptoms.is_empty()
            || symptoms.len() > MOST_SYMPTOMS
            || area > LARGEST_GRID
            || 2 * cost > WORK
        {
            return Ok(findings);
        }
        let (mut best, mut work) = (None::<Explanation>, WORK);
        for suspect in self.suspects(&symptoms) {
            if work < cost {
                break;
            }
            if best
                .as_ref()
                .is_some_and(|it| it.warnings == 0 && it.suspect.rarity < suspect.rarity)
            {
                continue;
            }
            let text = apply_edits(&self.source, &suspect.edits);
            let Ok(source) = Source::for_language(self.language, text, self.source.layout()) else {
                continue;
            };
            let (source, allowed) = (Arc::new(source), work.min(16 * cost));
            let edited = trace::<D>(self.language, source, &Default::default(), allowed, cancel)?;
            work = work.saturating_sub(edited.work + 8 * area);
            let found = self.explanation(suspect, &symptoms, &edited, severities);
            best = best
                .into_iter()
                .chain(found)
                .min_by_key(|it| (it.warnings, it.left.len(), it.suspect.rarity));
        }
        if let Some(Explanation { suspect, left, .. }) = best {
            let is_cleared = |old: &Diagnostic| !left.iter().any(|it| is_same(old, it));
            // Hints about paths go without a word. Those that fade text stay true as it stands.
            findings.retain(|old| {
                old.severity > Severity::Hint || old.rule.unnecessary || !is_cleared(old)
            });
            let cleared =
                findings.extract_if(.., |old| is_symptom(old) && is_cleared(old)).collect();
            findings.extend(self.accuse(suspect, cleared));
        }
        Ok(findings)
    }

    /// `edited` is the program with the suspect's edits made.
    fn explanation(
        &self,
        suspect: Suspect,
        symptoms: &[&Diagnostic],
        edited: &Self,
        severities: &Severities,
    ) -> Option<Explanation> {
        let left = lint(edited, severities);
        let warnings = left.iter().filter(|it| is_symptom(it)).count();
        let is_new =
            |it: &Diagnostic| is_symptom(it) && !symptoms.iter().any(|old| is_same(old, it));
        // Dead code that becomes data loses its warning too, but nothing is explained.
        let is_hidden = |old: &&Diagnostic| {
            let cell = self.source.cell_at(old.span.start);
            cell.is_some_and(|at| edited.flow.mark(at).data && !edited.flow.traced(at))
        };
        let explains = (warnings == 0
            || warnings + 2 <= symptoms.len() && suspect.rarity <= COMMON)
            && edited.flow.caveats.len() <= self.flow.caveats.len()
            && !left.iter().any(is_new)
            && !symptoms.iter().any(is_hidden);
        explains.then_some(Explanation { suspect, left, warnings })
    }

    /// The likeliest first: those of a common kind, and close to a warning.
    fn suspects(&self, symptoms: &[&Diagnostic]) -> Vec<Suspect> {
        let clues: Vec<_> = symptoms
            .iter()
            .filter_map(|&it| Some((self.source.cell_at(it.span.start)?, it)))
            .collect();
        // Blanking dead code would clear its warning, but explain nothing.
        let own_fixes = clues.iter().filter(|(_, it)| it.rule != &unreachable_code::RULE);
        let own_fixes = own_fixes.filter_map(|&(at, symptom)| {
            let Fix { title, edits, .. } = symptom.fix.clone()?;
            Some(Suspect {
                at,
                toward: at,
                rarity: 0,
                message: symptom.message.clone(),
                title,
                edits,
            })
        });
        let mut suspects: Vec<Suspect> = own_fixes.collect();
        self.suspect_coordinates(&mut suspects);
        self.suspect_arrows(&mut suspects);
        self.suspect_omissions(&clues, &mut suspects);
        suspects.sort_by_cached_key(|suspect| {
            let from = |cell| clues.iter().map(move |clue| distance(clue.0, cell));
            from(suspect.at).chain(from(suspect.toward)).min().unwrap_or(0) + suspect.rarity
        });
        suspects
    }

    /// The finding nearest to the cause lends it its rule, and the others become related places.
    fn accuse(&self, suspect: Suspect, mut cleared: Vec<Diagnostic>) -> Option<Diagnostic> {
        let away = |finding: &Diagnostic| {
            self.source.cell_at(finding.span.start).map_or(u32::MAX, |at| distance(at, suspect.at))
        };
        let severity = cleared.iter().map(|finding| finding.severity).max()?;
        let rank = |finding: &Diagnostic| {
            (away(finding) > 0, finding.rule != &rules::enters_comment::RULE, away(finding))
        };
        let nearest = (0..cleared.len()).min_by_key(|&index| rank(&cleared[index]))?;
        let mut cause = match away(&cleared[nearest]) == 0
            && cleared[nearest].rule != &unreachable_code::RULE
        {
            true if suspect.rarity == 0 => cleared.remove(nearest),
            true => cleared.remove(nearest).help(suspect.message),
            false => cleared[nearest].rule.report(self.source.span(suspect.at), suspect.message),
        };
        let consequence = |it: Diagnostic| Label {
            span: it.span,
            message: format!("as a result, {}", it.message),
        };
        cause.related.extend(cleared.into_iter().map(consequence));
        Some(Diagnostic { severity, ..cause.fix(suspect.title, false, suspect.edits) })
    }

    fn edits(&self, cells: impl IntoIterator<Item = (Cell, char)>) -> Vec<TextEdit> {
        write_cells(&self.source, cells)
    }
}

/// Findings about the file's form have their own causes.
fn is_symptom(finding: &Diagnostic) -> bool {
    let of_form = [
        "ragged-rows",
        "oversized-grid",
        "invisible-character",
        "multiple-starts",
        "wrong-encoding",
    ];
    finding.severity > Severity::Hint
        && finding.rule.severity > Severity::Hint
        && !of_form.contains(&finding.rule.name)
}

fn is_same(a: &Diagnostic, b: &Diagnostic) -> bool {
    (a.rule.name, a.span.start) == (b.rule.name, b.span.start)
}

/// A row counts as several columns, since programs are written along rows.
fn distance(a: Cell, b: Cell) -> u32 {
    a.x.abs_diff(b.x) + 4 * a.y.abs_diff(b.y)
}
