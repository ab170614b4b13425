//! The operations that cells stand for, and the arithmetic behind them.

use super::STACKS;
use crate::{
    Cell, Heading, Torus, Turn,
    numeric::{
        math::{ATAN2, FUNCTIONS, Function, LOGARITHM},
        number::integer,
    },
};

/// What one step does. `table.rs` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Also a command that only changes the mode.
    Nothing,
    Turn(Turn),
    Skip,
    SkipIfZero,
    SkipMany,
    Halt,
    Goto,
    GotoAndTell,
    GotoAndTurn,

    Digit(u8),
    MoveDecimal(i8),
    /// A character of a string, or a small constant.
    Push(u8),

    Unary(Unary),
    Binary(Binary),
    Function,
    RandomInteger,
    RandomFloat,

    MovePointer(i8),
    SetPointer,
    GetPointer,
    CopyFrom,
    CopyTo,
    Drop,
    DropMany,
    Duplicate,
    DuplicateMany,
    RollUp,
    RollDown,
    GetCell(Operand),
    SetCell(Operand),

    ReverseString,
    DuplicateString,
    ToText,
    FromText,

    Draw(Shape),
    SetGraphicPointer,
    ToggleStyle,
    GetStyle,
    RgbToHsv,
    HsvToRgb,
    Resize,
    Width,
    Height,
    Redraw,
    Clear,

    PrintInteger,
    PrintString,
    ReadLine(Operand),
    ReadNumber(Operand),
    MousePosition,
    WaitForKey,
    Time,
    Lap,
    SetDebug,
    ResetDebug,

    OpenOrClose,
    Seek(i8),
    ReadByte,
    WriteString,
}

/// Where a command finds its x and y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// It pops x, and then y.
    Popped,
    /// It pops a stack's number. That stack has x on top and y beneath, and keeps them.
    OnStack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Pixel,
    Line,
    Circle,
    Box,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    SquareRoot,
    Not,
    Increment,
    Decrement,
}

impl Unary {
    #[inline]
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::SquareRoot => a.sqrt(),
            Self::Not => f64::from(a == 0.0),
            Self::Increment => a + 1.0,
            Self::Decrement => a - 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Less,
    And,
    Or,
    Xor,
}

impl Binary {
    /// `b` is the top of the stack, and the left operand.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        let bits = |combine: fn(i64, i64) -> i64| combine(integer(b), integer(a)) as f64;
        match self {
            Self::Add => b + a,
            Self::Subtract => b - a,
            Self::Multiply => b * a,
            Self::Divide => b / a,
            Self::Remainder => b % a,
            Self::Equal => f64::from(b == a),
            Self::Less => f64::from(b < a),
            Self::And => bits(|b, a| b & a),
            Self::Or => bits(|b, a| b | a),
            Self::Xor => bits(|b, a| b ^ a),
        }
    }
}

static POWER: Function = Function { formula: "pow(u, v)", operands: 2, apply: f64::powf };

/// The function that `M` applies for a popped number. It pops `u`, and then `v` if it needs one.
pub fn function(number: f64) -> Option<&'static Function> {
    match integer(number) {
        number @ 1..=28 => Some(&FUNCTIONS[number as usize]),
        29 => Some(&ATAN2),
        30 => Some(&LOGARITHM),
        31 => Some(&POWER),
        _ => None,
    }
}

/// The cell that a program's coordinates name.
#[inline]
pub fn cell_named(size: Torus, x: f64, y: f64) -> Cell {
    size.wrap(integer(x).saturating_sub(1), integer(y).saturating_sub(1))
}

/// The stack, from 1, that a value names while `current` is in use.
#[inline]
pub fn stack_named(value: f64, current: u16) -> u16 {
    match integer(value) {
        0 => current,
        number => number.wrapping_sub(1).rem_euclid(STACKS.into()) as u16 + 1,
    }
}

/// The heading that `B` takes for a value.
pub fn heading_named(value: f64) -> Heading {
    Heading::CARDINAL[integer(value).rem_euclid(4) as usize]
}

/// The number that `G` pushes for a heading.
pub fn heading_number(heading: Heading) -> u8 {
    if heading == Heading::North { 4 } else { heading as u8 / 2 }
}

/// DecimalNumber after `.` or `,`.
pub fn move_decimal(decimal: i8, by: i8) -> i8 {
    (decimal + by).clamp(-2, 2)
}

/// The top value with a digit put where DecimalNumber says.
///
/// With DecimalNumber 0 a digit begins a new number: push 0, set DecimalNumber to 1, and call this.
pub fn type_digit(number: f64, decimal: i8, digit: u8) -> f64 {
    if decimal == 1 && number.fract() == 0.0 && number.abs() < 1e14 {
        return (number.abs() * 10.0 + f64::from(digit)).copysign(number);
    }
    let text = number.abs().to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let text = match decimal {
        2.. => format!("{digit}{whole}.{fraction}"),
        0 | 1 => format!("{whole}{digit}.{fraction}"),
        -1 => format!("{whole}.{digit}{fraction}"),
        ..-1 => format!("{whole}.{fraction}{digit}"),
    };
    // Infinity and NaN have no digits, and stay as they are.
    text.parse().map_or(number, |typed: f64| typed.copysign(number))
}
