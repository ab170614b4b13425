//! Traces the player: along the one certain path first, and then along all possible ones.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use gpx_vm::{
    Cell, Class, Grid, Heading, Ip,
    gamelang::{Direction, Motion, Player, Tile, in_comment},
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    traps::{self, Station},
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
/// What a station costs, for the memory that it takes.
const STATION_WORK: usize = 32;
/// Values are kept for hovers on this many tiles.
const MOST_VALUES: usize = 100_000;
/// A station's values are widened once they have grown this often.
const JOINS: u8 = 4;

pub(super) struct Paths {
    pub flow: Flow,
    /// On arrival at each tile that is not air.
    pub values: FxHashMap<Cell, Values>,
    /// Where the player leaves the level: the last foothold, and the first cell outside.
    pub falls: BTreeMap<Cell, Cell>,
    /// Elevators that have no `#` to stop at.
    pub runaways: BTreeSet<Cell>,
    /// One player for each cycle that has no way out, and neither prints nor reads.
    pub traps: Vec<Player>,
}

/// A player who is about to apply a tile.
#[derive(Clone, Copy)]
struct Walker {
    player: Player,
    values: Values,
    /// The last cell with a tile in it or a platform under it.
    foothold: Cell,
}

/// What applying one tile leads to.
#[derive(Default)]
struct Outcome {
    next: SmallVec<[Walker; 2]>,
    /// The run can end here, or prints or reads.
    lively: bool,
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
        let (values, falls, runaways, traps) = Default::default();
        let mut explorer = Explorer {
            paths: Self { flow, values, falls, runaways, traps },
            level: level.clone(),
            coin: Interval::exactly(1),
            landings: BTreeSet::new(),
        };
        let area = level.torus().area();
        let first =
            Walker { player: Player::default(), values: Values::START, foothold: start.cell };
        let mut front = vec![first];
        Interrupt::finished(
            explorer.follow(&mut front, &mut Budget::new(CERTAIN_WORK + area, cancel)),
        )?;
        let mut budget = Budget::new(BASE_WORK + 2 * area, cancel);
        let finished = Interrupt::finished(explorer.spread(front, &mut budget))?;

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
    fn follow(&mut self, front: &mut Vec<Walker>, budget: &mut Budget) -> Result<(), Interrupt> {
        while let [walker] = front[..] {
            let outcome = self.apply(walker, budget)?;
            front.clear();
            front.extend(outcome.next);
            if let Some(leftover) = self.tile(walker.player.cell).leftover() {
                self.level.set(walker.player.cell, leftover);
            }
        }
        Ok(())
    }

    /// The fixpoint over all ways. Values are kept only at stations, of which every cycle has one.
    fn spread(&mut self, front: Vec<Walker>, budget: &mut Budget) -> Result<(), Interrupt> {
        self.coin = Interval::between(0, 1);
        let mut numbers = FxHashMap::<Player, usize>::default();
        let (mut stations, mut known) = (Vec::<Station>::new(), Vec::<(Walker, u8)>::new());
        let mut work: VecDeque<(Option<usize>, Walker)> =
            front.into_iter().map(|w| (None, w)).collect();
        while let Some((from, mut walker)) = work.pop_front() {
            let number = *numbers.entry(walker.player).or_insert(stations.len());
            if let Some(from) = from.filter(|&from| !stations[from].next.contains(&number)) {
                stations[from].next.push(number);
            }
            if let Some((before, changes)) = known.get_mut(number) {
                let merge = if *changes < JOINS { Interval::join } else { Interval::widen };
                walker.values = before.values.merged(walker.values, merge);
                if walker.values == before.values {
                    continue;
                }
                (before.values, *changes) = (walker.values, changes.saturating_add(1));
            } else {
                budget.spend(STATION_WORK)?;
                known.push((walker, 0));
                stations.push(Station {
                    player: walker.player,
                    next: SmallVec::new(),
                    lively: false,
                });
            }
            let mut walking = vec![walker];
            while let Some(walker) = walking.pop() {
                let outcome = self.apply(walker, budget)?;
                stations[number].lively |= outcome.lively;
                for next in outcome.next {
                    if self.is_station(next.player) {
                        work.push_back((Some(number), next));
                    } else {
                        walking.push(next);
                    }
                }
            }
        }
        self.paths.traps = traps::find(&stations);
        Ok(())
    }

    fn tile(&self, cell: Cell) -> Tile {
        Tile::acting(self.level.get(cell))
    }

    fn is_station(&self, player: Player) -> bool {
        matches!(self.tile(player.cell).instruction().class, Class::Flow | Class::Jump)
            || (player.direction == Direction::Still && player.is_supported(&self.level))
    }

    fn apply(&mut self, mut walker: Walker, budget: &mut Budget) -> Result<Outcome, Interrupt> {
        let Walker { player, values, .. } = walker;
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
            walker.foothold = player.cell;
        }
        let ends = matches!(tile, Tile::Exit | Tile::Hazard);
        let talks = class == Class::Io && !matches!(tile, Tile::Pause | Tile::Wait);
        let mut outcome = Outcome { next: SmallVec::new(), lively: ends || talks };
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
            match self.travel(walker, motion, class) {
                Some(player) => {
                    outcome.next.push(Walker {
                        player,
                        values: values.after(tile, self.coin),
                        ..walker
                    });
                }
                None => outcome.lively = true,
            }
        }
        Ok(outcome)
    }

    /// The player on the next tile, unless the motion leads out of the level.
    fn travel(&mut self, walker: Walker, motion: Motion, class: Class) -> Option<Player> {
        let (here, bounds, flow) = (walker.player.cell, self.level.bounds(), &mut self.paths.flow);
        let (from, next) = match motion {
            Motion::NoStop => {
                self.paths.runaways.insert(here);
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
            self.paths.falls.entry(walker.foothold).or_insert(next.cell);
            return None;
        }
        flow.update(next.cell, |mark| mark.entered.insert(heading));
        if matches!(motion, Motion::Rests(Player { jumping: true, .. })) {
            // A jump on level ground passes over two tiles, whatever the values are.
            for cells in [1, 2] {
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
