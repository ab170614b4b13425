//! Traces a program: quickly at first, and again with ranges if that left something open.

use std::sync::Arc;

use gpx_vm::{Language, Source};

use super::{
    Dialect, Trace,
    solving::{solver::solve, survey::survey},
};
use crate::{Analysis, Cancel, Cancelled, LiteralValues, budget::Budget};

/// A second attempt is made only for programs of the size that people write.
const MOST_NODES_TO_RETRY: usize = 20_000;

pub(crate) fn analyze<D: Dialect>(
    language: &'static dyn Language,
    source: Arc<Source>,
    cancel: &Cancel,
) -> Result<Arc<dyn Analysis>, Cancelled> {
    Ok(Arc::new(trace::<D>(language, source, &LiteralValues::new(), usize::MAX, cancel)?))
}

/// Each attempt may take `work`, and never more than suits the grid's size.
pub(crate) fn trace<D: Dialect>(
    language: &'static dyn Language,
    source: Arc<Source>,
    assumed: &LiteralValues,
    work: usize,
    cancel: &Cancel,
) -> Result<Trace<D>, Cancelled> {
    let work = work.min(4_000_000 + 24 * source.grid().torus().area());
    let attempt = |ranges| {
        let mut budget = Budget::new(work, cancel);
        let graph = solve::<D>(source.grid(), assumed, ranges, &mut budget)?;
        survey(language, source.clone(), graph, work - budget.left(), cancel)
    };
    let losses = |trace: &Trace<D>| {
        (trace.flow.caveats.len(), trace.vague_coordinates().count(), D::doubts(trace))
    };
    let plain = attempt(false)?;
    let lost = losses(&plain);
    if lost == (0, 0, 0)
        || plain.graph.exhausted.is_some()
        || plain.graph.nodes.len() > MOST_NODES_TO_RETRY
    {
        return Ok(plain);
    }
    let ranged = attempt(true)?;
    let work = plain.work + ranged.work;
    let is_better = ranged.graph.exhausted.is_none() && losses(&ranged) < lost;
    Ok(Trace { work, ..if is_better { ranged } else { plain } })
}
