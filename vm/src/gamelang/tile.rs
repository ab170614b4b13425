//! The tiles that a level's characters stand for.

use super::table::{INSTRUCTIONS, TILES};
use crate::{Cell, Grid, Heading, Instruction, language::rows_by_symbol};

/// What a character of a level is. `table.rs` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tile {
    Air,
    Block,
    Floor,
    Right,
    Left,
    Stand,
    Wall,
    Jump,
    Drop,
    ElevatorUp,
    ElevatorDown,
    SkipIfPositive,
    SkipIfDifferent,
    SkipIfBig,
    Exit,
    Hazard,
    Coin,
    DoubleCoin,
    AddCoin,
    TakeCoin,
    Increment,
    Decrement,
    Remember,
    Recall,
    Swap,
    Grow,
    Shrink,
    AppendCharacter,
    AppendNumber,
    Clear,
    Reverse,
    PointerOn,
    PointerBack,
    Say,
    PrintOne,
    PrintRest,
    ReadCharacter,
    ReadNumber,
    Pause,
    Wait,
}

static ROWS: [Option<u8>; 256] = rows_by_symbol(INSTRUCTIONS, b"");

impl Tile {
    /// `None` for a character that is no tile.
    #[inline]
    pub fn of(symbol: char) -> Option<Self> {
        let usual = match symbol {
            'Λ' | 'ʌ' => '~',
            'V' | 'E' | 'X' | 'S' => symbol.to_ascii_lowercase(),
            _ => symbol,
        };
        ROWS.get(usual as usize)?.map(|row| TILES[usize::from(row)])
    }

    pub fn instruction(self) -> &'static Instruction {
        &INSTRUCTIONS[self as usize]
    }

    /// The tile that a character acts as. One that is no tile is air.
    #[inline]
    pub fn acting(symbol: char) -> Self {
        Self::of(symbol).unwrap_or(Self::Air)
    }

    pub fn is_platform(self) -> bool {
        matches!(self, Self::Block | Self::Floor)
    }

    pub fn is_condition(self) -> bool {
        matches!(self, Self::SkipIfPositive | Self::SkipIfDifferent | Self::SkipIfBig)
    }

    /// What a collected coin leaves in its cell. Other tiles never change.
    pub fn leftover(self) -> Option<char> {
        (self == Self::Coin).then_some(' ').or((self == Self::DoubleCoin).then_some('o'))
    }
}

/// Whether a cell reads as part of a comment: a phrase in mid-air with a letter that is no tile.
///
/// Its other letters still act as tiles if the player touches them.
pub fn in_comment(level: &Grid, cell: Cell) -> bool {
    const REACH: i32 = 40;
    let is_platform = |cell| Tile::acting(level.get(cell)).is_platform();
    let has_foreign_letter = |way: i32| {
        let along = |cells: i32| Cell::new(cell.x + way * cells, cell.y);
        let parts = |n| level.get(along(n)) == ' ' && level.get(along(n + 1)) == ' ';
        let phrase = (0..REACH).take_while(|&n| !parts(n) && !is_platform(along(n)));
        phrase.map(|n| level.get(along(n))).any(|c| c.is_alphabetic() && Tile::of(c).is_none())
    };
    !is_platform(cell.toward(Heading::South)) && (has_foreign_letter(1) || has_foreign_letter(-1))
}
