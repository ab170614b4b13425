//! Turns that may be missing, a cell off, or pointing the wrong way.

use gpx_vm::{Cell, Heading, Ip, Turn};

use super::Suspect;
use crate::tracer::{Action, Dialect, Trace};

impl<D: Dialect> Trace<D> {
    pub(super) fn suspect_arrows(&self, suspects: &mut Vec<Suspect>) {
        let turn = |byte: u8| match D::read(0, byte).action {
            Action::Turn(turn) => Some((char::from(byte), turn)),
            _ => None,
        };
        let mut turns: Vec<(char, Turn)> = (b'!'..=b'~').filter_map(turn).collect();
        turns.sort_by_key(|turn| "/\\".contains(turn.0));
        let runs = self.dead_runs();
        let mut comments: Vec<Cell> = runs
            .iter()
            .filter(|run| run.is_text && run.cells.len() > 2)
            .flat_map(|run| run.cells.clone())
            .collect();
        comments.sort_unstable();
        let grid = self.source.grid();
        let is_comment = |cell: Cell| {
            let beside = [Heading::West, Heading::East].map(|side| grid.get(cell.toward(side)));
            grid.get(cell) != ' ' && beside != [' '; 2] && comments.binary_search(&cell).is_ok()
        };
        for (cell, symbol) in grid.iter().filter(|&(cell, _)| !is_comment(cell)) {
            let turn = self.turn_at(cell);
            if let Some(turn) = turn {
                self.suspect_shifts(cell, turn, suspects);
            }
            let Some(heading) = self.flow.mark(cell).entered.iter().next() else { continue };
            if symbol != ' ' && turn.is_none() {
                continue;
            }
            let mark = self.flow.mark(cell);
            for way in Heading::CARDINAL {
                let ahead = self.first_ahead(Ip::new(cell, way)).filter(|&it| !is_comment(it));
                let wanted = ahead.filter(|&it| self.flow.dead(it) || self.turn_at(it).is_some());
                // Where two paths cross, they may have been meant to join.
                let joins = mark.entered.iter().count() > 1 && mark.entered.contains(way);
                let from = mark.entered.iter().find(|&other| other != way).unwrap_or(heading);
                let arrow = turns.iter().find(|turn| {
                    turn.1.apply(from) == way && way != from.turned(4) && turn.0 != symbol
                });
                let Some(&(arrow, _)) =
                    arrow.filter(|_| joins || wanted.is_some() && !mark.left.contains(way))
                else {
                    continue;
                };
                let (message, rarity) = match turn {
                    Some(_) => (format!("this `{symbol}` should be `{arrow}`"), 12),
                    None => (format!("a `{arrow}` is missing here, so the path goes on {from}"), 4),
                };
                let (title, edits) = (format!("Write `{arrow}`"), self.edits([(cell, arrow)]));
                let toward = wanted.filter(|&it| self.flow.dead(it)).unwrap_or(cell);
                suspects.push(Suspect { at: cell, toward, rarity, message, title, edits });
            }
        }
    }

    fn suspect_shifts(&self, at: Cell, turn: Turn, suspects: &mut Vec<Suspect>) {
        let grid = self.source.grid();
        let symbol = grid.get(at);
        for side in Heading::CARDINAL {
            let to = at.toward(side);
            if !grid.bounds().contains(to) || grid.get(to) != ' ' {
                continue;
            }
            let heading = self.flow.mark(to).entered.iter().next();
            let way = turn.apply(heading.unwrap_or(Heading::East));
            let aim = self.first_ahead(Ip::new(to, way)).filter(|&it| it != at);
            let missed =
                aim.filter(|_| self.flow.traced(at) && ![way, way.turned(4)].contains(&side));
            let is_sideways = side.delta().1 == 0;
            let line = |cell: Cell| match is_sideways {
                true => format!("column {}", self.shown(cell).x),
                false => format!("row {}", self.shown(cell).y),
            };
            let message = match missed {
                Some(aim) => format!(
                    "this `{symbol}` misses the `{}` in {} by one cell",
                    grid.get(aim),
                    line(aim)
                ),
                None if self.flow.traced(at) => format!("this `{symbol}` belongs in {}", line(to)),
                None if heading.is_some() => {
                    format!("the path in {} misses this `{symbol}` by one cell", line(to))
                }
                None => continue,
            };
            suspects.push(Suspect {
                at,
                toward: aim.unwrap_or(to),
                rarity: if is_sideways { 1 } else { 3 },
                message,
                title: format!("Move the `{symbol}` to {}", line(to)),
                edits: self.edits([(at, ' '), (to, symbol)]),
            });
        }
    }
}
