//! The line on a terminal that shows how far a long run has come.

use std::{
    io::{self, IsTerminal, Write},
    time::{Duration, Instant},
};

use gpx_host::terminal::counted;
use gpx_vm::Machine;

const FIRST_AFTER: Duration = Duration::from_secs(1);
const EVERY: Duration = Duration::from_millis(200);

pub struct Progress {
    enabled: bool,
    limit: Option<u64>,
    /// When it was last drawn, or began to count, and the steps then.
    since: (Instant, u64),
    due: Instant,
    visible: bool,
}

impl Progress {
    pub fn new(wanted: bool, limit: Option<u64>) -> Self {
        let capable = || std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let enabled = wanted && io::stderr().is_terminal() && capable();
        let now = Instant::now();
        Self { enabled, limit, since: (now, 0), due: now + FIRST_AFTER, visible: false }
    }

    /// Draws the line if that is due: under the cursor's line if the program has begun that.
    pub fn update(&mut self, machine: &dyn Machine, mid_line: bool) {
        let now = Instant::now();
        if !self.enabled || now < self.due {
            return;
        }
        let (steps, (then, steps_then)) = (machine.steps(), self.since);
        let speed = (steps - steps_then) as f64 / (now - then).as_secs_f64() / 1e6;
        let mut line = counted(steps, "step");
        if let Some(limit) = self.limit {
            line += &format!(" ({:.0}%)", steps as f64 * 100.0 / limit as f64);
        }
        line += &format!(", {speed:.1} million a second");
        if let Some(canvas) = machine.canvas().filter(|canvas| canvas.frames() > 0) {
            line += &format!(", {}", counted(canvas.frames(), "frame"));
        }
        // Make room below, save the cursor, write without wrapping, and put the cursor back.
        let (room, down) = if mid_line { ("\x1bD\x1b[A", "\r\n") } else { ("", "") };
        send(&format!("{room}\x1b7{down}\x1b[?7l{line}; Ctrl-C stops\x1b[K\x1b[?7h\x1b8"));
        (self.since, self.due, self.visible) = ((now, steps), now + EVERY, true);
    }

    /// Takes the line away, until the terminal has been still for a while.
    pub fn clear(&mut self, steps: u64) {
        if std::mem::take(&mut self.visible) {
            send("\x1b[J");
        }
        if self.enabled {
            let now = Instant::now();
            (self.since, self.due) = ((now, steps), now + FIRST_AFTER);
        }
    }
}

fn send(codes: &str) {
    // This stream switches a Windows console to escape codes.
    let _ = anstream::AutoStream::always(io::stderr()).write_all(codes.as_bytes());
}
