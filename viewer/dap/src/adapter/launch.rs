//! Starting a run, and starting it again.

use std::path::Path;

use gpx_analyzer::Cancel;
use gpx_debugger::{DEFAULT_HISTORY, Debugger, Goal, Launch, Names};
use gpx_host::{
    Program,
    args::{self, LoadArgs, RunArgs},
    link::ViewerChoice,
};
use gpx_vm::Input;

use super::{Adapter, Panel};
use crate::protocol::arguments::{self, Restart};

impl arguments::Launch {
    fn open(&self, path: &Path) -> Result<Program, String> {
        let named = |id| gpx_vm::language_named(id).ok_or(format!("{id:?} is not a language"));
        let language = self.language.as_deref().map(named).transpose()?;
        let load = LoadArgs { language, layout: self.layout, ..LoadArgs::default() };
        let opened = match &self.text {
            Some(text) => {
                let settings = load.settings(path).map_err(|error| error.to_string())?;
                Program::from_bytes(path, text.joined().as_bytes(), &settings)
            }
            None => load.open(path),
        };
        let program = opened.map_err(|error| error.to_string())?;
        Ok(Program { language: self.tape.apply(program.language), ..program })
    }

    fn run(&self) -> Result<RunArgs, String> {
        let defaults = RunArgs::default();
        Ok(RunArgs {
            from: self.from.as_deref().map(str::parse).transpose()?,
            seed: self.seed,
            allow_write: self.allow_write,
            max_memory: self.max_memory.as_deref().map_or(Ok(defaults.max_memory), args::size)?,
            ..defaults
        })
    }
}

impl Adapter {
    pub(super) fn launch(
        &mut self,
        arguments: arguments::Launch,
        slot: &mut Option<Debugger>,
    ) -> Result<(), String> {
        let path = arguments.cwd.clone().unwrap_or_default().join(&arguments.program);
        let path = std::path::absolute(path).map_err(|_| "`program` must name a file")?;
        let program = arguments.open(&path)?;
        let in_panel = !self.window && arguments.viewer != ViewerChoice::Window;
        let mut launch = Launch {
            window: self.window || (in_panel && arguments.window != Some(false)),
            history: arguments.history.as_deref().map_or(Ok(DEFAULT_HISTORY), args::size)?,
            ..Launch::of(&program, &arguments.run()?)
        };
        if let Some(text) = &arguments.input {
            launch.prelude.extend([Input::Text(text.clone().into_bytes()), Input::End]);
        }
        let explain = |fault| program.explain(&fault);
        let debugger = match slot {
            Some(debugger) => debugger.relaunch(launch).map(|()| debugger).map_err(explain)?,
            None => slot.insert(Debugger::new(launch).map_err(explain)?),
        };
        debugger.let_program_pause(!arguments.no_debug);
        let analyze =
            || gpx_analyzer::analyze(program.language, program.source.clone(), &Cancel::default());
        let analysis = (!arguments.no_debug).then(analyze).and_then(Result::ok);
        debugger.set_names(analysis.as_deref().map(Names::of).unwrap_or_default());
        self.analysis = analysis.filter(|_| arguments.from.is_none());
        self.panel = in_panel.then(Panel::default);
        self.positions.path = path;
        self.launched = Some(arguments);
        Ok(())
    }

    /// Reads the file again, since it may have been saved meanwhile.
    pub(super) fn restart(
        &mut self,
        restart: Restart,
        slot: &mut Option<Debugger>,
    ) -> Result<(), String> {
        let arguments = restart.arguments.or_else(|| self.launched.clone());
        self.launch(arguments.ok_or("restart needs a program; send launch first")?, slot)
    }

    /// Lets the program go, once the editor has both named it and sent its breakpoints.
    pub(super) fn begin(&mut self, debugger: &mut Debugger) {
        let Some(arguments) = self.launched.as_ref().filter(|_| self.configured) else { return };
        if self.reporter.begin() && (arguments.no_debug || !arguments.stop_on_entry) {
            debugger.begin(Goal::Continue);
        }
    }
}
