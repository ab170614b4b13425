//! The grid's bytes, and all that the program may write over them.

use std::collections::BTreeMap;

use gpx_vm::{Cell, Grid, Torus, byte_of};

use crate::{
    LiteralValues,
    tracer::{Value, Widening},
};

/// What each rewritten cell may be given, at any time in a run.
pub(crate) type Writes = BTreeMap<Cell, Value>;

pub(crate) struct Code {
    pub size: Torus,
    /// The literals that are taken to have another value than they spell.
    pub assumed: LiteralValues,
    bytes: Vec<u8>,
    /// What each rewritten cell may hold, its first byte included.
    rewritten: Writes,
}

impl Code {
    pub fn new(grid: &Grid, assumed: &LiteralValues) -> Self {
        let bytes = grid.symbols().iter().map(|&symbol| byte_of(symbol)).collect();
        Self { size: grid.torus(), assumed: assumed.clone(), bytes, rewritten: Writes::new() }
    }

    /// The byte that the source gives the cell.
    #[inline]
    pub fn byte(&self, cell: Cell) -> u8 {
        self.size.index(cell).map_or(b' ', |index| self.bytes[index])
    }

    #[inline]
    pub fn is_rewritten(&self, cell: Cell) -> bool {
        !self.rewritten.is_empty() && self.rewritten.contains_key(&cell)
    }

    /// All that the cell may hold.
    pub fn value(&self, cell: Cell) -> Value {
        self.rewritten.get(&cell).cloned().unwrap_or_else(|| Value::of(self.byte(cell)))
    }

    /// Takes in what a pass of the analysis saw written, and says whether any of it was new.
    pub(crate) fn absorb(&mut self, writes: &Writes, widen: bool) -> bool {
        writes.iter().fold(false, |changed, (&cell, written)| {
            let mut value = self.value(cell);
            let grew = value.join(written, Widening { due: widen, thresholds: None });
            if grew {
                self.rewritten.insert(cell, value);
            }
            changed | grew
        })
    }
}
