//! Chooses the registers that a region keeps in the processor, and which of them as integers.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use super::{Member, ranges};
use crate::gammaplex::{
    compiled::{
        lower::CURSOR,
        superblock::{Address, Node},
    },
    output::Output,
    register_file::Register,
    state::State,
};

/// x86-64 has 16 registers of each kind, and a block needs some for its own values.
const MAX_FLOATS: usize = 10;
const MAX_INTEGERS: usize = 5;

/// The registers that have a copy in the processor. Memory has their values too, between blocks.
pub struct Copies {
    /// Between blocks, each of these holds an `i32`.
    pub integers: Vec<Register>,
    pub floats: Vec<Register>,
}

/// A guess about a register that has turned out wrong.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Demotion {
    /// It does not always hold an `i32`.
    ToFloat(Register),
    /// A computed store reaches it.
    ToMemory(Register),
}

#[derive(Default)]
pub struct Demotions(BTreeSet<Demotion>);

impl Demotions {
    pub fn add(&mut self, demotion: Demotion) {
        self.0.insert(demotion);
    }
}

/// Negative zero is no integer, since dividing by it gives another result.
fn holds_integer(state: &State, register: Register) -> bool {
    let value = state.registers.get(register.address());
    f64::from(value as i32).to_bits() == value.to_bits()
}

impl Copies {
    /// Takes the registers that are read most. One is an integer if it holds one now, and nothing
    /// else is stored into it.
    pub fn choose(members: &[Member], state: &State, demotions: &Demotions) -> Self {
        let mut reads = BTreeMap::<Register, u64>::new();
        let mut prints = false;
        for member in members {
            for node in &member.block.nodes {
                if let Node::Load(Address::Fixed(register)) = node {
                    *reads.entry(*register).or_default() += member.runs + 1;
                }
                prints |= matches!(node, Node::Output(Output::Character, _));
            }
        }
        let mut hottest = Vec::from_iter(reads.keys().copied());
        hottest.retain(|&register| !demotions.0.contains(&Demotion::ToMemory(register)));
        hottest.sort_by_key(|register| Reverse(reads[register]));
        hottest.truncate(MAX_FLOATS + MAX_INTEGERS);

        let mut integers = hottest.clone();
        integers.retain(|&register| {
            holds_integer(state, register)
                && !demotions.0.contains(&Demotion::ToFloat(register))
                && !(prints && CURSOR.contains(&register))
        });
        // Each register that is given up may spoil those that are computed from it.
        loop {
            let spoilt = members.iter().flat_map(|one| ranges::spoilt(&one.block, &integers));
            let spoilt = BTreeSet::from_iter(spoilt);
            if !spoilt.is_empty() {
                integers.retain(|register| !spoilt.contains(register));
            } else if integers.len() > MAX_INTEGERS {
                integers.truncate(MAX_INTEGERS);
            } else {
                break;
            }
        }
        hottest.retain(|register| !integers.contains(register));
        hottest.truncate(MAX_FLOATS);
        Self { integers, floats: hottest }
    }

    /// A register that is to be an integer, and holds none.
    pub fn mistyped(&self, state: &State) -> Option<Demotion> {
        self.integers.iter().copied().find(|&at| !holds_integer(state, at)).map(Demotion::ToFloat)
    }
}
