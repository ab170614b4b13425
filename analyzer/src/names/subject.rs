//! The things that a note can name, and the way from a note's cell to its thing.

use gpx_vm::Cell;

use super::{Comment, Names, Note};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// By its index in [`Names::targets`], which outlasts a new row or column.
    Target(usize),
    Register(u32),
}

impl Names {
    pub(crate) fn target_subject(&self, cell: Cell) -> Option<Subject> {
        self.targets.binary_search_by_key(&cell, |target| target.cell).ok().map(Subject::Target)
    }

    pub(crate) fn note(&self, subject: Subject) -> Option<&Note> {
        match subject {
            Subject::Target(index) => self.targets.get(index)?.name.as_ref(),
            Subject::Register(address) => {
                Some(&self.registers.iter().find(|register| register.address == address)?.name)
            }
        }
    }

    pub(crate) fn comment_at(&self, cell: Cell) -> Option<&Comment> {
        let after = self.comments.partition_point(|comment| comment.start <= cell);
        self.comments[..after].last().filter(|Comment { start, text }| {
            start.y == cell.y && cell.x < start.x + text.chars().count() as i32
        })
    }

    /// What the note on a cell names. The note is all of `square:` or `r16 = first`.
    pub(crate) fn subject_of_note(&self, cell: Cell) -> Option<Subject> {
        let comment = self.comment_at(cell)?;
        let is_on_name =
            |name: &Note| name.contains(cell) || name.contains(Cell::new(cell.x - 1, cell.y));
        let is_on_address = |name: &Note| {
            let before: String =
                comment.text.chars().take((name.start.x - comment.start.x) as usize).collect();
            let earlier =
                before.trim_end_matches([' ', '=', ':']).trim_end_matches(char::is_alphanumeric);
            (comment.start.x + earlier.chars().count() as i32..name.start.x).contains(&cell.x)
        };
        let register = self.registers.iter().find(|register| {
            let name = &register.name;
            is_on_name(name) || self.comment_at(name.start) == Some(comment) && is_on_address(name)
        });
        let target = self.targets.iter().position(|target| target.name.iter().any(is_on_name));
        target.map(Subject::Target).or(register.map(|register| Subject::Register(register.address)))
    }
}
