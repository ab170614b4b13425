//! What can be saved of a run: its picture, an animation of it, or its input.

use std::time::Duration;

use gpx_vm::{Frame, Input, events};

use super::Backend;
use crate::Recorder;

/// A pause while recording lasts no longer than this in the animation.
const LONGEST_STILL: Duration = Duration::from_secs(2);

pub(super) struct Recording {
    recorder: Box<dyn Recorder>,
    length: Duration,
    last_frame: Duration,
}

impl Recording {
    /// The animation's time for a frame that is shown now, in milliseconds.
    fn time(&mut self, now: Duration) -> u64 {
        let gap = now.saturating_sub(std::mem::replace(&mut self.last_frame, now));
        self.length += gap.min(LONGEST_STILL);
        self.length.as_millis() as u64
    }

    pub fn add(&mut self, frame: Frame, now: Duration) {
        let time = self.time(now);
        self.recorder.add(frame, time);
    }
}

impl Backend {
    /// The screen as a PNG file. `pending` includes what no redraw has shown yet.
    pub fn picture(&self, pending: bool) -> Result<Vec<u8>, String> {
        let machine = self.running()?.machine();
        let drawn = machine.canvas().filter(|_| pending).map(|canvas| canvas.pending().clone());
        let frame = drawn.or_else(|| machine.frame()).ok_or("This program has no screen")?;
        gpx_host::picture::png(&frame).map_err(|error| error.to_string())
    }

    /// The run's input as an event file for `gpx-run`.
    pub fn input(&self) -> Result<String, String> {
        let debugger = self.running()?;
        let timeline = debugger.timeline();
        let inputs = timeline.inputs().ok_or("The run's start is forgotten; raise --history")?;
        let seed = (0, Input::Seed(debugger.launch().options.seed));
        let all = [seed].into_iter().chain(inputs);
        let all: Vec<_> = all.map(|(step, input)| events::Event { step, input }).collect();
        let replay = format!("gpx-run --events FILE --max-steps {} PROGRAM", timeline.frontier());
        Ok(format!("# Replay with: {replay}\n{}", events::write(&all)))
    }

    /// A link that opens the program in the playground at this address.
    pub fn link(&self, page: &str) -> Result<String, String> {
        crate::share::link(page, &self.program().ok_or(super::NO_PROGRAM)?)
    }

    /// Passes each picture that is shown to a recorder, until the user stops it.
    pub fn record(&mut self, recorder: Box<dyn Recorder>) {
        self.stop_recording();
        let last_frame = self.clock.now();
        self.recording = Some(Recording { recorder, length: Duration::ZERO, last_frame });
        self.publisher.invalidate();
    }

    /// Ends the animation, if one is being recorded.
    pub fn stop_recording(&mut self) {
        let Some(mut recording) = self.recording.take() else { return };
        let last = self.debugger.as_ref().and_then(|debugger| debugger.machine().frame());
        let time = recording.time(self.clock.now());
        self.session.notify(recording.recorder.finish(last, time));
    }
}
