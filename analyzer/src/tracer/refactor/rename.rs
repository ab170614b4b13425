//! Renames a jump target or a register, by editing its note or writing one.
//!
//! Only cells that no run uses are written, so no run changes. Each way of writing the note is read
//! back, and taken only if it gives the new name and leaves all others as they were.

use std::{collections::BTreeMap, iter::repeat_n, sync::Arc};

use gpx_vm::{Cell, Grid, Heading, Source, byte_of};

use super::{comments::GAP, refuse, text};
use crate::{
    Cancel, LiteralValues, Names, Note, Refactor, Refusal, TextEdit, apply_edits, is_name,
    names::Subject,
    tracer::{Action, Dialect, Trace, analyze::trace},
    write_cells,
};

/// So many ways of writing a note are read back.
const MOST_TRIES: usize = 64;

/// New characters for some cells. Of two for one cell, the later counts.
type Writes = Vec<(Cell, char)>;

/// What each target is called, in reading order, and each named register.
#[derive(PartialEq)]
struct Labels {
    targets: Vec<Option<String>>,
    registers: BTreeMap<u32, String>,
}

impl Labels {
    fn of(names: &Names) -> Self {
        let targets = names.targets.iter().map(|target| names.label(target.cell).map(String::from));
        let registers = names.registers.iter().map(|one| (one.address, one.name.text.clone()));
        Self { targets: targets.collect(), registers: registers.collect() }
    }
}

struct Rename<'a> {
    subject: Subject,
    name: &'a str,
    expected: Labels,
    cancel: &'a Cancel,
}

fn written(
    start: Cell,
    text: impl IntoIterator<Item = char>,
) -> impl Iterator<Item = (Cell, char)> {
    (start.x..).map(move |x| Cell::new(x, start.y)).zip(text)
}

impl<D: Dialect> Trace<D> {
    pub(crate) fn rename_subject(
        &self,
        subject: Subject,
        name: &str,
        cancel: &Cancel,
    ) -> Result<Vec<TextEdit>, Refusal> {
        self.check_name(subject, name)?;
        let mut expected = Labels::of(self.names());
        match subject {
            Subject::Target(index) => expected.targets[index] = Some(name.into()),
            Subject::Register(address) => _ = expected.registers.insert(address, name.into()),
        }
        let rename = Rename { subject, name, expected, cancel };
        if let Some(writes) = self.write_note(&rename) {
            return Ok(write_cells(&self.source, writes));
        }
        self.allows_refactors()?;
        if let Some(cell) = self.blind_reads().next().map(|step| self.step(step).cell) {
            return refuse(format!("{} may read any cell", self.quoted(cell)), Some(cell));
        }
        if let Some(cell) = self
            .names()
            .note(subject)
            .and_then(|note| note.cells().find(|&cell| !self.is_unused(cell)))
        {
            return refuse(format!("a run may use {}, in the note", self.quoted(cell)), Some(cell));
        }
        let found = self.ways_to_grow(&rename).find_map(|(grid, refactor)| {
            let mut grid = grid.ok()?;
            let text = apply_edits(&self.source, &text::edits(&self.source, &grid, refactor));
            let source = Arc::new(Source::new(text, self.source.layout()).ok()?);
            let grown =
                trace::<D>(self.language, source, &LiteralValues::new(), usize::MAX, cancel)
                    .ok()?;
            // The subject is known by its place among the targets, which must not have changed.
            (Labels::of(grown.names()) == Labels::of(self.names())).then_some(())?;
            grown.write_note(&rename)?.into_iter().for_each(|(cell, new)| grid.set(cell, new));
            Some(text::edits(&self.source, &grid, refactor))
        });
        cancel.check()?;
        found.map_or_else(
            || refuse("no unused cells can hold the note, nor can any be added", None),
            Ok,
        )
    }

    fn check_name(&self, subject: Subject, name: &str) -> Result<(), Refusal> {
        let names = self.names();
        let is_address = |prefix: &&str| {
            name.strip_prefix(prefix).is_some_and(|number| number.parse::<u32>().is_ok())
        };
        if !is_name(name) || D::REGISTER_PREFIXES.iter().any(is_address) {
            let rule = "one word that starts with a letter, and no heading or register number";
            return refuse(format!("a name must be {rule}"), None);
        }
        let holder = match subject {
            Subject::Target(own) => (names.targets.iter().enumerate())
                .filter(|&(index, _)| index != own)
                .find_map(|(_, target)| target.name.as_ref().filter(|note| note.text == name)),
            Subject::Register(own) => (names.registers.iter())
                .find(|register| register.address != own && register.name.text == name)
                .map(|register| &register.name),
        };
        holder.map_or(Ok(()), |Note { start, .. }| {
            refuse(
                format!("the note at {} already gives this name", self.shown(*start)),
                Some(*start),
            )
        })
    }

    /// The first way of writing the note that reads back right.
    fn write_note(&self, rename: &Rename) -> Option<Writes> {
        let old = self.names().note(rename.subject);
        let in_place = old.and_then(|old| self.replace_word(old, rename.name));
        let (erased, text) = self.moved_note(rename)?;
        let elsewhere = self.places_for(rename.subject, text.len()).map(|start| {
            erased.iter().copied().chain(written(start, text.iter().copied())).collect()
        });
        in_place.into_iter().chain(elsewhere).take(MOST_TRIES).find_map(|writes: Writes| {
            rename.cancel.check().ok()?;
            let mut grid = self.source.grid().clone();
            writes.iter().for_each(|&(cell, symbol)| grid.set(cell, symbol));
            let changed = writes.into_iter().map(|(cell, _)| (cell, grid.get(cell)));
            let changed: Writes =
                changed.filter(|&(cell, symbol)| self.source.grid().get(cell) != symbol).collect();
            let is_right = changed.iter().all(|&(cell, _)| self.is_unused(cell))
                && D::start(&grid) == self.flow.start
                && Labels::of(&Names::read(&grid, &self.flow, D::REGISTER_PREFIXES, D::judge()))
                    == rename.expected;
            is_right.then_some(changed)
        })
    }

    /// Replaces a word. The rest of its comment slides, and what stands after that stays.
    fn replace_word(&self, old: &Note, new: &str) -> Option<Writes> {
        let (old_length, new_length) = (old.text.chars().count(), new.chars().count());
        let cells = (old.start.x + old_length as i32..).map(|x| Cell::new(x, old.start.y));
        let unused = cells.take_while(|&cell| self.is_unused(cell));
        let rest: Vec<char> = unused.map(|cell| self.source.grid().get(cell)).collect();
        let taken = new_length.saturating_sub(old_length);
        let end = (0..=rest.len().checked_sub(taken)?)
            .find(|&end| rest[end..].iter().take(taken + GAP).all(|&symbol| symbol == ' '))?;
        let freed = repeat_n(' ', old_length.saturating_sub(new_length));
        Some(
            written(old.start, new.chars().chain(rest[..end].iter().copied()).chain(freed))
                .collect(),
        )
    }

    /// The text to write in a new place, and the blanks that erase the comment which it replaces.
    fn moved_note(&self, Rename { subject, name, .. }: &Rename) -> Option<(Writes, Vec<char>)> {
        let Some(old) = self.names().note(*subject) else {
            let text = match subject {
                Subject::Target(_) => format!("{name}:"),
                Subject::Register(address) => {
                    format!("{}{address} = {name}", D::REGISTER_PREFIXES[0])
                }
            };
            return Some((Vec::new(), text.chars().collect()));
        };
        let comment = self.names().comment_at(old.start)?;
        let mut text: Vec<char> = comment.text.chars().collect();
        let erased = written(comment.start, repeat_n(' ', text.len())).collect();
        let from = (old.start.x - comment.start.x) as usize;
        text.splice(from..from + old.text.chars().count(), name.chars());
        Some((erased, text))
    }

    /// Where a text of this length could start, the best place first.
    fn places_for(&self, subject: Subject, length: usize) -> impl Iterator<Item = Cell> {
        let (grid, names) = (self.source.grid(), self.names());
        let row = move |y| (0..grid.width()).map(move |x| Cell::new(x, y));
        let fits = move |Cell { x, y }: Cell, margin: i32| {
            let cell = move |x| Cell::new(x, y);
            (x - margin..x + length as i32 + margin).all(|x| grid.get(cell(x)) == ' ')
                && (x..x + length as i32).all(|x| self.is_unused(cell(x)))
        };
        let (above, rows): (_, Vec<i32>) = match subject {
            Subject::Target(index) => {
                let cell = names.targets[index].cell;
                let is_header = |y| !row(y).any(|at| grid.get(at) != ' ' && self.flow.traced(at));
                let rows = (0..=cell.y).rev().take_while(|&y| y == cell.y || is_header(y));
                let above = cell.toward(Heading::North);
                (Some(above).filter(|above| is_header(above.y)), rows.collect())
            }
            Subject::Register(_) => {
                let noted = names.registers.iter().rev().map(|register| register.name.start.y);
                (None, noted.chain(0..grid.height()).collect())
            }
        };
        let beside = [GAP as i32, 1].into_iter().flat_map(move |margin| {
            let starts_room =
                move |cell: &Cell| fits(*cell, margin) && !fits(cell.toward(Heading::West), margin);
            rows.clone().into_iter().flat_map(move |y| row(y).rev().filter(starts_room))
        });
        above.filter(|&above| fits(above, GAP as i32)).into_iter().chain(beside)
    }

    /// Larger grids that run the same, each with the refactor that makes it.
    fn ways_to_grow(
        &self,
        rename: &Rename,
    ) -> impl Iterator<Item = (Result<Grid, Refusal>, Option<Refactor>)> {
        let (grid, old) = (self.source.grid(), self.names().note(rename.subject));
        let (home, new_row) = match rename.subject {
            Subject::Target(index) => {
                let y = self.names().targets[index].cell.y;
                (y, y)
            }
            Subject::Register(_) => (0, grid.height()),
        };
        let whole = self.moved_note(rename).map_or(0, |(_, text)| text.len() + GAP);
        let spare =
            |y| (0..grid.width()).rev().take_while(|&x| grid.get(Cell::new(x, y)) == ' ').count();
        let longer = old.map(|old| {
            let taken = rename.name.chars().count().saturating_sub(old.text.chars().count());
            taken.saturating_sub(spare(old.start.y))
        });
        let widths = [longer, Some(whole.saturating_sub(spare(home))), Some(whole)];
        let mut ways: Vec<Option<usize>> = widths.into_iter().filter(|by| *by > Some(0)).collect();
        // New columns change no coordinate, but they lengthen a path that wraps round.
        let leaves = |x, y, way| {
            let action = D::read(0, byte_of(grid.get(Cell::new(x, y)))).action;
            self.flow.mark(Cell::new(x, y)).left.contains(way)
                && !matches!(action, Action::Branch(_))
        };
        let wraps = (0..grid.height())
            .any(|y| leaves(0, y, Heading::West) || leaves(grid.width() - 1, y, Heading::East));
        ways.insert(if wraps { 0 } else { ways.len() }, None);
        let (cancel, insertion) = (rename.cancel, Refactor::InsertRow(new_row));
        ways.into_iter().map(move |columns| match columns {
            Some(columns) => (self.widened(columns.try_into().unwrap_or(i32::MAX), cancel), None),
            None => (self.refactored(insertion, cancel), Some(insertion)),
        })
    }
}
