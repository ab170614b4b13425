//! The names that comments give to jump targets and registers. `docs/names.md` has the rules.

mod attach;
mod comments;
mod notes;
mod subject;

pub(crate) use comments::Comment;
use gpx_vm::{Cell, Grid};
pub use notes::is_name;
use rustc_hash::FxHashSet;
pub(crate) use subject::Subject;

use crate::{Flow, tracer::Judge};

/// What a program's comments say about its jump targets and registers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Names {
    /// Every target of a jump or call, named or not, and all named code. In reading order.
    pub targets: Vec<Target>,
    /// The named registers, or Omegaplex's named stacks, by address.
    pub registers: Vec<NamedRegister>,
    /// In reading order.
    pub(crate) comments: Vec<Comment>,
}

/// A cell that jumps or calls lead to, or that a note names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target {
    pub cell: Cell,
    pub kind: TargetKind,
    pub name: Option<Note>,
    /// The first words of its comment.
    pub title: Option<String>,
    /// The lines of its comment, without the name and the stack effect. May be empty.
    pub comment: String,
    pub effect: Option<DeclaredEffect>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TargetKind {
    /// A call leads to it.
    Subroutine,
    /// Only jumps lead to it.
    Label,
    /// A note names it, but nothing leads to it yet.
    Unused,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedRegister {
    pub address: u32,
    pub name: Note,
}

/// A piece of a comment, which lies on one row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    pub text: String,
    /// The cell of its first character.
    pub start: Cell,
}

/// A stack effect as the author wrote it: `( a b -- c )`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeclaredEffect {
    /// With its parentheses.
    pub note: Note,
    /// The top last.
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

impl Names {
    pub(crate) const NONE: &Self =
        &Self { targets: Vec::new(), registers: Vec::new(), comments: Vec::new() };

    /// Reads the notes. `prefixes` are what may stand before a register's number, such as `r`.
    pub(crate) fn read(grid: &Grid, flow: &Flow, prefixes: &[&str], judge: &Judge) -> Self {
        let rows = comments::rows(grid, flow, prefixes, judge);
        let targets = attach::targets(&rows, flow, prefixes);
        let comments: Vec<Comment> = rows.into_iter().flat_map(|row| row.comments).collect();
        let mut registers: Vec<NamedRegister> =
            comments.iter().flat_map(|comment| notes::registers(comment, prefixes)).collect();
        registers.sort_by_key(|register| register.address);
        registers.dedup_by_key(|register| register.address);
        Self { targets, registers, comments }
    }

    /// The comments that say more than a listing does by using their names. Rules, boxes and
    /// pictures mean nothing away from the grid.
    pub(crate) fn remarks(&self) -> impl Iterator<Item = &Comment> {
        let targets = self.targets.iter().filter(|target| target.kind == TargetKind::Subroutine);
        let headings =
            targets.flat_map(|it| it.name.iter().chain(it.effect.iter().map(|own| &own.note)));
        let mut used: FxHashSet<Cell> = headings.flat_map(Note::cells).collect();
        used.extend(self.registers.iter().flat_map(|register| register.name.cells()));
        self.comments.iter().filter(move |comment| {
            let Cell { x, y } = comment.start;
            let blank = |(x, symbol)| if used.contains(&Cell::new(x, y)) { ' ' } else { symbol };
            let rest: String = (x..).zip(comment.text.chars()).map(blank).collect();
            let mut words = rest.split(|symbol: char| !symbol.is_alphanumeric());
            words.any(|word| {
                !word.is_empty() && notes::address(word, &["r", "s", "stack"]).is_none()
            })
        })
    }

    pub fn target(&self, cell: Cell) -> Option<&Target> {
        self.targets.get(self.targets.binary_search_by_key(&cell, |target| target.cell).ok()?)
    }

    /// What to call the target on a cell: its name, or else a subroutine's title.
    pub fn label(&self, cell: Cell) -> Option<&str> {
        let target = self.target(cell)?;
        let title = target.title.as_deref().filter(|_| target.kind == TargetKind::Subroutine);
        target.name.as_ref().map(|name| &*name.text).or(title)
    }

    /// The name of the register at an address.
    pub fn register(&self, address: u32) -> Option<&str> {
        let index = self.registers.binary_search_by_key(&address, |register| register.address);
        Some(&self.registers[index.ok()?].name.text)
    }

    /// The address of the first register that has this name.
    pub fn address(&self, name: &str) -> Option<u32> {
        let named = self.registers.iter().find(|register| register.name.text == name);
        named.map(|register| register.address)
    }
}

impl Note {
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        let Cell { x, y } = self.start;
        (x..).take(self.text.chars().count()).map(move |x| Cell::new(x, y))
    }

    pub fn contains(&self, cell: Cell) -> bool {
        self.cells().any(|own| own == cell)
    }
}
