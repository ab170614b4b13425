//! Telling the editor what the run does: its output, its stops and its end.

use std::time::{Duration, Instant};

use gpx_debugger::{Activity, Debugger, Reason, Status, printed_text};

use super::{
    Adapter, THREAD,
    inspect::{self, END_OF_INPUT},
};
use crate::protocol::events::{Event, StopReason};

/// A busy program's output is gathered for this long, so that it does not flood the editor.
const BATCH_TIME: Duration = Duration::from_millis(30);

/// What the editor has been told.
#[derive(Default)]
pub(super) struct Reporter {
    phase: Phase,
    prompted: bool,
    output: Vec<u8>,
    flushed: Option<Instant>,
    /// Whether the program's output so far lacks its line end.
    mid_line: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// The editor is still sending its breakpoints.
    #[default]
    Configuring,
    Running,
    /// At the debugger's stop of this number.
    Stopped(u64),
    /// The editor has asked to go on from the end.
    Finishing,
    Terminated,
}

impl Reporter {
    /// Says whether the run had yet to begin.
    pub fn begin(&mut self) -> bool {
        let waiting = self.phase == Phase::Configuring;
        if waiting {
            self.phase = Phase::Running;
        }
        waiting
    }

    pub fn resumed(&mut self, debugger: &Debugger, forward: bool) {
        let past_the_end = forward && matches!(debugger.status(), Status::Ended(_));
        self.phase = if past_the_end { Phase::Finishing } else { Phase::Running };
    }
}

impl Adapter {
    /// Sends the events that are due. Call it after each request and each [`Debugger::work`].
    pub fn report(&mut self, debugger: &mut Debugger, activity: Activity) {
        self.report_output(debugger, activity != Activity::Busy || debugger.status().is_stopped());
        if let Some(panel) = &mut self.panel {
            panel.report(debugger, activity, &mut self.outbox);
        }
        self.report_wait(debugger.status());
        let stopped = debugger.status().is_stopped();
        match self.reporter.phase {
            Phase::Configuring | Phase::Terminated => {}
            Phase::Stopped(_) if !stopped => {
                self.reporter.phase = Phase::Running;
                self.report_continued();
            }
            Phase::Stopped(stop_count) if stop_count == debugger.stop_count() => {}
            _ if stopped => self.report_stop(debugger),
            _ => {}
        }
    }

    /// Ends the session from this side.
    pub fn terminate(&mut self) {
        if std::mem::replace(&mut self.reporter.phase, Phase::Terminated) != Phase::Terminated {
            self.outbox.emit(Event::Terminated {});
        }
    }

    fn report_output(&mut self, debugger: &mut Debugger, at_once: bool) {
        let messages = debugger.take_messages();
        let Reporter { output, flushed, mid_line, .. } = &mut self.reporter;
        output.extend(debugger.take_output());
        let at_once = at_once || !messages.is_empty();
        if !output.is_empty()
            && (at_once || flushed.is_none_or(|time| time.elapsed() >= BATCH_TIME))
        {
            // The last bytes may be the start of a character.
            let open = output.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
            let rest = output.split_off(output.len() - if at_once { 0 } else { open });
            let text = printed_text(&std::mem::replace(output, rest));
            self.outbox.output("stdout", &text);
            *mid_line = !text.ends_with('\n');
            *flushed = Some(Instant::now());
        }
        messages.into_iter().for_each(|message| self.outbox.output("console", &(message + "\n")));
    }

    /// Says that the program waits for the user. A window shows each prompt itself, so with one
    /// only the first wait after a pause is reported.
    fn report_wait(&mut self, status: &Status) {
        let message = match status {
            Status::Prompting(_) if self.window => {
                "Waiting for input. Type it in the window, or a line in the debug console."
            }
            Status::Prompting(_) => &format!(
                "Waiting for input. Type a line in the debug console, or {END_OF_INPUT} to end it."
            ),
            Status::AnyKey if self.panel.is_some() => "Waiting for a key in the screen's panel.",
            Status::AnyKey => "Waiting for a key in the window.",
            _ => {
                self.reporter.prompted &= self.window && !status.is_stopped();
                return;
            }
        };
        if !std::mem::replace(&mut self.reporter.prompted, true) {
            self.outbox.output("console", &format!("{message}\n"));
            self.outbox.emit(Event::GpxInput { message, window: self.window });
        }
    }

    /// Begins the reports of a new run. An editor that shows a pause must hear that it is over.
    pub(super) fn report_restart(&mut self) {
        if matches!(std::mem::take(&mut self.reporter).phase, Phase::Stopped(_)) {
            self.report_continued();
        }
    }

    fn report_continued(&mut self) {
        if self.is_debugging() {
            self.outbox.emit(Event::Continued { thread_id: THREAD, all_threads_continued: true });
        }
    }

    fn report_stop(&mut self, debugger: &Debugger) {
        let phase =
            std::mem::replace(&mut self.reporter.phase, Phase::Stopped(debugger.stop_count()));
        let fault = inspect::fault(debugger).map(|fault| fault.message.as_str());
        let ended = matches!(debugger.status(), Status::Ended(_));
        if ended && phase != Phase::Finishing {
            for line in fault.map(String::from).into_iter().chain(debugger.machine().farewell()) {
                let break_line =
                    if std::mem::take(&mut self.reporter.mid_line) { "\n" } else { "" };
                self.outbox.output("stderr", &format!("{break_line}{line}\n"));
            }
        }
        // A session stays open at a failure so that it can be looked into, and with a window so
        // that the last frame can.
        let stays_open = debugger.launch().window || (self.is_debugging() && fault.is_some());
        if ended && (phase == Phase::Finishing || !stays_open) {
            self.outbox.emit(Event::Exited { exit_code: fault.is_some().into() });
            return self.terminate();
        }
        let (reason, hit) = match debugger.status() {
            Status::Ended(_) if fault.is_some() => (StopReason::Exception, &[][..]),
            Status::Ended(_) => (StopReason::End, &[][..]),
            Status::Paused(Reason::Entry) => (StopReason::Entry, &[][..]),
            Status::Paused(Reason::Arrived | Reason::DebugMode) => (StopReason::Step, &[][..]),
            Status::Paused(Reason::Watchpoint(id)) => {
                (StopReason::DataBreakpoint, std::slice::from_ref(id))
            }
            Status::Paused(Reason::Breakpoints(ids)) => (StopReason::Breakpoint, &ids[..]),
            _ => (StopReason::Pause, &[][..]),
        };
        if self.is_debugging() {
            self.outbox.emit(Event::Stopped {
                reason,
                thread_id: THREAD,
                all_threads_stopped: true,
                description: fault.or(ended.then_some("The program has ended")),
                text: fault,
                hit_breakpoint_ids: self.breakpoints.numbers(hit),
            });
        }
    }
}
