//! The commands, with their names and descriptions.

use super::Dialect;
use crate::{Class, Instruction};

macro_rules! commands {
    ($($op:ident $symbol:literal $name:literal $class:ident $effect:literal $text:literal;)*) => {
        /// What a command does. Brainfuck's eight come first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $(#[doc = $text] $op,)*
        }

        const OPS: [Op; 20] = [$(Op::$op),*];

        pub(super) static INSTRUCTIONS: [Instruction; 20] = [$(Instruction {
            symbol: $symbol,
            name: $name,
            class: Class::$class,
            effect: $effect,
            description: $text,
        }),*];
    };
}

commands! {
    Right ">" "Right" Memory "p → p+1" "Moves the pointer one cell to the right.";
    Left "<" "Left" Memory "p → p−1"
        "Moves the pointer one cell to the left. On a one-way tape, leaving cell 0 that way is an error.";
    Increment "+" "Increment" Arithmetic "cell → cell+1"
        "Adds 1 to the cell. The largest value rolls over to 0.";
    Decrement "-" "Decrement" Arithmetic "cell → cell−1"
        "Takes 1 from the cell. 0 rolls over to the largest value.";
    Read "," "Read a character" Io "cell → byte"
        "Reads one byte into the cell. At the end of input the cell keeps its value, unless `eof` is set.";
    Print "." "Print a character" Io "" "Prints the cell as one byte.";
    While "[" "While" Flow "" "Enters the loop unless the cell is 0; otherwise goes past its `]`.";
    EndWhile "]" "End of while" Flow "" "Goes back to just after its `[` unless the cell is 0.";
    Push ":" "Push" Stack "→ cell" "Pushes a copy of the cell onto the stack.";
    Pop ";" "Pop" Stack "a →" "Pops the stack into the cell. An empty stack is an error.";
    ReadNumber "?" "Read a number" Io "cell → number"
        "Reads a decimal number into the cell, keeping as many low bits as fit.";
    PrintNumber "=" "Print a number" Io ""
        "Prints the cell in decimal, padded with zeros to three digits.";
    Until "(" "While zero" Flow "" "Enters the loop if the cell is 0; otherwise goes past its `)`.";
    EndUntil ")" "End of while zero" Flow "" "Goes back to its `(`, which tests the cell again.";
    Define "{" "Function" Jump ""
        "Opens the next numbered function. Only a call runs it; here the run goes past its `}`.";
    Return "}" "Return" Jump "" "Ends a function, and goes on after the `@` that called it.";
    Call "@" "Call" Jump "n →" "Pops a number and calls that function. A missing one is an error.";
    Halve "/" "Shift right" Arithmetic "cell → cell÷2" "Halves the cell, dropping its lowest bit.";
    Double "|" "Shift left" Arithmetic "cell → cell×2" "Doubles the cell, dropping its highest bit.";
    Halt "^" "Halt" Flow "" "Ends the run.";
}

impl Op {
    /// The command that a character is in a dialect. Any other character is a comment.
    pub fn of(symbol: char, dialect: Dialect) -> Option<Self> {
        const BY_BYTE: [Option<Op>; 128] = {
            let (mut table, mut index) = ([None; 128], 0);
            while index < OPS.len() {
                table[INSTRUCTIONS[index].symbol.as_bytes()[0] as usize] = Some(OPS[index]);
                index += 1;
            }
            table
        };
        let op = BY_BYTE.get(symbol as usize).copied().flatten()?;
        (dialect == Dialect::Grawlix || (op as u8) < Self::Push as u8).then_some(op)
    }

    pub fn instruction(self) -> &'static Instruction {
        &INSTRUCTIONS[self as usize]
    }

    /// For a bracket, the one that pairs with it.
    pub fn counterpart(self) -> Option<Self> {
        match self {
            Self::While => Some(Self::EndWhile),
            Self::EndWhile => Some(Self::While),
            Self::Until => Some(Self::EndUntil),
            Self::EndUntil => Some(Self::Until),
            Self::Define => Some(Self::Return),
            Self::Return => Some(Self::Define),
            Self::Right | Self::Left | Self::Increment | Self::Decrement => None,
            Self::Read | Self::Print | Self::ReadNumber | Self::PrintNumber => None,
            Self::Push | Self::Pop | Self::Call | Self::Halve | Self::Double | Self::Halt => None,
        }
    }

    /// Whether it is `[`, `(` or `{`.
    pub fn opens(self) -> bool {
        matches!(self, Self::While | Self::Until | Self::Define)
    }
}
