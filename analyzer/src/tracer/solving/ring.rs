//! Where a return may go when it misses its call, in a machine that keeps return points in a ring.
//!
//! A return with no call open reads whatever the ring holds. Calls that nest deeper than the ring
//! is long overwrite the oldest entries, so their returns go to the sites of deeper calls. Those
//! were made inside a subroutine, so an overflow never resumes the main program by mistake.

use gpx_vm::Ip;
use rustc_hash::FxHashSet;

use super::calls::CallContext;

#[derive(Default)]
pub(super) struct Ring {
    /// The entries that have not been given out as stale: those of calls from the main program,
    /// and those of calls from subroutines.
    pending: [Vec<Ip>; 2],
    seen: FxHashSet<(Ip, bool)>,
    any_return: bool,
    /// Whether a return was reached with no call open, and whether that may be any return.
    unmatched: bool,
    guessed: bool,
}

impl Ring {
    pub fn note_call(&mut self, caller: CallContext, site: Ip) {
        let nested = caller != CallContext::ROOT;
        if self.seen.insert((site, nested)) {
            self.pending[usize::from(nested)].push(site);
        }
    }

    /// `first` is what the ring holds at the start.
    pub fn note_return(&mut self, context: CallContext, first: Ip) {
        self.any_return = true;
        self.guessed |= context == CallContext::GUESS;
        if context == CallContext::ROOT || context == CallContext::GUESS {
            self.unmatched = true;
            self.note_call(CallContext::ROOT, first);
        }
    }

    fn may_underflow(&self) -> bool {
        self.guessed || self.unmatched && self.seen.len() > 1
    }

    pub fn may_be_stale(&self, may_overflow: bool) -> bool {
        self.may_underflow() || may_overflow && self.any_return
    }

    /// A call site that a stale return may resume. Each is given once.
    pub fn next_stale(&mut self, may_overflow: bool) -> Option<Ip> {
        let open = [self.may_underflow(), self.may_be_stale(may_overflow)];
        self.pending.iter_mut().zip(open).find_map(|(sites, open)| sites.pop_if(|_| open))
    }
}
