//! Gemooy: three symbols and two pointers on an unbounded grid that rewrites itself.

mod field;
mod machine;
mod world;

pub use field::{Field, Symbol};
pub use world::{Action, World};

use crate::{Class, Fault, Instruction, Language, Machine, Options, Source};

pub struct Gemooy;

impl Language for Gemooy {
    fn id(&self) -> &'static str {
        "gemooy"
    }

    fn name(&self) -> &'static str {
        "Gemooy"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["gemooy"]
    }

    fn instructions(&self) -> &'static [Instruction] {
        &INSTRUCTIONS
    }

    fn guide(&self) -> &'static str {
        include_str!("guide.md")
    }

    fn watching_speed(&self) -> Option<f64> {
        Some(60.0)
    }

    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault> {
        Ok(Box::new(machine::GemooyMachine::new(source, options)))
    }
}

/// The row for a character of a program. Any other character is a comment, and so a blank.
pub fn instruction(symbol: char) -> Option<&'static Instruction> {
    INSTRUCTIONS.iter().find(|row| row.symbol.starts_with(symbol))
}

static INSTRUCTIONS: [Instruction; 5] = [
    Instruction {
        symbol: "@",
        name: "Turn",
        class: Class::Flow,
        effect: "",
        description: "Steers by the cell under the data pointer: 45° clockwise on a blank, 45° \
            anticlockwise on `#`, and straight on at `@`.",
    },
    Instruction {
        symbol: "#",
        name: "Move or change data",
        class: Class::Memory,
        effect: "",
        description: "Met along a row or column, it moves the data pointer one cell the same way \
            and skips the next cell. Met on a rising diagonal, it increments the cell under the \
            data pointer (blank, `#`, `@`, blank); on a falling one, it decrements it.",
    },
    Instruction {
        symbol: "$",
        name: "Start",
        class: Class::Jump,
        effect: "",
        description: "The instruction pointer starts here, heading southeast. The cell is a blank.",
    },
    Instruction {
        symbol: "%",
        name: "Data pointer",
        class: Class::Jump,
        effect: "",
        description: "The data pointer starts here. The cell is a blank.",
    },
    Instruction {
        symbol: " ",
        name: "Blank",
        class: Class::Nothing,
        effect: "",
        description: "Does nothing, until the data pointer writes a symbol here.",
    },
];

#[cfg(test)]
mod tests;
