//! Finds the files to check, and the settings of each.

use std::{
    collections::{HashMap, HashSet},
    fs, io,
    path::{Path, PathBuf},
    rc::Rc,
};

use gpx_host::{
    OpenError, Program,
    config::{Config, ConfigError, Settings},
    read_capped, terminal,
};

use crate::{Error, args::Args, wildcards};

const STDIN: &str = "-";

/// A file to check.
pub struct Target {
    pub path: PathBuf,
    pub settings: Settings,
    /// Its contents, if they came from standard input.
    pub piped: Option<Vec<u8>>,
}

impl Target {
    pub fn open(&self, args: &Args) -> Result<Program, OpenError> {
        let program = match &self.piped {
            Some(bytes) => Program::from_bytes(&self.path, bytes, &self.settings),
            None => Program::open(&self.path, &self.settings),
        };
        args.load.admit(program?)
    }
}

pub struct Search<'a> {
    args: &'a Args,
    /// By the folder that they govern.
    configs: HashMap<PathBuf, Result<Rc<Config>, ConfigError>>,
}

impl<'a> Search<'a> {
    pub fn new(args: &'a Args) -> Self {
        Self { args, configs: HashMap::new() }
    }

    /// Every file that the command line names or leads to, once each.
    pub fn all(mut self) -> (Vec<Target>, Vec<Error>) {
        let default = [PathBuf::from(if self.args.stdin_filename.is_some() { STDIN } else { "." })];
        let paths = if self.args.paths.is_empty() { &default[..] } else { &self.args.paths };
        if self.args.fix && paths.len() > 1 && paths.iter().any(|path| path == Path::new(STDIN)) {
            return (Vec::new(), vec!["--fix takes standard input alone, or only files".into()]);
        }
        let mut found = Vec::new();
        for pattern in paths {
            match wildcards::expand(pattern) {
                Ok(paths) => paths.iter().for_each(|path| self.gather(path, &mut found)),
                Err(error) => found.push(Err(error)),
            }
        }
        let (mut targets, mut errors) = (Vec::new(), Vec::new());
        let (mut files, mut messages) = (HashSet::new(), HashSet::new());
        for one in found {
            match one {
                Ok(target) if target.settings.excluded && target.piped.is_none() => {}
                Ok(target) => {
                    let real = fs::canonicalize(&target.path).unwrap_or(target.path.clone());
                    targets.extend(files.insert(real).then_some(target));
                }
                Err(error) => {
                    errors.extend(messages.insert(error.to_string()).then_some(error));
                }
            }
        }
        (targets, errors)
    }

    /// A file that the user names is a program whatever its extension.
    pub fn named(&mut self, path: &Path) -> Result<Target, Error> {
        if path != Path::new(STDIN) {
            return self.target(path);
        }
        let name = self.args.stdin_filename.as_deref().unwrap_or(path);
        let bytes = read_capped(io::stdin()).map_err(|error| OpenError::at(name, error))?;
        Ok(Target { piped: Some(bytes), ..self.target(name)? })
    }

    fn gather(&mut self, path: &Path, found: &mut Vec<Result<Target, Error>>) {
        if path != Path::new(STDIN) && path.is_dir() {
            self.walk(path, found);
        } else {
            found.push(self.named(path));
        }
    }

    fn walk(&mut self, folder: &Path, found: &mut Vec<Result<Target, Error>>) {
        let mut walk = ignore::WalkBuilder::new(folder);
        for entry in walk.require_git(false).sort_by_file_name(Ord::cmp).build() {
            match entry {
                Ok(entry) if entry.path().is_file() => {
                    let target =
                        self.target(entry.path().strip_prefix(".").unwrap_or(entry.path()));
                    if !target.as_ref().is_ok_and(|target| !target.settings.recognised) {
                        found.push(target);
                    }
                }
                Err(error) if error.is_io() => {
                    found.push(Err(terminal::safe(&error.to_string()).into_owned().into()));
                }
                // As for git, a line of a `.gitignore` that is no pattern is passed over.
                Ok(_) | Err(_) => {}
            }
        }
    }

    fn target(&mut self, path: &Path) -> Result<Target, Error> {
        let load = &self.args.load;
        let read = || load.config(path).map(Rc::new);
        let folder = path.parent().unwrap_or(path).to_owned();
        let config = self.configs.entry(folder).or_insert_with(read).clone()?;
        let mut settings = load.settle(config.settings_as(path, load.language));
        settings.language = self.args.tape.0.apply(settings.language);
        self.args.choose_rules(&mut settings.severities);
        Ok(Target { path: path.into(), settings, piped: None })
    }
}
