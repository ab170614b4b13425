//! Tells calls apart by the chain of calls that led to them, so that a caller's state survives.

use rustc_hash::FxHashMap;

use super::state::State;

/// Longer chains, and chains beyond this number, share one context for each function.
const MOST_DEPTH: usize = 8;
const MOST_CONTEXTS: usize = 2000;

/// A command, as it runs in one context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Point {
    pub context: usize,
    pub index: usize,
}

/// The calls of one function that are analysed together.
#[derive(Default)]
pub(super) struct Context {
    /// The first call that entered it, unless it is a shared one or the main program.
    caller: Option<Point>,
    function: usize,
    depth: usize,
    /// Where its calls go on.
    pub returns: Vec<Point>,
    /// The state at each `}` that it reaches.
    pub exits: Vec<(usize, State)>,
}

pub(super) struct Contexts {
    pub all: Vec<Context>,
    numbers: FxHashMap<(Option<Point>, usize), usize>,
}

impl Contexts {
    pub const MAIN: usize = 0;

    pub fn new() -> Self {
        Self { all: vec![Context::default()], numbers: FxHashMap::default() }
    }

    /// The context that a call enters, and whether this call is new to it. A recursive call enters
    /// the context that the same `@` opened further up the chain.
    pub fn enter(&mut self, call: Point, function: usize) -> (usize, bool) {
        let chain =
            std::iter::successors(Some(call.context), |&n| Some(self.all[n].caller?.context));
        let repeats = |&n: &usize| {
            let context = &self.all[n];
            context.function == function && context.caller.is_some_and(|at| at.index == call.index)
        };
        let known = self.numbers.get(&(Some(call), function)).copied();
        let number = known.or_else(|| chain.into_iter().find(repeats)).unwrap_or_else(|| {
            let depth = self.all[call.context].depth + 1;
            let caller =
                Some(call).filter(|_| depth <= MOST_DEPTH && self.all.len() < MOST_CONTEXTS);
            *self.numbers.entry((caller, function)).or_insert_with(|| {
                self.all.push(Context { caller, function, depth, ..Context::default() });
                self.all.len() - 1
            })
        });
        self.numbers.insert((Some(call), function), number);
        if known.is_none() {
            self.all[number].returns.push(Point { index: call.index + 1, ..call });
        }
        (number, known.is_none())
    }
}
