//! Remembers the cell that each jump, read and write names, and follows that cell through edits.
//!
//! Once a jump is stale, the analysis of the text follows a wrong path, and may never reach the
//! other jumps. So links are carried from one version to the next by comparing the grids alone, and
//! an analysis only adds to them.

mod diff;
mod repair;

use std::{
    collections::{BTreeSet, VecDeque},
    hash::BuildHasher,
    iter::successors,
    sync::Arc,
};

use gpx_vm::{Cell, Class, Grid, Heading, Ip};
pub(crate) use repair::Staleness;
pub use repair::{Links, LiteralValues};
use rustc_hash::FxBuildHasher;

use self::diff::{GridDiff, Location};
use crate::Analysis;

/// Undo is recognised this many versions back, as long as those hold no more links than this.
const MOST_VERSIONS: usize = 256;
const MOST_REMEMBERED_LINKS: usize = 100_000;

/// One cell that a jump, read or write names. A table has a link for each of its ends.
#[derive(Clone, Debug)]
pub struct Link {
    /// The instruction's cell, and its character.
    source: Location,
    symbol: char,
    /// For a jump, the heading with which it lands.
    heading: Option<Heading>,
    /// The cell that the coordinates name.
    named: Cell,
    /// Where that cell's character is now.
    target: Location,
    /// x and y. `None` for one that is not known, or that follows the code by itself, as `g` does.
    coordinates: [Option<Coordinate>; 2],
}

/// The literal behind one coordinate: the coordinate itself, or the base of a table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coordinate {
    /// Empty if the coordinate is computed.
    digits: Vec<(Location, Heading, char)>,
    value: i64,
    /// See [`number_through`].
    spelling: String,
}

impl Coordinate {
    pub(crate) fn new(grid: &Grid, digits: &[Ip], value: i64) -> Self {
        let spelling = digits.first().map(|&first| number_through(grid, first));
        let digit = |ip: &Ip| (Location::At(ip.cell), ip.heading, grid.get(ip.cell));
        let digits = digits.iter().map(digit).collect();
        Self { digits, value, spelling: spelling.unwrap_or_default() }
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        self.digits.iter().filter_map(|digit| digit.0.cell())
    }

    /// Whether the grid still spells it as it did. A row that was cut counts as unchanged.
    fn is_intact(&self, grid: &Grid) -> bool {
        let first = self.digits.first().and_then(|(at, way, _)| Some(Ip::new(at.cell()?, *way)));
        self.digits.iter().all(|(at, _, digit)| at.holds(grid, *digit))
            && first.is_none_or(|first| number_through(grid, first) == self.spelling)
    }
}

/// The digits in a straight line through a cell. It changes when one is typed beside a literal.
fn number_through(grid: &Grid, Ip { cell, heading }: Ip) -> String {
    let run = |from: Cell, heading: Heading| {
        successors(Some(from), move |cell| Some(cell.toward(heading)))
            .take_while(|&cell| matches!(grid.get(cell), '0'..='9' | '.'))
    };
    let first = run(cell, heading.turned(4)).last().unwrap_or(cell);
    run(first, heading).map(|cell| grid.get(cell)).collect()
}

impl Link {
    pub(crate) fn new(
        grid: &Grid,
        source: Cell,
        heading: Option<Heading>,
        named: Cell,
        coordinates: [Option<Coordinate>; 2],
    ) -> Self {
        let (symbol, target) = (grid.get(source), Location::At(named));
        Self { source: Location::At(source), symbol, heading, named, target, coordinates }
    }

    fn digits(&self) -> impl Iterator<Item = Cell> {
        self.coordinates.iter().flatten().flat_map(Coordinate::cells)
    }

    /// The cells by which an analysis finds this link again: its digits, or else its instruction.
    fn keys(&self) -> impl Iterator<Item = Cell> {
        self.digits().chain(self.source.cell().filter(|_| self.digits().next().is_none()))
    }

    /// Each coordinate, with how far the target has moved along it.
    fn shifts(&self) -> impl Iterator<Item = (&Coordinate, i32)> {
        let now = self.target.cell().unwrap_or(self.named);
        let shifts = [now.x - self.named.x, now.y - self.named.y];
        self.coordinates.iter().zip(shifts).filter_map(|(one, shift)| Some((one.as_ref()?, shift)))
    }

    fn is_stale(&self) -> bool {
        self.source.cell().is_some()
            && (self.target.cell().is_none() || self.shifts().any(|(_, shift)| shift != 0))
    }

    /// Whether a jump to the named cell reaches its target over cells that do nothing.
    fn coasts(&self, analysis: &dyn Analysis) -> bool {
        let (Some(heading), Some(target)) = (self.heading, self.target.cell()) else {
            return false;
        };
        let is_idle = |cell: Cell| analysis.flow().mark(cell).class == Some(Class::Nothing);
        let onward = |&cell: &Cell| is_idle(cell).then(|| cell.toward(heading));
        successors(Some(self.named), onward).any(|cell| cell == target)
    }

    /// This link in the new grid. `None` if the user has rewritten it.
    fn moved(&self, diff: &GridDiff, grid: &Grid) -> Option<Self> {
        let mut link = self.clone();
        link.source = diff.follow(&self.source, None)?;
        link.target = diff.follow(&self.target, self.heading)?;
        for coordinate in link.coordinates.iter_mut().flatten() {
            for (at, ..) in &mut coordinate.digits {
                *at = diff.follow(at, None)?;
            }
        }
        // A new row in the place of a deleted target is the new target.
        let replaced =
            self.target.cell().or(link.target.cell()).is_none() && diff.is_inserted(self.named.y);
        let intact = link.coordinates.iter().flatten().all(|one| one.is_intact(grid));
        (intact && !replaced && link.source.holds(grid, link.symbol)).then_some(link)
    }
}

/// The links of one document, over its versions.
///
/// Give it each version with [`Self::learn`]. A version that was never analysed can be left out, or
/// given to [`Self::follow`]: the smaller each change is, the more surely it is followed.
#[derive(Default)]
pub struct JumpTracker {
    /// The latest version. `None` while there is nothing to follow.
    grid: Option<Grid>,
    links: Arc<[Link]>,
    /// Earlier versions by the hash of their grid, the oldest first.
    history: VecDeque<(u64, Arc<[Link]>)>,
}

impl JumpTracker {
    /// The links of the latest version.
    pub fn links(&self) -> Links {
        Links(self.links.clone())
    }

    /// Carries the links over to the next version.
    pub fn follow(&mut self, new: &Grid) {
        let Some(old) = self.grid.take_if(|old| old != new) else { return };
        let [from, to] = [&old, new].map(|grid| FxBuildHasher.hash_one(diff::rows(grid)));
        let earlier = self.history.iter().find(|version| version.0 == to).map(|v| v.1.clone());
        let mut erased = false;
        let links = earlier.unwrap_or_else(|| {
            let diff = GridDiff::new(&old, new);
            let follow = |link: &Link| {
                let moved = link.moved(&diff, new);
                erased |= moved.is_none()
                    && link.is_stale()
                    && link.digits().any(|digit| diff.is_erased(digit));
                moved
            };
            self.links.iter().filter_map(follow).collect()
        });
        let before = std::mem::replace(&mut self.links, links);
        self.history.retain(|version| version.0 != from);
        // Erasing a stale coordinate and typing it again means that it is right, and is no undo.
        if !erased {
            self.history.push_back((from, before));
        }
        let mut remembered: usize = self.history.iter().map(|version| version.1.len()).sum();
        while self.history.len() > MOST_VERSIONS || remembered > MOST_REMEMBERED_LINKS {
            remembered -= self.history.pop_front().map_or(0, |version| version.1.len());
        }
        self.grid = Some(new.clone());
    }

    /// Follows the links to an analysed version, and adds those that it has anew.
    pub fn learn(&mut self, analysis: &dyn Analysis) {
        let (grid, flow) = (analysis.source().grid(), analysis.flow());
        self.follow(grid);
        let mut found = analysis.links();
        let keys: BTreeSet<Cell> = found.iter().flat_map(Link::keys).collect();
        let names: BTreeSet<_> =
            found.iter().map(|link| (link.source.cell(), link.named)).collect();
        // While a repair is due, the analysis goes astray and cannot overrule what is remembered.
        let trusted = !self.links().needs_repair();
        let is_found = |link: &Link| link.keys().any(|key| keys.contains(&key));
        let is_outdated = |link: &Link| {
            trusted && is_found(link) && !names.contains(&(link.source.cell(), link.named))
        };
        // Links that share a literal, as the two ends of a table do, are kept or renewed together.
        let stale = self.links.iter().filter(|link| link.is_stale() && !is_outdated(link));
        let stale: BTreeSet<Cell> = stale.flat_map(Link::keys).collect();
        let is_kept = |link: &&Link| {
            link.keys().any(|key| stale.contains(&key))
                || !(is_found(link) || trusted && link.keys().any(|key| flow.traced(key)))
        };
        let mut links: Vec<Link> = self.links.iter().filter(is_kept).cloned().collect();
        let taken: BTreeSet<Cell> = links.iter().flat_map(Link::keys).collect();
        found.retain(|link| !link.keys().any(|key| taken.contains(&key)));
        links.append(&mut found);
        self.links = links.into();
        if self.grid.is_none() && !self.links.is_empty() {
            self.grid = Some(grid.clone());
        }
    }

    /// Forgets what a coordinate pointed at, since the user has typed the same digit over it.
    pub fn confirm(&mut self, digit: Cell) {
        let others = self.links.iter().filter(|link| link.digits().all(|own| own != digit));
        self.links = others.cloned().collect();
    }
}
