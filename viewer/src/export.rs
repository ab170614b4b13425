//! Writing pictures, animations and input to files.

use std::{
    fs::File,
    io::{self, BufWriter},
    path::{Path, PathBuf},
    sync::mpsc::{self, SyncSender},
    thread::{self, JoinHandle},
};

use gpx_host::{atomic, describe, picture, terminal};
use gpx_ui::Recorder;
use gpx_vm::Frame;

/// Frames that the encoder is behind by. Beyond this they are dropped, and the run is not slowed.
const BACKLOG: usize = 32;

fn cannot_save(path: &Path, error: &io::Error) -> String {
    format!("Cannot save {}: {}", terminal::path(path), describe(error))
}

fn outcome(path: &Path, result: io::Result<()>) -> Result<String, String> {
    result.map_err(|error| cannot_save(path, &error))?;
    Ok(format!("Saved {}", terminal::path(path)))
}

/// Writes a file atomically, and gives a message for the user.
pub fn write(path: &Path, bytes: &[u8]) -> Result<String, String> {
    outcome(path, atomic::write(path, bytes))
}

/// Encodes a GIF on a thread of its own.
pub struct GifFile {
    path: PathBuf,
    frames: SyncSender<(Frame, u64)>,
    encoder: JoinHandle<io::Result<()>>,
}

impl GifFile {
    pub fn create(path: PathBuf) -> Result<Self, String> {
        let created = File::create(&path).and_then(|file| picture::Gif::new(BufWriter::new(file)));
        let mut gif = created.map_err(|error| cannot_save(&path, &error))?;
        let (frames, inbox) = mpsc::sync_channel::<(Frame, u64)>(BACKLOG);
        let encoder = thread::spawn(move || {
            inbox.iter().try_for_each(|(frame, time)| gif.add(&frame, time))?;
            gif.finish().map(drop)
        });
        Ok(Self { path, frames, encoder })
    }
}

impl Recorder for GifFile {
    fn add(&mut self, frame: Frame, time: u64) {
        _ = self.frames.try_send((frame, time));
    }

    fn finish(self: Box<Self>, last: Option<Frame>, time: u64) -> Result<String, String> {
        let Self { path, frames, encoder } = *self;
        last.into_iter().for_each(|frame| _ = frames.send((frame, time)));
        drop(frames);
        let crashed = |_| Err(io::Error::other("the encoder crashed"));
        outcome(&path, encoder.join().unwrap_or_else(crashed))
    }
}
