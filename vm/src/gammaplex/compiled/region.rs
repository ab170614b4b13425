//! Watches which blocks are hot, and picks the regions of them that become machine code.

use std::sync::{Arc, Weak};

use super::{
    cache::{BlockId, Cache, Cached},
    native::{Entry, Member, Region},
};
use crate::{Torus, compile::tuning::Tuning};

/// The most successors that a block remembers, and so the most targets of a computed jump that
/// machine code reaches by itself.
const MAX_FOLLOWERS: usize = 16;
/// The most nodes in a region. Compiling takes a few microseconds for each.
const MAX_SIZE: usize = 2000;
/// What a block costs to compile, in nodes, beyond its own nodes.
const BLOCK_SIZE: usize = 12;

#[derive(Default)]
pub struct Profile {
    /// How often it has been interpreted.
    runs: u64,
    /// How often it has cost a detour that compiling might save.
    heat: u64,
    /// How often it has been the seed of a region. Each time doubles the heat that the next needs.
    seeded: u32,
    followers: Vec<BlockId>,
    /// The regions that hold a copy of it.
    regions: Vec<Weak<Region>>,
}

/// Decides when compiling pays.
pub struct Planner {
    native_after: u64,
    /// Detours since the last compilation, which the next one is paid from.
    credit: u64,
}

impl Planner {
    pub fn new(tuning: Tuning) -> Self {
        Self { native_after: tuning.native_after, credit: 0 }
    }

    /// Notes that `to` ran next after `from`, which was interpreted or left its machine code for
    /// no better reason than that it did not know the way.
    pub fn detour(&mut self, cache: &mut Cache, from: BlockId, to: BlockId, size: Torus) {
        let Some(Cached { profile, native, .. }) = &mut cache.blocks[from as usize] else { return };
        if profile.followers.len() < MAX_FOLLOWERS && !profile.followers.contains(&to) {
            profile.followers.push(to);
        }
        profile.runs += u64::from(native.is_none());
        profile.heat += 1;
        self.credit += 1;
        if profile.heat < self.native_after.saturating_mul(1 << profile.seeded.min(40)) / 4 {
            return;
        }
        profile.heat = 0;
        let (ids, nodes) = cache.region_around(from);
        if self.credit >= self.native_after.saturating_mul(nodes as u64) / 64 {
            self.credit = 0;
            cache.weight += 4 * nodes;
            if !cache.compile(&ids, size) {
                self.native_after = u64::MAX;
            }
        }
    }
}

impl Cache {
    fn get(&self, id: BlockId) -> Option<&Cached> {
        self.blocks[id as usize].as_ref()
    }

    /// The blocks that have been seen to follow a seed, the nearest first, and their size.
    fn region_around(&self, seed: BlockId) -> (Vec<BlockId>, usize) {
        let (mut ids, mut size, mut done) = (vec![seed], 0, 0);
        while let Some(cached) = ids.get(done).and_then(|&id| self.get(id)) {
            size += cached.block.nodes.len() + BLOCK_SIZE;
            done += 1;
            if size >= MAX_SIZE {
                break;
            }
            let known = cached.block.successors().filter_map(|place| self.find(&place));
            for id in known.chain(cached.profile.followers.iter().copied()) {
                if self.get(id).is_some_and(|next| next.block.steps > 0) && !ids.contains(&id) {
                    ids.push(id);
                }
            }
        }
        ids.truncate(done);
        (ids, size)
    }

    /// Makes one region the way into all of these blocks. False if there can be no machine code.
    fn compile(&mut self, ids: &[BlockId], size: Torus) -> bool {
        let member = |&id: &BlockId| {
            let Cached { block, profile, .. } = self.get(id)?;
            let followers = profile.followers.iter().filter_map(|&id| self.get(id));
            let followers = followers.map(|next| next.block.start).collect();
            Some(Member { id, block: block.clone(), runs: profile.runs, followers })
        };
        let Some(region) = Region::compile(ids.iter().filter_map(member).collect(), size) else {
            return false;
        };
        let region = Arc::new(region);
        for (index, member) in region.members().iter().enumerate() {
            let Some(cached) = &mut self.blocks[member.id as usize] else { continue };
            cached.native = Some(Entry { region: region.clone(), index });
            cached.profile.heat = 0;
            cached.profile.seeded += u32::from(index == 0);
            cached.profile.regions.retain(|older| older.strong_count() > 0);
            cached.profile.regions.push(Arc::downgrade(&region));
        }
        true
    }

    /// Closes every way into the machine code that holds a dropped block.
    pub(super) fn drop_regions_of(&mut self, dropped: &Cached) {
        for region in dropped.profile.regions.iter().filter_map(Weak::upgrade) {
            for member in region.members() {
                if let Some(cached) = &mut self.blocks[member.id as usize] {
                    cached.native.take_if(|entry| Arc::ptr_eq(&entry.region, &region));
                }
            }
        }
    }
}
