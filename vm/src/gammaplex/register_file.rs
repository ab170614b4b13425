//! The registers' values: one flat array to run on, and shared pages to keep in snapshots.

use std::{
    cell::{Cell, RefCell},
    sync::Arc,
};

use super::{
    named::Named,
    registers::{COUNT, RESERVED, initial},
};

/// The registers in a page.
pub const PAGE: usize = 1 << 9;
const PAGES: usize = COUNT as usize / PAGE;

/// An address that is below [`COUNT`], so that machine code can use it without a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(u32);

impl Register {
    /// Makes an address of any number.
    pub const MASK: u32 = {
        assert!(COUNT.is_power_of_two() && COUNT as usize == PAGES * PAGE);
        COUNT - 1
    };

    #[inline]
    pub const fn new(address: u32) -> Self {
        Self(address & Self::MASK)
    }

    #[inline]
    pub fn address(self) -> u32 {
        self.0
    }
}

pub struct Registers {
    /// The system backs only the part that is written with memory.
    values: Box<[f64; COUNT as usize]>,
    /// The pages that may differ from `saved`. The first always does.
    written: Box<[Cell<bool>; PAGES]>,
    saved: RefCell<SavedRegisters>,
}

/// The pages up to the last that was ever written. `None` is all zeros.
#[derive(Clone, Default)]
pub struct SavedRegisters(Vec<Option<Arc<[f64]>>>);

impl SavedRegisters {
    fn page(&self, page: usize) -> Option<&Arc<[f64]>> {
        self.0.get(page)?.as_ref()
    }

    pub fn bytes(&self) -> usize {
        let share = |page: &Arc<[f64]>| size_of_val(&**page) / Arc::strong_count(page);
        size_of_val(self.0.as_slice()) + self.0.iter().flatten().map(share).sum::<usize>()
    }
}

impl Registers {
    pub fn new() -> Self {
        let values = vec![0.0; COUNT as usize].try_into().expect("the length is the array's");
        let written = Box::new([const { Cell::new(false) }; PAGES]);
        let mut registers = Self { values, written, saved: RefCell::default() };
        (0..RESERVED.end).for_each(|address| registers.set(address, initial(address)));
        registers
    }

    #[inline]
    pub fn get(&self, address: u32) -> f64 {
        self.values[(address % COUNT) as usize]
    }

    #[inline]
    pub fn set(&mut self, address: u32, value: f64) {
        let index = (address % COUNT) as usize;
        self.values[index] = value;
        self.written[index / PAGE].set(true);
    }

    /// The values and a flag for each page, for machine code that writes as [`Self::set`] does.
    #[cfg(feature = "native")]
    #[inline]
    pub fn lend(&mut self) -> (*mut f64, *mut u8) {
        (self.values.as_mut_ptr(), self.written.as_mut_ptr().cast())
    }

    /// Copies only the pages written since the last save or restore.
    pub fn save(&self) -> SavedRegisters {
        let pages = &mut self.saved.borrow_mut().0;
        for (page, written) in self.written.iter().enumerate().filter(|(_, written)| written.get())
        {
            pages.resize(pages.len().max(page + 1), None);
            pages[page] = Some(self.values[page * PAGE..][..PAGE].into());
            written.set(page == 0);
        }
        SavedRegisters(pages.clone())
    }

    /// Copies only the pages that differ.
    pub fn restore(&mut self, wanted: &SavedRegisters) {
        let saved = self.saved.get_mut();
        for (page, values) in self.values.chunks_exact_mut(PAGE).enumerate() {
            let (old, new) = (saved.page(page), wanted.page(page));
            if self.written[page].replace(page == 0) || old.map(Arc::as_ptr) != new.map(Arc::as_ptr)
            {
                match new {
                    Some(new) => values.copy_from_slice(new),
                    None => values.fill(0.0),
                }
            }
        }
        saved.clone_from(wanted);
    }

    /// The registers that are not 0.
    pub fn in_use(&self) -> impl Iterator<Item = (u32, f64)> {
        let is_used =
            |&page: &usize| self.written[page].get() || self.saved.borrow().page(page).is_some();
        let addresses = (0..PAGES).filter(is_used).flat_map(|page| page * PAGE..(page + 1) * PAGE);
        addresses.map(|at| (at as u32, self.values[at])).filter(|&(_, value)| value != 0.0)
    }

    #[inline]
    pub fn named(&self) -> Named<'_> {
        Named(self.values.first_chunk().expect("the named registers are the first few"))
    }
}
