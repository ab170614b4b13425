//! Telling the editor what the run does: its output, its stops and its end.

use std::time::{Duration, Instant};

use gpx_debugger::{Activity, Debugger, Reason, Status, printed_text};
use gpx_vm::Stop;
use serde_json::json;

use super::{Adapter, THREAD, inspect::END_OF_INPUT};

/// A busy program's output is gathered for this long, so that it does not flood the editor.
const GATHER: Duration = Duration::from_millis(30);

/// What the editor has been told.
#[derive(Default)]
pub(super) struct Reporter {
    phase: Phase,
    prompted: bool,
    output: Vec<u8>,
    flushed: Option<Instant>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// The editor is still sending its breakpoints.
    #[default]
    Configuring,
    Running,
    /// At the debugger's rest of this number.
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
        let prompting = matches!(debugger.status(), Status::Prompting(_));
        if !std::mem::replace(&mut self.reporter.prompted, prompting) && prompting && !self.window {
            let hint =
                format!("Waiting for input. Type a line here, or {END_OF_INPUT} to end it.\n");
            self.outbox.output("console", &hint);
        }
        let resting = debugger.status().is_stopped();
        match self.reporter.phase {
            Phase::Configuring | Phase::Terminated => {}
            Phase::Stopped(_) if !resting => {
                self.reporter.phase = Phase::Running;
                self.outbox.event("continued", json!({ "threadId": THREAD }));
            }
            Phase::Stopped(stop_count) if stop_count == debugger.stop_count() => {}
            _ if resting => self.report_rest(debugger),
            _ => {}
        }
    }

    /// Ends the session from this side.
    pub fn terminate(&mut self) {
        if std::mem::replace(&mut self.reporter.phase, Phase::Terminated) != Phase::Terminated {
            self.outbox.event("terminated", json!({}));
        }
    }

    fn report_output(&mut self, debugger: &mut Debugger, at_once: bool) {
        let messages = debugger.take_messages();
        let Reporter { output, flushed, .. } = &mut self.reporter;
        output.extend(debugger.take_output());
        let at_once = at_once || !messages.is_empty();
        if !output.is_empty() && (at_once || flushed.is_none_or(|time| time.elapsed() >= GATHER)) {
            // The last bytes may be the start of a character.
            let open = output.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
            let rest = output.split_off(output.len() - if at_once { 0 } else { open });
            self.outbox.output("stdout", &printed_text(&std::mem::replace(output, rest)));
            *flushed = Some(Instant::now());
        }
        messages.into_iter().for_each(|message| self.outbox.output("console", &(message + "\n")));
    }

    fn report_rest(&mut self, debugger: &Debugger) {
        let phase =
            std::mem::replace(&mut self.reporter.phase, Phase::Stopped(debugger.stop_count()));
        let debugging = self.launched.as_ref().is_some_and(|arguments| !arguments.no_debug);
        let mut body = match debugger.status() {
            Status::Ended(stop) => {
                let fault = match stop {
                    Stop::Error(fault) | Stop::Died(fault) => Some(fault.message.as_str()),
                    _ => None,
                };
                if phase != Phase::Finishing {
                    for line in
                        fault.map(String::from).into_iter().chain(debugger.machine().farewell())
                    {
                        self.outbox.output("stderr", &(line + "\n"));
                    }
                }
                // A session stays open at a failure so that it can be looked into, and with a
                // window so that the last frame can.
                if phase == Phase::Finishing || !(self.window || (debugging && fault.is_some())) {
                    self.outbox.event("exited", json!({ "exitCode": u8::from(fault.is_some()) }));
                    return self.terminate();
                }
                match fault {
                    Some(text) => {
                        json!({ "reason": "exception", "description": text, "text": text })
                    }
                    None => json!({ "reason": "end", "description": "The program has ended" }),
                }
            }
            Status::Paused(Reason::Entry) => json!({ "reason": "entry" }),
            Status::Paused(Reason::Arrived | Reason::DebugMode) => json!({ "reason": "step" }),
            Status::Paused(Reason::Watchpoint(_)) => json!({ "reason": "data breakpoint" }),
            Status::Paused(Reason::Breakpoints(ids)) => {
                json!({ "reason": "breakpoint", "hitBreakpointIds": self.breakpoints.numbers(ids) })
            }
            _ => json!({ "reason": "pause" }),
        };
        if debugging {
            (body["threadId"], body["allThreadsStopped"]) = (THREAD.into(), true.into());
            self.outbox.event("stopped", body);
        }
    }
}
