//! Skips that turn an extended instruction into a basic one.

use gpx_vm::gammaplex::{Mode, Op, decode};

use crate::{
    Diagnostic, Rule, Severity,
    gammaplex::Gammaplex,
    tracer::{Confidence, Step, StepId, Trace},
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "skip-splits-extended",
    severity: Severity::Warning,
    summary: "A skip that passes over only the `X` of an extended instruction",
    explanation: "\
An extended instruction takes two cells, and `?` and `;` pass over one. So `?Xg` does not skip the \
RETURN: it skips the `X`, and runs `g`. `X?` and `X;` pass over two.

In an editor, the quick-fix writes the missing `X` where the cell before the skip is free.",
    language: "gammaplex",
    example: "65k ?XrRE\n",
    corrected: "65kX?XrRE\n",
    unnecessary: false,
};

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    let (source, grid) = (&*trace.source, trace.source.grid());
    let ahead = |step: StepId, cells: i64| grid.torus().leap(trace.step(step).ip(), cells).cell;
    let split = |index: StepId| {
        let step = trace.step(index);
        let op = decode(Mode::ALL[usize::from(step.mode)], step.byte).op;
        let (Op::Skip(cells) | Op::SkipIfZero(cells)) = op else { return None };
        let [prefix, rest] = [0, 1].map(|more| ahead(index, i64::from(cells) + more));
        // `;` is also how a path hops over another one.
        let hop = matches!(op, Op::Skip(_)) && trace.flow.reachable(prefix);
        let follows_prefix = cells == 2 && grid.get(ahead(index, 1)) == 'X';
        let meant = decode(Mode::Extended, u8::try_from(grid.get(rest)).ok()?).instruction()?;
        let splits = grid.get(prefix) == 'X' && meant.symbol.starts_with('X');
        (splits && !hop && !follows_prefix).then_some((meant, rest, cells))
    };
    let is_skip =
        |step: Step| matches!(step.byte, b'?' | b';') && step.mode <= Mode::Extended as u8;
    let steps = trace.all_steps(Confidence::Sure);
    let skips = steps.filter(|&step| is_skip(trace.step(step)) && split(step).is_some());
    for index in trace.once_a_cell(skips) {
        let Some((meant, rest, cells)) = split(index) else { continue };
        let message = format!("this skips only the `X` of `{}`", meant.symbol);
        let mut finding = RULE
            .report(trace.span(index), message)
            .related(source.span(rest), format!("this then runs as plain `{}`", grid.get(rest)));
        if cells == 1 {
            let longer = format!("X{}", grid.get(trace.step(index).cell));
            finding = finding.help(format!("`{longer}` skips both cells"));
            if grid.get(ahead(index, -1)) == ' ' {
                let edits = write_cells(source, [(ahead(index, -1), 'X')]);
                finding = finding.fix(format!("Skip with `{longer}`"), false, edits);
            }
        }
        findings.push(finding);
    }
}
