//! Drives a machine to its end, and serves what it asks for on the way.

use std::time::{Duration, Instant};

use gpx_host::{Folder, Program};
use gpx_vm::{Machine, Prompt, Stop, Traps};

use crate::{
    Error, args::Args, console::Console, outputs::Outputs, progress::Progress, script::Script,
    trace::Trace,
};

/// About how long output may lie in a buffer, and Ctrl-C may go unnoticed.
const TICK: Duration = Duration::from_millis(30);
/// The bounds of the fuel for one call of the machine, which is tuned to last about a tick.
const SLICES: (u64, u64) = (1 << 20, 1 << 26);

pub enum Ending {
    /// A final stop of the machine's.
    Stopped(Stop),
    Limit,
    Interrupted,
    /// Its input or output failed.
    Abandoned,
}

impl Ending {
    /// The value of `stop` in the state file.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Stopped(Stop::Error(_)) => "error",
            Self::Stopped(Stop::Died(_)) => "died",
            Self::Stopped(Stop::NoInput) => "no-input",
            Self::Stopped(_) => "halted",
            Self::Limit => "limit",
            Self::Interrupted | Self::Abandoned => "interrupted",
        }
    }
}

pub struct Runner<'run, 'args> {
    args: &'args Args,
    machine: &'run mut dyn Machine,
    outputs: &'run mut Outputs<'args>,
    script: Script,
    folder: Folder,
    console: Console,
    progress: Progress,
    trace: Option<Trace>,
    /// Whether something must see every step.
    stepwise: bool,
    slice: u64,
    last_tick: Instant,
}

impl<'run, 'args> Runner<'run, 'args> {
    pub fn new(
        args: &'args Args,
        program: &Program,
        machine: &'run mut dyn Machine,
        script: Script,
        outputs: &'run mut Outputs<'args>,
    ) -> Result<Self, Error> {
        if outputs.animated() {
            if machine.frame().is_none() {
                return Err(format!("--gif: {} has no picture", program.language.name()).into());
            }
            machine.set_traps(&Traps { frames: true, ..Traps::default() });
        }
        let trace = args.trace.as_ref().map(|path| Trace::new(path.as_deref(), program.language));
        Ok(Self {
            stepwise: trace.is_some() || (outputs.animated() && machine.canvas().is_none()),
            trace: trace.transpose()?,
            folder: Folder::of(&program.path, args.run.allow_write),
            console: Console::new()?,
            progress: Progress::new(!args.quiet && args.trace != Some(None), args.max_steps),
            slice: SLICES.0,
            last_tick: Instant::now(),
            args,
            machine,
            outputs,
            script,
        })
    }

    /// How the run ended, and what went wrong around it.
    pub fn run(mut self) -> (Ending, Option<Error>) {
        let ending = self.drive();
        self.progress.clear(0);
        let flushed = self.flush();
        self.console.end_line();
        match ending {
            Ok(ending) => (ending, flushed.err()),
            Err(error) => (Ending::Abandoned, Some(error)),
        }
    }

    fn drive(&mut self) -> Result<Ending, Error> {
        let limit = self.args.max_steps.unwrap_or(u64::MAX);
        loop {
            self.script.deliver(self.machine)?;
            self.outputs.watch(self.machine)?;
            let steps = self.machine.steps();
            if self.console.interrupted() {
                return Ok(Ending::Interrupted);
            } else if steps >= limit {
                return Ok(Ending::Limit);
            }
            let until = self.script.next_step().map_or(limit, |next| next.min(limit));
            match self.advance(until - steps)? {
                // A recorded edit can set an ended run going again.
                _ if self.machine.steps() == until && until < limit => {}
                stop if stop.is_final() => {
                    self.outputs.watch(self.machine)?;
                    return Ok(Ending::Stopped(stop));
                }
                _ if self.machine.steps() >= limit => {}
                Stop::Input(prompt) => self.ask(&prompt)?,
                stop => {
                    if let Some(reply) = self.folder.answer(&stop) {
                        self.machine.send(&reply)?;
                    }
                }
            }
        }
    }

    /// Runs at most `steps` steps, and passes on what they print.
    fn advance(&mut self, steps: u64) -> Result<Stop, Error> {
        let slice = if self.machine.yields_in_time() { steps } else { steps.min(self.slice) };
        let fuel = if self.stepwise { 1 } else { slice };
        let line = self.trace.as_ref().map(|trace| trace.describe(self.machine));
        let (before, began) = (self.machine.steps(), Instant::now());
        let stop = self.machine.run(fuel);
        let now = Instant::now();
        if now - began > TICK * 2 {
            self.slice = SLICES.0.max(self.slice / 2);
        } else if now - began < TICK / 2 && self.machine.steps() - before == self.slice {
            self.slice = SLICES.1.min(self.slice * 2);
        }

        if let (Some(trace), Some(line)) = (&mut self.trace, line)
            && (self.machine.steps() > before || stop.is_final())
        {
            trace.add(&line)?;
        }
        let output = self.machine.ports_mut().take_output();
        if !output.is_empty() && self.console.on_terminal() {
            self.progress.clear(self.machine.steps());
        }
        self.console.print(&output)?;
        if now - self.last_tick >= TICK {
            self.last_tick = now;
            self.flush()?;
            self.progress.update(self.machine, self.console.mid_line());
        }
        Ok(stop)
    }

    fn ask(&mut self, prompt: &Prompt) -> Result<(), Error> {
        self.progress.clear(self.machine.steps());
        self.flush()?;
        if !self.args.quiet {
            self.console.show(prompt);
        }
        if let Some(input) = self.console.read()? {
            self.machine.send(&input)?;
        }
        self.progress.clear(self.machine.steps());
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.trace.as_mut().map_or(Ok(()), Trace::flush).and(self.console.flush())
    }
}
