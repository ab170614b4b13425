//! Holds the blocks, and drops those that a rewritten cell or a new trap makes wrong.

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

#[cfg(feature = "native")]
use super::native::Entry;
use super::{
    block::{Address, Block, Node, Place},
    translate::Surroundings,
};

/// The index of a block in the cache. It is not used again once the block has been dropped.
pub type BlockId = u32;

/// Blocks are found by the runs of this many cells that they touch.
const CHUNK: u32 = 16;
/// A cell is stepped once it has been rewritten under a block this often.
const RESTLESS: u8 = 3;

#[derive(Default)]
pub struct Cache {
    index: FxHashMap<Place, BlockId>,
    pub blocks: Vec<Option<Cached>>,
    owners: FxHashMap<u32, Vec<BlockId>>,
    /// Empty until there is a block or a trap; then one for each cell.
    marks: Vec<Mark>,
    /// The registers that only the step engine writes.
    barred_registers: BTreeSet<u32>,
    bars_plots: bool,
    /// How many things traps have barred. They stay so when the traps are taken away.
    pub trapped: usize,
    /// Whether a cell is stepped for being rewritten too often.
    pub has_restless: bool,
    /// The cells and nodes of all blocks and regions so far, as a measure of the memory held.
    pub weight: usize,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    covered: bool,
    trapped: bool,
    rewrites: u8,
}

pub struct Cached {
    pub block: Arc<Block>,
    #[cfg(feature = "native")]
    pub profile: super::region::Profile,
    #[cfg(feature = "native")]
    pub native: Option<Entry>,
}

impl Cache {
    #[inline]
    pub fn find(&self, place: &Place) -> Option<BlockId> {
        self.index.get(place).copied()
    }

    pub fn insert(&mut self, block: Block, area: usize) -> BlockId {
        let id = self.blocks.len() as BlockId;
        self.marks.resize(area, Mark::default());
        block.cells.iter().for_each(|&cell| self.marks[cell as usize].covered = true);
        for run in block.cells.chunk_by(|a, b| a / CHUNK == b / CHUNK) {
            self.owners.entry(run[0] / CHUNK).or_default().push(id);
        }
        self.weight += 32 + block.cells.len() + 4 * block.nodes.len();
        self.index.insert(block.start, id);
        self.blocks.push(Some(Cached {
            block: Arc::new(block),
            #[cfg(feature = "native")]
            profile: super::region::Profile::default(),
            #[cfg(feature = "native")]
            native: None,
        }));
        id
    }

    /// Notes that the cell with this index holds another byte now.
    #[inline]
    pub fn rewritten(&mut self, cell: usize) {
        if let Some(mark) = self.marks.get_mut(cell).filter(|mark| mark.covered) {
            mark.rewrites += 1;
            self.has_restless |= mark.rewrites == RESTLESS;
            self.drop_blocks_over(cell);
        }
    }

    pub fn bar_cell(&mut self, cell: usize, area: usize) {
        self.marks.resize(area, Mark::default());
        if !std::mem::replace(&mut self.marks[cell].trapped, true) {
            self.trapped += 1;
            self.drop_blocks_over(cell);
        }
    }

    pub fn bar_register(&mut self, register: u32) {
        if self.barred_registers.insert(register) {
            self.trapped += 1;
            self.drop_blocks_with_barred_nodes();
        }
    }

    pub fn bar_plots(&mut self) {
        if !std::mem::replace(&mut self.bars_plots, true) {
            self.trapped += 1;
            self.drop_blocks_with_barred_nodes();
        }
    }

    fn drop_blocks_with_barred_nodes(&mut self) {
        for id in 0..self.blocks.len() {
            let is_barred = |node: &Node| match *node {
                Node::Store(address, _) => self.bars_store(address),
                Node::Plot => self.bars_plots,
                _ => false,
            };
            if self.blocks[id].as_ref().is_some_and(|one| one.block.nodes.iter().any(is_barred)) {
                self.drop_block(id as BlockId);
            }
        }
    }

    #[cold]
    fn drop_blocks_over(&mut self, cell: usize) {
        self.marks[cell].covered = false;
        let (cell, chunk) = (cell as u32, cell as u32 / CHUNK);
        let Some(mut owners) = self.owners.remove(&chunk) else { return };
        owners.retain(|&id| {
            let Some(cached) = &self.blocks[id as usize] else { return false };
            let is_over = cached.block.cells.binary_search(&cell).is_ok();
            if is_over {
                self.drop_block(id);
            }
            !is_over
        });
        self.owners.insert(chunk, owners);
    }

    fn drop_block(&mut self, id: BlockId) {
        let Some(cached) = self.blocks[id as usize].take() else { return };
        self.index.remove(&cached.block.start);
        #[cfg(feature = "native")]
        self.drop_regions_of(&cached);
    }
}

impl Surroundings for Cache {
    fn bars_cell(&self, index: usize) -> bool {
        self.marks.get(index).is_some_and(|mark| mark.trapped || mark.rewrites >= RESTLESS)
    }

    fn bars_store(&self, address: Address) -> bool {
        match address {
            Address::Fixed(address) => self.barred_registers.contains(&address),
            Address::Computed(..) => !self.barred_registers.is_empty(),
        }
    }

    fn bars_plots(&self) -> bool {
        self.bars_plots
    }

    fn has_block(&self, place: &Place) -> bool {
        self.index.contains_key(place)
    }
}
