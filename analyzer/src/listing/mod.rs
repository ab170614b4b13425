//! A whole program as structured pseudo-code: a small decompiler.
//!
//! `lift` turns the tracer's control flow into statements on variables. `dead`, `fold`, `coalesce`
//! and `branches` simplify those, `layout` and `tree` nest them, and `print` writes the lines.

mod access;
mod branches;
mod coalesce;
mod code;
mod comments;
mod dead;
mod fold;
mod layout;
mod lift;
mod lifter;
mod print;
mod spelling;
#[cfg(test)]
mod tests;
mod tree;

use std::fmt;

pub(crate) use access::Resource;
pub(crate) use code::{BasicBlockId, Builtin, Case, Expr, Infix, Operator, RoutineId};
use gpx_vm::Cell;
use index_vec::IndexVec;
pub(crate) use lifter::{Lifter, Selector, Settings};

use self::{code::Routine, print::Printer, spelling::Spelling, tree::Node};
use crate::{
    Cancel, Cancelled,
    budget::{Budget, Interrupt},
    tracer::{Dialect, Trace},
};

/// The work that a listing may take, in units of about one statement looked at.
pub(crate) const WORK: usize = 20_000_000;
/// An excerpt has this many lines before and after the one that it is for.
const CONTEXT: usize = 3;

/// A program as lines of pseudo-code, each with the cells that it stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    pub lines: Vec<ListingLine>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListingLine {
    /// With its indentation. It holds no control character.
    pub text: String,
    /// The cells that it stands for, in the order in which they run; for a comment, its text.
    pub cells: Vec<Cell>,
    /// Where a breakpoint on this line belongs. `None` if the line runs no code.
    pub breakpoint: Option<Cell>,
    /// Lines of code share this number if no branch or join lies between them.
    run: Option<usize>,
}

impl ListingLine {
    fn new(depth: usize, text: &str, cells: Vec<Cell>) -> Self {
        let visible = |symbol: char| if symbol.is_control() { ' ' } else { symbol };
        let text = print::INDENT.repeat(depth).chars().chain(text.chars().map(visible)).collect();
        Self { text, cells, ..Self::default() }
    }
}

/// Each routine with its tree.
type Program = (IndexVec<RoutineId, Routine>, IndexVec<RoutineId, Vec<Node>>);

fn decompile<D: Dialect>(trace: &Trace<D>, budget: &mut Budget) -> Result<Program, Interrupt> {
    let mut routines =
        lift::lift(&trace.control_flow(budget)?, trace.source.grid().torus(), budget)?;
    routines.iter_mut().for_each(dead::remove_locals);
    dead::remove_return_addresses(&mut routines, D::RETURN_ADDRESS as usize);
    for resource in [Resource::Pointer, Resource::List, Resource::Stack] {
        dead::remove_writes(&mut routines, resource, budget)?;
        routines.iter_mut().for_each(dead::remove_locals);
    }
    let mut trees = IndexVec::new();
    for routine in &mut routines {
        budget.spend(8 * routine.statements().count())?;
        fold::fold(routine);
        coalesce::coalesce(routine, budget)?;
        branches::tidy(routine);
        trees.push(tree::build(routine, &layout::lay_out(routine, budget)?));
    }
    Ok((routines, trees))
}

impl Listing {
    pub(crate) fn of<D: Dialect>(
        trace: &Trace<D>,
        work: usize,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let remark = |text: &str, cells| ListingLine::new(0, &format!("# {text}"), cells);
        if trace.source.is_empty() {
            return Ok(Self { lines: vec![remark("The program is empty.", Vec::new())] });
        }
        let (routines, trees) = match decompile(trace, &mut Budget::new(work, cancel)) {
            Ok(program) => program,
            Err(Interrupt::Cancelled) => return Err(Cancelled),
            Err(Interrupt::Spent) => {
                let text = "Not followed: the program has too many paths to list.";
                return Ok(Self { lines: vec![remark(text, Vec::new())] });
            }
        };
        let (names, language) = (trace.names(), trace.language);
        let mut printer = Printer::new(Spelling::new::<D>(&routines, names, language), language);
        for (id, routine) in routines.iter_enumerated() {
            cancel.check()?;
            printer.routine(id, routine, &trees[id], names);
        }
        let caveats = trace.flow.caveats.iter().map(|caveat| {
            let text = format!("Not followed at {}: {}.", trace.shown(caveat.cell), caveat.message);
            remark(&text, vec![caveat.cell])
        });
        let lines = comments::interleave(printer.lines, trace.source.grid(), names);
        Ok(Self { lines: caveats.chain(lines).collect() })
    }

    /// The lines round the first one for a cell, from the last join up to the next branch.
    pub(crate) fn excerpt(&self, cell: Cell) -> Option<String> {
        let own =
            self.lines_at(cell).map(|line| &self.lines[line]).find(|line| line.run.is_some())?;
        let run: Vec<&ListingLine> = self.lines.iter().filter(|line| line.run == own.run).collect();
        let at = run.iter().position(|&line| std::ptr::eq(line, own))?;
        let (first, end) = (at.saturating_sub(CONTEXT), run.len().min(at + CONTEXT + 1));
        let more = |hidden: bool| hidden.then_some("…").into_iter();
        let shown = run[first..end].iter().map(|line| line.text.trim_start());
        let lines: Vec<&str> = more(first > 0).chain(shown).chain(more(end < run.len())).collect();
        Some(lines.join("\n")).filter(|text| !["end", "pass"].contains(&&**text))
    }

    /// The indices of the lines that stand for a cell. Code that several paths share may have many.
    pub fn lines_at(&self, cell: Cell) -> impl Iterator<Item = usize> {
        (0..self.lines.len()).filter(move |&line| self.lines[line].cells.contains(&cell))
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{}", line.text))
    }
}
