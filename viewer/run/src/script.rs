//! The inputs of `--events`, delivered at their steps.

use std::{
    collections::VecDeque,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use gpx_host::{OpenError, terminal};
use gpx_vm::{
    Machine,
    events::{self, Event},
};

use crate::Error;

/// Hours of mouse movement fit into this.
const LARGEST_FILE: u64 = 256 << 20;

#[derive(Default)]
pub struct Script {
    path: PathBuf,
    events: VecDeque<Event>,
}

impl Script {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = terminal::path(path);
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes))
            .map_err(|error| OpenError::at(path, error))?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(format!("{name}: the file is over the limit of 256 MiB").into());
        }
        // Only a file written by hand can be in another encoding than UTF-8, and that is short.
        let text = match gpx_vm::decode(&bytes) {
            Ok(decoded) => decoded.text,
            Err(_) => String::from_utf8(bytes).map_err(|_| format!("{name}: this is not text"))?,
        };
        let events = events::parse(&text).map_err(|error| {
            format!("{name}:{}: {}", error.line, terminal::safe(&error.message))
        })?;
        Ok(Self { path: path.into(), events: events.into() })
    }

    /// The step at which the next input is due.
    pub fn next_step(&self) -> Option<u64> {
        self.events.front().map(|event| event.step)
    }

    /// Sends all that is due.
    pub fn deliver(&mut self, machine: &mut dyn Machine) -> Result<(), Error> {
        while let Some(event) = self.events.pop_front_if(|event| event.step <= machine.steps()) {
            machine.send(&event.input).map_err(|error| {
                let (name, why) = (terminal::path(&self.path), terminal::safe(&error.0));
                format!("{name}: the edit at step {} fails: {why}", event.step)
            })?;
        }
        Ok(())
    }
}
