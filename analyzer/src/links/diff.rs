//! Compares two versions of a grid, to say where each old cell has gone.
//!
//! Rows are matched first. Rows that changed are then compared character by character, across
//! their line ends, so that a row can be split or joined.

use std::{cell::OnceCell, hash::Hash, ops::Range, sync::Arc};

use gpx_vm::{Cell, Grid, Heading};
use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag, capture_diff_slices};

/// If more items than this differ, they count as replaced. The search is quadratic.
const LONGEST_SEARCH: usize = 4096;
/// Fewer equal characters than this, amid changed ones, are a coincidence.
const SHORTEST_MATCH: usize = 3;

/// Where a character is.
#[derive(Clone, Debug)]
pub(super) enum Location {
    At(Cell),
    /// In a row that was deleted, and may yet be pasted somewhere.
    Cut {
        row: Arc<[char]>,
        x: i32,
    },
}

impl Location {
    pub fn cell(&self) -> Option<Cell> {
        match self {
            Self::At(cell) => Some(*cell),
            Self::Cut { .. } => None,
        }
    }

    pub fn holds(&self, grid: &Grid, symbol: char) -> bool {
        self.cell().is_none_or(|cell| grid.get(cell) == symbol)
    }
}

/// The rows without their padding, which editors trim and formatting adds.
pub(super) fn rows(grid: &Grid) -> Vec<&[char]> {
    let length = |row: &[char]| row.iter().rposition(|&one| one != ' ').map_or(0, |last| last + 1);
    grid.rows().map(|row| &row[..length(row)]).collect()
}

/// Some items of the old version, and those that took their place.
#[derive(Clone)]
struct Change {
    old: Range<usize>,
    new: Range<usize>,
}

/// The changes in order, with at least `shortest` equal items between any two.
fn changes<T: Ord + Hash>(old: &[T], new: &[T], shortest: usize) -> Vec<Change> {
    let head = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
    let tail = tails.take_while(|(old, new)| old == new).count();
    let whole = Change { old: head..old.len() - tail, new: head..new.len() - tail };
    if whole.old.len() + whole.new.len() > LONGEST_SEARCH {
        return vec![whole];
    }
    let mut changes: Vec<Change> = Vec::new();
    for operation in capture_diff_slices(Algorithm::Myers, &old[whole.old], &new[whole.new]) {
        let (tag, old, new) = operation.as_tag_tuple();
        let [old, new] = [old, new].map(|range| head + range.start..head + range.end);
        match changes.last_mut() {
            _ if tag == DiffTag::Equal => {}
            Some(last) if old.start < last.old.end + shortest => {
                (last.old.end, last.new.end) = (old.end, new.end);
            }
            _ => changes.push(Change { old, new }),
        }
    }
    changes
}

/// The new index of an old item that no change holds, or else the index of the change that does.
fn locate(changes: &[Change], index: usize) -> Result<usize, usize> {
    let passed = changes.partition_point(|change| change.old.end <= index);
    match (changes[..passed].last(), changes.get(passed)) {
        (_, Some(next)) if next.old.contains(&index) => Err(passed),
        (Some(last), _) => Ok(index - last.old.end + last.new.end),
        (None, _) => Ok(index),
    }
}

/// Some changed rows, each version as one text with line ends.
struct Hunk {
    old_starts: Vec<usize>,
    new_starts: Vec<usize>,
    new: Vec<char>,
    changes: Vec<Change>,
}

impl Hunk {
    fn new(old: &[&[char]], new: &[&[char]]) -> Self {
        let join = |rows: &[&[char]]| {
            let (mut starts, mut text) = (Vec::new(), Vec::new());
            for row in rows {
                starts.push(text.len());
                text.extend(row.iter().chain(&['\n']));
            }
            (starts, text)
        };
        let ((old_starts, old), (new_starts, new)) = (join(old), join(new));
        Self { old_starts, new_starts, changes: changes(&old, &new, SHORTEST_MATCH), new }
    }

    /// Whether less than half of these old characters are left, and make up less than half of the
    /// new ones.
    fn is_rewritten(&self, old: Range<usize>) -> bool {
        let overlap =
            |one: &Change| one.old.end.min(old.end).saturating_sub(one.old.start.max(old.start));
        let left = old.len() - self.changes.iter().map(overlap).sum::<usize>();
        2 * left < old.len().min(self.new.len())
    }

    /// The new index of an old character. `is_entry` says that a jump lands on it heading east.
    fn follow(&self, index: usize, is_entry: bool) -> usize {
        let is_typed_before = |change: &&Change| {
            let (before, typed) = (&self.new[..change.new.start], &self.new[change.new.clone()]);
            change.old == (index..index)
                && before.last().is_none_or(|symbol| symbol.is_whitespace())
                && typed.first() != Some(&' ')
                && !typed.contains(&'\n')
        };
        match (self.changes.iter().find(is_typed_before), locate(&self.changes, index)) {
            (Some(change), _) if is_entry => change.new.start,
            (_, Ok(new)) => new,
            (_, Err(change)) => {
                let Change { old, new } = &self.changes[change];
                (new.start + index - old.start).min(new.end)
            }
        }
    }
}

pub(super) struct GridDiff<'a> {
    old: Vec<&'a [char]>,
    new: Vec<&'a [char]>,
    /// Of rows.
    changes: Vec<Change>,
    /// One for each change, made when a cell in it is asked for.
    hunks: Vec<OnceCell<Hunk>>,
    /// The first changed row of the new grid that has each text, unless that is blank.
    written: FxHashMap<&'a [char], usize>,
}

impl<'a> GridDiff<'a> {
    pub fn new(old: &'a Grid, new: &'a Grid) -> Self {
        let (old, new) = (rows(old), rows(new));
        // Where the number of rows is the same, each row is compared with its counterpart.
        let by_row = |Change { old, new }| match old.len() == new.len() {
            true => old.zip(new).map(|(a, b)| Change { old: a..a + 1, new: b..b + 1 }).collect(),
            false => vec![Change { old, new }],
        };
        let changes: Vec<Change> = changes(&old, &new, 1).into_iter().flat_map(by_row).collect();
        let changed = changes.iter().flat_map(|change| change.new.clone()).rev();
        let written = changed.filter(|&y| !new[y].is_empty()).map(|y| (new[y], y)).collect();
        Self {
            hunks: changes.iter().map(|_| OnceCell::new()).collect(),
            old,
            new,
            changes,
            written,
        }
    }

    /// Where a character has gone. One that was overwritten has stayed in its place.
    ///
    /// `landing` is the heading of a jump to it. Code that is typed in front of a cell entered heading
    /// east is meant to run, so the location then stays at the start of that code.
    pub fn follow(&self, location: &Location, landing: Option<Heading>) -> Option<Location> {
        let pasted = |row: &[char], x| Some(Cell::new(x, *self.written.get(row)? as i32));
        let cell = match location {
            Location::At(cell) => *cell,
            Location::Cut { row, x } => {
                return Some(pasted(row, *x).map_or_else(|| location.clone(), Location::At));
            }
        };
        let row = *self.old.get(cell.y as usize)?;
        let is_entry = landing == Some(Heading::East);
        let crosses = matches!(landing, Some(Heading::North | Heading::South))
            && row.get(cell.x as usize).is_none_or(|&symbol| symbol == ' ');
        let up = i32::from(landing == Some(Heading::North));
        Some(match locate(&self.changes, cell.y as usize) {
            Ok(y) => Location::At(Cell::new(cell.x, y as i32)),
            // A path that landed on a blank goes on to the next row.
            Err(change) if crosses && self.changes[change].new.is_empty() => {
                Location::At(Cell::new(cell.x, (self.changes[change].new.start as i32 - up).max(0)))
            }
            Err(change) => (pasted(row, cell.x).or_else(|| self.within(change, cell, is_entry)))
                .map_or_else(|| Location::Cut { row: row.into(), x: cell.x }, Location::At),
        })
    }

    /// The hunk of a change, and where an old row starts in it.
    fn hunk(&self, change: usize, y: usize) -> (&Hunk, usize) {
        let Change { old, new } = self.changes[change].clone();
        let row = y - old.start;
        let hunk = self.hunks[change].get_or_init(|| Hunk::new(&self.old[old], &self.new[new]));
        (hunk, hunk.old_starts[row])
    }

    /// Where a cell of a changed row has gone. `None` if the row was deleted, or written anew.
    fn within(&self, change: usize, cell: Cell, is_entry: bool) -> Option<Cell> {
        let (x, y) = (cell.x as usize, cell.y as usize);
        let ((hunk, start), length) = (self.hunk(change, y), self.old[y].len());
        let holder = locate(&hunk.changes, start).err().map(|at| &hunk.changes[at]);
        if holder
            .is_some_and(|one| length > 0 && one.new.is_empty() && one.old.end > start + length)
        {
            return None;
        }
        // What little a rewritten row shares with the new text says nothing about where it went.
        if hunk.is_rewritten(start..start + length) {
            let Change { old, new } = &self.changes[change];
            return (y == old.start).then(|| Cell::new(cell.x, new.start as i32));
        }
        let index = hunk.follow(start + x.min(length), is_entry);
        let row = hunk.new_starts.partition_point(|&start| start <= index).checked_sub(1)?;
        // Padding keeps its column.
        let x = if x < length { index - hunk.new_starts[row] } else { x };
        Some(Cell::new(x as i32, (self.changes[change].new.start + row) as i32))
    }

    /// Whether an old cell's character was deleted or blanked, while its row stayed.
    pub fn is_erased(&self, cell: Cell) -> bool {
        let Err(change) = locate(&self.changes, cell.y as usize) else { return false };
        let (hunk, start) = self.hunk(change, cell.y as usize);
        locate(&hunk.changes, start + cell.x as usize).is_err_and(|at| {
            hunk.new[hunk.changes[at].new.clone()].iter().all(|&symbol| symbol == ' ')
        })
    }

    /// Whether a row of the new grid is a new one.
    pub fn is_inserted(&self, y: i32) -> bool {
        self.changes.iter().any(|one| one.old.is_empty() && one.new.contains(&(y as usize)))
    }
}
