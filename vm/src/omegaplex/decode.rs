//! What a cell means in each mode, for the machine and the analyzer alike.

use super::{
    op::Op,
    table::{INSTRUCTIONS, OPS},
};
use crate::{Heading, Instruction, language::rows_by_symbol};

/// How the next cell is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    #[default]
    Normal,
    String,
    /// After `~` in a string.
    Escaped,
    /// After `~2` to `~9`: this many cells, from 1 to 9, are commands before the string goes on.
    Commands(u8),
}

impl Mode {
    /// In the order of the debugger's `mode` variable.
    pub const ALL: [Self; 12] = {
        let mut all = [Self::Normal; 12];
        (all[1], all[2]) = (Self::String, Self::Escaped);
        let mut cells = 1;
        while cells <= 9 {
            all[cells as usize + 2] = Self::Commands(cells);
            cells += 1;
        }
        all
    };

    /// Its index in [`Self::ALL`].
    pub fn number(self) -> u8 {
        match self {
            Self::Normal => 0,
            Self::String => 1,
            Self::Escaped => 2,
            Self::Commands(cells) => cells + 2,
        }
    }

    pub fn name(self) -> &'static str {
        ["normal", "string", "string escape", "commands in a string"][self.number().min(3) as usize]
    }

    pub fn in_string(self) -> bool {
        self != Self::Normal
    }
}

/// One cell, read in one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub op: Op,
    /// The mode of the cell after it.
    pub next: Mode,
    /// Whether a number being read goes on after it. If not, DecimalNumber becomes 0.
    pub keeps_number: bool,
    row: Option<u8>,
}

impl Decoded {
    /// Its row of the table. Characters in a string have none, and nor have unknown ones.
    pub fn instruction(self) -> Option<&'static Instruction> {
        self.row.map(|row| &INSTRUCTIONS[usize::from(row)])
    }

    /// The heading after it, and how many cells it passes over. `popped` is the value that `?` or
    /// `^` pops. Jumps go their own way.
    #[inline]
    pub fn motion(self, heading: Heading, popped: f64) -> (Heading, i64) {
        if let Op::Turn(turn) = self.op {
            (turn.apply(heading), 0)
        } else if self.op == Op::SkipMany {
            (heading, crate::number::integer(popped).max(0))
        } else {
            (heading, (self.op == Op::Skip || (self.op == Op::SkipIfZero && popped == 0.0)).into())
        }
    }
}

static BARE: [Option<u8>; 256] = rows_by_symbol(INSTRUCTIONS, b"");
static ESCAPED: [Option<u8>; 256] = rows_by_symbol(INSTRUCTIONS, b"~");
/// The table opens with the row for all digits.
const DIGIT: Option<u8> = Some(0);

#[inline]
pub fn decode(mode: Mode, byte: u8) -> Decoded {
    let of_row = |row: Option<u8>, next| Decoded {
        op: row.map_or(Op::Nothing, |row| OPS[usize::from(row)]),
        next,
        keeps_number: false,
        row,
    };
    let bare = BARE[usize::from(byte)];
    let command = |next| match byte {
        b'0'..=b'9' => Decoded { op: Op::Digit(byte - b'0'), next, keeps_number: true, row: DIGIT },
        _ => Decoded { keeps_number: b" .,/\\{}".contains(&byte), ..of_row(bare, next) },
    };
    match (mode, byte) {
        (Mode::Normal, b'"') => of_row(bare, Mode::String),
        (Mode::Normal, _) => command(Mode::Normal),
        (Mode::String | Mode::Commands(_), b'"') => of_row(bare, Mode::Normal),
        (Mode::String, b'~') => of_row(None, Mode::Escaped),
        (Mode::String, _) => Decoded { op: Op::Push(byte), ..of_row(None, Mode::String) },
        (Mode::Escaped, b'/' | b'\\' | b'{' | b'}' | b';' | b' ' | b'#') => command(Mode::String),
        (Mode::Escaped, b'2'..=b'9') => {
            of_row(ESCAPED[usize::from(b'2')], Mode::Commands(byte - b'0'))
        }
        (Mode::Escaped, _) => of_row(ESCAPED[usize::from(byte)], Mode::String),
        (Mode::Commands(0 | 1), _) => command(Mode::String),
        (Mode::Commands(cells), _) => command(Mode::Commands(cells - 1)),
    }
}
