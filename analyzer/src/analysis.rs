//! The seam between each language's analysis and the tools that show it.

use std::sync::Arc;

use gpx_vm::{Cell, Edit, Heading, Ip, Language, Source};

use crate::{
    Cancel, Cancelled, Completion, Diagnostic, Flow, Highlight, Hover, Link, Listing,
    LiteralValues, NameCompletion, Names, Refactor, Refusal, Renamable, Routine, Severities,
    TextEdit, Usage,
};

/// All that is known of one version of one program. Every query takes any cell, on the grid or not.
pub trait Analysis: Send + Sync {
    fn language(&self) -> &'static dyn Language;

    fn source(&self) -> &Source;

    fn flow(&self) -> &Flow;

    /// What this language's rules find, at their default severities. See [`crate::lint`].
    fn findings(&self) -> Vec<Diagnostic>;

    /// Folds the findings that one small edit clears into one. See [`crate::diagnose`].
    fn blame(
        &self,
        findings: Vec<Diagnostic>,
        _severities: &Severities,
        _cancel: &Cancel,
    ) -> Result<Vec<Diagnostic>, Cancelled> {
        Ok(findings)
    }

    /// What the cell does on the paths that reach it.
    fn hover(&self, cell: Cell) -> Option<Hover>;

    /// Where the jump, call, return or bracket at this cell leads.
    fn definitions(&self, cell: Cell) -> Vec<Cell> {
        self.flow().jumps_from(cell).flat_map(|jump| jump.to.iter().copied()).collect()
    }

    /// The jumps that land on this cell; on a register's address, its reads and writes.
    fn references(&self, cell: Cell) -> Vec<Highlight> {
        let jumps = self.flow().jumps_to(cell);
        jumps.map(|jump| Highlight { cell: jump.from, usage: Usage::Text }).collect()
    }

    /// The literal under the cursor, or else the path through it up to the next branch.
    fn highlights(&self, cell: Cell) -> Vec<Highlight> {
        self.flow().straight_path_through(cell)
    }

    /// The start, and then the subroutines.
    fn routines(&self) -> Vec<Routine> {
        vec![Routine::whole(self.flow())]
    }

    /// The entries of the routines that execute this cell.
    fn routines_at(&self, cell: Cell) -> Vec<Cell> {
        self.flow().traced(cell).then_some(self.flow().start.cell).into_iter().collect()
    }

    /// The names that comments give to jump targets and registers.
    fn names(&self) -> &Names {
        Names::NONE
    }

    /// Each of the debugger's variables that a comment names, with that name: `r16` and `first`.
    /// In Omegaplex the variable is the top of the stack named, such as `stack7_0`.
    fn named_variables(&self) -> Vec<(String, &str)> {
        Vec::new()
    }

    /// What [`Self::rename`] would rename from this cell.
    fn renamable(&self, _cell: Cell) -> Option<Renamable> {
        None
    }

    /// The edits that name the jump target or register of a call, an address or a note. They edit
    /// or add a note, and never change a run.
    fn rename(&self, _cell: Cell, _name: &str, _cancel: &Cancel) -> Result<Vec<TextEdit>, Refusal> {
        Err(Refusal { reason: format!("{} has no names", self.language().name()), cell: None })
    }

    /// The calls, jumps and addresses that the names stand for, to be written at this cell.
    fn name_completions(&self, _cell: Cell) -> Vec<NameCompletion> {
        Vec::new()
    }

    /// The name that a comment gives to one of the debugger's variables.
    fn name_of_variable(&self, variable: &str) -> Option<&str> {
        self.named_variables().into_iter().find(|named| named.0 == variable).map(|named| named.1)
    }

    /// Whether [`Self::listing`] has any lines in this language.
    fn has_listing(&self) -> bool {
        false
    }

    /// The whole program as structured pseudo-code. It is made anew at each call.
    fn listing(&self, _cancel: &Cancel) -> Result<Listing, Cancelled> {
        Ok(Listing::default())
    }

    /// Pairs of cells that open and close something that an editor can fold.
    fn folds(&self) -> Vec<(Cell, Cell)> {
        Vec::new()
    }

    /// The instructions that could be typed on this cell.
    fn completions(&self, _cell: Cell) -> Vec<Completion> {
        let table = self.language().instructions().iter();
        table.map(|instruction| Completion { instruction, insert: instruction.symbol }).collect()
    }

    /// The heading with which a path enters this cell; east where none does.
    fn heading_at(&self, cell: Cell) -> Heading {
        self.flow().mark(cell).entered.iter().next().unwrap_or(Heading::East)
    }

    /// Where typing goes on once `symbol` has been typed at `at`. It does not wrap at the right or
    /// bottom edge, so that typing can grow the grid.
    fn after_typing(&self, at: Ip, _symbol: char) -> Ip {
        Ip { cell: at.cell.toward(at.heading), ..at }
    }

    /// What sets a fresh machine up to run from this cell, with all that is known there.
    fn entry(&self, cell: Cell) -> Vec<Edit> {
        vec![Edit::Move { to: Ip::new(cell, self.heading_at(cell)) }]
    }

    /// The edits that pad the text to a rectangle without changing its meaning.
    fn format(&self) -> Vec<TextEdit> {
        crate::pad_to_rectangle(self.source())
    }

    /// The cells that jumps, reads and writes name by their coordinates, for a
    /// [`crate::JumpTracker`].
    fn links(&self) -> Vec<Link> {
        Vec::new()
    }

    /// The analysis of the same text, as if some of its literals had other values. `None` in a
    /// language that has no [`Self::links`].
    fn assuming(
        &self,
        _values: &LiteralValues,
        _cancel: &Cancel,
    ) -> Result<Option<Arc<dyn Analysis>>, Cancelled> {
        Ok(None)
    }

    /// The edits that give literals these values, and make room for their digits.
    fn rewrite_literals(
        &self,
        _values: &LiteralValues,
        _cancel: &Cancel,
    ) -> Result<Vec<TextEdit>, Refusal> {
        Err(Refusal { reason: format!("{} has no literals", self.language().name()), cell: None })
    }

    /// Whether [`Self::refactor`] can ever succeed in this language.
    fn has_refactors(&self) -> bool {
        false
    }

    /// The edits that carry a refactor out. It may cost several analyses.
    fn refactor(&self, _refactor: Refactor, _cancel: &Cancel) -> Result<Vec<TextEdit>, Refusal> {
        let reason = format!("{} has no grid refactors", self.language().name());
        Err(Refusal { reason, cell: None })
    }
}
