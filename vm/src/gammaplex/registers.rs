//! The registers: their number, their names, and the lists that stack programs use.

use std::ops::Range;

use crate::numeric::number::integer;

pub const COUNT: u32 = 1 << 20;
/// The registers that drawing reads, from address 0 up.
pub const NAMES: [&str; 13] = [
    "x",
    "y",
    "red",
    "green",
    "blue",
    "radius",
    "x2",
    "y2",
    "red2",
    "green2",
    "blue2",
    "transparency",
    "style",
];
pub const POSITION_A: u32 = 0;
pub const COLOUR: u32 = 2;
pub const RADIUS: u32 = 5;
pub const POSITION_B: u32 = 6;
pub const SECOND_COLOUR: u32 = 8;
pub const TRANSPARENCY: u32 = 11;
pub const STYLE: u32 = 12;
/// Registers that the manual keeps for later versions.
pub const RESERVED: Range<u32> = 13..16;
/// The most registers in a stack program.
pub const LIST_LIMIT: usize = 16;

/// The register that a value names.
#[inline]
pub fn address(value: f64) -> u32 {
    integer(value) as u32 % COUNT
}

/// The register `by` places on from an address.
#[inline]
pub fn moved(address: u32, by: i8) -> u32 {
    address.wrapping_add_signed(by.into()) % COUNT
}

/// What a register holds at the start: the colour is white, and all else is 0.
pub fn initial(address: u32) -> f64 {
    if (COLOUR..COLOUR + 3).contains(&address) { 255.0 } else { 0.0 }
}

/// The name and the registers of the stack program that `a` picks for a value.
pub fn preset(value: f64) -> Option<(&'static str, Range<u32>)> {
    Some(match integer(value).unsigned_abs() {
        0 => ("none", 0..0),
        1 => ("position A", 0..2),
        2 => ("position B", 6..8),
        3 => ("colour", 2..5),
        4 => ("colour 2", 8..11),
        5 => ("positions, colour and radius", 0..8),
        6 => ("all named registers", 0..13),
        _ => return None,
    })
}

/// How many addresses `A` pops for a value.
pub fn list_length(value: f64) -> usize {
    integer(value).unsigned_abs().min(LIST_LIMIT as u64) as usize
}

/// The style bits that a value of the style register sets.
pub fn style(value: f64) -> u32 {
    integer(value).unsigned_abs() as u32
}
