//! Changes of layout that keep what the program does.
//!
//! A refactor is made in three stages. `draft` moves the cells, and slides the few that must stay
//! together. `coordinates` rewrites the literals that name moved cells. `proof` then walks the old
//! grid and the new one side by side, and refuses unless they execute the same. So a mistake
//! in the first two stages can cause a refusal, but never a wrong program.

mod adjacency;
mod comments;
mod coordinates;
mod draft;
mod links;
mod proof;
mod rename;
mod text;

use gpx_vm::{Cell, Grid, Heading, Ip, Layout, MAX_CELLS, Rect, Torus};

use self::{adjacency::Adjacency, coordinates::Retarget, draft::Draft};
use super::{Dialect, Purpose, Trace};
use crate::{Cancel, Refactor, Refusal, TextEdit};

/// The grid is widened by up to this many columns to make room for longer literals.
const MOST_NEW_COLUMNS: i32 = 8;

pub(super) fn apply<D: Dialect>(
    trace: &Trace<D>,
    refactor: Refactor,
    cancel: &Cancel,
) -> Result<Vec<TextEdit>, Refusal> {
    Ok(text::edits(&trace.source, &trace.refactored(refactor, cancel)?, Some(refactor)))
}

fn finish<D: Dialect>(
    mut draft: Draft<D>,
    retarget: Option<Retarget>,
    cancel: &Cancel,
) -> Result<Grid, Refusal> {
    draft.keep_start();
    let rewritten = coordinates::rewrite(&mut draft, retarget)?;
    proof::check(&draft, &rewritten, retarget, cancel)?;
    Ok(draft.grid)
}

fn refuse<T>(reason: impl Into<String>, cell: Option<Cell>) -> Result<T, Refusal> {
    Err(Refusal { reason: reason.into(), cell })
}

impl<D: Dialect> Trace<D> {
    fn refactored(&self, refactor: Refactor, cancel: &Cancel) -> Result<Grid, Refusal> {
        self.allows_refactors()?;
        let adjacency = Adjacency::of(self);
        let draft = self.draft(refactor, &adjacency)?;
        let retarget = match refactor {
            Refactor::Retarget { jump, to } => Some(self.retarget(jump, to)?),
            _ => None,
        };
        finish(draft, retarget, cancel)
    }

    /// The grid with blank columns added on the right.
    fn widened(&self, columns: i32, cancel: &Cancel) -> Result<Grid, Refusal> {
        self.allows_refactors()?;
        let old = self.source.grid().torus();
        let size = limited(i64::from(old.width) + i64::from(columns), old.height.into())?;
        finish(Draft::new(self, &Adjacency::of(self), size, Some), None, cancel)
    }

    /// The edits after which the literals spell the values that this trace assumed.
    pub(super) fn spell_out(&self, cancel: &Cancel) -> Result<Vec<TextEdit>, Refusal> {
        let grid = self.widened(0, cancel).or_else(|refusal| {
            let wider = |columns| self.widened(columns, cancel).ok();
            (1..=MOST_NEW_COLUMNS).find_map(wider).ok_or(refusal)
        })?;
        Ok(text::edits(&self.source, &grid, None))
    }

    fn allows_refactors(&self) -> Result<(), Refusal> {
        let (source, size) = (&self.source, self.source.grid().torus());
        let in_place = |y: i32| {
            source.position(Cell::new(0, y)).line == y as u32
                && source.line(y as u32).trim_start_matches('\u{feff}').chars().count()
                    == size.width as usize
        };
        let rectangular =
            || source.line_count() == size.height as u32 && (0..size.height).all(in_place);
        match self.flow.caveats.first() {
            _ if source.is_empty() => refuse("the program is empty", None),
            _ if source.layout() == Layout::Classic && !rectangular() => {
                refuse("in the classic layout, this file's lines are not its rows", None)
            }
            Some(caveat) => refuse(
                format!("at {}, {}", self.shown(caveat.cell), caveat.message),
                Some(caveat.cell),
            ),
            None => Ok(()),
        }
    }

    fn draft<'a>(
        &'a self,
        refactor: Refactor,
        adjacency: &'a Adjacency,
    ) -> Result<Draft<'a, D>, Refusal> {
        let old = self.source.grid().torus();
        let (at, across, by) = match refactor {
            Refactor::InsertRow(y) => (y, Heading::South, 1),
            Refactor::InsertColumn(x) => (x, Heading::East, 1),
            Refactor::DeleteRow(y) => (y, Heading::South, -1),
            Refactor::DeleteColumn(x) => (x, Heading::East, -1),
            Refactor::MoveBlock { block, to } => return self.draft_move(block, to, adjacency),
            Refactor::Retarget { .. } => return Ok(Draft::new(self, adjacency, old, Some)),
        };
        let (dx, dy) = across.delta();
        let along = |cell: Cell| cell.x * dx + cell.y * dy;
        let on_line = |index: i32| Cell::new(at * dx + index * dy, at * dy + index * dx);
        let lines = (0..old.width * dy + old.height * dx).map(on_line);
        let (length, line) = if dx == 0 { (old.height, "row") } else { (old.width, "column") };
        if !(0..length + i32::from(by > 0)).contains(&at) {
            return refuse(format!("the grid has no such {line}"), None);
        }
        if length + by == 0 {
            return refuse(format!("this is the only {line}"), None);
        }
        let cut = |cell: Cell| match by {
            ..0 => self.cell_to_delete(Ip::new(cell, across)).map(along),
            _ => Ok(at),
        };
        let cuts: Vec<i32> = lines.clone().map(cut).collect::<Result<_, _>>()?;
        // A comment that reaches the edge keeps the grid as large as it was.
        let overhang = cuts.iter().position(|&cut| by < 0 && cut == length);
        let growth = if overhang.is_some() { 0 } else { by };
        let size =
            limited(i64::from(old.width + dx * growth), i64::from(old.height + dy * growth))?;
        let mut draft = Draft::new(self, adjacency, size, |cell| {
            match along(cell) - cuts[(cell.x * dy + cell.y * dx) as usize] {
                ..0 => Some(cell),
                0 if by < 0 => None,
                _ => Some(Cell::new(cell.x + dx * by, cell.y + dy * by)),
            }
        });
        if by > 0 {
            lines.into_iter().try_for_each(|gap| draft.close_gap(gap, across))?;
        }
        match overhang.filter(|_| draft.grid == *self.source.grid()) {
            Some(index) => self.refuse_cut(on_line(index as i32)),
            None => Ok(draft),
        }
    }

    fn draft_move<'a>(
        &'a self,
        block: Rect,
        to: Cell,
        adjacency: &'a Adjacency,
    ) -> Result<Draft<'a, D>, Refusal> {
        let grid = self.source.grid();
        let Some(own) = block.intersection(grid.bounds()) else {
            return refuse("the block lies outside the grid", None);
        };
        self.check_block_edges(own)?;
        let [dx, dy] = [(to.x, block.min.x), (to.y, block.min.y)]
            .map(|(to, from)| i64::from(to) - i64::from(from));
        if i64::from(own.min.x) + dx < 0 || i64::from(own.min.y) + dy < 0 {
            return refuse("the block would leave the grid", None);
        }
        let reach =
            |length: i32, last: i32, by: i64| i64::from(length).max(i64::from(last) + by + 1);
        let size =
            limited(reach(grid.width(), own.max.x, dx), reach(grid.height(), own.max.y, dy))?;
        let moved = |cell: Cell| match own.contains(cell) {
            true => Cell::new(cell.x + dx as i32, cell.y + dy as i32),
            false => cell,
        };
        let written = |cell: &Cell| grid.get(*cell) != ' ';
        match own
            .cells()
            .filter(written)
            .map(moved)
            .find(|cell| !own.contains(*cell) && written(cell))
        {
            Some(cell) => {
                refuse(format!("the block would cover {}", self.quoted(cell)), Some(cell))
            }
            None => Ok(Draft::new(self, adjacency, size, |cell| Some(moved(cell)))),
        }
    }

    fn retarget(&self, cell: Cell, to: Cell) -> Result<Retarget, Refusal> {
        let visits = self.visits(cell).into_iter().filter_map(|visit| self.completed(visit));
        let cells = visits.map(|visit| self.step(visit.step).cell).chain([cell]);
        let mut references = cells.flat_map(|cell| self.references_at(cell));
        match references.find(|found| matches!(found.purpose, Purpose::Jump(_))) {
            None => refuse(format!("there is no jump at {}", self.shown(cell)), Some(cell)),
            Some(_) if !self.source.grid().bounds().contains(to) => {
                refuse(format!("{} is outside the grid", self.shown(to)), None)
            }
            Some(found) => Ok(Retarget { jump: self.step(found.step).cell, to }),
        }
    }

    /// A cell's character and place, for a refusal.
    fn quoted(&self, cell: Cell) -> String {
        match self.source.grid().get(cell) {
            symbol if symbol.is_ascii_graphic() => {
                format!("the `{symbol}` at {}", self.shown(cell))
            }
            _ => format!("the cell {}", self.shown(cell)),
        }
    }
}

fn limited(width: i64, height: i64) -> Result<Torus, Refusal> {
    if width.saturating_mul(height) > MAX_CELLS as i64 {
        return refuse("the grid would be over the limit of 4,194,304 cells", None);
    }
    Ok(Torus { width: width as i32, height: height as i32 })
}
