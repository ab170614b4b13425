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
        let fall =
            if self.jumping { -self.headroom(level) } else { i32::from(!self.is_supported(level)) };
        Self { jumping: false, ..self.moved(self.direction as i32, fall) }
    }

    /// How far a jump rises: two rows, or up to the row beneath a platform.
    fn headroom(self, level: &Grid) -> i32 {
        let is_free =
            |&rows: &i32| !Tile::acting(level.get(self.moved(0, -rows).cell)).is_platform();
        (1..=2).take_while(is_free).count() as i32
    }

    pub fn is_supported(self, level: &Grid) -> bool {
        Tile::acting(level.get(self.cell.toward(Heading::South))).is_platform()
    }

    /// Applies a tile. `holds` says whether its condition is true, and is false if it has none.
    #[inline]
    pub fn on(self, tile: Tile, holds: bool, level: &Grid) -> Motion {
        use Tile::*;
        let walk = self.direction as i32;
        Motion::Rests(match tile {
            Right => Self { direction: Direction::Right, ..self },
            Left => Self { direction: Direction::Left, ..self },
            Stand => Self { direction: Direction::Still, ..self },
            Jump => Self { jumping: true, ..self },
            Wall => self.moved(-walk, 0),
            Drop => return Motion::Lands(self.moved(0, 2)),
            ElevatorUp => return self.ride(-1, level),
            ElevatorDown => return self.ride(1, level),
            SkipIfPositive | SkipIfDifferent | SkipIfBig if holds && walk != 0 => {
                return Motion::Lands(self.moved(2 * walk, 0));
            }
            SkipIfPositive | SkipIfDifferent | SkipIfBig | Air | Block | Floor | Exit | Hazard => {
                self
            }
            Coin | DoubleCoin | AddCoin | TakeCoin | Increment | Decrement => self,
            Remember | Recall | Swap | Grow | Shrink => self,
            AppendCharacter | AppendNumber | Clear | Reverse | PointerOn | PointerBack => self,
            Say | PrintOne | PrintRest | ReadCharacter | ReadNumber | Pause | Wait => self,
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
        stop.map_or(Motion::NoStop, |stop| Motion::Lands(stop.moved(0, dy)))
    }
}
