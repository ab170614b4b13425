//! The groups of command-line options that several commands take.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

use clap::{
    Arg, ArgMatches, Args, Command, FromArgMatches,
    builder::{PossibleValuesParser, TypedValueParser},
    parser::ValueSource,
};
use gpx_vm::{
    Cell, Edit, Engine, Eof, Heading, Ip, LANGUAGES, Language, Layout, Options, TapeKind,
    TapeOptions,
};

use crate::{
    OpenError, Program,
    config::{Config, ConfigError, Settings},
};

// clap would show a doc comment on a group as the description of any command that lacks its own.

// How a file is read.
#[derive(Args, Clone, Debug, Default)]
pub struct LoadArgs {
    /// The program's language [default: by the file's extension, else gammaplex]
    #[arg(long, value_name = "LANGUAGE", ignore_case = true, value_parser = language())]
    pub language: Option<&'static dyn Language>,

    /// How text becomes rows: a line a row, or poured into the first line's width as the original
    /// Gammaplex interpreter does [default: lines]
    #[arg(long, value_parser = one_of::<Layout>(&["lines", "classic"]))]
    pub layout: Option<Layout>,

    /// Use these settings, and not the nearest gpx.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,

    /// Use no gpx.toml
    #[arg(long, conflicts_with = "config")]
    pub isolated: bool,
}

impl LoadArgs {
    /// Reads a program as these options and its `gpx.toml` ask. Plain Befunge is refused.
    pub fn open(&self, path: &Path) -> Result<Program, OpenError> {
        self.admit(Program::open(path, &self.settings(path)?)?)
    }

    /// Refuses plain Befunge, unless `--language` or an override names the file's language.
    pub fn admit(&self, program: Program) -> Result<Program, OpenError> {
        let path = &program.path;
        let is_befunge = self.language.is_none()
            && gpx_vm::is_befunge(&path.to_string_lossy(), program.source.text())
            && !self.config(path)?.names_language(path);
        if is_befunge { Err(OpenError::befunge(path)) } else { Ok(program) }
    }

    /// The settings of a file, which need not exist.
    pub fn settings(&self, path: &Path) -> Result<Settings, ConfigError> {
        Ok(self.settle(self.config(path)?.settings_as(path, self.language)))
    }

    /// The configuration that governs a file.
    pub fn config(&self, path: &Path) -> Result<Config, ConfigError> {
        match &self.config {
            _ if self.isolated => Ok(Config::default()),
            Some(file) => Config::read(file),
            None => Config::discover(path),
        }
    }

    /// Lets these options win over a configuration's settings.
    pub fn settle(&self, settings: Settings) -> Settings {
        Settings {
            language: self.language.map_or(settings.language, |language| {
                settings.language.tape_options().apply(language)
            }),
            layout: self.layout.unwrap_or(settings.layout),
            ..settings
        }
    }
}

// How a program is run.
#[derive(Args, Clone, Debug)]
pub struct RunArgs {
    /// Start at this cell, counted as the language's jumps count, and heading east unless told
    #[arg(long, value_name = "X,Y[,HEADING]", allow_hyphen_values = true)]
    pub from: Option<Start>,

    /// The seed of the program's random numbers
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// Both engines give the same results
    #[arg(long, default_value = "compiled", value_parser = one_of::<Engine>(&["step", "compiled"]))]
    pub engine: Engine,

    /// The cap on tapes, stacks and grids that grow: MiB, or a number with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = size)]
    pub max_memory: usize,

    /// The width of a tape cell, in Grawlix and brainfuck
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = one_of::<u32>(&["8", "16", "32"]))]
    pub cell_bits: u32,

    /// Let the program write *.txt files in its own folder
    #[arg(long)]
    pub allow_write: bool,
}

impl Default for RunArgs {
    fn default() -> Self {
        let Options { engine, max_memory, cell_bits, .. } = Options::default();
        Self { from: None, seed: None, engine, max_memory, cell_bits, allow_write: false }
    }
}

impl RunArgs {
    /// Without `--seed`, the seed is 0.
    pub fn options(&self) -> Options {
        let Self { engine, max_memory, cell_bits, .. } = *self;
        Options { seed: self.seed.unwrap_or(0), engine, max_memory, cell_bits }
    }

    /// What `--from` asks of a fresh machine.
    pub fn entry(&self, language: &dyn Language) -> Vec<Edit> {
        self.from.iter().map(|start| Edit::Move { to: start.ip(language) }).collect()
    }
}

/// `--eof` and `--tape`, and the `--cell-bits` of [`RunArgs`] if the user gave it.
///
/// Flatten it before [`RunArgs`], which takes its values out of the matches.
/// They win over `gpx.toml`: `program.language = tape.0.apply(program.language)`.
#[derive(Clone, Copy, Debug, Default)]
pub struct TapeArgs(pub TapeOptions);

impl Args for TapeArgs {
    fn augment_args(command: Command) -> Command {
        let eof = Arg::new("eof")
            .long("eof")
            .value_name("VALUE")
            .allow_negative_numbers(true)
            .value_parser(one_of::<Eof>(Eof::NAMES))
            .help("What `,` stores at the end of input, in Grawlix and brainfuck [default: keep]");
        let tape = Arg::new("tape")
            .long("tape")
            .value_name("KIND")
            .value_parser(one_of::<TapeKind>(TapeKind::NAMES))
            .help("Whether the tape has cells left of the first [default: one-way]");
        command.args([eof, tape])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for TapeArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = TapeOptions::default();
        options.eof = matches.get_one("eof").copied();
        options.tape = matches.get_one("tape").copied();
        if let Ok(Some(bits)) = matches.try_get_one::<u32>("cell_bits")
            && matches.value_source("cell_bits") == Some(ValueSource::CommandLine)
        {
            options.cell_bits = bits.to_string().parse().ok();
        }
        Ok(Self(options))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = Self::from_arg_matches(matches)?.0.or(self.0);
        Ok(())
    }
}

/// The value of `--from`, with its cell as the user wrote it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start(pub Ip);

impl Start {
    /// With its cell counted from 0.
    pub fn ip(self, language: &dyn Language) -> Ip {
        let (Ip { cell, heading }, origin) = (self.0, language.origin());
        Ip::new(Cell::new(cell.x.saturating_sub(origin), cell.y.saturating_sub(origin)), heading)
    }
}

impl FromStr for Start {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (x, y, heading) = match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [x, y] => (x, y, Heading::East),
            [x, y, heading] => (x, y, heading.parse()?),
            _ => return Err("write X,Y or X,Y,HEADING, such as 4,0,south".into()),
        };
        let number = |text: &str| text.parse().map_err(|_| format!("{text:?} is not a coordinate"));
        Ok(Self(Ip::new(Cell::new(number(x)?, number(y)?), heading)))
    }
}

/// Reads an amount of memory: `64K`, `256MiB`, `2G`, or a bare number of MiB.
pub fn size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let unit: Option<usize> = match unit.trim().to_ascii_lowercase().as_str() {
        "b" => Some(1),
        "k" | "kb" | "kib" => Some(1 << 10),
        "" | "m" | "mb" | "mib" => Some(1 << 20),
        "g" | "gb" | "gib" => Some(1 << 30),
        _ => None,
    };
    let bytes = unit.and_then(|unit| unit.checked_mul(number.parse().ok()?));
    bytes.filter(|&bytes| bytes > 0).ok_or_else(|| "write a size such as 512K, 256M or 2G".into())
}

fn language() -> impl TypedValueParser<Value = &'static dyn Language> {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.id()))
        .try_map(|id| gpx_vm::language_named(&id).ok_or("there is no such language"))
}

fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: ToString> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>().map_err(|e| e.to_string()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_heads_east_unless_told() {
        assert_eq!("3, 4".parse(), Ok(Start(Ip::new(Cell::new(3, 4), Heading::East))));
        assert_eq!("-1,0,West".parse(), Ok(Start(Ip::new(Cell::new(-1, 0), Heading::West))));
        for text in ["", "1", "1,x", "1,2,up", "1,2,east,", "1,99999999999"] {
            assert!(text.parse::<Start>().is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_take_a_unit() {
        assert_eq!(["3", "64K", "1 GiB"].map(size), [Ok(3 << 20), Ok(64 << 10), Ok(1 << 30)]);
        for text in ["", "0", "M", "-1", "1.5G", "99999999999999999G"] {
            assert!(size(text).is_err(), "{text}");
        }
    }
}
