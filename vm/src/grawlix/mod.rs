//! Grawlix, and the brainfuck that it extends.

mod compiled;
mod inspect;
mod loops;
mod machine;
pub(crate) mod options;
mod program;
mod state;
mod table;
#[cfg(test)]
mod tests;

pub use program::{Command, MAX_FUNCTIONS, Program};
pub use table::Op;

use crate::{
    Fault, Instruction, Language, Machine, Options, Source, TapeOptions, compile::tuning::Tuning,
};

/// Which characters are commands. Each dialect is a [`Language`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Grawlix,
    Brainfuck,
}

impl Dialect {
    fn start(
        self,
        source: &Source,
        options: &Options,
        tape: TapeOptions,
    ) -> Result<Box<dyn Machine>, Fault> {
        let tuning = Tuning::of(options.engine);
        Ok(Box::new(machine::TapeMachine::new(self, source.grid(), options, tape, tuning)?))
    }
}

impl Language for Dialect {
    fn id(&self) -> &'static str {
        match self {
            Self::Grawlix => "grawlix",
            Self::Brainfuck => "brainfuck",
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Grawlix => "Grawlix",
            Self::Brainfuck => "brainfuck",
        }
    }

    fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Grawlix => &["grawlix"],
            Self::Brainfuck => &["b", "bf"],
        }
    }

    fn instructions(&self) -> &'static [Instruction] {
        match self {
            Self::Grawlix => &table::INSTRUCTIONS,
            Self::Brainfuck => &table::INSTRUCTIONS[..Op::Push as usize],
        }
    }

    fn guide(&self) -> &'static str {
        match self {
            Self::Grawlix => concat!(include_str!("grawlix.md"), include_str!("tape.md")),
            Self::Brainfuck => concat!(include_str!("brainfuck.md"), include_str!("tape.md")),
        }
    }

    fn is_one_dimensional(&self) -> bool {
        true
    }

    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault> {
        self.start(source, options, TapeOptions::default())
    }
}
