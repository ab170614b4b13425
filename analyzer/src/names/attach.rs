//! Decides which jump target each comment and note belongs to.

use std::collections::BTreeMap;

use gpx_vm::Cell;

use super::{Comment, Note, Target, TargetKind, comments::Row, notes};
use crate::{Flow, JumpKind};

pub(super) fn targets(rows: &[Row], flow: &Flow, prefixes: &[&str]) -> Vec<Target> {
    let mut kinds = BTreeMap::new();
    for (kind, target) in
        [(JumpKind::Goto, TargetKind::Label), (JumpKind::Call, TargetKind::Subroutine)]
    {
        let jumps = flow.jumps.iter().filter(|jump| jump.kind == kind);
        kinds.extend(jumps.flat_map(|jump| &jump.to).map(|&cell| (cell, target)));
    }
    let on_row = |y: usize| kinds.range(Cell::new(0, y as i32)..Cell::new(0, y as i32 + 1));
    let is_code = |y: usize| rows[y].code.is_some() || on_row(y).next().is_some();

    let mut targets = Vec::new();
    let mut previous: Option<usize> = None;
    for y in (0..rows.len()).filter(|&y| is_code(y)) {
        let header = &rows[previous.map_or(0, |previous| previous + 1)..y];
        // A note beside code that nothing jumps to goes on to the next row of code.
        let passed_on = previous.replace(y).filter(|&previous| on_row(previous).next().is_none());
        let mut own: Vec<(Cell, TargetKind)> =
            on_row(y).map(|(&cell, &kind)| (cell, kind)).collect();
        let passed_on = passed_on.filter(|_| !own.is_empty()).map(|previous| &rows[previous]);
        if own.is_empty() {
            own.extend(rows[y].code.map(|cell| (cell, TargetKind::Unused)));
        }
        let first = own.iter().find(|target| target.1 == TargetKind::Subroutine).or(own.first());
        let owner = |comment: &Comment| {
            let beneath = own.binary_search_by_key(&comment.start.x, |target| target.0.x).ok();
            beneath.map(|index| &own[index]).or(first).map(|target| target.0)
        };
        let mut around: BTreeMap<Option<Cell>, Around> = BTreeMap::new();
        let paragraph = header.rsplit(|row| row.comments.is_empty()).find(|rows| !rows.is_empty());
        for comment in paragraph.into_iter().flatten().flat_map(|row| &row.comments) {
            around.entry(owner(comment)).or_default().above.push(comment);
        }
        for comment in &rows[y].comments {
            around.entry(owner(comment)).or_default().beside.push(comment);
        }
        for comment in header.iter().rev().chain(passed_on).flat_map(|row| &row.comments) {
            around.entry(owner(comment)).or_default().earlier.push(comment);
        }
        let described = own.iter().map(|&(cell, kind)| {
            around.remove(&Some(cell)).unwrap_or_default().describe(cell, kind, prefixes)
        });
        targets.extend(
            described.filter(|target| target.kind != TargetKind::Unused || target.name.is_some()),
        );
    }
    // A note that went on to a real target does not name the code beside it as well.
    let used = targets.iter().filter(|target| target.kind != TargetKind::Unused);
    let mut taken: Vec<Cell> =
        used.filter_map(|target| Some(target.name.as_ref()?.start)).collect();
    taken.sort_unstable();
    targets.retain(|target| {
        let is_taken = |name: &Note| taken.binary_search(&name.start).is_ok();
        target.kind != TargetKind::Unused || !target.name.as_ref().is_some_and(is_taken)
    });
    targets
}

/// The comments that may speak of one target.
#[derive(Default)]
struct Around<'a> {
    /// The nearest paragraph above it.
    above: Vec<&'a Comment>,
    /// On its row.
    beside: Vec<&'a Comment>,
    /// All from the last row of code on, the nearest first.
    earlier: Vec<&'a Comment>,
}

impl Around<'_> {
    fn describe(&self, cell: Cell, kind: TargetKind, prefixes: &[&str]) -> Target {
        let near = || self.beside.iter().chain(&self.above).copied();
        let candidates = near().chain(self.earlier.iter().copied());
        let named =
            candidates.filter_map(|comment| Some((notes::name(comment, prefixes)?, comment)));
        // Of several, `square:` by itself wins over `square: of a number`, and that over `Input: n`.
        let named = named.min_by_key(|(name, comment)| {
            (
                !notes::prose(comment, Some(name)).is_empty(),
                name.text.starts_with(char::is_uppercase),
            )
        });
        let home = named.as_ref().map(|named| named.1);
        let effect = home
            .into_iter()
            .chain(self.above.iter().chain(&self.beside).copied())
            .find_map(notes::effect);
        let name = named.map(|named| named.0);
        let lines = |comments: &[&Comment]| {
            let prose = |&comment: &&Comment| {
                notes::prose(comment, name.as_ref().filter(|_| home == Some(comment)))
            };
            comments
                .iter()
                .map(prose)
                .filter(|line| !line.is_empty())
                .collect::<Vec<_>>()
                .join("\n")
        };
        let above = lines(&self.above);
        let comment = if above.is_empty() { lines(&self.beside) } else { above };
        Target { cell, kind, name, title: notes::title(&comment), comment, effect }
    }
}
