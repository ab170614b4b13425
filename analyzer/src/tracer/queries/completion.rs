//! Completes a name to the call, jump or address that it stands for, written along the path.

use std::{collections::BTreeMap, iter::successors};

use gpx_vm::{Cell, Heading, Ip, Span, byte_of};

use crate::{
    Analysis, NameCompletion, TargetKind, TextEdit,
    tracer::{Action, Dialect, Trace},
    typing,
};

/// One letter before the cursor is an instruction. This many are the start of a name.
const SHORTEST_PREFIX: usize = 2;
/// Blanks to write on are looked for this far along the path.
const LONGEST_WALK: usize = 256;

/// Where a completion is written.
struct Site {
    start: Ip,
    cursor: Cell,
    /// The letters of the name that were typed, and that it replaces.
    typed: Vec<Cell>,
}

impl<D: Dialect> Trace<D> {
    pub(super) fn complete_names(&self, cursor: Cell) -> Vec<NameCompletion> {
        let names = self.names();
        let targets = names.targets.iter().filter_map(|target| {
            let name = &target.name.as_ref()?.text;
            let (verb, symbol) = match target.kind {
                TargetKind::Label => ("go to", D::GOTO),
                TargetKind::Subroutine | TargetKind::Unused => ("call", D::CALL),
            };
            let code = |shift: i32, site: &Site| {
                let is_ahead = target.cell.y == site.cursor.y && target.cell.x > site.start.cell.x;
                let Cell { x, y } = self.shown(target.cell);
                format!("{y:02}#{:02}{symbol}", if is_ahead { x + shift } else { x })
            };
            let detail = format!("{verb} {}", self.shown(target.cell));
            Some(NameCompletion {
                label: name.clone(),
                is_jump: true,
                detail,
                comment: target.comment.clone(),
                ..self.complete(cursor, name, &code)?
            })
        });
        let registers = names.registers.iter().flat_map(|register| {
            let (name, address) = (&register.name.text, register.address);
            D::REGISTER_USES.iter().filter_map(move |(suffix, verb, symbols)| {
                Some(NameCompletion {
                    label: format!("{name}{suffix}"),
                    detail: format!("{verb} {}{address}", D::REGISTER_PREFIXES[0]),
                    ..self.complete(cursor, name, &|_, _| format!("{address}{symbols}"))?
                })
            })
        });
        targets.chain(registers).collect()
    }

    /// `code` is told how far its insertion will move the rest of the row.
    fn complete(
        &self,
        cursor: Cell,
        name: &str,
        code: &dyn Fn(i32, &Site) -> String,
    ) -> Option<NameCompletion> {
        let site = self.site(cursor, name);
        if self.mode_at(site.start) != 0 {
            return None;
        }
        let separator = if self.is_in_number(site.start) { "#" } else { "" };
        let spelled = |shift| format!("{separator}{}", code(shift, &site));
        let typed = name.chars().take(site.typed.len()).collect();
        let mut text = spelled(0);
        let edits = match self.blanks_along_path(&site, &text) {
            None if site.start.heading == Heading::East => {
                // The code's own length is part of the shift, and may grow with it once.
                for _ in 0..2 {
                    text = spelled(text.len() as i32 - site.typed.len() as i32);
                }
                let [start, end] = [site.start.cell, cursor].map(|cell| self.source.position(cell));
                vec![TextEdit { span: Span { start, end }, text: text.clone() }]
            }
            cells => {
                let ahead = successors(Some(site.start), |&ip| Some(self.after_typing(ip, ' ')));
                let cells =
                    cells.unwrap_or_else(|| ahead.map(|ip| ip.cell).take(text.len()).collect());
                // An editor wants one edit at the cursor, even if it changes nothing.
                let kept = (!site.typed.is_empty() && site.start.heading != Heading::East)
                    .then(|| (cursor, self.source.grid().get(cursor)));
                let erased = site.typed.iter().map(|&cell| (cell, ' '));
                let cells: BTreeMap<Cell, char> = kept
                    .into_iter()
                    .chain(erased)
                    .chain(cells.into_iter().zip(text.chars()))
                    .collect();
                typing::write(&self.source, cells, site.start).ok()?.edits
            }
        };
        Some(NameCompletion { text, typed, edits, ..NameCompletion::default() })
    }

    /// The letters may have been typed along the path, or from left to right.
    fn site(&self, cursor: Cell, name: &str) -> Site {
        let letters: Vec<char> = name.chars().collect();
        let typed = |(way, count): (Heading, usize)| {
            let behind = successors(Some(cursor), |cell| Some(cell.toward(way.turned(4))));
            let mut cells: Vec<Cell> = behind.skip(1).take(count).collect();
            cells.reverse();
            let symbols = cells.iter().map(|&cell| self.source.grid().get(cell));
            symbols.eq(letters[..count].iter().copied()).then_some(cells)
        };
        let ways = [typing::heading(self, cursor), Heading::East];
        let counts = (SHORTEST_PREFIX..=letters.len()).rev();
        let typed = counts.flat_map(|count| ways.map(|way| (way, count))).find_map(typed);
        let typed = typed.unwrap_or_default();
        let first = typed.first().copied().unwrap_or(cursor);
        Site { start: Ip::new(first, typing::heading(self, first)), cursor, typed }
    }

    /// Whether a digit typed here would join the number before it.
    fn is_in_number(&self, at: Ip) -> bool {
        let visits = self.visits(at.cell).into_iter();
        if let Some(visit) = visits.into_iter().find(|visit| self.step(visit.step).ip() == at) {
            return self.point(visit).counter() != D::IDLE;
        }
        let behind = successors(Some(at.cell), |cell| Some(cell.toward(at.heading.turned(4))));
        let mut symbols =
            behind.skip(1).take(LONGEST_WALK).map(|cell| self.source.grid().get(cell));
        let last = symbols.find(|&symbol| symbol != ' ');
        last.is_some_and(|symbol| D::read(0, byte_of(symbol)).action == Action::Number)
    }

    /// A cell for each character, round corners and over crossings. `None` if code is in the way.
    fn blanks_along_path(&self, site: &Site, text: &str) -> Option<Vec<Cell>> {
        let (mut cells, mut ip, mut mode) = (Vec::new(), site.start, 0);
        for _ in 0..LONGEST_WALK {
            let Some(&next) = text.as_bytes().get(cells.len()) else { return Some(cells) };
            let symbol = self.source.grid().get(ip.cell);
            let is_crossed = self.flow.mark(ip.cell).entered.iter().any(|way| way != ip.heading);
            let reading = D::read(mode, byte_of(symbol));
            let is_passable = !cells.is_empty() && reading.next == mode && reading.keeps_number;
            match reading.action {
                _ if cells.contains(&ip.cell) => return None,
                _ if site.typed.contains(&ip.cell) || symbol == ' ' && !is_crossed => {
                    cells.push(ip.cell);
                    mode = D::read(mode, next).next;
                }
                Action::Turn(turn) if is_passable => ip.heading = turn.apply(ip.heading),
                _ if is_passable && symbol == ' ' => {}
                _ => return None,
            }
            ip = self.after_typing(ip, ' ');
        }
        None
    }
}
