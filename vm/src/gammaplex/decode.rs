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
    /// After `X`.
    Extended,
    String,
    /// After a quote in a string.
    Command,
    /// After `"2`: this cell and the next are string commands.
    TwoCommands,
}

impl Mode {
    /// In the order of the debugger's `mode` variable.
    pub const ALL: [Self; 5] =
        [Self::Normal, Self::Extended, Self::String, Self::Command, Self::TwoCommands];

    pub fn name(self) -> &'static str {
        ["normal", "extended", "string", "string command", "two string commands"][self as usize]
    }

    pub fn in_string(self) -> bool {
        self >= Self::String
    }
}

/// One cell, read in one mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub op: Op,
    /// The mode of the cell after it.
    pub next: Mode,
    /// Whether a number being read goes on after it. If not, the decimal counter becomes 1.
    pub keeps_number: bool,
    row: Option<u8>,
}

impl Decoded {
    /// Its row of the table. Characters in a string have none, and nor have unknown ones.
    pub fn instruction(self) -> Option<&'static Instruction> {
        INSTRUCTIONS.get(usize::from(self.row?))
    }

    /// The heading after it, and how many cells it passes over. `zero` is the outcome of its
    /// condition, if it has one.
    #[inline]
    pub fn motion(self, heading: Heading, zero: bool) -> (Heading, u8) {
        if let Op::Turn(turn) = self.op {
            (turn.apply(heading), 0)
        } else if let (Op::Skip(cells), _) | (Op::SkipIfZero(cells), true) = (self.op, zero) {
            (heading, cells)
        } else {
            (heading, 0)
        }
    }
}

#[inline]
pub fn decode(mode: Mode, byte: u8) -> Decoded {
    DECODED[mode as usize][usize::from(byte)]
}

static DECODED: [[Decoded; 256]; 5] = {
    let mut table = [[read(Mode::String, 0); 256]; 5];
    let mut index = 0;
    while index < 5 * 256 {
        table[index / 256][index % 256] = read(Mode::ALL[index / 256], index as u8);
        index += 1;
    }
    table
};

const BARE: [Option<u8>; 256] = rows_by_symbol(INSTRUCTIONS, b"");
const EXTENDED: [Option<u8>; 256] = rows_by_symbol(INSTRUCTIONS, b"X");
const QUOTED: [Option<u8>; 256] = rows_by_symbol(INSTRUCTIONS, b"\"");
/// The table opens with the row for all digits.
const DIGIT: Option<u8> = Some(0);

const fn read(mode: Mode, byte: u8) -> Decoded {
    let steers = matches!(byte, b'>' | b'<' | b'^' | b'v' | b'/' | b'\\' | b' ' | b'@');
    let commands = steers || matches!(byte, b';' | b'#' | b'+' | b'-' | b'*' | b':');
    let bare = if byte.is_ascii_digit() { DIGIT } else { BARE[byte as usize] };
    let (row, next) = match (mode, byte) {
        (Mode::Normal, b'X') => (bare, Mode::Extended),
        (Mode::Normal, _) => (bare, Mode::Normal),
        (Mode::Extended, _) if steers => (bare, Mode::Extended),
        (Mode::Extended, b'"') => (EXTENDED[byte as usize], Mode::String),
        (Mode::Extended, _) => (EXTENDED[byte as usize], Mode::Normal),
        (Mode::String, b'"') => (None, Mode::Command),
        (Mode::String, _) => (None, Mode::String),
        (Mode::Command | Mode::TwoCommands, _) => {
            let next = match (mode, byte) {
                (_, b'X') => Mode::Normal,
                (_, b'2') => Mode::TwoCommands,
                (Mode::TwoCommands, _) => Mode::Command,
                _ => Mode::String,
            };
            (if commands { bare } else { QUOTED[byte as usize] }, next)
        }
    };
    let op = match (mode, row) {
        (Mode::Normal, _) if byte.is_ascii_digit() => Op::Digit(byte - b'0'),
        (Mode::String, _) if byte != b'"' => Op::Push(byte),
        (_, Some(row)) => OPS[row as usize],
        (_, None) => Op::Nothing,
    };
    let keeps_number = steers || matches!(byte, b'0'..=b'9' | b'.' | b';');
    Decoded { op, next, keeps_number, row }
}
