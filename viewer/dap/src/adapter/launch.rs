//! Starting a run, and starting it again.

use std::path::PathBuf;

use gpx_debugger::{DEFAULT_HISTORY, Debugger, Goal, Launch};
use gpx_host::args::{self, LoadArgs, RunArgs};
use gpx_vm::{Input, Layout};
use serde::Deserialize;

use super::{Adapter, Reporter};
use crate::wire::Request;

/// The arguments of `launch`.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Arguments {
    program: PathBuf,
    /// What a relative `program` is relative to.
    cwd: Option<PathBuf>,
    #[serde(default)]
    stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
    language: Option<String>,
    layout: Option<Layout>,
    seed: Option<u64>,
    from: Option<String>,
    /// All the text that the program may read.
    input: Option<String>,
    #[serde(default)]
    allow_write: bool,
    cell_bits: Option<u32>,
    max_memory: Option<String>,
    history: Option<String>,
}

impl Arguments {
    fn load(&self) -> Result<LoadArgs, String> {
        let named = |id| gpx_vm::language_named(id).ok_or(format!("{id:?} is not a language"));
        let language = self.language.as_deref().map(named).transpose()?;
        Ok(LoadArgs { language, layout: self.layout, ..LoadArgs::default() })
    }

    fn run(&self) -> Result<RunArgs, String> {
        let defaults = RunArgs::default();
        let cell_bits = self.cell_bits.unwrap_or(defaults.cell_bits);
        if ![8, 16, 32].contains(&cell_bits) {
            return Err("cellBits must be 8, 16 or 32".into());
        }
        Ok(RunArgs {
            from: self.from.as_deref().map(str::parse).transpose()?,
            seed: self.seed,
            allow_write: self.allow_write,
            cell_bits,
            max_memory: self.max_memory.as_deref().map_or(Ok(defaults.max_memory), args::size)?,
            ..defaults
        })
    }
}

impl Adapter {
    pub(super) fn launch(
        &mut self,
        arguments: Arguments,
        slot: &mut Option<Debugger>,
    ) -> Result<(), String> {
        let path = arguments.cwd.clone().unwrap_or_default().join(&arguments.program);
        let path = std::path::absolute(path).map_err(|_| "`program` must name a file")?;
        let program = arguments.load()?.open(&path).map_err(|error| error.to_string())?;
        let mut launch = Launch {
            window: self.window,
            history: arguments.history.as_deref().map_or(Ok(DEFAULT_HISTORY), args::size)?,
            ..Launch::of(&program, &arguments.run()?)
        };
        if let Some(text) = &arguments.input {
            launch.prelude.extend([Input::Text(text.clone().into_bytes()), Input::End]);
        }
        let started = match slot {
            Some(debugger) => debugger.relaunch(launch),
            None => Debugger::new(launch).map(|debugger| *slot = Some(debugger)),
        };
        started.map_err(|fault| program.explain(&fault))?;
        self.places.path = path;
        self.launched = Some(arguments);
        self.reporter = Reporter::default();
        Ok(())
    }

    /// Reads the file again, since it may have been saved meanwhile.
    pub(super) fn restart(
        &mut self,
        request: &Request,
        slot: &mut Option<Debugger>,
    ) -> Result<(), String> {
        let renewed = Arguments::deserialize(&request.arguments["arguments"]).ok();
        let arguments = renewed.or_else(|| self.launched.clone());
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
