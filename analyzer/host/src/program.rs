//! Reading a program from a file.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use gpx_vm::{Cell, Decoded, Fault, Language, LoadError, MAX_BYTES, Source};

use crate::{
    config::{ConfigError, Settings},
    terminal,
};

/// A loaded program.
#[derive(Clone, Debug)]
pub struct Program {
    /// As the user gave it.
    pub path: PathBuf,
    pub language: &'static dyn Language,
    pub source: Arc<Source>,
    /// How the file is stored, for [`Decoded::encode`]. Its text has moved into the source.
    pub stored: Decoded,
}

/// Why there is no program. The message names the file, and is safe for a terminal.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error("{}: {problem}", terminal::path(path))]
    File { path: PathBuf, problem: Problem },
    #[error(transparent)]
    Config(#[from] ConfigError),
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("cannot read it: {}", describe(.0))]
    Read(#[from] io::Error),
    #[error(transparent)]
    Load(#[from] LoadError),
}

#[derive(Debug, thiserror::Error)]
#[error("it looks like Befunge; if it is brainfuck, pass --language brainfuck")]
struct Befunge;

impl OpenError {
    pub fn at(path: &Path, problem: impl Into<Problem>) -> Self {
        Self::File { path: path.into(), problem: problem.into() }
    }

    pub(crate) fn befunge(path: &Path) -> Self {
        Self::at(path, io::Error::other(Befunge))
    }

    /// Whether the file is in another format that shares our extension: a GPS track, or Befunge.
    pub fn is_foreign(&self) -> bool {
        match self {
            Self::File { problem: Problem::Read(error), .. } => {
                error.get_ref().is_some_and(|cause| cause.is::<Befunge>())
            }
            _ => self.is_xml(),
        }
    }

    pub fn is_xml(&self) -> bool {
        matches!(self, Self::File { problem: Problem::Load(LoadError::Xml), .. })
    }
}

impl Program {
    pub fn open(path: &Path, settings: &Settings) -> Result<Self, OpenError> {
        let text = read_text(path).map_err(|problem| OpenError::at(path, problem))?;
        Self::new(path, text, settings)
    }

    /// A program whose bytes are at hand. `path` only names it.
    pub fn from_bytes(path: &Path, bytes: &[u8], settings: &Settings) -> Result<Self, OpenError> {
        Self::new(
            path,
            gpx_vm::decode(bytes).map_err(|error| OpenError::at(path, error))?,
            settings,
        )
    }

    /// A program whose text is at hand. `path` only names it.
    pub fn new(path: &Path, mut stored: Decoded, settings: &Settings) -> Result<Self, OpenError> {
        let text = std::mem::take(&mut stored.text);
        let source = Source::for_language(settings.language, text, settings.layout)
            .map_err(|error| OpenError::at(path, error))?
            .stored_as(stored.encoding);
        Ok(Self { path: path.into(), language: settings.language, source: source.into(), stored })
    }

    /// `path:line:column` for a terminal; the path alone if the cell is not in the text.
    pub fn place(&self, cell: Option<Cell>) -> String {
        let path = terminal::path(&self.path);
        match cell.filter(|&cell| self.source.grid().bounds().contains(cell)) {
            Some(cell) => {
                let at = self.source.position(cell);
                format!("{path}:{}:{}", at.line + 1, at.column + 1)
            }
            None => path,
        }
    }

    /// What a user should hear before a run, with its place, for a terminal.
    pub fn warning(&self) -> Option<String> {
        let misread = self.source.misread()?;
        let (path, at) = (terminal::path(&self.path), misread.at);
        Some(format!("{path}:{}:{}: {misread}; save it as UTF-8", at.line + 1, at.column + 1))
    }

    /// A fault with its place, for a terminal.
    pub fn explain(&self, fault: &Fault) -> String {
        let outside = fault.cell.filter(|&cell| !self.source.grid().bounds().contains(cell));
        let cell = outside.map(|cell| format!(" (at cell {})", self.language.shown(cell)));
        let message = terminal::safe(&fault.message);
        format!("{}: {message}{}", self.place(fault.cell), cell.unwrap_or_default())
    }
}

/// A text file's contents, in any of the encodings that programs come in.
pub fn read_text(path: &Path) -> Result<Decoded, Problem> {
    if path.is_dir() {
        return Err(io::Error::other("it is a folder").into());
    }
    Ok(gpx_vm::decode(&read_capped(File::open(path)?)?)?)
}

/// At most one byte more than the largest file, which is enough to refuse a larger one.
pub fn read_capped(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Says that a file could not be written, and why.
pub fn cannot_write(path: &Path, error: &io::Error) -> String {
    format!("{}: cannot write it: {}", terminal::path(path), describe(error))
}

/// An I/O error as part of a sentence, without the system's code.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    let mut words = text.split(" (os error").next().unwrap_or_default().chars();
    let text: String = words.next().into_iter().flat_map(char::to_lowercase).chain(words).collect();
    terminal::safe(&text).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_file_is_not_read_to_its_end() {
        let bytes = read_capped(io::repeat(b'E')).unwrap();
        assert_eq!(gpx_vm::decode(&bytes), Err(LoadError::TooManyBytes));
    }
}
