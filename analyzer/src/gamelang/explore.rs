//! Traces the player: along the one certain path first, and then along all possible ones.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use gpx_vm::{
    Cell, Class, Grid, Heading, Ip,
    gamelang::{Direction, Motion, Player, Tile, in_comment},
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    traps::{self, Node},
    values::Values,
};
use crate::{
    Cancel, Cancelled, Caveat, Flow, Jump, JumpKind,
    budget::{Budget, Interrupt},
    interval::Interval,
};

/// The steps of the certain path that are followed, besides one for each cell of the level.
const CERTAIN_WORK: usize = 20_000;
/// The budget for all other paths, besides two for each cell.
const BASE_WORK: usize = 800_000;
/// What a node costs, for the memory that it takes.
const NODE_WORK: usize = 32;
/// Values are kept for hovers on this many tiles.
const MOST_VALUES: usize = 100_000;
/// A node's values are widened once they have grown this often.
const WIDENING_DELAY: u8 = 4;

pub(super) struct Paths {
    pub flow: Flow,
    /// On arrival at each tile that is not air.
    pub values: FxHashMap<Cell, Values>,
    /// Where the player leaves the level: the last foothold, and the first cell outside.
    pub falls: BTreeMap<Cell, Cell>,
    /// Elevators that have no `#` to stop at.
    pub stopless_elevators: BTreeSet<Cell>,
    /// One player for each cycle that has no way out, and neither prints nor reads.
    pub traps: Vec<Player>,
}

/// A player who is about to apply a tile.
#[derive(Clone, Copy)]
struct State {
    player: Player,
    values: Values,
    /// The last cell with a tile in it or a platform under it.
    foothold: Cell,
}

/// What applying one tile leads to.
#[derive(Default)]
struct Outcome {
    next: SmallVec<[State; 2]>,
    /// The run can end here, or prints or reads, so a loop through here is not stuck.
    makes_progress: bool,
}

struct Explorer {
    paths: Paths,
    /// Without the coins that the certain path has collected.
    level: Grid,
    /// What a coin is worth: 1 on the certain path, and after that perhaps nothing.
    coin: Interval,
    landings: BTreeSet<(Cell, Cell)>,
}

impl Paths {
    pub fn explore(level: &Grid, cancel: &Cancel) -> Result<Self, Cancelled> {
        let start = Ip::new(Cell::default(), Heading::South);
        let mut flow = Flow::new(level, start);
        flow.update(start.cell, |mark| mark.entered.insert(start.heading));
        for (cell, symbol) in level.iter() {
            // Scenery has its purpose even where the player never touches it.
            let tile = Tile::acting(symbol);
            let is_obstacle =
                tile == Tile::Wall || (tile == Tile::Hazard && !in_comment(level, cell));
            if tile.is_platform() || is_obstacle {
                flow.update(cell, |mark| mark.data = true);
            }
        }
        let (values, falls, stopless_elevators, traps) = Default::default();
        let mut explorer = Explorer {
            paths: Self { flow, values, falls, stopless_elevators, traps },
            level: level.clone(),
            coin: Interval::exactly(1),
            landings: BTreeSet::new(),
        };
        let area = level.torus().area();
        let first =
            State { player: Player::default(), values: Values::START, foothold: start.cell };
        let mut front = vec![first];
        Interrupt::finished(
            explorer.follow(&mut front, &mut Budget::new(CERTAIN_WORK + area, cancel)),
        )?;
        let mut budget = Budget::new(BASE_WORK + 2 * area, cancel);
        let finished = Interrupt::finished(explorer.solve(front, &mut budget))?;

        let Explorer { mut paths, landings, .. } = explorer;
        let landings = Vec::from_iter(landings);
        let jumps = landings.chunk_by(|a, b| a.0 == b.0).map(|same| Jump {
            from: same[0].0,
            kind: JumpKind::Goto,
            to: same.iter().map(|landing| landing.1).collect(),
            complete: true,
        });
        paths.flow.jumps = jumps.collect();
        if !finished {
            paths.flow.give_up();
            let message =
                "the level has too many paths to trace, so any tile might be reached".into();
            paths.flow.caveats.push(Caveat { cell: start.cell, message });
        }
        Ok(paths)
    }
}

impl Explorer {
    /// Goes on while there is only one way, so that loops are counted and coins collected exactly.
    fn follow(&mut self, front: &mut Vec<State>, budget: &mut Budget) -> Result<(), Interrupt> {
        while let [state] = front[..] {
            let outcome = self.apply(state, budget)?;
            front.clear();
            front.extend(outcome.next);
            if let Some(leftover) = self.tile(state.player.cell).leftover() {
                self.level.set(state.player.cell, leftover);
            }
        }
        Ok(())
    }

    /// The fixpoint over all ways. Values are kept only at nodes, of which every cycle has one.
    fn solve(&mut self, front: Vec<State>, budget: &mut Budget) -> Result<(), Interrupt> {
        self.coin = Interval::between(0, 1);
        let mut numbers = FxHashMap::<Player, usize>::default();
        let (mut nodes, mut known) = (Vec::<Node>::new(), Vec::<(State, u8)>::new());
        let mut work: VecDeque<(Option<usize>, State)> =
            front.into_iter().map(|state| (None, state)).collect();
        while let Some((from, mut state)) = work.pop_front() {
            let number = *numbers.entry(state.player).or_insert(nodes.len());
            if let Some(from) = from.filter(|&from| !nodes[from].next.contains(&number)) {
                nodes[from].next.push(number);
            }
            if let Some((before, changes)) = known.get_mut(number) {
                let merge =
                    if *changes < WIDENING_DELAY { Interval::join } else { Interval::widen };
                state.values = before.values.merged(state.values, merge);
                if state.values == before.values {
                    continue;
                }
                (before.values, *changes) = (state.values, changes.saturating_add(1));
            } else {
                budget.spend(NODE_WORK)?;
                known.push((state, 0));
                nodes.push(Node {
                    player: state.player,
                    next: SmallVec::new(),
                    makes_progress: false,
                });
            }
            let mut walking = vec![state];
            while let Some(state) = walking.pop() {
                let outcome = self.apply(state, budget)?;
                nodes[number].makes_progress |= outcome.makes_progress;
                for next in outcome.next {
                    if self.is_node(next.player) {
                        work.push_back((Some(number), next));
                    } else {
                        walking.push(next);
                    }
                }
            }
        }
        self.paths.traps = traps::find(&nodes);
        Ok(())
    }

    fn tile(&self, cell: Cell) -> Tile {
        Tile::acting(self.level.get(cell))
    }

    fn is_node(&self, player: Player) -> bool {
        matches!(self.tile(player.cell).instruction().class, Class::Flow | Class::Jump)
            || (player.direction == Direction::Still && player.is_supported(&self.level))
    }

    fn apply(&mut self, mut state: State, budget: &mut Budget) -> Result<Outcome, Interrupt> {
        let State { player, values, .. } = state;
        let tile = self.tile(player.cell);
        let class = tile.instruction().class;
        self.paths.flow.update(player.cell, |mark| _ = mark.class.get_or_insert(class));
        if tile != Tile::Air {
            let is_full = self.paths.values.len() >= MOST_VALUES;
            match self.paths.values.get_mut(&player.cell) {
                Some(known) => *known = known.merged(values, Interval::join),
                None if is_full => {}
                None => _ = self.paths.values.insert(player.cell, values),
            }
        }
        if tile != Tile::Air || player.is_supported(&self.level) {
            state.foothold = player.cell;
        }
        let ends = matches!(tile, Tile::Exit | Tile::Hazard);
        let talks = class == Class::Io && !matches!(tile, Tile::Pause | Tile::Wait);
        let mut outcome = Outcome { next: SmallVec::new(), makes_progress: ends || talks };
        for holds in [false, true] {
            let Some(values) = values.assuming(tile, holds).filter(|_| !ends) else { continue };
            let motion = player.on(tile, holds, &self.level);
            budget.spend(
                1 + match motion {
                    Motion::Rests(at) | Motion::Lands(at) => {
                        at.cell.y.abs_diff(player.cell.y) as usize
                    }
                    Motion::NoStop => self.level.height() as usize,
                },
            )?;
            match self.travel(state, motion, class) {
                Some(player) => {
                    outcome.next.push(State {
                        player,
                        values: values.after(tile, self.coin),
                        ..state
                    });
                }
                None => outcome.makes_progress = true,
            }
        }
        Ok(outcome)
    }

    /// The player on the next tile, unless the motion leads out of the level.
    fn travel(&mut self, state: State, motion: Motion, class: Class) -> Option<Player> {
        let (here, bounds, flow) = (state.player.cell, self.level.bounds(), &mut self.paths.flow);
        let (from, next) = match motion {
            Motion::NoStop => {
                self.paths.stopless_elevators.insert(here);
                return None;
            }
            Motion::Rests(player) if bounds.contains(player.cell) => {
                flow.update(player.cell, |mark| mark.skipped |= player.cell != here);
                (player.cell, player.advanced(&self.level))
            }
            Motion::Rests(player) | Motion::Lands(player) => (here, player),
        };
        let heading = next.ip(from).heading;
        flow.update(here, |mark| mark.left.insert(heading));
        if !bounds.contains(next.cell) {
            self.paths.falls.entry(state.foothold).or_insert(next.cell);
            return None;
        }
        flow.update(next.cell, |mark| mark.entered.insert(heading));
        if matches!(motion, Motion::Rests(Player { jumping: true, .. })) {
            // On level ground a jump passes over one tile for each row that it rises.
            for cells in 1..=here.y - next.cell.y {
                let under = Cell::new(here.x + cells * next.direction as i32, here.y);
                flow.update(under, |mark| mark.skipped = true);
            }
        }
        if class == Class::Jump {
            self.landings.insert((here, next.cell));
        }
        Some(next)
    }
}
