//! Expands `*` and `?` in paths, which the shells of Windows leave to the command.

use std::path::{Path, PathBuf};

use glob::MatchOptions;
use gpx_host::terminal;

use crate::Error;

/// The paths that an argument stands for: itself, unless it is a pattern and names no file.
pub fn expand(path: &Path) -> Result<Vec<PathBuf>, Error> {
    let is_pattern = |text: &&str| text.trim_start_matches(r"\\?\").contains(['*', '?']);
    let Some(pattern) = path.to_str().filter(is_pattern).filter(|_| !path.exists()) else {
        return Ok(vec![path.into()]);
    };
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let problem = |what: &str| format!("{}: {}", terminal::path(path), terminal::safe(what));
    // As on Windows, brackets are ordinary characters.
    let matches = glob::glob_with(&pattern.replace('[', "[[]"), options);
    let paths: Result<Vec<_>, _> = matches.map_err(|error| problem(error.msg))?.collect();
    match paths {
        Ok(paths) if paths.is_empty() => Err(problem("no file matches it").into()),
        Ok(paths) => Ok(paths),
        Err(error) => Err(problem(&error.to_string()).into()),
    }
}
