//! Gamelang: a program is a platform level, and a player who walks through it runs it.

mod machine;
mod player;
mod scene;
mod state;
mod table;
mod tile;

pub use player::{Direction, Motion, Player};
pub use tile::{Tile, in_comment};

use crate::{Fault, Instruction, Language, Machine, Options, Source};

pub struct Gamelang;

impl Language for Gamelang {
    fn id(&self) -> &'static str {
        "gamelang"
    }

    fn name(&self) -> &'static str {
        "Gamelang"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["gamelang"]
    }

    fn instructions(&self) -> &'static [Instruction] {
        table::INSTRUCTIONS
    }

    fn guide(&self) -> &'static str {
        include_str!("guide.md")
    }

    fn watching_speed(&self) -> Option<f64> {
        Some(12.0)
    }

    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault> {
        if source.is_empty() {
            return Err(Fault::empty_program());
        }
        Ok(Box::new(machine::GamelangMachine::new(source, options)))
    }
}

#[cfg(test)]
mod tests;
