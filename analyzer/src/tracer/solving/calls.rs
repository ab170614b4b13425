//! CallContexts of open calls. A block is analysed once for each context that reaches it.

use gpx_vm::{Cell, Ip};
use rustc_hash::FxHashMap;

/// CallContexts beyond these limits are cut, as recursion is.
const DEEPEST_CHAIN: usize = 24;
const MOST_CHAINS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// The contexts that a return resumes: one, or all the callers of a context that was cut.
    callers: Vec<CallContext>,
    cut: bool,
    speculative: bool,
}

pub(crate) struct CallContexts {
    links: Vec<Link>,
    entered: FxHashMap<(CallContext, Call), CallContext>,
    /// The cut chain of each call, apart for speculative callers.
    cuts: FxHashMap<(Call, bool), CallContext>,
}

impl CallContexts {
    pub fn new() -> Self {
        let root = |speculative| Link { call: None, callers: Vec::new(), cut: false, speculative };
        let links = [false, true, true].map(root).into();
        Self { links, entered: FxHashMap::default(), cuts: FxHashMap::default() }
    }

    fn link(&self, context: CallContext) -> &Link {
        &self.links[context.0 as usize]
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
    pub fn is_cut(&self, context: CallContext) -> bool {
        self.link(context).cut
    }

    /// Whether calls may nest without bound, and so overrun a ring of return points.
    pub fn any_cut(&self) -> bool {
        !self.cuts.is_empty()
    }

    /// The open calls, innermost first, as far as they are known.
    pub fn open(&self, context: CallContext) -> impl Iterator<Item = Call> {
        let outer = |link: &&Link| Some(self.link(*link.callers.first().filter(|_| !link.cut)?));
        std::iter::successors(Some(self.link(context)), outer).filter_map(|link| link.call)
    }

    pub fn entered(&self, caller: CallContext, call: Call) -> Option<CallContext> {
        self.entered.get(&(caller, call)).copied()
    }

    /// The context after a call that [`Self::entered`] does not know yet.
    pub fn enter(&mut self, caller: CallContext, call: Call) -> CallContext {
        let speculative = self.is_speculative(caller);
        let cut = self.links.len() >= MOST_CHAINS
            || self
                .open(caller)
                .enumerate()
                .any(|(depth, open)| open == call || depth >= DEEPEST_CHAIN);
        let fresh = CallContext(self.links.len() as u32);
        let context =
            if cut { *self.cuts.entry((call, speculative)).or_insert(fresh) } else { fresh };
        if context == fresh {
            self.links.push(Link { call: Some(call), callers: Vec::new(), cut, speculative });
        }
        self.links[context.0 as usize].callers.push(caller);
        self.entered.insert((caller, call), context);
        context
    }
}
