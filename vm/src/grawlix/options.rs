//! The points on which brainfuck's implementations differ, and a language for each choice of them.

use std::{str::FromStr, sync::LazyLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Dialect;
use crate::{Fault, Instruction, Language, Machine, Options, Source};

/// Defines an option's values, with the names under which users write them.
macro_rules! choice {
    ($(#[$doc:meta])* $type:ident $what:literal { $($(#[$about:meta])* $value:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$about])* $value,)*
        }

        impl $type {
            const ALL: &[Self] = &[$(Self::$value),*];
            /// As users write the values, the default first.
            pub const NAMES: &[&str] = &[$($name),*];
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                match text {
                    $($name => Ok(Self::$value),)*
                    _ => Err(format!("{text:?} is not {}; use one of {}", $what, Self::NAMES.join(", "))),
                }
            }
        }

        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.serialize_str(Self::NAMES[*self as usize])
            }
        }

        /// From a name, which may be written as a number.
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let value = serde_json::Value::deserialize(from)?;
                value.as_str().unwrap_or(&value.to_string()).parse().map_err(de::Error::custom)
            }
        }
    };
}

choice! {
    /// The width of a tape cell.
    CellBits "a cell width" {
        Eight = "8",
        Sixteen = "16",
        ThirtyTwo = "32",
    }
}

choice! {
    /// What `,` does to the cell at the end of input.
    Eof "a value for the end of input" {
        Keep = "keep",
        Zero = "0",
        /// The cell's largest value.
        MinusOne = "-1",
    }
}

choice! {
    /// The directions in which the tape goes on from cell 0.
    TapeKind "a kind of tape" {
        OneWay = "one-way",
        TwoWay = "two-way",
    }
}

/// What a user chose for Grawlix and brainfuck. `None` leaves the choice to whoever comes next.
///
/// The options travel with the language: [`Self::apply`] gives a [`Language`] whose machine and
/// analysis follow them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TapeOptions {
    /// It wins over [`Options::cell_bits`].
    pub cell_bits: Option<CellBits>,
    pub eof: Option<Eof>,
    pub tape: Option<TapeKind>,
}

impl TapeOptions {
    /// These choices, and `other`'s where these make none.
    pub fn or(self, other: Self) -> Self {
        Self {
            cell_bits: self.cell_bits.or(other.cell_bits),
            eof: self.eof.or(other.eof),
            tape: self.tape.or(other.tape),
        }
    }

    /// The language with these choices over those that it has. One without a tape stays as it is.
    pub fn apply(self, language: &'static dyn Language) -> &'static dyn Language {
        let options = self.or(language.tape_options());
        let fits = |one: &&Configured| one.options == options && one.id() == language.id();
        CONFIGURED.iter().find(fits).map_or(language, |configured| configured)
    }

    pub fn is_two_way(self) -> bool {
        self.tape == Some(TapeKind::TwoWay)
    }
}

impl CellBits {
    pub(super) fn count(self) -> u32 {
        8 << self as u32
    }
}

/// A dialect with options.
struct Configured {
    dialect: Dialect,
    options: TapeOptions,
}

/// Every combination, since a [`Language`] is passed round as a `'static` reference.
static CONFIGURED: LazyLock<Vec<Configured>> = LazyLock::new(|| {
    fn or_none<T: Copy>(values: &[T]) -> impl Iterator<Item = Option<T>> {
        values.iter().copied().map(Some).chain([None])
    }
    let mut all = Vec::new();
    for cell_bits in or_none(CellBits::ALL) {
        for eof in or_none(Eof::ALL) {
            for tape in or_none(TapeKind::ALL) {
                let options = TapeOptions { cell_bits, eof, tape };
                let dialects = [Dialect::Grawlix, Dialect::Brainfuck];
                all.extend(dialects.map(|dialect| Configured { dialect, options }));
            }
        }
    }
    all
});

impl Language for Configured {
    fn id(&self) -> &'static str {
        self.dialect.id()
    }

    fn name(&self) -> &'static str {
        self.dialect.name()
    }

    fn extensions(&self) -> &'static [&'static str] {
        self.dialect.extensions()
    }

    fn instructions(&self) -> &'static [Instruction] {
        self.dialect.instructions()
    }

    fn guide(&self) -> &'static str {
        self.dialect.guide()
    }

    fn is_one_dimensional(&self) -> bool {
        self.dialect.is_one_dimensional()
    }

    fn tape_options(&self) -> TapeOptions {
        self.options
    }

    fn machine(&self, source: &Source, options: &Options) -> Result<Box<dyn Machine>, Fault> {
        self.dialect.start(source, options, self.options)
    }
}
