//! Finds the cycles in which a player is caught with nothing to show for it.

use gpx_vm::gamelang::Player;
use smallvec::SmallVec;

/// A place where paths can turn, part or stay, with the stretches that leave it.
pub(super) struct Station {
    pub player: Player,
    /// The stations that they lead to.
    pub next: SmallVec<[usize; 2]>,
    /// One of them ends the run, prints or reads.
    pub lively: bool,
}

/// One player from each cycle that leads to nothing lively, in reading order.
pub(super) fn find(stations: &[Station]) -> Vec<Player> {
    let mut sources = vec![SmallVec::<[usize; 2]>::new(); stations.len()];
    for (from, station) in stations.iter().enumerate() {
        station.next.iter().for_each(|&to| sources[to].push(from));
    }
    let mut settled = vec![false; stations.len()];
    let settle_all_that_reach = |settled: &mut [bool], mut work: Vec<usize>| {
        while let Some(station) = work.pop() {
            if !std::mem::replace(&mut settled[station], true) {
                work.extend(&sources[station]);
            }
        }
    };
    settle_all_that_reach(
        &mut settled,
        (0..stations.len()).filter(|&n| stations[n].lively).collect(),
    );

    let (mut traps, mut seen) = (Vec::new(), vec![false; stations.len()]);
    for first in 0..stations.len() {
        // The successors of an unsettled station are unsettled too, so a walk must come round.
        let (mut walk, mut at) = (Vec::new(), Some(first));
        while let Some(station) = at.filter(|&station| !settled[station] && !seen[station]) {
            seen[station] = true;
            walk.push(station);
            at = stations[station].next.first().copied();
        }
        if let Some(entry) = walk.iter().position(|&station| Some(station) == at) {
            let cycle = walk.split_off(entry);
            traps
                .extend(cycle.iter().map(|&n| stations[n].player).min_by_key(|player| player.cell));
            settle_all_that_reach(&mut settled, cycle);
        }
    }
    traps.sort_by_key(|player| player.cell);
    traps.dedup_by_key(|player| player.cell);
    traps
}
