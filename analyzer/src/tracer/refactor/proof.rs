//! Shows that the new grid executes what the old one did, by walking both side by side.
//!
//! The trace gives every place at which a path can begin: the start, and the outcomes of each
//! branch. From each, both grids must yield the same operations up to the next branch. The only
//! values that may differ are coordinates which the trace shows to be used as nothing else.

use gpx_vm::{Cell, Heading, Ip, Torus, byte_of, number::integer};
use rustc_hash::FxHashSet;

use super::{
    coordinates::{Retarget, Rewritten},
    draft::Draft,
    refuse,
};
use crate::{
    Cancel, JumpKind, Refusal,
    tracer::{
        Action, Confidence, Dialect, Event, Purpose, StepId, Value,
        domain::value::Origin,
        solving::{
            blocks::{End, Point},
            log::Reference,
        },
    },
};

pub(super) fn check<D: Dialect>(
    draft: &Draft<D>,
    rewritten: &Rewritten,
    retarget: Option<Retarget>,
    cancel: &Cancel,
) -> Result<(), Refusal> {
    let mut proof = Proof { draft, rewritten, walked: FxHashSet::default() };
    proof.check_changed_values()?;
    let trace = draft.trace;
    let (old, new) = (trace.graph.code.size, draft.grid.torus());
    proof.compare(Point::plain::<D>(trace.flow.start), Point::plain::<D>(D::start(&draft.grid)))?;
    for &(after, cells) in &draft.adjacency.skips {
        let there = proof.moved(after.ip)?;
        let beyond = |size: Torus, ip| after.moved(size.advance(size.leap(ip, cells)));
        proof.compare(beyond(old, after.ip), beyond(new, there))?;
    }
    for block in trace.graph.blocks.list.iter().filter(|block| block.start.choice.is_some()) {
        proof.compare(block.start, block.start.moved(proof.moved(block.start.ip)?))?;
    }
    for reference in &trace.log.references {
        cancel.check()?;
        match reference.purpose {
            Purpose::Jump(kind) => proof.check_jump(reference, kind, retarget)?,
            _ => proof.check_access(reference)?,
        }
    }
    let unmatched = trace.graph.stale_returns
        || trace.events(Confidence::Speculative).any(|e| e.1 == Event::NoCall);
    let first = draft
        .adjacency
        .first_return
        .filter(|&first| unmatched && proof.is_entered(old.advance(first)));
    first.map_or(Ok(()), |first| {
        proof.compare(Point::plain::<D>(old.advance(first)), Point::plain::<D>(new.advance(first)))
    })
}

/// The next thing that a path does, with blanks, turns, skips and prefixes passed over.
#[derive(Clone, Copy, PartialEq)]
enum Token<Op> {
    Literal(f64),
    /// A digit or point that continues an earlier number, and the decimal counter before it.
    Symbol(u8, f64),
    Op(Op),
    Branch(Op),
    /// A cell that the program writes to, and the mode and decimal counter on entering it.
    Choice(u8, f64),
    /// A loop that does nothing.
    Idle,
}

struct Proof<'a, D: Dialect> {
    draft: &'a Draft<'a, D>,
    rewritten: &'a Rewritten,
    walked: FxHashSet<(Point, Point)>,
}

impl<D: Dialect> Proof<'_, D> {
    fn moved(&self, old: Ip) -> Result<Ip, Refusal> {
        match self.draft.moved(old.cell) {
            Some(cell) => Ok(Ip { cell, ..old }),
            None => self.refuse_at(old.cell, |what| format!("{what} is in use")),
        }
    }

    fn refuse_at<T>(&self, cell: Cell, reason: impl Fn(String) -> String) -> Result<T, Refusal> {
        refuse(reason(self.draft.trace.quoted(cell)), Some(cell))
    }

    fn is_entered(&self, ip: Ip) -> bool {
        self.draft.trace.graph.blocks.find(Point::plain::<D>(ip)).is_some()
    }

    /// What a number with this base is in the new program.
    fn number(&self, number: f64, base: Option<Origin>) -> f64 {
        match base.and_then(|base| Some((base, self.changed(base)?))) {
            Some((base, (old, new))) if base.is_offset() => number - old + new,
            Some((_, (_, new))) => new,
            None => number,
        }
    }

    /// The old and the new value of a literal or a position, if they differ.
    fn changed(&self, origin: Origin) -> Option<(f64, f64)> {
        let step = self.draft.trace.step(origin.step());
        let along = |cell: Cell| if origin.is_second() { cell.y } else { cell.x };
        let position = |cell: Cell| (i64::from(along(cell)) + D::ORIGIN) as f64;
        let (old, new) = match self.draft.trace.literal_at(origin.step()) {
            Some(literal) => (literal.value, *self.rewritten.get(&step.ip())?),
            None => (position(step.cell), position(self.draft.moved(step.cell)?)),
        };
        (old != new).then_some((old, new))
    }

    fn check_changed_values(&self) -> Result<(), Refusal> {
        let trace = self.draft.trace;
        let escaped = (0..).zip(&trace.log.escaped).filter(|(_, escaped)| **escaped);
        let mut origins = escaped
            .map(|(index, _): (u32, _)| Origin::new(StepId::from_raw(index / 2), index % 2 == 1));
        let Some(origin) = origins.find(|&origin| self.changed(origin).is_some()) else {
            return Ok(());
        };
        let cell = trace.step(origin.step()).cell;
        match trace.literal_at(origin.step()) {
            Some(literal) => {
                let (number, at) = (trace.spelling(literal), trace.shown(cell));
                refuse(
                    format!("the {number} at {at} would change, and may be more than a coordinate"),
                    Some(cell),
                )
            }
            None => self.refuse_at(cell, |what| {
                format!("the program computes with the position of {what}")
            }),
        }
    }

    /// For each value that one coordinate may have, the row or column that it names in the old grid
    /// and in the new one. An unknown coordinate can be followed only if both have the same size.
    fn places(&self, value: &Value, old: i32, new: i32) -> Option<Vec<(i32, i32)>> {
        let at =
            |at: i64, length: i32| at.saturating_sub(D::ORIGIN).rem_euclid(length.into()) as i32;
        let both = |number: f64, base| {
            (at(integer(number), old), at(integer(self.number(number, base)), new))
        };
        let base = value.bases().next();
        match (value.atoms(), value.truncations()) {
            (_, None) => (old == new && base.and_then(|base| self.changed(base)).is_none())
                .then(|| (0..old).map(|at| (at, at)).collect()),
            ([], Some(places)) => Some(places.iter().map(|&at| both(at as f64, base)).collect()),
            (atoms, _) => Some(atoms.iter().map(|atom| both(atom.number(), atom.base())).collect()),
        }
    }

    fn cells(&self, reference: &Reference) -> Result<Vec<(Cell, Cell)>, Refusal> {
        let (old, new) = (self.draft.trace.graph.code.size, self.draft.grid.torus());
        let xs = self.places(&reference.x, old.width, new.width);
        let Some((xs, ys)) = xs.zip(self.places(&reference.y, old.height, new.height)) else {
            return self.refuse_wrong_cell(reference);
        };
        let row =
            |y: (i32, i32)| xs.iter().map(move |x| (Cell::new(x.0, y.0), Cell::new(x.1, y.1)));
        Ok(ys.into_iter().flat_map(row).collect())
    }

    fn refuse_wrong_cell<T>(&self, reference: &Reference) -> Result<T, Refusal> {
        let (trace, both) = (self.draft.trace, [&reference.x, &reference.y]);
        let is_literal =
            |value: &Value| value.is_known() && value.origins().count() == value.atoms().len();
        let is_rewritten_base = |base: Origin| base.is_offset() && self.changed(base).is_some();
        self.refuse_at(trace.step(reference.step).cell, |what| {
            if both.into_iter().all(is_literal) {
                format!("the coordinates of {what} also serve to name another cell")
            } else if both.into_iter().flat_map(Value::bases).any(is_rewritten_base) {
                format!("{what} indexes a table whose entries would not all move alike")
            } else {
                format!("{what} has a computed coordinate, which cannot be rewritten")
            }
        })
    }

    fn check_access(&self, reference: &Reference) -> Result<(), Refusal> {
        for (old, new) in self.cells(reference)? {
            if self.moved(Ip::new(old, Heading::East))?.cell != new {
                return self.refuse_wrong_cell(reference);
            }
            let same = byte_of(self.draft.grid.get(new)) == self.draft.trace.graph.code.byte(old);
            if !same || self.draft.old_cell(new) != Some(old) {
                return self.refuse_at(old, |what| {
                    format!("{what} would change, and the program uses it as data")
                });
            }
        }
        Ok(())
    }

    fn check_jump(
        &mut self,
        jump: &Reference,
        kind: JumpKind,
        retarget: Option<Retarget>,
    ) -> Result<(), Refusal> {
        let (draft, trace) = (self.draft, self.draft.trace);
        let End::Branch(_, after) = trace.block_of(jump.node).end else { return Ok(()) };
        let own = vec![after.ip.heading];
        let redirected = retarget.filter(|retarget| retarget.jump == after.ip.cell);
        for (old, new) in self.cells(jump)? {
            for &heading in draft.adjacency.headings.get(&jump.node).unwrap_or(&own) {
                let old = Ip::new(redirected.map_or(old, |retarget| retarget.to), heading);
                let outcome = match redirected {
                    Some(_) if draft.landing(old) == Some(new) => Ok(()),
                    _ => self.compare(after.moved(old), after.moved(Ip::new(new, heading))),
                };
                let off_target = draft.landing(old).is_some_and(|meant| meant != new);
                outcome.or_else(|refusal| {
                    if off_target { self.refuse_wrong_cell(jump) } else { Err(refusal) }
                })?;
            }
        }
        let resumed = trace.graph.code.size.advance(after.ip);
        if kind == JumpKind::Call
            && draft.adjacency.first_return.is_some()
            && self.is_entered(resumed)
        {
            let there = draft.grid.torus().advance(self.moved(after.ip)?);
            self.compare(after.moved(resumed), after.moved(there))?;
        }
        Ok(())
    }

    /// Walks both grids up to the next branch.
    fn compare(&mut self, mut old: Point, mut new: Point) -> Result<(), Refusal> {
        let (draft, code) = (self.draft, &self.draft.trace.graph.code);
        let old_byte = |cell| (!code.is_rewritten(cell)).then(|| code.byte(cell));
        let new_byte = |cell| {
            let rewritten = draft.old_cell(cell).is_some_and(|old| code.is_rewritten(old));
            (!rewritten).then(|| byte_of(draft.grid.get(cell)))
        };
        while self.walked.insert((old, new)) {
            let start = old.ip.cell;
            let (token, at) = next_token::<D>(&mut old, code.size, old_byte);
            let (found, found_at) = next_token::<D>(&mut new, draft.grid.torus(), new_byte);
            let same = match token {
                Token::Literal(value) => {
                    found == Token::Literal(*self.rewritten.get(&at).unwrap_or(&value))
                }
                Token::Idle => found == token,
                _ => found_at == self.moved(at)? && found == token,
            };
            match token {
                Token::Idle if !same => {
                    return self
                        .refuse_at(start, |what| format!("the loop through {what} would break"));
                }
                _ if !same => {
                    self.moved(at)?;
                    return self.refuse_at(at.cell, |what| {
                        format!("a path would no longer reach {what} as it does now")
                    });
                }
                Token::Branch(_) | Token::Choice(..) | Token::Idle => break,
                _ => {}
            }
        }
        Ok(())
    }
}

/// Moves a point past its next token, and says where the token began. `byte` gives `None` for a
/// cell that the program writes to.
fn next_token<D: Dialect>(
    point: &mut Point,
    size: Torus,
    byte: impl Fn(Cell) -> Option<u8>,
) -> (Token<D::Op>, Ip) {
    let mut literal: Option<(f64, Ip)> = None;
    // Brent's cycle test: a loop without a token comes back to this point.
    let mut checkpoint = *point;
    for walked in 1_u64.. {
        let here = *point;
        let ended = literal.map(|(value, first)| (Token::Literal(value), first));
        let Some(byte) = here.choice.or_else(|| byte(here.ip.cell)) else {
            return ended.unwrap_or((Token::Choice(here.mode, here.counter()), here.ip));
        };
        let reading = D::read(here.mode, byte);
        let mut token = None;
        match reading.action {
            Action::Number => {
                let typed =
                    D::type_symbol(literal.map_or(0.0, |open| open.0), here.counter(), byte);
                match (literal, typed.top) {
                    (Some((value, first)), top) if !typed.pushes => {
                        literal = Some((top.unwrap_or(value), first))
                    }
                    (None, Some(value)) if typed.pushes => literal = Some((value, here.ip)),
                    _ => token = Some(Token::Symbol(byte, here.counter())),
                }
            }
            Action::Op(op) => token = Some(Token::Op(op)),
            Action::Branch(op) => token = Some(Token::Branch(op)),
            _ => {}
        }
        if let Some(ended) = ended.filter(|_| token.is_some() || !reading.keeps_number) {
            return ended;
        }
        *point = here.after::<D>(byte, &reading, size);
        if let Some(token) = token {
            return (token, here.ip);
        }
        if *point == checkpoint {
            break;
        }
        if walked.is_power_of_two() {
            checkpoint = *point;
        }
    }
    // Nothing is printed or drawn from here on, so an endless number's value does not matter.
    (Token::Idle, point.ip)
}
