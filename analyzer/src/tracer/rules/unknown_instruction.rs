//! Characters that a path executes although they mean nothing.

use gpx_vm::Class;

use crate::{
    Diagnostic, HoverPart, Rule, Severity,
    rules::invisible_character,
    tracer::{Confidence, Dialect, Trace},
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "unknown-instruction",
    severity: Severity::Warning,
    summary: "A character on a path that is no instruction",
    explanation: "\
A path executes this cell, but the character means nothing in the mode that it is read in. It does \
nothing, except that it ends a number. It may be a slip of the finger, or a comment that a path runs \
through. In Gammaplex the screen's last column is `y`, although the manual's code suggests `O`.

In an editor, the quick-fix writes `#`, which is the instruction for doing nothing.",
    language: "gammaplex",
    example: "6#7*O#iRE\n",
    corrected: "6#7*iRE\n",
    unnecessary: false,
};

pub(super) fn check<D: Dialect>(trace: &Trace<D>, findings: &mut Vec<Diagnostic>) {
    let unknown = trace.all_steps(Confidence::Sure).filter(|&step| {
        let step = trace.step(step);
        step.class == Class::Nothing && D::instruction(step.mode, step.byte).is_none()
    });
    for index in trace.once_a_cell(unknown) {
        let step = trace.step(index);
        let symbol = trace.source.grid().get(step.cell);
        let [HoverPart::Title { symbol: written, .. }, _] = D::describe_other(step.mode, symbol)
        else {
            continue;
        };
        if invisible_character::describe(symbol).is_none() {
            let finding =
                RULE.report(trace.span(index), format!("`{written}` is not an instruction"));
            let edits = write_cells(&trace.source, [(step.cell, '#')]);
            let label = format!("a path heading {} executes it", step.heading);
            findings.push(finding.label(label).fix("Replace with `#`", false, edits));
        }
    }
}
