//! Stopping an analysis that is no longer wanted.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

/// A flag that long work polls. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// The work was cancelled before it had a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

#[cfg(target_arch = "wasm32")]
static ON_CHECK: std::sync::OnceLock<fn()> = std::sync::OnceLock::new();

impl Cancel {
    /// Has every check call this first. A browser has one thread, and lets other work run there.
    #[cfg(target_arch = "wasm32")]
    pub fn on_check(hook: fn()) {
        _ = ON_CHECK.set(hook);
    }

    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        #[cfg(target_arch = "wasm32")]
        ON_CHECK.get().inspect(|hook| hook());
        if self.0.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}
