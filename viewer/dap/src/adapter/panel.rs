//! The program's screen in an editor's panel: pictures go out, and the mouse and keys come in.

use std::time::{Duration, Instant};

use base64::{Engine, prelude::BASE64_STANDARD};
use gpx_debugger::{Activity, Debugger, Status};
use gpx_vm::{Frame, Mouse, PromptKind};
use serde::Deserialize;

use crate::{protocol::events::Event, wire::Outbox};

/// The least time between two pictures of a running program.
const INTERVAL: Duration = Duration::from_millis(40);
/// It is also this many times what the last picture took to send.
const BACKOFF: u32 = 4;

#[derive(Default)]
pub(super) struct Panel {
    /// What the editor has: the shown frame, and the drawn one.
    sent: Option<(Frame, Option<Frame>)>,
    next: Option<Instant>,
}

impl Panel {
    /// Sends the screen if it has changed, and either it is due or it is about to stand for a while.
    pub fn report(&mut self, debugger: &Debugger, activity: Activity, outbox: &mut Outbox) {
        let (began, status) = (Instant::now(), debugger.status());
        let early = self.next.unwrap_or(began).saturating_duration_since(began);
        let due = match activity {
            _ if status.is_stopped() => true,
            _ if matches!(status, Status::Seeking | Status::Reversing) => false,
            Activity::Busy => early.is_zero(),
            Activity::Sleeping(time) => time >= early,
            Activity::Idle => true,
        };
        let Some(screen) = due.then(|| screen(debugger)).flatten() else { return };
        if self.sent.as_ref() != Some(&screen) {
            outbox.emit(Event::GpxScreen {
                shown: png(&screen.0),
                drawn: screen.1.as_ref().and_then(png),
            });
            self.sent = Some(screen);
        }
        self.next = Some(began + INTERVAL.max(began.elapsed() * BACKOFF));
    }
}

/// What is shown, and at a stop what is drawn if that is more.
fn screen(debugger: &Debugger) -> Option<(Frame, Option<Frame>)> {
    let (machine, status) = (debugger.machine(), debugger.status());
    let (shown, drawn) = (machine.frame()?, machine.canvas().map(|canvas| canvas.pending()));
    Some(match status {
        Status::Prompting(prompt) => (drawn.unwrap_or(&shown).with_prompt(prompt, &[]), None),
        _ => {
            let more = drawn.filter(|drawn| status.is_stopped() && **drawn != shown).cloned();
            (shown, more)
        }
    })
}

fn png(frame: &Frame) -> Option<String> {
    gpx_host::picture::png(frame).ok().map(|bytes| BASE64_STANDARD.encode(bytes))
}

/// The arguments of `gpxDevice`.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum Device {
    Mouse {
        x: i32,
        y: i32,
        left: bool,
        right: bool,
    },
    /// With the character that it types, if any.
    Key {
        text: Option<char>,
    },
}

impl Device {
    pub fn deliver(self, debugger: &mut Debugger) {
        match (self, debugger.status()) {
            (Self::Mouse { x, y, left, right }, _) => {
                debugger.set_mouse(Mouse { x, y, left, right })
            }
            (Self::Key { text: Some(symbol) }, Status::Prompting(prompt))
                if prompt.kind == PromptKind::Character =>
            {
                debugger.type_text(Some(vec![gpx_vm::byte_of(symbol)]));
            }
            (Self::Key { .. }, _) => debugger.press_key(),
        }
    }
}
