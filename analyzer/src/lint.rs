//! From an analysis's findings to those that the user sees.

use std::collections::BTreeMap;

use crate::{
    Analysis, Cancel, Cancelled, Diagnostic, Severities, diagnostic::ENOUGH, ignore::Ignores,
    rules::wrong_encoding,
};

/// The findings that the user wants, in reading order. It is quick enough for every keystroke.
pub fn lint(analysis: &dyn Analysis, severities: &Severities) -> Vec<Diagnostic> {
    let mut ignores = Ignores::read(analysis);
    let findings = wanted(analysis, &mut ignores, severities);
    finish(findings, &ignores, severities)
}

/// As [`lint`], but warnings that one small edit clears become one finding, at that edit.
///
/// It costs a clean program nothing more, and any other a bounded number of analyses.
pub fn diagnose(
    analysis: &dyn Analysis,
    severities: &Severities,
    cancel: &Cancel,
) -> Result<Vec<Diagnostic>, Cancelled> {
    let mut ignores = Ignores::read(analysis);
    let findings = wanted(analysis, &mut ignores, severities);
    let mut findings = analysis.blame(findings, severities, cancel)?;
    ignores.silence(&mut findings);
    Ok(finish(findings, &ignores, severities))
}

fn wanted(
    analysis: &dyn Analysis,
    ignores: &mut Ignores,
    severities: &Severities,
) -> Vec<Diagnostic> {
    let mut findings = analysis.findings();
    wrong_encoding::check(analysis.source(), &mut findings);
    ignores.silence(&mut findings);
    findings.retain_mut(|finding| set_severity(finding, severities));
    findings
}

/// Says whether the finding's rule is on.
fn set_severity(finding: &mut Diagnostic, severities: &Severities) -> bool {
    let chosen = severities.get(finding.rule.name).copied().unwrap_or(Some(finding.severity));
    finding.severity = chosen.unwrap_or(finding.severity);
    chosen.is_some()
}

fn finish(
    mut findings: Vec<Diagnostic>,
    ignores: &Ignores,
    severities: &Severities,
) -> Vec<Diagnostic> {
    findings.extend(
        ignores.unused().filter_map(|mut it| set_severity(&mut it, severities).then_some(it)),
    );
    findings.sort_by_key(|finding| (finding.span.start, finding.rule.name));
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    findings.retain_mut(|finding| {
        let count = counts.entry(finding.rule.name).or_default();
        *count += 1;
        if *count == ENOUGH {
            finding.message += "; after 10,000 of these, no more are listed";
        }
        *count <= ENOUGH
    });
    findings
}
