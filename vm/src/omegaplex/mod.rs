//! Omegaplex: a relative of Gammaplex with 1,024 stacks, no registers, and files.

mod decode;
mod execute;
mod file;
mod machine;
mod op;
mod screen;
mod stacks;
mod state;
mod table;
mod view;

pub use decode::{Decoded, Mode, decode};
pub use op::{
    Binary, Op, Operand, Shape, Unary, cell_named, function, heading_named, heading_number,
    move_decimal, stack_named, type_digit,
};
pub use table::INSTRUCTIONS;

use crate::{Cell, Fault, Heading, Instruction, Ip, Language, Machine, Options, Source};

/// How many stacks there are. Programs number them from 1.
pub const STACKS: u16 = 1024;
/// The values that one stack holds before it forgets its oldest.
pub const STACK_SIZE: usize = 1024;
/// The screen's width and height at first.
pub const SCREEN_SIZE: u32 = 255;
pub const START: Ip = Ip::new(Cell::new(0, 0), Heading::East);
/// What the graphic pointers select, from pointer 1 up.
pub const GRAPHIC_POINTERS: [&str; 6] =
    ["position A", "position B", "colour A", "colour B", "radius", "transparency"];

pub struct Omegaplex;

impl Language for Omegaplex {
    fn id(&self) -> &'static str {
        "omegaplex"
    }

    fn name(&self) -> &'static str {
        "Omegaplex"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["opx"]
    }

    fn instructions(&self) -> &'static [Instruction] {
        INSTRUCTIONS
    }

    fn guide(&self) -> &'static str {
        include_str!("guide.md")
    }

    fn origin(&self) -> i32 {
        1
    }

    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault> {
        if source.is_empty() {
            return Err(Fault::empty_program());
        }
        Ok(Box::new(machine::OmegaplexMachine::new(source.grid(), options)))
    }
}

#[cfg(test)]
mod tests;
