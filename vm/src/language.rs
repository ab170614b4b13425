//! The seam between the languages and everything that uses them.

use std::fmt;

use crate::{Cell, Fault, Machine, Options, Source, TapeOptions, grawlix::Dialect};

/// Every language. The first is the default.
pub static LANGUAGES: &[&dyn Language] = &[
    &crate::gammaplex::Gammaplex,
    &crate::omegaplex::Omegaplex,
    &crate::gemooy::Gemooy,
    &crate::gamelang::Gamelang,
    &Dialect::Grawlix,
    &Dialect::Brainfuck,
];

/// A language: its names, its instruction table, and how to make its machine.
pub trait Language: Sync {
    /// The name that `--language` and editors use, such as `gammaplex`.
    fn id(&self) -> &'static str;

    /// The name for people.
    fn name(&self) -> &'static str;

    /// File extensions, in lower case and without the dot, the usual one first.
    fn extensions(&self) -> &'static [&'static str];

    fn instructions(&self) -> &'static [Instruction];

    /// The opening of the language's reference page, in Markdown: what it is, and our rulings.
    fn guide(&self) -> &'static str;

    /// The coordinate that programs give to the first row and the first column.
    fn origin(&self) -> i32 {
        0
    }

    /// A cell as this language's programs count it, for showing to people.
    fn shown(&self, cell: Cell) -> Cell {
        Cell::new(cell.x.saturating_add(self.origin()), cell.y.saturating_add(self.origin()))
    }

    /// The steps a second at which a window starts its programs, if their motion is what there is
    /// to see. `None` is flat out.
    fn watching_speed(&self) -> Option<f64> {
        None
    }

    /// Whether a program is a sequence of commands, in which rows and columns mean nothing.
    fn is_one_dimensional(&self) -> bool {
        false
    }

    /// What [`TapeOptions::apply`] has chosen for this language.
    fn tape_options(&self) -> TapeOptions {
        TapeOptions::default()
    }

    /// A machine before its first step, or why the program cannot start.
    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault>;
}

impl fmt::Debug for dyn Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id())
    }
}

/// The language with this id, in any case.
pub fn language_named(id: &str) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.id().eq_ignore_ascii_case(id))
}

/// The language that a file name's extension names, in any case.
pub fn language_for(file_name: &str) -> Option<&'static dyn Language> {
    let (_, extension) = file_name.rsplit_once('.')?;
    let claims = |known: &&str| known.eq_ignore_ascii_case(extension);
    LANGUAGES.iter().copied().find(|language| language.extensions().iter().any(claims))
}

/// One row of a language's instruction table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// As it is typed, with its prefix if it has one: `G`, `XG`.
    pub symbol: &'static str,
    pub name: &'static str,
    pub class: Class,
    /// Its effect on the stack or state, such as `a b → a+b`. May be empty.
    pub effect: &'static str,
    /// One or two sentences of Markdown.
    pub description: &'static str,
}

/// Defines an instruction table, and beside it the operation that each row stands for.
macro_rules! instruction_table {
    (
        $table:ident, $ops:ident: $op_type:ty;
        $($symbol:literal $class:ident $name:literal $effect:literal => $op:expr, $description:literal;)*
    ) => {
        pub const $table: &[$crate::Instruction] = &[$($crate::Instruction {
            symbol: $symbol,
            name: $name,
            class: $crate::Class::$class,
            effect: $effect,
            description: $description,
        }),*];
        pub(super) const $ops: &[$op_type] = &[$($op),*];
    };
}
pub(crate) use instruction_table;

/// For each byte, the row of a table whose symbol is `prefix` and then that byte.
pub(crate) const fn rows_by_symbol(table: &[Instruction], prefix: &[u8]) -> [Option<u8>; 256] {
    let mut rows = [None; 256];
    let mut row = 0;
    while row < table.len() {
        match (table[row].symbol.as_bytes(), prefix) {
            ([byte], []) => rows[*byte as usize] = Some(row as u8),
            ([first, byte], [wanted]) if *first == *wanted => {
                rows[*byte as usize] = Some(row as u8)
            }
            _ => {}
        }
        row += 1;
    }
    rows
}

/// What kind of work an instruction does. Colours and the reference pages follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    Literal,
    String,
    Flow,
    Jump,
    Stack,
    Memory,
    Arithmetic,
    Graphics,
    Io,
    Nothing,
}

impl Class {
    pub const ALL: [Self; 10] = {
        use Class::*;
        [Literal, String, Flow, Jump, Stack, Memory, Arithmetic, Graphics, Io, Nothing]
    };

    /// A heading for the instructions of this class.
    pub fn title(self) -> &'static str {
        match self {
            Self::Literal => "Numbers",
            Self::String => "Strings",
            Self::Flow => "Flow",
            Self::Jump => "Jumps",
            Self::Stack => "Stack",
            Self::Memory => "Memory",
            Self::Arithmetic => "Arithmetic",
            Self::Graphics => "Graphics",
            Self::Io => "Input, output and time",
            Self::Nothing => "No effect",
        }
    }
}
