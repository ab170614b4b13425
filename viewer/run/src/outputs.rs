//! The files that a run leaves: its screenshot, its animation and its state.

use std::{
    fs::{self, File},
    io::{self, BufWriter},
    path::Path,
};

use gpx_host::{
    atomic::{self, Replacement},
    cannot_write,
    picture::{self, Gif},
    terminal,
};
use gpx_vm::{Fault, Frame, Heading, Ip, Machine, Stop};
use serde_json::{Map, Value, json};

use crate::{Error, args::Args, runner::Ending};

/// In a language without a canvas every step is a frame, and takes this long in an animation.
const STEP_MS: u64 = 80;
/// The side of the black screenshot of a program that has no picture.
const BLANK_SIDE: u32 = 256;

pub struct Outputs<'a> {
    args: &'a Args,
    animation: Option<Animation<'a>>,
}

struct Animation<'a> {
    path: &'a Path,
    gif: Gif<BufWriter<File>>,
    replacement: Replacement,
    /// [`gpx_vm::Canvas::frames`] when the last frame was added.
    frames: u64,
}

impl<'a> Outputs<'a> {
    /// Fails now, and not after a long run, if a file cannot be written.
    pub fn prepare(args: &'a Args) -> Result<Self, Error> {
        let inputs = [args.file.as_ref(), args.events.as_ref()].into_iter().flatten();
        let trace = args.trace.clone().flatten();
        for path in [&args.screenshot, &args.gif, &args.state, &trace].into_iter().flatten() {
            let real = fs::canonicalize(path).ok().filter(|real| real.is_file());
            if real.is_some() && inputs.clone().any(|input| fs::canonicalize(input).ok() == real) {
                let name = terminal::path(path);
                return Err(format!("{name}: this run reads it, and so will not write it").into());
            }
            atomic::check(path).map_err(|error| cannot_write(path, &error))?;
        }
        let begin = |path| Animation::begin(path).map_err(|error| cannot_write(path, &error));
        Ok(Self { args, animation: args.gif.as_deref().map(begin).transpose()? })
    }

    pub fn animated(&self) -> bool {
        self.animation.is_some()
    }

    /// Adds the machine's frame to the animation, if it is a new one.
    pub fn watch(&mut self, machine: &dyn Machine) -> Result<(), Error> {
        let Some(animation) = &mut self.animation else { return Ok(()) };
        if let Err(error) = animation.add(machine) {
            let error = cannot_write(animation.path, &error);
            self.animation = None;
            return Err(error.into());
        }
        Ok(())
    }

    /// Writes as many of the files as it can, and says what kept it from the others.
    pub fn write(mut self, machine: &dyn Machine, ending: &Ending) -> Vec<Error> {
        let animation = self.animation.take().map_or(Ok(()), |animation| {
            let path = animation.path;
            animation.finish(machine).map_err(|error| cannot_write(path, &error).into())
        });
        let state = self.write_state(ending, machine.steps(), machine.ip(), || machine.state());
        let results = [animation, self.write_screenshot(|| machine.frame()), state];
        results.into_iter().filter_map(Result::err).collect()
    }

    /// For a program with a fault that keeps it from taking its first step.
    pub fn write_unstarted(self, fault: &Fault) -> Result<(), Error> {
        let ip = Ip::new(fault.cell.unwrap_or_default(), Heading::East);
        self.write_screenshot(|| None)?;
        self.write_state(&Ending::Stopped(Stop::Error(fault.clone())), 0, ip, Map::new)
    }

    fn write_screenshot(&self, frame: impl FnOnce() -> Option<Frame>) -> Result<(), Error> {
        save(self.args.screenshot.as_deref(), || {
            picture::png(&frame().unwrap_or_else(|| Frame::black(BLANK_SIDE, BLANK_SIDE)))
        })
    }

    fn write_state(
        &self,
        ending: &Ending,
        steps: u64,
        ip: Ip,
        own_keys: impl FnOnce() -> Map<String, Value>,
    ) -> Result<(), Error> {
        save(self.args.state.as_deref(), || {
            let mut state = own_keys();
            state.entry("ip").or_insert(json!(ip));
            state.insert("stop".into(), ending.name().into());
            state.insert("steps".into(), steps.into());
            if let Ending::Stopped(Stop::Error(fault) | Stop::Died(fault)) = ending {
                state.insert("message".into(), fault.message.clone().into());
            }
            Ok(format!("{}\n", Value::Object(state)).into_bytes())
        })
    }
}

fn save(path: Option<&Path>, contents: impl FnOnce() -> io::Result<Vec<u8>>) -> Result<(), Error> {
    let Some(path) = path else { return Ok(()) };
    let written = contents().and_then(|bytes| atomic::write(path, &bytes));
    written.map_err(|error| cannot_write(path, &error).into())
}

impl<'a> Animation<'a> {
    fn begin(path: &'a Path) -> io::Result<Self> {
        let replacement = Replacement::begin(path)?;
        let gif = Gif::new(BufWriter::new(replacement.file().try_clone()?))?;
        Ok(Self { path, gif, replacement, frames: 0 })
    }

    fn add(&mut self, machine: &dyn Machine) -> io::Result<()> {
        let mut time = machine.ports().time(machine.steps());
        match machine.canvas() {
            Some(canvas) if canvas.frames() == self.frames => return Ok(()),
            Some(canvas) => self.frames = canvas.frames(),
            None => time = time.saturating_add(machine.steps().saturating_mul(STEP_MS)),
        }
        machine.frame().map_or(Ok(()), |frame| self.gif.add(&frame, time))
    }

    fn finish(mut self, machine: &dyn Machine) -> io::Result<()> {
        if let Some(black) = machine.canvas().filter(|canvas| canvas.frames() == 0) {
            self.gif.add(black.shown(), 0)?;
        }
        self.gif.finish()?;
        self.replacement.commit()
    }
}
