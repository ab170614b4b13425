//! `gpx.toml`: where it is found, and which settings it gives each file.

mod parse;

use std::path::{Component, Path, PathBuf};

use globset::GlobSet;
use gpx_analyzer::Severities;
use gpx_vm::{LANGUAGES, Language, Layout, LoadError, Position, TapeOptions};

use crate::{Problem, read_text, terminal};

pub const FILE_NAME: &str = "gpx.toml";

/// One `gpx.toml`. The default is that of an empty one.
#[derive(Clone, Debug, Default)]
pub struct Config {
    /// The folder that its patterns start from.
    root: PathBuf,
    base: Choices,
    exclude: GlobSet,
    overrides: Vec<(GlobSet, Choices)>,
}

/// What the top of the file, or one of its `[[overrides]]`, sets.
#[derive(Clone, Debug, Default)]
struct Choices {
    language: Option<&'static dyn Language>,
    layout: Option<Layout>,
    tape: TapeOptions,
    severities: Severities,
}

/// How one file is to be treated.
#[derive(Clone, Debug)]
pub struct Settings {
    /// With the file's [`TapeOptions`] applied.
    pub language: &'static dyn Language,
    /// Whether its extension or an override says that the file is a program.
    pub recognised: bool,
    pub layout: Layout,
    pub severities: Severities,
    /// Whether the user wants no findings for it.
    pub excluded: bool,
}

/// A mistake in a `gpx.toml`. It displays with its place, and is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}:{}:{}: {}", terminal::path(path), at.line + 1, at.column + 1, terminal::safe(message))]
pub struct ConfigError {
    pub path: PathBuf,
    pub at: Position,
    pub message: String,
}

impl Config {
    /// The `gpx.toml` nearest above a file, which need not exist.
    pub fn find(file: &Path) -> Option<PathBuf> {
        let file = normal(file);
        file.ancestors().skip(1).map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
    }

    /// The configuration nearest above a file, or else the default.
    pub fn discover(file: &Path) -> Result<Self, ConfigError> {
        Self::find(file).map_or_else(|| Ok(Self::default()), |path| Self::read(&path))
    }

    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        let stored = read_text(path).map_err(|problem| {
            let message = match problem {
                Problem::Load(LoadError::Xml | LoadError::Binary) => "this is not TOML".into(),
                problem => problem.to_string(),
            };
            ConfigError { path: path.into(), at: Position::default(), message }
        })?;
        Self::parse(&stored.text, path)
    }

    /// Reads the text of the configuration file at `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ConfigError> {
        let text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
        let config = parse::config(&text).map_err(|mistake| {
            let before = &text[..text.floor_char_boundary(mistake.offset)];
            let column = before.chars().rev().take_while(|&symbol| symbol != '\n').count();
            let at = Position::new(before.matches('\n').count() as u32, column as u32);
            let line = text.lines().nth(at.line as usize).unwrap_or_default();
            let cause =
                if line.contains('\u{a0}') { " (this line has a no-break space)" } else { "" };
            ConfigError { path: path.into(), at, message: mistake.message + cause }
        })?;
        Ok(Self { root: normal(path).parent().map(Path::to_owned).unwrap_or_default(), ..config })
    }

    /// The settings of a file. Of two overrides that match it, the later one wins.
    ///
    /// Its language is an override's, else its extension's, else the top level's, else Gammaplex.
    pub fn settings(&self, file: &Path) -> Settings {
        self.settings_as(file, None)
    }

    /// The settings of a file whose language the user may have chosen elsewhere.
    pub fn settings_as(&self, file: &Path, chosen: Option<&'static dyn Language>) -> Settings {
        let file = normal(file);
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let mut language = gpx_vm::language_for(&name);
        let Choices { mut layout, mut tape, mut severities, .. } = self.base.clone();
        for choices in self.overrides_of(&file) {
            language = choices.language.or(language);
            layout = choices.layout.or(layout);
            tape = choices.tape.or(tape);
            severities.extend(&choices.severities);
        }
        Settings {
            recognised: language.is_some(),
            language: tape
                .apply(chosen.or(language).or(self.base.language).unwrap_or(LANGUAGES[0])),
            layout: layout.unwrap_or_default(),
            severities,
            excluded: self.matches(&self.exclude, &file),
        }
    }

    /// Whether an override gives the file's language, so that it need not be guessed.
    pub fn names_language(&self, file: &Path) -> bool {
        self.overrides_of(&normal(file)).any(|choices| choices.language.is_some())
    }

    fn overrides_of(&self, file: &Path) -> impl Iterator<Item = &Choices> {
        let matching = self.overrides.iter().filter(move |(paths, _)| self.matches(paths, file));
        matching.map(|(_, choices)| choices)
    }

    fn matches(&self, patterns: &GlobSet, file: &Path) -> bool {
        file.strip_prefix(&self.root).is_ok_and(|relative| patterns.is_match(relative))
    }
}

/// An absolute path without `..`. Links are not followed: a file is where the user sees it.
pub fn normal(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    absolute.components().fold(PathBuf::new(), |mut path, component| {
        if component == Component::ParentDir {
            path.pop();
        } else {
            path.push(component);
        }
        path
    })
}
