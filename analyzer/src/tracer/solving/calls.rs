//! Call contexts: the calls that are open on a path. A block is analysed once for each context.

use gpx_vm::{Cell, Ip};
use rustc_hash::FxHashMap;

/// Calls beyond these limits share contexts, as recursive calls do.
const DEEPEST_NESTING: usize = 24;
const MOST_CONTEXTS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CallContext(u32);

impl CallContext {
    /// No call is open.
    pub const ROOT: Self = Self(0);
    /// After a return to an entry of the ring that belongs to no open call.
    pub const STALE: Self = Self(1);
    /// After a rewritten cell that might hold anything.
    pub const GUESS: Self = Self(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub site: Ip,
    pub entry: Cell,
}

struct Link {
    call: Option<Call>,
    /// A context that is surely open beneath this one.
    outer: CallContext,
    /// The contexts that a return resumes. Only a shared context has several.
    callers: Vec<CallContext>,
    shared: bool,
    speculative: bool,
}

pub(crate) struct CallContexts {
    links: Vec<Link>,
    /// By the caller.
    entered: FxHashMap<(CallContext, Call), CallContext>,
    /// By the outer context.
    shared: FxHashMap<(CallContext, Call), CallContext>,
}

impl CallContexts {
    pub fn new() -> Self {
        let root = |speculative| {
            let outer = CallContext::ROOT;
            Link { call: None, outer, callers: Vec::new(), shared: false, speculative }
        };
        let links = [false, true, true].map(root).into();
        Self { links, entered: FxHashMap::default(), shared: FxHashMap::default() }
    }

    fn link(&self, context: CallContext) -> &Link {
        &self.links[context.0 as usize]
    }

    pub fn all(&self) -> impl Iterator<Item = CallContext> {
        (0..self.links.len() as u32).map(CallContext)
    }

    /// The innermost open call.
    pub fn call(&self, context: CallContext) -> Option<Call> {
        self.link(context).call
    }

    pub fn callers(&self, context: CallContext) -> &[CallContext] {
        &self.link(context).callers
    }

    /// Whether the context is only there for soundness, and says nothing of what the author meant.
    pub fn is_speculative(&self, context: CallContext) -> bool {
        self.link(context).speculative
    }

    /// Whether the context stands for calls from several callers, as in recursion.
    pub fn is_shared(&self, context: CallContext) -> bool {
        self.link(context).shared
    }

    /// Whether calls may nest without bound, and so overrun a ring of return points.
    pub fn any_shared(&self) -> bool {
        !self.shared.is_empty()
    }

    /// A context and those that are surely open beneath it, innermost first.
    pub fn nesting(&self, context: CallContext) -> impl Iterator<Item = CallContext> {
        let contexts = std::iter::successors(Some(context), |&inner| Some(self.link(inner).outer));
        contexts.take_while(|&context| self.call(context).is_some())
    }

    /// The open calls, innermost first, as far as they are known.
    pub fn open(&self, context: CallContext) -> impl Iterator<Item = Call> {
        self.nesting(context).filter_map(|context| self.call(context))
    }

    pub fn entered(&self, caller: CallContext, call: Call) -> Option<CallContext> {
        self.entered.get(&(caller, call)).copied()
    }

    /// The context after a call. All the recursive calls from one site share a context for each
    /// outermost call of their subroutine, so what one caller knows never reaches another.
    pub fn enter(&mut self, caller: CallContext, call: Call) -> CallContext {
        if let Some(known) = self.entered(caller, call) {
            return known;
        }
        let speculative = self.is_speculative(caller);
        let recursion =
            |&open: &CallContext| self.call(open).is_some_and(|it| it.entry == call.entry);
        let too_many =
            self.links.len() >= MOST_CONTEXTS || self.nesting(caller).count() > DEEPEST_NESTING;
        let outer = match too_many {
            true if speculative => Some(CallContext::STALE),
            true => Some(CallContext::ROOT),
            false => self.nesting(caller).filter(recursion).last(),
        };
        let fresh = CallContext(self.links.len() as u32);
        let context =
            outer.map_or(fresh, |outer| *self.shared.entry((outer, call)).or_insert(fresh));
        if context == fresh {
            let (shared, outer) = (outer.is_some(), outer.unwrap_or(caller));
            self.links.push(Link {
                call: Some(call),
                outer,
                callers: Vec::new(),
                shared,
                speculative,
            });
        }
        self.links[context.0 as usize].callers.push(caller);
        self.entered.insert((caller, call), context);
        context
    }
}
