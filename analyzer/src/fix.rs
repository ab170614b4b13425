//! Applies safe fixes until none is left.

use std::{collections::BTreeMap, sync::Arc};

use gpx_vm::{Position, Source, Span};

use crate::{Analysis, Cancel, Cancelled, Diagnostic, Fix, Severities, analyze, apply_edits, lint};

/// Fixes that undid each other would otherwise go on for ever.
const MOST_ROUNDS: usize = 32;

/// A program after its safe fixes.
pub struct Fixed {
    pub analysis: Arc<dyn Analysis>,
    /// What is still found in it.
    pub findings: Vec<Diagnostic>,
    /// How many fixes were applied.
    pub applied: usize,
}

/// Applies the safe fixes of the findings that the user wants, and of those that they uncover.
pub fn fix_all(
    analysis: Arc<dyn Analysis>,
    severities: &Severities,
    cancel: &Cancel,
) -> Result<Fixed, Cancelled> {
    let mut fixed = Fixed { findings: lint(&*analysis, severities), analysis, applied: 0 };
    for _ in 0..MOST_ROUNDS {
        let (fixes, before) = (disjoint_safe_fixes(&fixed.findings), fixed.analysis.source());
        let text = apply_edits(before, fixes.iter().flat_map(|fix| &fix.edits));
        if text == before.text() {
            break;
        }
        // Padding can take a text over the size limit, and a space can make it look like XML.
        let Ok(after) = Source::for_language(fixed.analysis.language(), text, before.layout())
        else {
            fixed.findings.iter_mut().flat_map(|it| &mut it.fix).for_each(|fix| fix.safe = false);
            break;
        };
        let applied = fixed.applied + fixes.len();
        let analysis = analyze(fixed.analysis.language(), after.into(), cancel)?;
        fixed = Fixed { findings: lint(&*analysis, severities), analysis, applied };
    }
    Ok(fixed)
}

/// A fix is applied whole or not at all. One that meets an earlier one waits for the next round.
fn disjoint_safe_fixes(findings: &[Diagnostic]) -> Vec<&Fix> {
    let mut taken: BTreeMap<Position, Position> = BTreeMap::new();
    let mut fixes: Vec<&Fix> = findings.iter().filter_map(|finding| finding.fix.as_ref()).collect();
    fixes.retain(|fix| {
        let meets = |Span { start, end }| {
            taken.contains_key(&start)
                || taken.range(..end).next_back().is_some_and(|(_, &until)| until > start)
        };
        let chosen = fix.safe && !fix.edits.iter().any(|edit| meets(edit.span));
        if chosen {
            taken.extend(fix.edits.iter().map(|edit| (edit.span.start, edit.span.end)));
        }
        chosen
    });
    fixes
}
