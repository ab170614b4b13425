//! The operations that cells stand for, and the arithmetic behind them.

use crate::{
    PromptKind, Turn,
    numeric::{
        math::{ATAN2, FUNCTIONS, Function, LOGARITHM},
        number::integer,
    },
};

/// What one step does. `table.rs` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Also an instruction that only changes the mode.
    Nothing,
    Turn(Turn),
    Skip(u8),
    SkipIfZero(u8),
    Halt,
    Goto,
    Gosub,
    Return,
    Position,

    Digit(u8),
    Point,
    /// A character of a string, or a small constant.
    Push(u8),
    Pi,

    Unary(Unary),
    Binary(Binary),
    Function,
    Coin,
    Random,

    Drop,
    /// With no count, here and below, it is popped.
    Duplicate(Option<u8>),
    Swap(Option<u8>),
    Roll(Option<u8>),
    Reverse,
    ReverseString,
    DuplicateString,

    MovePointer(i8),
    Load,
    Store,
    GetPointer,
    SetPointer,
    LoadList,
    StoreList,
    PresetList,
    CustomList,
    GetCell,
    SetCell,

    Draw(Shape),
    GetPixel,
    HsvToRgb,
    RgbToHsv,
    Redraw,
    Clear,
    Resize,
    LastColumn,
    LastRow,

    PrintCharacter,
    PrintString,
    PrintInteger,
    PrintFloat,
    Read(PromptKind),
    MousePosition,
    MouseButtons,
    WaitForKey,
    Time,
    Anchor,
    SetAnchor,
    CycleDebug,
    ResetDebug,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Pixel,
    Line,
    Box,
    Circle,
    Disc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    SquareRoot,
    Cosine,
    Not,
    Negate,
    Increment,
    Decrement,
    Zero,
    Truncate,
}

impl Unary {
    #[inline]
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::SquareRoot => a.sqrt(),
            Self::Cosine => a.cos(),
            Self::Not => f64::from(a == 0.0),
            Self::Negate => -a,
            Self::Increment => a + 1.0,
            Self::Decrement => a - 1.0,
            Self::Zero => 0.0,
            Self::Truncate => integer(a) as f64,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Remainder,
    And,
    Or,
    Xor,
    Equal,
    Greater,
}

impl Binary {
    /// `b` is the top of the stack.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => a.powf(b),
            Self::Remainder => (integer(b) % integer(a).max(1)) as f64,
            Self::And => (integer(a) & integer(b)) as f64,
            Self::Or => (integer(a) | integer(b)) as f64,
            Self::Xor => (integer(a) ^ integer(b)) as f64,
            Self::Equal => f64::from(a == b),
            Self::Greater => f64::from(a > b),
        }
    }
}

/// The function that `XT` applies for a popped number.
pub fn function(number: f64) -> Option<&'static Function> {
    match integer(number).unsigned_abs() {
        64 => Some(&ATAN2),
        65 => Some(&LOGARITHM),
        number => FUNCTIONS.get(usize::try_from(number).ok()?),
    }
}

/// The number and the decimal counter after one more digit of a number that has been begun.
///
/// A new number is begun by pushing 0 and setting the counter to 0.
#[inline]
pub fn type_digit(number: f64, counter: f64, digit: u8) -> (f64, f64) {
    if counter == 0.0 {
        (number * 10.0 + f64::from(digit), 0.0)
    } else {
        (number + counter * f64::from(digit), counter / 10.0)
    }
}
