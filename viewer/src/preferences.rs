//! Turning a file or an editor's buffer into a run, as the command line asks.

use std::path::Path;

use gpx_debugger::{DEFAULT_HISTORY, Debugger, Goal, Launch};
use gpx_host::{
    Folder, OpenError, Program,
    args::{LoadArgs, RunArgs, TapeArgs},
    link,
};
use gpx_ui::{Opening, Origin};

/// What the command line chose, for every program that the window opens.
#[derive(Clone)]
pub struct Preferences {
    pub load: LoadArgs,
    pub tape: TapeArgs,
    pub run: RunArgs,
    pub history: usize,
    pub playground: Option<String>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            load: LoadArgs::default(),
            tape: TapeArgs::default(),
            run: RunArgs::default(),
            history: DEFAULT_HISTORY,
            playground: None,
        }
    }
}

impl Preferences {
    /// The file named on the command line, checked to start so that no window opens for nothing.
    pub fn first(&self, path: &Path, goal: Option<Goal>) -> Result<Opening, String> {
        let (program, mut opening) = self.read(path).map_err(|error| error.to_string())?;
        Debugger::new(opening.launch.clone()).map_err(|fault| program.explain(&fault))?;
        opening.goal = goal;
        Ok(opening)
    }

    /// The address of the page that shared links open.
    pub fn playground(&self) -> Result<&str, &'static str> {
        let missing =
            "A link needs the playground's address: pass --playground, or set GPX_PLAYGROUND";
        self.playground.as_deref().filter(|page| !page.is_empty()).ok_or(missing)
    }

    /// Without the options that spoke of the first file alone.
    pub fn for_another_file(&self) -> Self {
        let mut preferences = self.clone();
        (preferences.run.from, preferences.load.language) = (None, None);
        preferences
    }

    pub fn file(&self, path: &Path) -> Result<Opening, String> {
        Ok(self.read(path).map_err(|error| error.to_string())?.1)
    }

    fn read(&self, path: &Path) -> Result<(Program, Opening), OpenError> {
        let settings = self.load.settings(path)?;
        let program = self.load.admit(Program::open(path, &settings)?)?;
        let launch = self.configure(Launch::of(&program, &self.run));
        let mut opening = Opening::new(launch, Origin::File(path.into()));
        opening.severities = settings.severities;
        Ok((program, opening))
    }

    pub fn buffer(&self, run: link::Run) -> Result<Opening, String> {
        let folder = run.path.as_ref().map(|path| Folder::of(path, self.run.allow_write));
        // The server has already reported a `gpx.toml` that cannot be read.
        let settings = run.path.as_ref().and_then(|path| self.load.settings(path).ok());
        let mut opening = Opening::from_link(run)?;
        if let Some(settings) = settings {
            opening.launch.language =
                settings.language.tape_options().apply(opening.launch.language);
            opening.severities = settings.severities;
        }
        opening.launch =
            self.configure(Launch { folder: folder.unwrap_or_default(), ..opening.launch });
        Ok(opening)
    }

    /// Applies the options for running. They win over those of a `gpx.toml`.
    pub fn configure(&self, launch: Launch) -> Launch {
        let language = self.tape.0.apply(launch.language);
        Launch { language, options: self.run.options(), history: self.history, ..launch }
    }
}
