//! The nodes that the solver has found, and how control and values pass between them.

use std::borrow::Cow;

use gpx_vm::{Cell, Ip, number::integer};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    blocks::{Blocks, End, Point},
    calls::{Call, CallContext, CallContexts},
    ids::{BlockId, NodeId},
};
use crate::{
    JumpKind,
    tracer::{Dialect, Effect, Exit, Stack, State, domain::code::Code},
};

/// A block in a call context.
pub(crate) struct Node<D: Dialect> {
    pub block: BlockId,
    pub context: CallContext,
    pub state: State<D>,
    /// Another node of the same block.
    pub sibling: Option<NodeId>,
    /// The only edge that leads here, as a node and the index of its successor. With ranges, such
    /// a node takes that edge's state as it is, and so still knows which values are copies.
    pub sole_source: Option<(NodeId, usize)>,
}

/// What a caller had when it made a call.
pub(super) struct Suspended {
    pub effect: Option<Effect>,
    /// Only a shared context needs it, since only that mixes the stacks of its callers.
    pub stack: Option<Stack>,
}

pub(crate) struct Graph<D: Dialect> {
    pub code: Code,
    pub blocks: Blocks<D>,
    pub contexts: CallContexts,
    pub nodes: IndexVec<NodeId, Node<D>>,
    /// For each block, its latest node.
    pub latest: IndexVec<BlockId, Option<NodeId>>,
    /// The nodes that are not the latest of their block.
    earlier: FxHashMap<(BlockId, CallContext), NodeId>,
    /// By the caller's context and the subroutine's.
    pub(super) suspended: FxHashMap<(CallContext, CallContext), Suspended>,
    /// Whether values that outgrow a set become ranges.
    pub ranges: bool,
    /// Whether a return may take an entry of the ring that belongs to no open call.
    pub stale_returns: bool,
    /// Where the work budget ran out, if it did.
    pub exhausted: Option<Cell>,
}

/// How control leaves a block.
#[derive(Clone, Copy)]
pub(crate) enum Transfer {
    /// Without a call or a return.
    Within(CallContext),
    Call(Call),
    /// To this caller.
    Return(CallContext),
}

impl<D: Dialect> Graph<D> {
    pub(super) fn new(code: Code, ranges: bool) -> Self {
        Self {
            blocks: Blocks::new(code.size),
            code,
            contexts: CallContexts::new(),
            nodes: IndexVec::new(),
            latest: IndexVec::new(),
            earlier: FxHashMap::default(),
            suspended: FxHashMap::default(),
            ranges,
            stale_returns: false,
            exhausted: None,
        }
    }

    pub fn node_at(&self, block: BlockId, context: CallContext) -> Option<NodeId> {
        let latest = (*self.latest.get(block)?)?;
        match self.nodes[latest].context == context {
            true => Some(latest),
            false => self.earlier.get(&(block, context)).copied(),
        }
    }

    pub(super) fn add(&mut self, mut node: Node<D>) -> NodeId {
        self.latest.resize(self.blocks.list.len(), None);
        node.sibling = self.latest[node.block].replace(self.nodes.next_idx());
        if let Some(sibling) = node.sibling {
            self.earlier.insert((node.block, self.nodes[sibling].context), sibling);
        }
        self.nodes.push(node)
    }

    pub fn successors(
        &self,
        node: NodeId,
        exit: Option<&Exit>,
    ) -> SmallVec<[(Point, Transfer); 2]> {
        let Node { block, context, .. } = self.nodes[node];
        let (block, size) = (&self.blocks.list[block], self.code.size);
        let (within, callers) = (Transfer::Within(context), self.contexts.callers(context));
        let returns = |point| callers.iter().map(move |&caller| (point, Transfer::Return(caller)));
        let mut found = SmallVec::new();
        match (block.end, exit) {
            (End::Into(point), _) => found.push((point, within)),
            (End::Choose, _) => {
                let (cell, choose) = (block.start.ip.cell, |byte| block.start.choosing(byte));
                let bytes = self.code.value(cell);
                found.extend(bytes.numbers().map(|byte| (choose(byte as u8), within)));
                if !bytes.is_known() {
                    found.push((choose(self.code.byte(cell)), within));
                    let guess = Transfer::Within(CallContext::GUESS);
                    found.extend((0..=255).map(|byte| (choose(byte), guess)));
                }
            }
            (End::Branch(_, after), Some(Exit::Skip(cells))) => {
                let beyond = |cells| size.advance(size.leap(after.ip, integer(cells)));
                found.extend(cells.numbers().map(|cells| (after.moved(beyond(cells)), within)));
            }
            (End::Branch(_, after), Some(&Exit::Return { first })) => {
                let resume = |site| after.moved(size.advance(site));
                match self.contexts.call(context) {
                    Some(call) => found.extend(returns(resume(call.site))),
                    None if context == CallContext::ROOT => found.push((resume(first), within)),
                    None => {}
                }
            }
            (End::Branch(_, after), Some(Exit::Jump { kind, to: Some(cells), headings })) => {
                let own = [after.ip.heading];
                let headings = if headings.is_empty() { &own } else { &headings[..] };
                for ip in cells.iter().flat_map(|&c| headings.iter().map(move |&h| Ip::new(c, h))) {
                    let call = Call { site: after.ip, entry: ip.cell };
                    match kind {
                        JumpKind::Call => found.push((after.moved(ip), Transfer::Call(call))),
                        // The stack says where this return goes. The context only keeps callers apart.
                        JumpKind::Return if !callers.is_empty() => {
                            found.extend(returns(after.moved(ip)))
                        }
                        JumpKind::Return | JumpKind::Goto => found.push((after.moved(ip), within)),
                    }
                }
            }
            _ => {}
        }
        found
    }

    /// The context and the state after a transfer out of `context`. `None` for a call that the
    /// solver has not followed.
    pub fn transferred<'a>(
        &self,
        context: CallContext,
        transfer: Transfer,
        state: &'a State<D>,
    ) -> Option<(CallContext, Cow<'a, State<D>>)> {
        Some(match transfer {
            Transfer::Within(context) => (context, Cow::Borrowed(state)),
            Transfer::Call(call) => {
                let entry = State { effect: Some(Effect::NONE), ..state.clone() };
                (self.contexts.entered(context, call)?, Cow::Owned(entry))
            }
            Transfer::Return(caller) => {
                let Suspended { effect, stack } = self.suspended.get(&(caller, context))?;
                let stack = match stack.as_ref().zip(state.effect) {
                    Some((stack, effect)) => stack.after_call(effect, &state.stack),
                    None => state.stack.clone(),
                };
                let effect = effect.zip(state.effect).map(|(before, call)| before.then(call));
                (caller, Cow::Owned(State { stack, memory: state.memory.clone(), effect }))
            }
        })
    }
}
