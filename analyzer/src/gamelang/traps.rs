//! Finds the cycles that the player cannot leave, and that neither print nor read.

use gpx_vm::gamelang::Player;
use smallvec::SmallVec;

/// A tile on which the player can turn, branch or stand still: a node of the flow graph.
pub(super) struct Node {
    pub player: Player,
    /// The nodes that the player can come to next.
    pub next: SmallVec<[usize; 2]>,
    /// On the way to one of them the run can end, print or read.
    pub makes_progress: bool,
}

/// One player from each cycle that leads to no node that makes progress, in reading order.
pub(super) fn find(nodes: &[Node]) -> Vec<Player> {
    let mut predecessors = vec![SmallVec::<[usize; 2]>::new(); nodes.len()];
    for (from, node) in nodes.iter().enumerate() {
        node.next.iter().for_each(|&to| predecessors[to].push(from));
    }
    let mut settled = vec![false; nodes.len()];
    let settle_all_that_reach = |settled: &mut [bool], mut work: Vec<usize>| {
        while let Some(node) = work.pop() {
            if !std::mem::replace(&mut settled[node], true) {
                work.extend(&predecessors[node]);
            }
        }
    };
    settle_all_that_reach(
        &mut settled,
        (0..nodes.len()).filter(|&n| nodes[n].makes_progress).collect(),
    );

    let (mut traps, mut seen) = (Vec::new(), vec![false; nodes.len()]);
    for first in 0..nodes.len() {
        // The successors of an unsettled node are unsettled too, so a walk must come round.
        let (mut walk, mut at) = (Vec::new(), Some(first));
        while let Some(node) = at.filter(|&node| !settled[node] && !seen[node]) {
            seen[node] = true;
            walk.push(node);
            at = nodes[node].next.first().copied();
        }
        if let Some(entry) = walk.iter().position(|&node| Some(node) == at) {
            let cycle = walk.split_off(entry);
            traps.extend(cycle.iter().map(|&n| nodes[n].player).min_by_key(|player| player.cell));
            settle_all_that_reach(&mut settled, cycle);
        }
    }
    traps.sort_by_key(|player| player.cell);
    traps.dedup_by_key(|player| player.cell);
    traps
}
