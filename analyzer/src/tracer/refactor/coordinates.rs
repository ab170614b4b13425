//! Rewrites the literals that name cells which have moved.

use std::collections::BTreeMap;

use gpx_vm::{Cell, Heading, Ip, number::integer};

use super::{
    draft::{Draft, SymbolId},
    refuse,
};
use crate::{
    Refusal,
    tracer::{
        Action, Dialect, Literal, Purpose, Step, Trace, Value,
        domain::value::{Atom, Origin},
        solving::log::Reference,
    },
};

/// Making room for a digit moves cells, which can make other coordinates longer in turn.
const MOST_PASSES: usize = 12;

/// The one jump that is meant to go somewhere else.
#[derive(Clone, Copy)]
pub(super) struct Retarget {
    pub jump: Cell,
    pub to: Cell,
}

/// The new value of each rewritten literal, by the place of its first digit in the old grid.
pub(super) type Rewritten = BTreeMap<Ip, f64>;

/// The cells that hold a literal's digits, each with the heading in which it is read.
type Digits = Vec<(SymbolId, Heading)>;

pub(super) fn rewrite<D: Dialect>(
    draft: &mut Draft<D>,
    retarget: Option<Retarget>,
) -> Result<Rewritten, Refusal> {
    let trace = draft.trace;
    let mut digits: BTreeMap<Ip, Digits> = BTreeMap::new();
    for _ in 0..MOST_PASSES {
        let wanted = wanted(draft, retarget, &digits);
        let mut settled = true;
        for (first, &(literal, value)) in &wanted {
            let own = digits.entry(*first).or_insert_with(|| {
                trace
                    .symbols_of(literal)
                    .map(|step| (draft.id_of(step.cell), step.heading))
                    .collect()
            });
            if own.len() < value.to_string().len() {
                settled = false;
                if grow(draft, literal, own).is_none() {
                    let (old, at) = (trace.spelling(literal), trace.shown(first.cell));
                    let advice = "pad it with zeros, or leave a blank beside it";
                    let reason =
                        format!("the {old} at {at} has no room to become {value}: {advice}");
                    return refuse(reason, Some(first.cell));
                }
            }
        }
        if settled {
            for (first, (_, value)) in &wanted {
                let text = format!("{value:0width$}", width = digits[first].len());
                for (&(id, _), digit) in digits[first].iter().zip(text.chars()) {
                    draft.cell_of(id).into_iter().for_each(|cell| draft.grid.set(cell, digit));
                }
            }
            return Ok(wanted
                .into_iter()
                .map(|(first, (_, value))| (first, value as f64))
                .collect());
        }
    }
    refuse("the coordinates keep growing as room is made for them", None)
}

impl<D: Dialect> Trace<D> {
    /// The literal to rewrite for a coordinate with this base. A base that escapes, as the `1` of a
    /// counter's `1+` does, is not the address of a table.
    pub(super) fn literal_behind(&self, base: Option<Origin>) -> Option<&Literal> {
        let base = base.filter(|base| !(base.is_offset() && self.log.escaped[base.index()]))?;
        self.literal_at(base.step())
    }
}

/// The literals that must change or have been given room, and their values.
fn wanted<'a, D: Dialect>(
    draft: &Draft<'a, D>,
    retarget: Option<Retarget>,
    digits: &BTreeMap<Ip, Digits>,
) -> BTreeMap<Ip, (&'a Literal, i64)> {
    let (trace, size) = (draft.trace, draft.grid.torus());
    // A jump to a number that has grown must land on its new first digit.
    let landing = |ip: Ip| match digits.get(&ip) {
        Some(own) => draft.cell_of(own[0].0),
        None => draft.landing(ip),
    };
    let mut wanted = BTreeMap::new();
    for Reference { step, purpose, x, y, .. } in &trace.log.references {
        let from = trace.step(*step);
        let redirected = retarget.filter(|retarget| retarget.jump == from.cell);
        // If x is not known, any column serves to find how y must change, and the other way round.
        let [x, y] = [x, y].map(|value| {
            let sample = value.sample().unwrap_or(D::ORIGIN as f64);
            let based = value.bases().next().map(|base| Value::written(sample, base));
            value.clone().or_else(|| based.unwrap_or(Value::of(sample)))
        });
        for (x, y) in x.atoms().iter().flat_map(|x| y.atoms().iter().map(move |y| (*x, *y))) {
            let coordinate = |atom: Atom| integer(atom.number()).saturating_sub(D::ORIGIN);
            let old = trace.graph.code.size.wrap(coordinate(x), coordinate(y));
            let cell = redirected.map_or(old, |retarget| retarget.to);
            let target = match purpose {
                Purpose::Jump(_) => landing(Ip::new(cell, from.heading)),
                _ => draft.moved(cell),
            };
            let (Some(target), unchanged) = (target, size.wrap(coordinate(x), coordinate(y)))
            else {
                continue;
            };
            for (atom, at, stays) in [(x, target.x, unchanged.x), (y, target.y, unchanged.y)] {
                let Some(literal) = trace.literal_behind(atom.base()) else { continue };
                let first = trace.step(literal.steps.start).ip();
                let index = integer(atom.number()).saturating_sub(integer(literal.value));
                let value = (i64::from(at) + D::ORIGIN).saturating_sub(index);
                let last = trace.step(literal.steps.end - 1).ip();
                let assumed = trace.graph.code.assumed.contains_key(&last);
                if value >= 0 && (at != stays || assumed || digits.contains_key(&first)) {
                    wanted.entry(first).or_insert((literal, value));
                }
            }
        }
    }
    wanted
}

/// Gives a literal one more cell, by sliding the code beside it to the nearest free blank. If there
/// is none in its row or column, it takes a blank round a corner of its path.
fn grow<D: Dialect>(draft: &mut Draft<D>, literal: &Literal, digits: &mut Digits) -> Option<()> {
    let (&(first, entered), &(last, left)) = (digits.first()?, digits.last()?);
    let ends =
        [Ip::new(draft.cell_of(last)?, left), Ip::new(draft.cell_of(first)?, entered.turned(4))];
    let rooms = ends.map(|end| draft.room_ahead(end));
    let nearest = (0..2).filter_map(|index| Some((rooms[index]?, index))).min();
    let (before, digit) = match nearest {
        Some((count, index)) => {
            (index == 1, (draft.add_beside(ends[index], count), [left, entered][index]))
        }
        None => {
            let (before, step) = blank_beside(draft, literal)?;
            (before, (draft.add(draft.moved(step.cell)?), step.heading))
        }
    };
    digits.insert(if before { 0 } else { digits.len() }, digit);
    Some(())
}

/// A free blank on a literal's path, with only blanks and turns between the two. The flag says
/// that it comes before the literal.
fn blank_beside<D: Dialect>(draft: &Draft<D>, literal: &Literal) -> Option<(bool, Step)> {
    let trace = draft.trace;
    let block =
        trace.graph.blocks.list.iter().find(|block| block.steps.contains(&literal.steps.start))?;
    let passive = |step: &&Step| step.byte == b' ' || matches!(step.action::<D>(), Action::Turn(_));
    let free = |step: &&Step| {
        draft.moved(step.cell).is_some_and(|cell| draft.is_free(Ip::new(cell, step.heading)))
    };
    let after =
        trace.steps(&(literal.steps.end..block.steps.end)).iter().take_while(passive).find(free);
    let before = trace
        .steps(&(block.steps.start..literal.steps.start))
        .iter()
        .rev()
        .take_while(passive)
        .find(free);
    after.map(|&step| (false, step)).or(before.map(|&step| (true, step)))
}
