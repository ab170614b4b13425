//! Tells the user where an analysis gave up.

use gpx_vm::Source;

use crate::{Diagnostic, Flow, Rule, Severity};

pub static RULE: Rule = Rule {
    name: "incomplete-analysis",
    severity: Severity::Hint,
    summary: "The analysis stopped before it knew every path",
    explanation: "\
Every analysis has a budget of work. When that runs out, the paths found so far are still shown, \
but no cell is called unreachable, and rules that need all paths keep quiet.

It happens with very large programs, and with Gemooy programs that neither halt nor repeat \
themselves. Nothing is wrong with the program.",
    language: "gemooy",
    example: "       %
 @   @
@
       #

@        @@#@
  @  @  @    @
 @    @ @    @
 @    @  @  @
  @#@@        @
      $
       #
        #     @
         @   @
",
    corrected: "$\n @\n",
    unnecessary: false,
};

pub(crate) fn check(source: &Source, flow: &Flow, findings: &mut Vec<Diagnostic>) {
    findings
        .extend(flow.caveats.iter().map(|one| RULE.report(source.span(one.cell), &one.message)));
}
