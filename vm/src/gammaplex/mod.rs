//! Gammaplex: a stack language on a torus, with registers, a screen and a mouse.

#[cfg(test)]
mod challenges;
mod compiled;
mod decode;
mod execute;
mod machine;
mod named;
mod op;
mod output;
mod register_file;
pub mod registers;
mod state;
mod table;
#[cfg(test)]
mod tests;
mod view;

pub use decode::{Decoded, Mode, decode};
pub use execute::prompt_message;
pub use op::{Binary, Op, Shape, Unary, function, type_digit};
pub use table::INSTRUCTIONS;

use crate::{
    Cell, Fault, Grid, Heading, Instruction, Ip, Language, Machine, Options, Source,
    compile::tuning::Tuning,
};

/// The values that the stack holds before it forgets its oldest.
pub const STACK_SIZE: usize = 1 << 20;
/// The entries in the ring of return points.
pub const RETURN_RING: usize = 1024;
/// What the ring of return points holds at first.
pub const FIRST_RETURN: Ip = Ip::new(Cell::new(0, 0), Heading::North);
/// The screen's width and height at first.
pub const SCREEN_SIZE: u32 = 256;

pub struct Gammaplex;

impl Language for Gammaplex {
    fn id(&self) -> &'static str {
        "gammaplex"
    }

    fn name(&self) -> &'static str {
        "Gammaplex"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["gpx", "gammaplex"]
    }

    fn instructions(&self) -> &'static [Instruction] {
        INSTRUCTIONS
    }

    fn guide(&self) -> &'static str {
        include_str!("guide.md")
    }

    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault> {
        if source.is_empty() {
            return Err(Fault::empty_program());
        }
        let tuning = Tuning::of(options.engine);
        Ok(Box::new(machine::GammaplexMachine::new(source.grid(), options.seed, tuning)))
    }
}

/// The last `@` in reading order, else the top left cell; heading east.
pub fn start(grid: &Grid) -> Ip {
    let index = grid.symbols().iter().rposition(|&symbol| symbol == '@').unwrap_or(0);
    Ip::new(grid.torus().cell(index), Heading::East)
}
