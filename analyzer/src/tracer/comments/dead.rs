//! Sorts the dead cells into runs of code and of comments.

use gpx_vm::{Cell, Heading, Ip, Turn, byte_of};

use super::{
    dry_run,
    judge::{DOUBT, Judge, Phrase},
};
use crate::{
    rules::dead_text::{DeadRun, is_filler},
    tracer::{Action, Dialect, Trace},
};

/// Evidence for code that starts where a path stops or passes by, and for an arrow that would
/// steer a path into another.
const NEAR_PATH: f32 = 3.0;
const STEERS: f32 = 10.0;
/// Code with less evidence than this is taken for what surrounds it: a table or a drawing.
const BEYOND_DOUBT: f32 = 12.0;
/// How far an arrow is followed.
const LONGEST_RAY: usize = 256;

impl<D: Dialect> Trace<D> {
    /// Every dead cell that is not blank.
    pub(crate) fn dead_runs(&self) -> Vec<DeadRun> {
        let grid = self.source.grid();
        let (mut phrases, mut lone) = (Vec::new(), Vec::new());
        for (y, row) in (0..).zip(grid.rows()) {
            let is_free = |x: usize| row[x] == ' ' || self.flow.dead(Cell::new(x as i32, y));
            let mut x = 0;
            while let Some(first) = (x..row.len()).find(|&x| row[x] != ' ' && is_free(x)) {
                x = (first..row.len()).find(|&x| !is_free(x)).unwrap_or(row.len());
                for phrase in Judge::phrases(&D::judge().words(&row[first..x])) {
                    let cells = phrase.range.clone().map(|at| Cell::new((first + at) as i32, y));
                    match phrase.range.len() {
                        1 => lone.extend(cells),
                        _ => phrases.push(self.weigh(cells.collect(), &phrase)),
                    }
                }
            }
        }
        // Cells that stand alone on their rows are read down their columns.
        lone.sort_by_key(|cell| (cell.x, cell.y));
        for column in lone.chunk_by(|above, below| above.toward(Heading::South) == *below) {
            let text: Vec<char> = column.iter().map(|&cell| grid.get(cell)).collect();
            let whole = Judge::phrases(&D::judge().words(&text));
            phrases.extend(whole.iter().map(|phrase| self.weigh(column.to_vec(), phrase)));
        }
        self.runs_of(phrases)
    }

    fn weigh(&self, cells: Vec<Cell>, phrase: &Phrase) -> (Vec<Cell>, f32) {
        let grid = self.source.grid();
        let mut text: Vec<char> = cells.iter().map(|&cell| grid.get(cell)).collect();
        let written = || cells.iter().copied().filter(|&cell| grid.get(cell) != ' ');
        let odds = if written().all(|cell| self.flow.mark(cell).skipped) {
            f32::NEG_INFINITY
        } else if written().all(|cell| self.turn_at(cell).is_some()) && written().count() <= 4 {
            if written().any(|cell| self.steers(cell)) { STEERS } else { 0.0 }
        } else if is_filler(&text) {
            0.0
        } else if phrase.odds < -2.0 * DOUBT {
            phrase.odds
        } else {
            let mut head = cells[0];
            if phrase.is_backward {
                text.reverse();
                head = cells[cells.len() - 1];
            }
            let near = Heading::CARDINAL.iter().any(|&side| self.flow.traced(head.toward(side)));
            phrase.odds
                + dry_run::evidence::<D>(text.into_iter(), &self.graph.code)
                + if near { NEAR_PATH } else { 0.0 }
        };
        (cells, odds)
    }

    pub(crate) fn turn_at(&self, cell: Cell) -> Option<Turn> {
        match D::read(0, byte_of(self.source.grid().get(cell))).action {
            Action::Turn(turn) => Some(turn),
            _ => None,
        }
    }

    /// The first written cell that an IP meets after its own, before it leaves the grid.
    pub(crate) fn first_ahead(&self, ip: Ip) -> Option<Cell> {
        let grid = self.source.grid();
        let ray = std::iter::successors(Some(ip.cell), |cell| Some(cell.toward(ip.heading)));
        let on_grid =
            ray.skip(1).take(LONGEST_RAY).take_while(|&cell| grid.bounds().contains(cell));
        on_grid.into_iter().find(|&cell| grid.get(cell) != ' ')
    }

    /// Whether a dead arrow, or a chain of turns, leads into a turn that a path takes.
    fn steers(&self, cell: Cell) -> bool {
        let turned = |ip: Ip| Some(Ip::new(ip.cell, self.turn_at(ip.cell)?.apply(ip.heading)));
        let onward = |&ip: &Ip| turned(Ip::new(self.first_ahead(ip)?, ip.heading));
        // A mirror points nowhere by itself.
        let [one, other] = [Heading::East, Heading::South].map(|way| turned(Ip::new(cell, way)));
        let chain = std::iter::successors(one.filter(|_| one == other), onward);
        chain.take(6).any(|ip| self.flow.traced(ip.cell))
    }

    /// Decides each phrase with a look at its neighbours, and joins those of a kind along a row.
    fn runs_of(&self, mut phrases: Vec<(Vec<Cell>, f32)>) -> Vec<DeadRun> {
        let grid = self.source.grid();
        let mut is_prose = vec![false; grid.torus().area()];
        let prose = phrases.iter().filter(|(_, odds)| *odds <= 0.0).flat_map(|(cells, _)| cells);
        prose.filter_map(|&cell| grid.torus().index(cell)).for_each(|index| is_prose[index] = true);
        let beside = |cell: Cell, test: &dyn Fn(Cell) -> bool| {
            Heading::CARDINAL.iter().any(|&side| test(cell.toward(side)))
        };
        let in_prose = |cell| grid.torus().index(cell).is_some_and(|index| is_prose[index]);
        let in_table = |cell| self.flow.mark(cell).data;

        phrases.sort_by_key(|(cells, _)| cells[0]);
        let mut runs: Vec<DeadRun> = Vec::new();
        for (cells, odds) in phrases {
            let surrounded = || {
                cells.iter().any(|&cell| beside(cell, &in_table))
                    || cells.iter().all(|&cell| beside(cell, &in_prose))
            };
            let is_text = odds < DOUBT || odds < BEYOND_DOUBT && surrounded();
            let (first, last) = (cells[0], cells[cells.len() - 1]);
            let joins = |run: &&mut DeadRun| {
                let end = run.cells[run.cells.len() - 1];
                run.is_text == is_text
                    && [run.cells[0].y, end.y, last.y] == [first.y; 3]
                    && (end.x..first.x).all(|x| self.flow.dead(Cell::new(x, first.y)))
            };
            match runs.last_mut().filter(joins) {
                Some(run) => {
                    let from = run.cells[run.cells.len() - 1].x + 1;
                    run.cells.extend((from..=last.x).map(|x| Cell::new(x, first.y)));
                }
                None => runs.push(DeadRun { cells, is_text }),
            }
        }
        runs
    }
}
