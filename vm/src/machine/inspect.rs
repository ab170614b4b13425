//! A machine's state as plain data that any debugger can show.

use std::fmt;

use crate::{Cell, Rgb, numeric::number};

/// A group of variables, such as the stack.
#[derive(Clone, Debug, PartialEq)]
pub struct Scope {
    pub name: String,
    pub kind: ScopeKind,
    pub variables: Vec<Variable>,
    /// How many variables there are, those left out included.
    pub total: usize,
}

impl Scope {
    /// The first `limit` of these variables.
    pub fn of(name: &str, kind: ScopeKind, mut variables: Vec<Variable>, limit: usize) -> Self {
        let total = variables.len();
        variables.truncate(limit);
        Self { name: name.into(), kind, variables, total }
    }
}

/// How a scope is best laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// Values from the top down, which may be characters.
    Stack,
    /// Neighbouring cells from left to right, which may be characters.
    Tape,
    /// Named values.
    Registers,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// An identifier for conditions and edits: `r12`, or `s0` for the top of the stack.
    pub name: String,
    /// What it means, such as `style`. May be empty.
    pub label: &'static str,
    pub value: Value,
    /// The colour that it makes with its neighbours.
    pub swatch: Option<Rgb>,
    /// Whether the machine's pointer is on it.
    pub current: bool,
}

impl Variable {
    pub fn number(name: impl Into<String>, label: &'static str, value: f64) -> Self {
        Self { name: name.into(), label, value: Value::Number(value), swatch: None, current: false }
    }

    pub fn text(name: impl Into<String>, label: &'static str, text: impl Into<String>) -> Self {
        Self { value: Value::Text(text.into()), ..Self::number(name, label, 0.0) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Can be changed with [`crate::Edit::Set`].
    Number(f64),
    /// For reading only.
    Text(String),
}

impl Value {
    /// The printable character that has this code, if there is one.
    pub fn character(&self) -> Option<char> {
        let &Self::Number(value) = self else { return None };
        const SOFT_HYPHEN: char = '\u{ad}';
        let code = number::byte(value);
        (f64::from(code) == value)
            .then(|| crate::char_of(code))
            .filter(|symbol| !symbol.is_control() && *symbol != SOFT_HYPHEN)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => f.write_str(&number::show(*value)),
            Self::Text(text) => f.write_str(text),
        }
    }
}

/// A second pointer into the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pointer {
    pub name: &'static str,
    pub cell: Cell,
}

/// A bracketed loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loop {
    /// Its opening bracket.
    pub start: Cell,
    /// The cell that runs after it. `None` if the program ends with it.
    pub exit: Option<Cell>,
}
