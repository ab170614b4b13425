//! Recording a GIF in memory, to be downloaded when it ends.

use std::{io::Cursor, time::Duration};

use gpx_host::picture::Gif;
use gpx_ui::Recorder;
use gpx_vm::Frame;
use web_time::Instant;

use crate::{host::post, messages::FromViewer};

/// Frames are dropped for this many times what the last one took to encode.
const BACKOFF: u32 = 2;
/// Encoding time bounds the file's size, and so the memory that a forgotten recording takes.
const MAX_WORK: Duration = Duration::from_secs(60);

pub struct GifDownload {
    gif: Gif<Cursor<Vec<u8>>>,
    /// The message that the file goes out with.
    message: FromViewer,
    next_frame: Instant,
    worked: Duration,
}

impl GifDownload {
    pub fn new(message: FromViewer) -> Result<Self, String> {
        let gif = Gif::new(Cursor::default()).map_err(|error| error.to_string())?;
        Ok(Self { gif, message, next_frame: Instant::now(), worked: Duration::ZERO })
    }
}

impl Recorder for GifDownload {
    fn add(&mut self, frame: Frame, time: u64) {
        let began = Instant::now();
        if began >= self.next_frame && self.worked < MAX_WORK {
            // Writing to memory cannot fail.
            _ = self.gif.add(&frame, time);
            self.worked += began.elapsed();
            self.next_frame = Instant::now() + began.elapsed() * BACKOFF;
        }
    }

    fn finish(mut self: Box<Self>, last: Option<Frame>, time: u64) -> Result<String, String> {
        let full = self.worked >= MAX_WORK;
        last.filter(|_| !full).into_iter().for_each(|frame| _ = self.gif.add(&frame, time));
        post(&self.message, self.gif.finish().map_err(|error| error.to_string())?.into_inner());
        if full {
            Err("The recording grew too long, and was cut".into())
        } else {
            Ok("Recorded".into())
        }
    }
}
