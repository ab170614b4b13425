//! Saving a run: its picture, an animation of it, or its input.

use std::{
    fs::File,
    io::{self, BufWriter},
    path::{Path, PathBuf},
    sync::mpsc::{self, SyncSender},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use gpx_debugger::Debugger;
use gpx_host::{atomic, describe, picture, terminal};
use gpx_vm::{Frame, Input, events};

/// A pause while recording lasts no longer than this in the animation.
const LONGEST_STILL: Duration = Duration::from_secs(2);
/// Frames that the encoder is behind by. Beyond this they are dropped, and the run is not slowed.
const BACKLOG: usize = 32;

fn outcome(path: &Path, result: io::Result<()>) -> Result<String, String> {
    let path = terminal::path(path);
    match result {
        Ok(()) => Ok(format!("Saved {path}")),
        Err(error) => Err(format!("Cannot save {path}: {}", describe(&error))),
    }
}

pub(super) fn picture(debugger: &Debugger, path: &Path, pending: bool) -> Result<String, String> {
    let machine = debugger.machine();
    let drawn = machine.canvas().filter(|_| pending).map(|canvas| canvas.pending().clone());
    let frame = drawn.or_else(|| machine.frame()).ok_or("This program has no screen")?;
    outcome(path, picture::png(&frame).and_then(|bytes| atomic::write(path, &bytes)))
}

pub(super) fn input(debugger: &Debugger, path: &Path) -> Result<String, String> {
    let timeline = debugger.timeline();
    let inputs = timeline.inputs().ok_or("The run's start is forgotten; raise --history")?;
    let seed = (0, Input::Seed(debugger.launch().options.seed));
    let all = [seed].into_iter().chain(inputs).map(|(step, input)| events::Event { step, input });
    let replay = format!("gpx-run --events FILE --max-steps {} PROGRAM", timeline.frontier());
    let text = format!("# Replay with: {replay}\n{}", events::write(&all.collect::<Vec<_>>()));
    outcome(path, atomic::write(path, text.as_bytes()))
}

/// Writes what the window shows into a GIF, on a thread of its own.
pub(super) struct Recorder {
    path: PathBuf,
    frames: SyncSender<(Frame, u64)>,
    encoder: JoinHandle<io::Result<()>>,
    time: Duration,
    last: Instant,
}

impl Recorder {
    pub fn start(path: PathBuf) -> Result<Self, String> {
        let created = File::create(&path).and_then(|file| picture::Gif::new(BufWriter::new(file)));
        let mut gif = created.map_err(|error| outcome(&path, Err(error)).unwrap_or_else(|e| e))?;
        let (frames, inbox) = mpsc::sync_channel::<(Frame, u64)>(BACKLOG);
        let encoder = thread::spawn(move || {
            inbox.iter().try_for_each(|(frame, time)| gif.add(&frame, time))?;
            gif.finish().map(drop)
        });
        Ok(Self { path, frames, encoder, time: Duration::ZERO, last: Instant::now() })
    }

    fn now(&mut self) -> u64 {
        self.time += std::mem::replace(&mut self.last, Instant::now()).elapsed().min(LONGEST_STILL);
        self.time.as_millis() as u64
    }

    pub fn add(&mut self, frame: Frame) {
        let now = self.now();
        _ = self.frames.try_send((frame, now));
    }

    pub fn finish(mut self, last: Option<Frame>) -> Result<String, String> {
        let now = self.now();
        last.into_iter().for_each(|frame| _ = self.frames.send((frame, now)));
        drop(self.frames);
        let crashed = |_| Err(io::Error::other("the encoder crashed"));
        outcome(&self.path, self.encoder.join().unwrap_or_else(crashed))
    }
}
