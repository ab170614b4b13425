//! Holds the blocks, and drops those that a rewritten cell or a new trap makes wrong.
//!
//! What is barred has to be stepped, and no block may contain it.

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

#[cfg(feature = "native")]
use super::native::Entry;
use super::{
    branches::BranchHistory,
    lower::CURSOR,
    superblock::{Address, ControlState, Node, Superblock},
};
use crate::gammaplex::output::Output;

/// A block in the cache. It is not used again once the block has been dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SuperblockId(u32);

/// Blocks are found by the runs of this many cells that they touch.
const CHUNK: u32 = 16;
/// A cell is volatile, and is stepped, once it has been rewritten under a block this often.
const VOLATILE: u8 = 3;

#[derive(Default)]
pub struct Cache {
    index: FxHashMap<ControlState, SuperblockId>,
    blocks: Vec<Option<Cached>>,
    pub branches: BranchHistory,
    owners: FxHashMap<u32, Vec<SuperblockId>>,
    /// Empty until there is a block or a trap; then one for each cell.
    marks: Vec<Mark>,
    /// The registers that only the step engine writes.
    barred_registers: BTreeSet<u32>,
    bars_outputs: bool,
    /// How many things traps have barred. They stay so when the traps are taken away.
    pub trapped: usize,
    pub has_volatile: bool,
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
    pub block: Arc<Superblock>,
    #[cfg(feature = "native")]
    pub profile: super::region::Profile,
    #[cfg(feature = "native")]
    pub native: Option<Entry>,
}

impl Cache {
    #[inline]
    pub fn find(&self, start: &ControlState) -> Option<SuperblockId> {
        self.index.get(start).copied()
    }

    #[inline]
    pub fn get(&self, id: SuperblockId) -> Option<&Cached> {
        self.blocks[id.0 as usize].as_ref()
    }

    #[cfg(feature = "native")]
    #[inline]
    pub fn get_mut(&mut self, id: SuperblockId) -> Option<&mut Cached> {
        self.blocks[id.0 as usize].as_mut()
    }

    pub fn insert(&mut self, block: Superblock, area: usize) -> SuperblockId {
        let id = SuperblockId(self.blocks.len() as u32);
        self.marks.resize(area, Mark::default());
        block.cells.iter().for_each(|&cell| self.marks[cell as usize].covered = true);
        for run in block.cells.chunk_by(|a, b| a / CHUNK == b / CHUNK) {
            self.owners.entry(run[0] / CHUNK).or_default().push(id);
        }
        self.weight += 32 + block.cells.len() + 4 * block.size();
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
            self.has_volatile |= mark.rewrites == VOLATILE;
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

    pub fn bar_outputs(&mut self) {
        if !std::mem::replace(&mut self.bars_outputs, true) {
            self.trapped += 1;
            self.drop_blocks_with_barred_nodes();
        }
    }

    fn drop_blocks_with_barred_nodes(&mut self) {
        for id in (0..self.blocks.len() as u32).map(SuperblockId) {
            if self.get(id).is_some_and(|one| one.block.nodes.iter().any(|node| self.bars(node))) {
                self.drop_block(id);
            }
        }
    }

    fn bars(&self, node: &Node) -> bool {
        match *node {
            Node::Store(register, _) => self.bars_store(Address::Fixed(register)),
            Node::StoreComputed { base, .. } => self.bars_store(Address::Computed(base, 0)),
            Node::Output(output, _) => self.bars_output(output),
            Node::Constant(_) | Node::Input(_) | Node::Pointer | Node::Address(_) => false,
            Node::LastColumn | Node::LastRow | Node::GetPixel | Node::Cell(..) => false,
            Node::Random | Node::Time(_) | Node::Mouse(_) | Node::Load(_) => false,
            Node::Unary(..) | Node::Binary(..) | Node::Function(..) => false,
            Node::Convert(..) | Node::Channel(..) => false,
            Node::Call(_) | Node::Return | Node::Guard { .. } => false,
        }
    }

    #[cold]
    fn drop_blocks_over(&mut self, cell: usize) {
        self.marks[cell].covered = false;
        let (cell, chunk) = (cell as u32, cell as u32 / CHUNK);
        let Some(mut owners) = self.owners.remove(&chunk) else { return };
        owners.retain(|&id| {
            let Some(cached) = self.get(id) else { return false };
            let is_over = cached.block.cells.binary_search(&cell).is_ok();
            if is_over {
                self.drop_block(id);
            }
            !is_over
        });
        self.owners.insert(chunk, owners);
    }

    fn drop_block(&mut self, id: SuperblockId) {
        let Some(cached) = self.blocks[id.0 as usize].take() else { return };
        self.index.remove(&cached.block.start);
        #[cfg(feature = "native")]
        self.drop_regions_of(&cached);
    }

    /// Whether the cell with this index has to be stepped.
    pub fn bars_cell(&self, index: usize) -> bool {
        self.marks.get(index).is_some_and(|mark| mark.trapped || mark.rewrites >= VOLATILE)
    }

    /// Whether a store has to be stepped.
    pub fn bars_store(&self, address: Address) -> bool {
        match address {
            Address::Fixed(register) => self.barred_registers.contains(&register.address()),
            Address::Computed(..) => !self.barred_registers.is_empty(),
        }
    }

    /// Whether an output has to be stepped.
    pub fn bars_output(&self, output: Output) -> bool {
        let is_barred = |&register| self.bars_store(Address::Fixed(register));
        self.bars_outputs || (output == Output::Character && CURSOR.iter().any(is_barred))
    }
}
