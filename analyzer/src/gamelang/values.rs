//! What is known of the numbers that conditions test.

use gpx_vm::gamelang::Tile;

use crate::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Values {
    pub coins: Interval,
    pub remembered: Interval,
    /// Coins less remembered. It stays known when an input is copied from one to the other.
    difference: Interval,
    /// 0 or 1.
    pub big: Interval,
}

impl Values {
    pub const START: Self = {
        let zero = Interval::ZERO;
        Self { coins: zero, remembered: zero, difference: zero, big: zero }
    };

    /// `merge` is a join or a widening.
    pub fn merged(self, other: Self, merge: fn(Interval, Interval) -> Interval) -> Self {
        Self {
            coins: merge(self.coins, other.coins),
            remembered: merge(self.remembered, other.remembered),
            difference: merge(self.difference, other.difference),
            big: self.big.join(other.big),
        }
    }

    /// The values with which a tile's condition comes out this way, if there are any. A tile
    /// without a condition counts as false.
    pub fn assuming(mut self, tile: Tile, holds: bool) -> Option<Self> {
        if tile == Tile::SkipIfPositive {
            let side = if holds { Interval::POSITIVE } else { Interval::between(i64::MIN, 0) };
            self.remembered = self.remembered.meet(side)?;
        } else if tile == Tile::SkipIfDifferent && holds {
            self.difference = self.difference.without_zero()?;
        } else if tile == Tile::SkipIfDifferent {
            self.difference = self.difference.meet(Interval::ZERO)?;
        } else if tile == Tile::SkipIfBig {
            self.big = self.big.meet(Interval::exactly(holds.into()))?;
        } else {
            return (!holds).then_some(self);
        }
        self.coins = self.coins.meet(self.remembered + self.difference)?;
        self.remembered = self.remembered.meet(self.coins - self.difference)?;
        self.difference = self.difference.meet(self.coins - self.remembered)?;
        Some(self)
    }

    /// After a tile. `coin` is what a coin is worth, which may already have been collected.
    pub fn after(self, tile: Tile, coin: Interval) -> Self {
        let Self { coins, remembered, difference, .. } = self;
        let gain = |by| Self { coins: coins + by, difference: difference + by, ..self };
        let count = |by| Self { remembered: remembered + by, difference: difference - by, ..self };
        let both =
            |value| Self { coins: value, remembered: value, difference: Interval::ZERO, ..self };
        let read = |value| Self { remembered: value, difference: coins - value, ..self };
        match tile {
            Tile::Coin | Tile::DoubleCoin => gain(coin),
            Tile::AddCoin => gain(Interval::exactly(1)),
            Tile::TakeCoin => gain(Interval::exactly(-1)),
            Tile::Increment => count(Interval::exactly(1)),
            Tile::Decrement => count(Interval::exactly(-1)),
            Tile::Remember => both(coins),
            Tile::Recall => both(remembered),
            Tile::Swap => {
                Self { coins: remembered, remembered: coins, difference: -difference, ..self }
            }
            Tile::Grow => Self { big: Interval::exactly(1), ..self },
            Tile::Shrink => Self { big: Interval::ZERO, ..self },
            Tile::ReadCharacter => read(Interval::between(0, 255)),
            Tile::ReadNumber => read(Interval::ANY),
            Tile::Air | Tile::Block | Tile::Floor | Tile::Exit | Tile::Hazard => self,
            Tile::Right | Tile::Left | Tile::Stand | Tile::Wall => self,
            Tile::Jump | Tile::Drop | Tile::ElevatorUp | Tile::ElevatorDown => self,
            Tile::SkipIfPositive | Tile::SkipIfDifferent | Tile::SkipIfBig => self,
            Tile::AppendCharacter | Tile::AppendNumber | Tile::Clear | Tile::Reverse => self,
            Tile::PointerOn | Tile::PointerBack | Tile::Pause | Tile::Wait => self,
            Tile::Say | Tile::PrintOne | Tile::PrintRest => self,
        }
    }
}
