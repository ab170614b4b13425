//! When to publish a view. Each one costs a repaint of the whole window.

use std::{sync::Arc, time::Duration};

use egui::{ViewportCommand, ViewportId};
use gpx_debugger::{Activity, Debugger, Status};
use gpx_vm::Frame;

use super::{Backend, within};
use crate::{Origin, View};

/// The time between views: of a program that waits between frames, and of one that never does.
const PACED_INTERVAL: Duration = Duration::from_millis(14);
const BUSY_INTERVAL: Duration = Duration::from_millis(40);
/// The same for a program that keeps waiting and shows nothing new, such as a game before a click.
const IDLE_INTERVAL: Duration = Duration::from_secs(5);
/// A program that has not waited for this long is computing, and its counters are worth watching.
const LONGEST_FRAME: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(super) struct Publisher {
    /// When the machine was last compared with the view, and when a view was last published.
    checked: Duration,
    published: Duration,
    /// When the program last waited.
    slept: Option<Duration>,
    /// Whether the machine has run since the last view.
    ran: bool,
    /// Whether something else has changed since then.
    invalid: bool,
    /// The bytes printed and the cells rewritten, at the last view.
    effects: (u64, u64),
}

impl Publisher {
    pub fn invalidate(&mut self) {
        self.invalid = true;
    }

    /// Notes what came of a slice.
    pub fn note(&mut self, activity: Activity, now: Duration) {
        match activity {
            Activity::Busy => self.ran = true,
            Activity::Sleeping(_) => self.slept = Some(now),
            Activity::Idle => {}
        }
    }

    /// Whether the program only waits, and a view would differ from the last in little but counters.
    fn is_idle(&self, debugger: &Debugger, last: &View, now: Duration) -> bool {
        let machine = debugger.machine();
        let pending = machine.canvas().map(|canvas| canvas.pending());
        !self.invalid
            && self.slept.is_some_and(|slept| now < slept + LONGEST_FRAME)
            && (debugger.status(), machine.debug_mode()) == (&last.status, 0)
            && !last.is_traceable()
            && self.effects == effects(debugger)
            && same_picture(machine.frame().as_ref(), last.shown.as_ref())
            && same_picture(pending, last.pending.as_ref())
    }
}

impl Backend {
    /// Returns the activity, with any wait cut to the time when a view is due.
    pub(super) fn publish_when_due(&mut self, activity: Activity) -> Activity {
        let (publisher, now) = (&mut self.publisher, self.clock.now());
        let outdated = publisher.ran || publisher.invalid;
        let Some(debugger) = self.debugger.as_ref().filter(|_| outdated) else { return activity };
        let busy = activity == Activity::Busy;
        let due = publisher.checked + if busy { BUSY_INTERVAL } else { PACED_INTERVAL };
        if activity != Activity::Idle && now < due {
            return within(activity, due - now);
        }
        publisher.checked = now;
        let (last, unread) = {
            let published = self.session.published();
            (published.view.clone(), published.unread)
        };
        let status = debugger.status().clone();
        match last.filter(|last| last.program_id == self.program_id) {
            // A window that is hidden or slow has no use for another view yet.
            Some(_) if busy && unread && self.recording.is_none() => {}
            // The states on the way to a step are of no interest.
            Some(last) if busy && matches!(status, Status::Seeking | Status::Reversing) => {
                if last.status != status {
                    self.publish(View { status, ..View::clone(&last) });
                }
            }
            Some(last)
                if now < publisher.published + IDLE_INTERVAL
                    && publisher.is_idle(debugger, &last, now) =>
            {
                return within(activity, publisher.published + IDLE_INTERVAL - now);
            }
            _ => self.capture(),
        }
        activity
    }

    fn capture(&mut self) {
        let (Some(program), Some(debugger)) = (&self.program, &mut self.debugger) else { return };
        let view = View {
            program_id: self.program_id,
            question: self.question.as_ref().map(|(question, _)| *question),
            recording: self.recording.is_some(),
            linked: self.linked && matches!(program.origin, Origin::Buffer(_)),
            ..self.observer.capture(program, debugger, &self.devices, self.layers, &*self.clock)
        };
        let (now, effects) = (self.clock.now(), effects(debugger));
        if let (Some(recording), Some(frame)) = (&mut self.recording, &view.shown) {
            recording.add(frame.clone(), now);
        }
        self.publisher =
            Publisher { published: now, effects, ran: false, invalid: false, ..self.publisher };
        let mark = if view.draft.unsaved { "*" } else { "" };
        self.set_title(format!("{mark}{}", crate::title(Some(&view.name))));
        self.publish(view);
    }

    pub(super) fn set_title(&mut self, title: String) {
        if self.title != title {
            self.title.clone_from(&title);
            self.session
                .context
                .send_viewport_cmd_to(ViewportId::ROOT, ViewportCommand::Title(title));
        }
    }

    fn publish(&self, view: View) {
        let view = Some(Arc::new(view));
        self.session.publish(|published| (published.view, published.unread) = (view, true));
    }
}

fn effects(debugger: &Debugger) -> (u64, u64) {
    (debugger.machine().ports().printed(), debugger.machine().rewrites())
}

/// Compares colours alone, since a program may draw the same picture afresh for each frame.
fn same_picture(new: Option<&Frame>, old: Option<&Frame>) -> bool {
    let (Some(new), Some(old)) = (new, old) else { return new.is_none() == old.is_none() };
    (new.width(), new.height()) == (old.width(), old.height())
        && new.rows().zip(old.rows()).all(|(new, old)| {
            std::ptr::eq(new, old) || new.iter().zip(old).all(|(a, b)| a.colour() == b.colour())
        })
}
