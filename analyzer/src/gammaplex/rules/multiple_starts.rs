//! Start marks that are not the start.

use gpx_vm::{Cell, Class, Heading};

use crate::{
    Diagnostic, Rule, Severity, diagnostic::ENOUGH, gammaplex::Gammaplex, tracer::Trace,
    write_cells,
};

pub static RULE: Rule = Rule {
    name: "multiple-starts",
    severity: Severity::Warning,
    summary: "More than one `@`",
    explanation: "\
A program starts on the last `@` of the file, wherever that is: an address in a comment counts too. \
The earlier ones do nothing. One within a string, a word or a table is not reported.

The fix blanks the earlier `@`. Where no path reaches it, it may be the start that was meant, and the \
fix is offered only in an editor.",
    language: "gammaplex",
    example: "@6#7*@iRE\n",
    corrected: "@6#7*iRE\n",
    unnecessary: false,
};

pub(super) fn check(trace: &Trace<Gammaplex>, findings: &mut Vec<Diagnostic>) {
    let (source, flow) = (&*trace.source, &trace.flow);
    let (grid, start) = (source.grid(), flow.start.cell);
    let marks = grid.symbols().iter().enumerate().filter(|(_, symbol)| **symbol == '@');
    let is_stray = |&cell: &Cell| {
        let mark = flow.mark(cell);
        let beside = |heading| grid.get(cell.toward(heading)).is_alphabetic();
        let in_word = !flow.traced(cell) && beside(Heading::West) && beside(Heading::East);
        cell != start && !mark.data && mark.class != Some(Class::String) && !in_word
    };
    let exact = trace.is_exact();
    for cell in marks.map(|(index, _)| grid.torus().cell(index)).filter(is_stray).take(ENOUGH) {
        let safe = flow.traced(cell) && exact;
        findings.push(
            RULE.report(source.span(cell), "the program does not start on this `@`")
                .related(source.span(start), "it starts on the last one")
                .fix("Remove this `@`", safe, write_cells(source, [(cell, ' ')])),
        );
    }
}
