//! Places and directions on a grid.

use std::{cmp::Ordering, fmt, str::FromStr};

use serde::{Deserialize, Serialize};

/// A place on a grid, from 0. Cells sort in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cell {
    pub x: i32,
    pub y: i32,
}

impl Cell {
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The next cell on an unbounded plane.
    pub fn toward(self, heading: Heading) -> Self {
        let (dx, dy) = heading.delta();
        Self::new(self.x.saturating_add(dx), self.y.saturating_add(dy))
    }
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.y, self.x).cmp(&(other.y, other.x))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.x, self.y)
    }
}

/// A direction of travel, in clockwise order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[repr(u8)]
pub enum Heading {
    North,
    Northeast,
    East,
    Southeast,
    South,
    Southwest,
    West,
    Northwest,
}

impl Heading {
    pub const ALL: [Self; 8] = {
        use Heading::*;
        [North, Northeast, East, Southeast, South, Southwest, West, Northwest]
    };
    pub const CARDINAL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    #[inline]
    pub const fn delta(self) -> (i32, i32) {
        [(0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1)][self as usize]
    }

    /// Turned clockwise by `eighths` of a circle.
    #[inline]
    pub const fn turned(self, eighths: i32) -> Self {
        Self::ALL[((self as i32 + eighths) & 7) as usize]
    }

    /// After bouncing off `/`.
    #[inline]
    pub const fn off_slash(self) -> Self {
        Self::East.turned(-(self as i32))
    }

    /// After bouncing off `\`.
    #[inline]
    pub const fn off_backslash(self) -> Self {
        Self::West.turned(-(self as i32))
    }

    pub const fn is_cardinal(self) -> bool {
        self as u8 & 1 == 0
    }

    pub const fn name(self) -> &'static str {
        ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"]
            [self as usize]
    }

    pub const fn arrow(self) -> char {
        ['↑', '↗', '→', '↘', '↓', '↙', '←', '↖'][self as usize]
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Heading {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::ALL.into_iter().find(|heading| heading.name().eq_ignore_ascii_case(text)).ok_or_else(
            || format!("{text:?} is not a heading; use a name such as east, south or northwest"),
        )
    }
}

/// What an arrow or a mirror does to a heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Face(Heading),
    Slash,
    Backslash,
}

impl Turn {
    #[inline]
    pub const fn apply(self, heading: Heading) -> Heading {
        match self {
            Self::Face(heading) => heading,
            Self::Slash => heading.off_slash(),
            Self::Backslash => heading.off_backslash(),
        }
    }
}

/// A set of headings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Headings(u8);

impl Headings {
    pub fn insert(&mut self, heading: Heading) {
        self.0 |= 1 << heading as u8;
    }

    pub fn contains(self, heading: Heading) -> bool {
        self.0 & (1 << heading as u8) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Clockwise from east, the heading that readers expect first.
    pub fn iter(self) -> impl Iterator<Item = Heading> {
        (0..8).map(|turn| Heading::East.turned(turn)).filter(move |&one| self.contains(one))
    }
}

/// Where an instruction pointer is, and where it is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Ip {
    #[serde(flatten)]
    pub cell: Cell,
    pub heading: Heading,
}

impl Ip {
    pub const fn new(cell: Cell, heading: Heading) -> Self {
        Self { cell, heading }
    }
}

/// A block of cells, with both corners included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rect {
    pub min: Cell,
    pub max: Cell,
}

impl Rect {
    /// The block that has these opposite corners.
    #[inline]
    pub fn spanning(a: Cell, b: Cell) -> Self {
        Self {
            min: Cell::new(a.x.min(b.x), a.y.min(b.y)),
            max: Cell::new(a.x.max(b.x), a.y.max(b.y)),
        }
    }

    pub fn contains(self, cell: Cell) -> bool {
        (self.min.x..=self.max.x).contains(&cell.x) && (self.min.y..=self.max.y).contains(&cell.y)
    }

    pub fn width(self) -> i64 {
        i64::from(self.max.x) - i64::from(self.min.x) + 1
    }

    pub fn height(self) -> i64 {
        i64::from(self.max.y) - i64::from(self.min.y) + 1
    }

    /// The cells that lie in both, if any do.
    pub fn intersection(self, other: Self) -> Option<Self> {
        let min = Cell::new(self.min.x.max(other.min.x), self.min.y.max(other.min.y));
        let max = Cell::new(self.max.x.min(other.max.x), self.max.y.min(other.max.y));
        (min.x <= max.x && min.y <= max.y).then_some(Self { min, max })
    }

    /// The smallest block that holds this one and a cell.
    #[inline]
    pub fn including(self, cell: Cell) -> Self {
        Self { min: Self::spanning(self.min, cell).min, max: Self::spanning(self.max, cell).max }
    }

    /// Whether a cell lies past one of the block's sides, and moving by `(dx, dy)` keeps it there.
    #[inline]
    pub fn is_behind(self, cell: Cell, (dx, dy): (i32, i32)) -> bool {
        let past = |at, by: i32, min, max| (at < min && by <= 0) || (at > max && by >= 0);
        past(cell.x, dx, self.min.x, self.max.x) || past(cell.y, dy, self.min.y, self.max.y)
    }

    /// Its cells in reading order.
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (self.min.y..=self.max.y)
            .flat_map(move |y| (self.min.x..=self.max.x).map(move |x| Cell::new(x, y)))
    }
}

/// The size of a grid whose opposite edges meet. Both sides are at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Torus {
    pub width: i32,
    pub height: i32,
}

impl Torus {
    /// One cell on.
    #[inline]
    pub fn advance(self, ip: Ip) -> Ip {
        let (dx, dy) = ip.heading.delta();
        let wrap = |at: i32, size: i32| match at {
            ..0 => size - 1,
            _ if at >= size => 0,
            _ => at,
        };
        let cell = Cell::new(wrap(ip.cell.x + dx, self.width), wrap(ip.cell.y + dy, self.height));
        Ip { cell, ..ip }
    }

    /// Any number of cells on, at the cost of one.
    pub fn leap(self, ip: Ip, cells: i64) -> Ip {
        let (dx, dy) = ip.heading.delta();
        let along =
            |at: i32, by: i32, size: i32| i64::from(at) + i64::from(by) * (cells % i64::from(size));
        let cell = self.wrap(along(ip.cell.x, dx, self.width), along(ip.cell.y, dy, self.height));
        Ip { cell, ..ip }
    }

    /// The cell that any coordinates name, by Euclidean remainder.
    #[inline]
    pub fn wrap(self, x: i64, y: i64) -> Cell {
        // Most coordinates are on the grid, and a division is slow.
        let wrap =
            |at: i64, size: i64| if (0..size).contains(&at) { at } else { at.rem_euclid(size) };
        Cell::new(wrap(x, self.width.into()) as i32, wrap(y, self.height.into()) as i32)
    }

    pub fn bounds(self) -> Rect {
        Rect { min: Cell::new(0, 0), max: Cell::new(self.width - 1, self.height - 1) }
    }

    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
    }

    /// The cell's place in reading order, if it is on the grid.
    #[inline]
    pub fn index(self, cell: Cell) -> Option<usize> {
        let inside = (cell.x as u32) < self.width as u32 && (cell.y as u32) < self.height as u32;
        inside.then(|| cell.y as usize * self.width as usize + cell.x as usize)
    }

    /// The inverse of [`Self::index`].
    pub fn cell(self, index: usize) -> Cell {
        Cell::new((index % self.width as usize) as i32, (index / self.width as usize) as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::{Heading::*, *};

    #[test]
    fn mirrors_turn_by_a_right_angle() {
        assert_eq!(Heading::CARDINAL.map(Heading::off_slash), [East, North, West, South]);
        assert_eq!(Heading::CARDINAL.map(Heading::off_backslash), [West, South, East, North]);
    }

    #[test]
    fn a_leap_is_that_many_advances() {
        let torus = Torus { width: 3, height: 5 };
        for heading in Heading::ALL {
            let start = Ip::new(Cell::new(1, 4), heading);
            let walked = (0..17).fold(start, |ip, _| torus.advance(ip));
            assert_eq!(torus.leap(start, 17), walked);
            assert_eq!(torus.leap(walked, -17), start);
        }
    }
}
