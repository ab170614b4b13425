//! What hovers and messages call jump targets and registers.

use gpx_vm::Cell;

use crate::{
    Names,
    tracer::{Dialect, Trace},
};

impl<D: Dialect> Trace<D> {
    /// Read on first use, since a program without findings needs none to be linted.
    pub(crate) fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            Names::read(self.source.grid(), &self.flow, D::REGISTER_PREFIXES, D::judge())
        })
    }

    /// `0,4`, or `square (0,4)`.
    pub(crate) fn target_name(&self, cell: Cell) -> String {
        match self.names().label(cell) {
            Some(label) => format!("{label} ({})", self.shown(cell)),
            None => self.shown(cell).to_string(),
        }
    }

    fn given_name(&self, address: u32) -> Option<&str> {
        self.names().register(address).or(D::REGISTER_NAMES.get(address as usize).copied())
    }

    /// `r20`, `style` or `first`.
    pub(crate) fn variable_name(&self, address: u32) -> String {
        let numbered = || format!("{}{address}", D::REGISTER_PREFIXES[0]);
        self.given_name(address).map_or_else(numbered, String::from)
    }

    /// `r20`, `r12 (style)` or `r16 (first)`.
    pub(crate) fn register_name(&self, address: u32) -> String {
        let name = self.given_name(address).map(|name| format!(" ({name})"));
        format!("{}{address}{}", D::REGISTER_PREFIXES[0], name.unwrap_or_default())
    }
}
