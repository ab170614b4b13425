//! `gpx-run`: runs a program with no window.

mod args;
mod console;
mod outputs;
mod progress;
mod runner;
mod script;
mod trace;

use std::{io, path::Path, process::ExitCode};

use gpx_host::{
    OpenError, Program, command, read_capped,
    terminal::{counted, safe, say},
};
use gpx_vm::{Fault, Machine, Stop};

use crate::{
    args::Args,
    outputs::Outputs,
    runner::{Ending, Runner},
    script::Script,
};

/// Error of the user's or the system's making, as opposed to the program's: exit status 2.
type Error = Box<dyn std::error::Error>;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(run(&command::parse()).unwrap_or_else(|error| complain(&error)))
}

fn run(args: &Args) -> Result<u8, Error> {
    let program = load(args)?;
    if let Some(warning) = program.warning().filter(|_| !args.quiet) {
        say(format_args!("warning: {warning}"));
    }
    let script = args.events.as_deref().map(Script::read).transpose()?.unwrap_or_default();
    let mut outputs = Outputs::prepare(args)?;
    let mut machine = match program.language.machine(&program.source, &args.run.options()) {
        Ok(machine) => machine,
        Err(fault @ Fault { cell: None, .. }) => return Err(program.explain(&fault).into()),
        Err(fault) => {
            say(format_args!("error: {}", program.explain(&fault)));
            outputs.write_unstarted(&fault)?;
            return Ok(1);
        }
    };
    place_ip(args, &program, &mut *machine)?;

    let runner = Runner::new(args, &program, &mut *machine, script, &mut outputs)?;
    let (ending, error) = runner.run();
    let status = report(args, &program, &*machine, &ending);
    let errors = error.into_iter().chain(outputs.write(&*machine, &ending));
    Ok(errors.fold(status, |_, error| complain(&error)))
}

fn load(args: &Args) -> Result<Program, OpenError> {
    let name = args.name();
    let from = |bytes: &[u8]| Program::from_bytes(name, bytes, &args.load.settings(name)?);
    let program = match &args.eval {
        Some(code) => from(code.as_bytes()),
        None if name == Path::new("-") => {
            from(&read_capped(io::stdin()).map_err(|error| OpenError::at(name, error))?)
        }
        None => args.load.open(name),
    }?;
    Ok(Program { language: args.tape.0.apply(program.language), ..program })
}

fn complain(error: &Error) -> u8 {
    say(format_args!("error: {error}"));
    2
}

fn place_ip(args: &Args, program: &Program, machine: &mut dyn Machine) -> Result<(), Error> {
    for edit in args.run.entry(program.language) {
        machine.edit(&edit).map_err(|error| format!("--from: {}", safe(&error.0)))?;
    }
    // A torus would wrap a mistyped cell round, and run from somewhere unexpected.
    let asked = args.run.from.map(|start| start.ip(program.language).cell);
    if asked.is_some_and(|cell| cell != machine.ip().cell && !machine.bounds().contains(cell)) {
        let last = program.language.shown(machine.bounds().max);
        return Err(format!("--from: that cell is outside the grid, which ends at {last}").into());
    }
    Ok(())
}

/// Says why the run ended, and gives the exit status.
fn report(args: &Args, program: &Program, machine: &dyn Machine, ending: &Ending) -> u8 {
    let here = |what: &str| {
        let message = format!("{what} after {}", counted(machine.steps(), "step"));
        program.explain(&Fault::at(machine.ip().cell, message))
    };
    let (status, message) = match ending {
        Ending::Stopped(Stop::Error(fault) | Stop::Died(fault)) => {
            (1, Some(format!("error: {}", program.explain(fault))))
        }
        Ending::Stopped(Stop::NoInput) if !args.quiet => (0, Some(here("the input ran out"))),
        Ending::Limit if args.max_steps.is_none() => {
            (1, Some(format!("error: {}", here("the step counter is full"))))
        }
        Ending::Interrupted => (130, Some(here("interrupted"))),
        Ending::Stopped(_) | Ending::Limit | Ending::Abandoned => (0, None),
    };
    let farewell = machine.farewell().filter(|_| !args.quiet).map(|line| safe(&line).into_owned());
    message.into_iter().chain(farewell).for_each(say);
    status
}
