//! Reports a jump whose target an edit has moved. `links` finds them.

use gpx_vm::Cell;

use crate::{Analysis, Diagnostic, Rule, Severity, links::Staleness};

pub static RULE: Rule = Rule {
    name: "stale-jump",
    severity: Severity::Warning,
    summary: "An edit has moved the cell that a jump, read or write pointed at",
    explanation: "\
Coordinates are plain numbers, so a new row above a subroutine leaves every call one row short. In \
the example, the blank row has just been typed.

The language server remembers the cell that each jump, read and write names, and follows that cell \
through your edits. `gpx-lint` sees only one version of a file, so it never reports this rule.

The quick-fix rewrites all stale coordinates at once, and the editor setting `repairJumpsOnSave` \
does so on every save. The warning also goes when you undo the edit, or type the coordinate again. \
While it stands, findings that the repair would clear are not shown.",
    language: "gammaplex",
    example: "@7#01#00XGiRE\n             \nw*Xg         \n",
    corrected: "@7#02#00XGiRE\n             \nw*Xg         \n",
    unnecessary: false,
};

pub(crate) fn report(
    analysis: &dyn Analysis,
    at: Cell,
    is_jump: bool,
    named: Cell,
    staleness: Staleness,
) -> Diagnostic {
    let (source, shown) = (analysis.source(), |cell| analysis.language().shown(cell));
    let what = match is_jump {
        true => "the target of this jump".to_owned(),
        false => format!("the cell that this `{}` names", source.grid().get(at)),
    };
    let (now, help) = match staleness {
        Staleness::Moved(now) => (now, "repair all stale jumps, or type the coordinate again"),
        Staleness::Split(now) => {
            (now, "its literal also names cells that have not moved as far, so mend this by hand")
        }
        Staleness::Computed(now) => {
            (now, "its coordinate is computed or also serves as a number, so mend this by hand")
        }
        Staleness::Deleted => {
            return RULE
                .report(source.span(at), format!("{what}, {}, has been deleted", shown(named)))
                .help("paste the row back anywhere, or type the coordinate again");
        }
    };
    RULE.report(
        source.span(at),
        format!("{what} has moved from {} to {}", shown(named), shown(now)),
    )
    .related(source.span(now), "it is now here")
    .help(help)
}
