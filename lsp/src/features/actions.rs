//! Code actions: quick-fixes, fix-all, the refactors that apply at the cursor, and running.

use gpx_analyzer::{Cancel, Diagnostic, Fix, Severity, TextEdit as Edit, apply_edits, silence};
use gpx_vm::{Source, Span};
use tower_lsp::lsp_types::*;

use crate::{
    features::{diagnostics, refactors, repair},
    protocol::{self, CommandArgument, PendingEdit},
    snapshot::{SMALL, Snapshot},
};

const MOST_IGNORES: usize = 3;
const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.gpx");
/// Each way to run, for editors that show no lenses: its kind, title and command.
const RUNS: [(&str, &str, &str); 3] = [
    ("source.run.start", "Run", protocol::RUN),
    ("source.run.fromHere", "Run from here", protocol::RUN_FROM_HERE),
    ("source.run.toHere", "Run to here", protocol::RUN_TO_HERE),
];

pub fn kinds() -> Vec<CodeActionKind> {
    let grid = refactors::KINDS.map(CodeActionKind::new);
    [CodeActionKind::QUICKFIX, FIX_ALL, repair::KIND]
        .into_iter()
        .chain(grid)
        .chain(RUNS.map(|(kind, ..)| kind.into()))
        .collect()
}

pub fn offer(
    snapshot: &Snapshot,
    params: &CodeActionParams,
    cancel: &Cancel,
) -> CodeActionResponse {
    let CodeActionContext { only, trigger_kind, .. } = &params.context;
    let wanted = |kind: &str| {
        let covers = |asked: &CodeActionKind| {
            kind.strip_prefix(asked.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.as_ref().is_none_or(|only| only.is_empty() || only.iter().any(covers))
    };
    let mut actions = Vec::new();
    if wanted(CodeActionKind::QUICKFIX.as_str()) {
        actions.extend(repair::quick_fix(snapshot, params.range, cancel));
        actions.extend(quick_fixes(snapshot, params.range));
        actions.extend(ignores(snapshot, params.range, cancel));
    }
    // Editors ask unprompted at every move of the cursor, and would lay a light bulb over the grid
    // for actions that apply everywhere.
    if only.is_some() || *trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC) {
        actions.extend(wanted(FIX_ALL.as_str()).then(|| fix_all(snapshot, cancel)).flatten());
        let is_offered = actions.iter().any(|action| action.title == repair::TITLE);
        if wanted(repair::KIND.as_str()) && !is_offered {
            actions.extend(repair::action(snapshot, cancel));
        }
        actions.extend(refactors::offer(snapshot, params.range, wanted, cancel));
        let at = CommandArgument { uri: snapshot.uri.clone(), position: params.range.start };
        let runs = RUNS.into_iter().filter(|(kind, ..)| wanted(kind));
        actions.extend(runs.map(|(kind, title, command)| CodeAction {
            title: title.into(),
            kind: Some(kind.into()),
            command: Some(at.command(title, command)),
            ..Default::default()
        }));
    }
    match snapshot.capabilities.action_literals {
        true => actions.into_iter().map(Into::into).collect(),
        false => actions
            .into_iter()
            .filter_map(|action| Some(as_command(snapshot, action)?.into()))
            .collect(),
    }
}

/// An action as the first versions of the protocol had it. `None` if the client could not do it.
fn as_command(snapshot: &Snapshot, action: CodeAction) -> Option<Command> {
    let Some(edit) = action.edit else { return action.command };
    let pending = PendingEdit { uri: snapshot.uri.clone(), version: snapshot.version, edit };
    let arguments = vec![serde_json::to_value(pending).ok()?];
    let command = Command::new(action.title, protocol::APPLY_EDIT.into(), Some(arguments));
    snapshot.capabilities.applies_edits.then_some(command)
}

fn findings_in(snapshot: &Snapshot, range: Range) -> impl Iterator<Item = &Diagnostic> {
    snapshot.findings().iter().filter(move |finding| {
        let place = snapshot.range(finding.span);
        place.start <= range.end && range.start <= place.end
    })
}

fn quick_fix(snapshot: &Snapshot, finding: &Diagnostic, fix: &Fix) -> CodeAction {
    CodeAction {
        title: fix.title.clone(),
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostics::convert(snapshot, finding)]),
        edit: Some(snapshot.workspace_edit(&fix.edits)),
        is_preferred: Some(fix.safe),
        ..Default::default()
    }
}

fn quick_fixes(snapshot: &Snapshot, range: Range) -> impl Iterator<Item = CodeAction> {
    findings_in(snapshot, range).filter_map(|it| Some(quick_fix(snapshot, it, it.fix.as_ref()?)))
}

/// Each costs a few analyses, so only the first warnings under the cursor get one.
fn ignores(snapshot: &Snapshot, range: Range, cancel: &Cancel) -> Vec<CodeAction> {
    let warnings = findings_in(snapshot, range).filter(|it| it.severity > Severity::Hint);
    let is_small = snapshot.source().grid().torus().area() <= SMALL;
    let silenced =
        warnings.filter(|it| is_small && it.rule.name != "stale-jump").take(MOST_IGNORES);
    let action = |finding| {
        Some(quick_fix(snapshot, finding, &silence(&*snapshot.analysis, finding, cancel)?))
    };
    silenced.filter_map(action).collect()
}

/// What `gpx-lint --fix` would do.
fn fix_all(snapshot: &Snapshot, cancel: &Cancel) -> Option<CodeAction> {
    snapshot.findings().iter().find(|finding| finding.fix.as_ref().is_some_and(|fix| fix.safe))?;
    let fixed =
        gpx_analyzer::fix_all(snapshot.analysis.clone(), &snapshot.severities, cancel).ok()?;
    Some(CodeAction {
        title: "Apply all safe fixes".into(),
        kind: Some(FIX_ALL),
        edit: Some(
            snapshot.workspace_edit(&difference(snapshot.source(), fixed.analysis.source())),
        ),
        ..Default::default()
    })
}

/// Only the lines that changed where that is enough, so that the cursor stays where it is.
fn difference(old: &Source, new: &Source) -> Vec<Edit> {
    let changed = (0..old.line_count()).filter(|&line| old.line(line) != new.line(line));
    let replace =
        |line| Edit { span: Span::on_line(line, 0..u32::MAX), text: new.line(line).into() };
    let lines: Vec<_> = changed.map(replace).collect();
    if apply_edits(old, &lines) == new.text() {
        return lines;
    }
    let span = Span { end: gpx_vm::Position::new(u32::MAX, 0), ..Span::default() };
    vec![Edit { span, text: new.text()[..new.offset(span.end)].into() }]
}
