//! Chains of open calls. A block is analysed once for each chain that reaches it.

use gpx_vm::{Cell, Ip};
use rustc_hash::FxHashMap;

/// Chains beyond these limits are cut, as recursion is.
const DEEPEST_CHAIN: usize = 24;
const MOST_CHAINS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chain(u32);

impl Chain {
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
    /// The chains that a return resumes: one, or all the callers of a chain that was cut.
    callers: Vec<Chain>,
    cut: bool,
    speculative: bool,
}

pub(crate) struct Chains {
    links: Vec<Link>,
    entered: FxHashMap<(Chain, Call), Chain>,
    /// The cut chain of each call, apart for speculative callers.
    cuts: FxHashMap<(Call, bool), Chain>,
}

impl Chains {
    pub fn new() -> Self {
        let root = |speculative| Link { call: None, callers: Vec::new(), cut: false, speculative };
        let links = [false, true, true].map(root).into();
        Self { links, entered: FxHashMap::default(), cuts: FxHashMap::default() }
    }

    fn link(&self, chain: Chain) -> &Link {
        &self.links[chain.0 as usize]
    }

    /// The innermost open call.
    pub fn call(&self, chain: Chain) -> Option<Call> {
        self.link(chain).call
    }

    pub fn callers(&self, chain: Chain) -> &[Chain] {
        &self.link(chain).callers
    }

    /// Whether the chain is only there for soundness, and says nothing of what the author meant.
    pub fn is_speculative(&self, chain: Chain) -> bool {
        self.link(chain).speculative
    }

    /// Whether the chain stands for calls from several callers, as in recursion.
    pub fn is_cut(&self, chain: Chain) -> bool {
        self.link(chain).cut
    }

    /// Whether calls may nest without bound, and so overrun a ring of return points.
    pub fn any_cut(&self) -> bool {
        !self.cuts.is_empty()
    }

    /// The open calls, innermost first, as far as they are known.
    pub fn open(&self, chain: Chain) -> impl Iterator<Item = Call> {
        let outer = |link: &&Link| Some(self.link(*link.callers.first().filter(|_| !link.cut)?));
        std::iter::successors(Some(self.link(chain)), outer).filter_map(|link| link.call)
    }

    pub fn entered(&self, caller: Chain, call: Call) -> Option<Chain> {
        self.entered.get(&(caller, call)).copied()
    }

    /// The chain after a call that [`Self::entered`] does not know yet.
    pub fn enter(&mut self, caller: Chain, call: Call) -> Chain {
        let speculative = self.is_speculative(caller);
        let cut = self.links.len() >= MOST_CHAINS
            || self
                .open(caller)
                .enumerate()
                .any(|(depth, open)| open == call || depth >= DEEPEST_CHAIN);
        let fresh = Chain(self.links.len() as u32);
        let chain =
            if cut { *self.cuts.entry((call, speculative)).or_insert(fresh) } else { fresh };
        if chain == fresh {
            self.links.push(Link { call: Some(call), callers: Vec::new(), cut, speculative });
        }
        self.links[chain.0 as usize].callers.push(caller);
        self.entered.insert((caller, call), chain);
        chain
    }
}
