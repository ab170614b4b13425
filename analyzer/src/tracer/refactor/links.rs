//! Lists the cells that a trace's jumps, reads and writes name, with the literals that name them.

use std::collections::BTreeSet;

use gpx_vm::{Cell, Ip, number::integer};

use crate::{
    Link,
    diagnostic::ENOUGH,
    links::Coordinate,
    tracer::{Confidence, Dialect, Purpose, Trace, Value, domain::value::Origin},
};

/// A row or column that a coordinate may name, and the constant that it comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    base: Option<Origin>,
    at: i32,
}

impl<D: Dialect> Trace<D> {
    pub(crate) fn list_links(&self) -> Vec<Link> {
        let grid = self.source.grid();
        let (mut links, mut listed) = (Vec::new(), BTreeSet::new());
        for reference in &self.log.references {
            if links.len() >= ENOUGH || self.confidences[reference.node] == Confidence::Speculative
            {
                continue;
            }
            let step = self.step(reference.step);
            let heading = matches!(reference.purpose, Purpose::Jump(_)).then_some(step.heading);
            // Without a row there is no cell to follow. Without a column, the row's first will do.
            let ys = self.candidates(&reference.y, grid.height());
            let xs = self.candidates(&reference.x, grid.width());
            // Sets do not say which x goes with which y. Most likely they were pushed together.
            let partner = |own: Candidate, others: &[Candidate]| {
                let index = |one: &Candidate| one.base.map_or(0, Origin::index);
                others.iter().copied().min_by_key(|other| index(other).abs_diff(index(&own)))
            };
            let pairs = (ys.iter().map(|&y| (partner(y, &xs), y)))
                .chain(xs.iter().filter_map(|&x| Some((Some(x), partner(x, &ys)?))));
            for (x, y) in pairs {
                let named = Cell::new(x.map_or(0, |x| x.at), y.at);
                let first = |one: Candidate| Some(self.step(one.base?.step()).cell);
                if !listed.insert((step.cell, named, x.and_then(first), first(y))) {
                    continue;
                }
                let coordinates = [x, Some(y)].map(|one| self.coordinate(one?.base));
                if coordinates.iter().any(Option::is_some) {
                    links.push(Link::new(grid, step.cell, heading, named, coordinates));
                }
            }
        }
        links
    }

    /// What a coordinate may name without wrapping round. Of a table, only the two ends.
    fn candidates(&self, value: &Value, length: i32) -> Vec<Candidate> {
        let mut all: Vec<(Option<Origin>, i64)> = match value.atoms() {
            [] => value
                .truncations()
                .into_iter()
                .flatten()
                .map(|at| (value.bases().next(), at))
                .collect(),
            atoms => atoms.iter().map(|atom| (atom.base(), integer(atom.number()))).collect(),
        };
        all.retain(|&(_, at)| (D::ORIGIN..D::ORIGIN + i64::from(length)).contains(&at));
        all.sort_unstable();
        let ends = all.chunk_by(|a, b| a.0 == b.0).flat_map(|table| {
            let ((base, first), (_, last)) = (table[0], table[table.len() - 1]);
            // An index may be negative for all that the analysis knows, but a table starts at its base.
            let start = self.literal_behind(base).map(|literal| integer(literal.value));
            let first = start.filter(|start| (first..last).contains(start)).unwrap_or(first);
            [first, last].map(|at| Candidate { base, at: (at - D::ORIGIN) as i32 })
        });
        ends.collect()
    }

    fn coordinate(&self, base: Option<Origin>) -> Option<Coordinate> {
        // A literal that is also used as a number must keep its value.
        let rewritable = base.filter(|base| !self.log.escaped[base.index()]);
        let Some(literal) = self.literal_behind(rewritable) else {
            return (!base.is_some_and(Origin::is_position)).then(Coordinate::default);
        };
        let digits: Vec<Ip> = self.symbols_of(literal).map(|step| step.ip()).collect();
        Some(Coordinate::new(self.source.grid(), &digits, integer(literal.value)))
    }
}
