//! A bound on an analysis's work, which also looks out for cancellation.

use crate::{Cancel, Cancelled};

/// Why an analysis stopped before it was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interrupt {
    Spent,
    Cancelled,
}

impl Interrupt {
    /// Whether some work ran to its end. Cancellation stays an error.
    pub fn finished(result: Result<(), Self>) -> Result<bool, Cancelled> {
        if result == Err(Self::Cancelled) { Err(Cancelled) } else { Ok(result.is_ok()) }
    }
}

pub(crate) struct Budget<'a> {
    left: usize,
    cancel: &'a Cancel,
}

impl<'a> Budget<'a> {
    pub fn new(work: usize, cancel: &'a Cancel) -> Self {
        Self { left: work, cancel }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Interrupt> {
        self.cancel.check().map_err(|Cancelled| Interrupt::Cancelled)?;
        self.left = self.left.checked_sub(work).ok_or(Interrupt::Spent)?;
        Ok(())
    }
}
