//! How the player moves, for the machine and the analyzer.

use super::Tile;
use crate::{Cell, Grid, Heading, Ip};

/// The way that the player walks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Left = -1,
    #[default]
    Still = 0,
    Right = 1,
}

impl Direction {
    /// The sideways part of a heading.
    pub fn of(heading: Heading) -> Self {
        match heading.delta().0 {
            ..0 => Self::Left,
            0 => Self::Still,
            1.. => Self::Right,
        }
    }
}

/// The player. The default is the one that a run starts with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Player {
    pub cell: Cell,
    pub direction: Direction,
    /// The next step rises.
    pub jumping: bool,
}

/// What a tile does to the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// The step is over, with the player here.
    Rests(Player),
    /// The tile under this player is applied in the same step.
    Lands(Player),
    /// The elevator has no `#` to stop at.
    NoStop,
}

impl Player {
    /// After the gravity and the walk that open a step. That may be outside the level.
    #[inline]
    pub fn advanced(self, level: &Grid) -> Self {
        let fall = if self.jumping { -2 } else { i32::from(!self.is_supported(level)) };
        Self { jumping: false, ..self.moved(self.direction as i32, fall) }
    }

    pub fn is_supported(self, level: &Grid) -> bool {
        Tile::acting(level.get(self.cell.toward(Heading::South))).is_platform()
    }

    /// Applies a tile. `holds` says whether its condition is true, and is false if it has none.
    #[inline]
    pub fn on(self, tile: Tile, holds: bool, level: &Grid) -> Motion {
        let walk = self.direction as i32;
        Motion::Rests(match tile {
            Tile::Right => Self { direction: Direction::Right, ..self },
            Tile::Left => Self { direction: Direction::Left, ..self },
            Tile::Stand => Self { direction: Direction::Still, ..self },
            Tile::Jump => Self { jumping: true, ..self },
            Tile::Wall => self.moved(-walk, 0),
            Tile::Drop => return Motion::Lands(self.moved(0, 2)),
            Tile::ElevatorUp => return self.ride(-1, level),
            Tile::ElevatorDown => return self.ride(1, level),
            _ if holds && walk != 0 => return Motion::Lands(self.moved(2 * walk, 0)),
            _ => self,
        })
    }

    /// This player as an IP, having come from `before`. One who stands still heads south.
    pub fn ip(self, before: Cell) -> Ip {
        use Heading::*;
        let headings =
            [[Northwest, North, Northeast], [West, South, East], [Southwest, South, Southeast]];
        let row = (self.cell.y.cmp(&before.y) as i32 + 1) as usize;
        Ip::new(self.cell, headings[row][(self.direction as i32 + 1) as usize])
    }

    fn moved(self, dx: i32, dy: i32) -> Self {
        Self { cell: Cell::new(self.cell.x + dx, self.cell.y + dy), ..self }
    }

    fn ride(self, dy: i32, level: &Grid) -> Motion {
        let shaft = (1..).map(|rows| self.moved(0, dy * rows));
        let mut shaft = shaft.take_while(|passing| level.bounds().contains(passing.cell));
        let stop = shaft.find(|passing| Tile::acting(level.get(passing.cell)) == Tile::Block);
        stop.map_or(Motion::NoStop, |stop| Motion::Rests(stop.moved(0, dy)))
    }
}
