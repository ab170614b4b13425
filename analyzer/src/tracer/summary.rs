//! What a subroutine does, with all that it calls: its stack effect and the registers that it uses.

use std::collections::BTreeSet;

use gpx_vm::Cell;
use rustc_hash::FxHashSet;

use super::{Confidence, Dialect, Effect, Event, NodeId, Trace, solving::calls::CallContext};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    /// `None` if it never returns, or if its effect is unknown or differs between returns.
    pub effect: Option<Effect>,
    pub reads: BTreeSet<u32>,
    pub writes: BTreeSet<u32>,
    /// Whether it also reads, and writes, registers whose address is not known.
    pub reads_others: bool,
    pub writes_others: bool,
}

impl<D: Dialect> Trace<D> {
    pub fn summary(&self, entry: Cell) -> Summary {
        let contexts = &self.graph.contexts;
        let enters = |context| contexts.call(context).is_some_and(|call| call.entry == entry);
        let mut within: FxHashSet<CallContext> = contexts.all().filter(|&c| enters(c)).collect();
        // A context is younger than its first caller, so only recursion needs a second pass.
        let mut known = 0;
        while std::mem::replace(&mut known, within.len()) < within.len() {
            for context in contexts.all() {
                if contexts.callers(context).iter().any(|caller| within.contains(caller)) {
                    within.insert(context);
                }
            }
        }
        let mut summary = Summary { effect: self.effect_of(enters), ..Summary::default() };
        let inside = |node: NodeId| {
            self.confidences[node] > Confidence::Speculative
                && within.contains(&self.graph.nodes[node].context)
        };
        for entry in self.log.entries.iter().filter(|entry| inside(entry.node)) {
            match entry.event {
                Event::Access { address, write: false, .. } => _ = summary.reads.insert(address),
                Event::Access { address, write: true, .. } => _ = summary.writes.insert(address),
                Event::AccessWithin { write: false, .. } => summary.reads_others = true,
                Event::AccessWithin { write: true, .. } => summary.writes_others = true,
                _ => {}
            }
        }
        summary
    }

    /// The one effect of all the calls whose context passes a test, without the return address.
    pub(super) fn effect_of(&self, test: impl Fn(CallContext) -> bool) -> Option<Effect> {
        let returns = self.returns.iter().filter(|(node, _)| {
            self.confidences[*node] > Confidence::Speculative
                && test(self.graph.nodes[*node].context)
        });
        let effect = returns.map(|&(_, effect)| effect).reduce(|mut all, one| {
            Effect::join(&mut all, one);
            all
        })??;
        Some(Effect { takes: effect.takes.checked_sub(D::RETURN_ADDRESS)?, ..effect })
    }
}
