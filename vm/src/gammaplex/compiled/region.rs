//! Watches which blocks are hot, and picks the regions of them that become machine code.

use std::sync::{Arc, Weak};

use super::{
    cache::{Cache, Cached, SuperblockId},
    ledger::{self, Ledger},
    native::{Demotions, Entry, Member, Outcome, Region},
    superblock::{Exit, Target},
};
use crate::{compile::tuning::Tuning, gammaplex::state::State};

/// The most targets of a computed jump or a return that machine code reaches by itself.
const MAX_FOLLOWERS: usize = 16;
/// The most that the sizes of a region's blocks add up to.
const MAX_SIZE: usize = 2000;

#[derive(Default)]
pub struct Profile {
    /// How often it has been interpreted.
    runs: u64,
    /// How often it has cost a detour that compiling might save.
    heat: u64,
    /// How often it has been the seed of a region. Each time doubles the heat that the next needs.
    seeded: u32,
    /// Where its computed jump or its return has led.
    followers: Vec<SuperblockId>,
    /// Whether it has popped more than the stack held.
    underflows: bool,
    /// The regions that hold a copy of it.
    regions: Vec<Weak<Region>>,
}

/// A block was interpreted, or left its machine code because that lacked the next block.
pub struct Detour {
    pub from: SuperblockId,
    pub is_computed: bool,
    pub underflowed: bool,
}

/// Decides when compiling pays.
pub struct Planner {
    native_after: u64,
    /// Detours since the last compilation, which the next one is paid from.
    credit: u64,
    detour: Option<Detour>,
    /// The block at which a region was entered that turned out to rest on a wrong guess.
    mistaken: Option<SuperblockId>,
    demotions: Demotions,
}

impl Planner {
    pub fn new(tuning: Tuning) -> Self {
        let (native_after, demotions) = (tuning.native_after, Demotions::default());
        Self { native_after, credit: 0, detour: None, mistaken: None, demotions }
    }

    /// Notes that a block was interpreted, from a stack of this depth.
    #[inline]
    pub fn leave_block(&mut self, from: SuperblockId, cached: &Cached, exit: &Exit, depth: usize) {
        let underflowed = cached.block.exits.iter().any(|exit| depth < exit.inputs.into());
        // Machine code that refuses a block for any other reason would refuse it again.
        self.detour = (cached.native.is_none() || underflowed).then_some(Detour {
            from,
            is_computed: exit.target.is_computed(),
            underflowed,
        });
    }

    #[inline]
    pub fn leave_region(&mut self, entered_at: SuperblockId, outcome: &mut Outcome) {
        self.detour = outcome.detour.take();
        self.mistaken = outcome.is_mistaken.then_some(entered_at);
        if let Some(demotion) = outcome.demotion {
            self.demotions.add(demotion);
        }
    }

    /// Learns from the way by which the run came to a block, and compiles if it is time to.
    #[inline]
    pub fn arrive(
        &mut self,
        to: SuperblockId,
        cache: &mut Cache,
        ledger: &mut Ledger,
        state: &State,
    ) {
        if let Some(id) = self.mistaken.take()
            && let Some(entry) = cache.get_mut(id).and_then(|cached| cached.native.take())
        {
            cache.drop_region(&entry.region);
        }
        let Some(Detour { from, is_computed, underflowed }) = self.detour.take() else { return };
        let Some(Cached { profile, native, .. }) = cache.get_mut(from) else { return };
        let followers = &mut profile.followers;
        if is_computed && followers.len() < MAX_FOLLOWERS && !followers.contains(&to) {
            followers.push(to);
        }
        profile.underflows |= underflowed;
        profile.runs += u64::from(native.is_none());
        profile.heat += 1;
        self.credit += 1;
        if profile.heat >= self.native_after.saturating_mul(1 << profile.seeded.min(40)) / 4 {
            profile.heat = 0;
            self.compile_if_it_pays(from, cache, ledger, state);
        }
    }

    #[cold]
    fn compile_if_it_pays(
        &mut self,
        seed: SuperblockId,
        cache: &mut Cache,
        ledger: &mut Ledger,
        state: &State,
    ) {
        let (ids, size) = cache.region_around(seed);
        let price = ledger::COMPILATION + ledger::COMPILED_NODE * size as u64;
        if self.credit < self.native_after.saturating_mul(size as u64) / 64
            || !ledger.try_spend(price)
        {
            return;
        }
        self.credit = 0;
        cache.weight += 4 * size;
        let members = ids.iter().filter_map(|&id| cache.member(id)).collect();
        match Region::compile(members, state, &self.demotions) {
            Some(region) => cache.install(&Arc::new(region)),
            None => self.native_after = u64::MAX,
        }
    }
}

impl Target {
    pub(super) fn is_computed(&self) -> bool {
        matches!(self, Self::Goto { .. } | Self::Return { .. })
    }
}

impl Cache {
    /// The blocks that may follow a seed, the nearest first, and their size.
    fn region_around(&self, seed: SuperblockId) -> (Vec<SuperblockId>, usize) {
        let (mut ids, mut size, mut done) = (vec![seed], 0, 0);
        while let Some(cached) = ids.get(done).and_then(|&id| self.get(id)) {
            size += cached.block.size();
            done += 1;
            if size >= MAX_SIZE {
                break;
            }
            let fixed = cached.block.exits.iter().filter_map(|exit| match exit.target {
                Target::Next(next) => self.find(&next),
                Target::Step(_) | Target::Goto { .. } | Target::Return { .. } => None,
            });
            for id in fixed.chain(cached.profile.followers.iter().copied()) {
                if self.get(id).is_some_and(|next| next.block.steps > 0) && !ids.contains(&id) {
                    ids.push(id);
                }
            }
        }
        ids.truncate(done);
        (ids, size)
    }

    fn member(&self, id: SuperblockId) -> Option<Member> {
        let Cached { block, profile, .. } = self.get(id)?;
        let followers = profile.followers.iter().filter_map(|&id| self.get(id));
        let followers = followers.map(|next| next.block.start).collect();
        let (runs, underflows) = (profile.runs, profile.underflows);
        Some(Member { id, block: block.clone(), runs, followers, underflows })
    }

    /// Makes a region the way into all of its blocks.
    fn install(&mut self, region: &Arc<Region>) {
        for (index, member) in region.members().iter().enumerate() {
            let Some(cached) = self.get_mut(member.id) else { continue };
            cached.native = Some(Entry { region: region.clone(), index });
            cached.profile.heat = 0;
            cached.profile.seeded += u32::from(index == 0);
            cached.profile.regions.retain(|older| older.strong_count() > 0);
            cached.profile.regions.push(Arc::downgrade(region));
        }
    }

    /// Closes every way into the machine code that holds a dropped block.
    pub(super) fn drop_regions_of(&mut self, dropped: &Cached) {
        for region in dropped.profile.regions.iter().filter_map(Weak::upgrade) {
            self.drop_region(&region);
        }
    }

    fn drop_region(&mut self, region: &Arc<Region>) {
        for member in region.members() {
            if let Some(cached) = self.get_mut(member.id) {
                cached.native.take_if(|entry| Arc::ptr_eq(&entry.region, region));
            }
        }
    }
}
