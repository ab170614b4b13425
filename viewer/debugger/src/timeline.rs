//! A machine with its past: it runs in short slices, records, and returns to any earlier step.

use std::{sync::Arc, time::Duration};

use gpx_vm::{EditError, Input, Machine, Stop};

use crate::{
    Clock,
    checkpoints::{Checkpoint, Checkpoints},
    recording::Recording,
    transcript::Transcript,
};

const MAX_TRANSCRIPT: usize = 4 << 20;
/// A slice, and the gap between two checkpoints, lasts for the time run so far divided by this.
/// A step back replays one gap, so it stays cheap compared with the run.
const SLICES_PER_RUN: u32 = 256;
const SHORTEST_SLICE: Duration = Duration::from_micros(50);
const LONGEST_SLICE: Duration = Duration::from_millis(2);
const LONGEST_GAP: Duration = Duration::from_millis(10);
/// The least work between checkpoints, as a multiple of what one costs.
const WORK_PER_SAVE: u32 = 12;
/// A save that takes this long copies megabytes. Refilling the caches and freeing the copy then cost
/// as much again, so it counts double.
const LARGE_SAVE: Duration = Duration::from_micros(500);
/// The most that copying into fresh memory is taken to cost.
const NANOSECONDS_PER_BYTE: u64 = 4;
const FIRST_FUEL: u64 = 256;
/// What a step is taken to cost when the clock is too coarse to tell. If it were taken to be free,
/// slices would grow without end.
const ASSUMED_STEP_NANOSECONDS: u64 = 20;

/// The state at step `n` is the machine after `n` steps and every input recorded up to then.
pub struct Timeline {
    machine: Box<dyn Machine>,
    clock: Arc<dyn Clock>,
    recording: Recording,
    /// How many recorded inputs the machine has received.
    received: usize,
    checkpoints: Checkpoints,
    transcript: Transcript,
    frontier: u64,
    /// How the run ended at the frontier.
    ending: Option<Stop>,
    edited: bool,
    /// Whether the machine's time comes from the host, and not from its steps.
    has_host_time: bool,
    cap: usize,
    /// The steps that fit into one slice, as far as the last ones tell.
    fuel: u64,
    worked: Duration,
    worked_since_save: Duration,
    save_cost: Duration,
    /// Output that is printed for the first time, if someone collects it.
    fresh_output: Option<Vec<u8>>,
}

impl Timeline {
    pub(crate) fn new(machine: Box<dyn Machine>, cap: usize, clock: Arc<dyn Clock>) -> Self {
        Self {
            checkpoints: Checkpoints::new(Checkpoint::of(&*machine, 0)),
            frontier: machine.steps(),
            machine,
            clock,
            recording: Recording::default(),
            received: 0,
            transcript: Transcript::new(MAX_TRANSCRIPT.min(cap / 32)),
            ending: None,
            edited: false,
            has_host_time: false,
            cap,
            fuel: FIRST_FUEL,
            worked: Duration::ZERO,
            worked_since_save: Duration::ZERO,
            save_cost: Duration::from_micros(10),
            fresh_output: None,
        }
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    pub(crate) fn machine_mut(&mut self) -> &mut dyn Machine {
        &mut *self.machine
    }

    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// The first step that can be returned to: 0, unless the inputs alone outgrew the cap.
    pub fn earliest(&self) -> u64 {
        self.checkpoints.first().steps
    }

    /// The furthest step that has run.
    pub fn frontier(&self) -> u64 {
        self.frontier
    }

    /// Whether the next step is new, and not a replay.
    pub fn is_live(&self) -> bool {
        self.steps() >= self.frontier
    }

    /// How the run ended, if it has at this step.
    pub fn ending(&self) -> Option<&Stop> {
        self.ending.as_ref().filter(|_| self.is_live())
    }

    /// Whether the grid may differ from the source.
    pub fn may_be_rewritten(&self) -> bool {
        self.edited || self.machine.rewrites() > 0
    }

    /// The end of what was printed up to this step.
    pub fn output(&self) -> &[u8] {
        self.transcript.until(self.machine.ports().printed())
    }

    /// Every input with its step, unless the start is forgotten.
    pub fn inputs(&self) -> Option<Vec<(u64, Input)>> {
        self.recording.whole()
    }

    /// The memory that the history holds.
    pub fn bytes(&self) -> usize {
        self.checkpoints.bytes() + self.recording.bytes() + self.transcript.bytes()
    }

    pub(crate) fn clock(&self) -> &Arc<dyn Clock> {
        &self.clock
    }

    pub(crate) fn checkpoints(&self) -> &Checkpoints {
        &self.checkpoints
    }

    /// What was printed since the last call and is no replay. The first call starts collecting.
    pub(crate) fn take_fresh_output(&mut self) -> Vec<u8> {
        self.fresh_output.replace(Vec::new()).unwrap_or_default()
    }

    /// Delivers and records an input. In the past, it replaces the future.
    pub(crate) fn send(&mut self, input: Input) -> Result<(), EditError> {
        let ports = self.machine.ports();
        let (reads, time) = (ports.clock_reads(), ports.time(self.steps()));
        self.machine.send(&input)?;
        let output = self.machine.ports_mut().take_output();
        self.cut(self.machine.ports().printed().saturating_sub(output.len() as u64));
        self.keep_output(&output, true);
        if matches!(input, Input::Edit(_)) {
            (self.edited, self.ending) = (true, None);
        }
        self.has_host_time |= matches!(input, Input::Clock(_));
        // A time is recorded only if something reads it. This edit did, so a replay needs it too.
        if self.has_host_time && self.machine.ports().clock_reads() != reads {
            self.recording.push(self.steps(), Input::Clock(time));
        }
        self.record(self.steps(), input);
        Ok(())
    }

    /// Makes this step the frontier.
    pub(crate) fn forget_future(&mut self) {
        self.cut(self.machine.ports().printed());
    }

    fn cut(&mut self, printed: u64) {
        if !self.is_live() {
            self.frontier = self.steps();
            self.ending = None;
            self.recording.truncate(self.received);
            self.checkpoints.truncate(self.frontier);
            self.transcript.truncate(printed);
        }
    }

    fn record(&mut self, step: u64, input: Input) {
        self.recording.push(step, input);
        self.received = self.recording.end();
        if self.recording.bytes() > self.cap / 4 {
            self.save();
            let oldest = self.checkpoints.first().received;
            self.checkpoints.forget(oldest.midpoint(self.received));
            self.recording.forget(self.checkpoints.first().received);
        }
    }

    /// Runs one slice of at most `limit` steps. New steps see the time `now`, if there is one.
    pub(crate) fn advance(&mut self, limit: u64, now: Option<u64>) -> Stop {
        let cost = self.save_cost * if self.save_cost < LARGE_SAVE { 1 } else { 2 };
        let gap = (self.worked / SLICES_PER_RUN).min(LONGEST_GAP).max(cost * WORK_PER_SAVE);
        if self.worked_since_save >= gap {
            self.save();
        }
        let (start, live) = (self.steps(), self.is_live());
        let clock = now.filter(|_| live).map(Input::Clock);
        let reads = self.machine.ports().clock_reads();
        if let Some(clock) = &clock {
            _ = self.machine.send(clock);
        }
        let fuel = self.fuel.min(limit).min(self.steps_until_input());
        let began = self.clock.now();
        let mut stop = self.machine.run(fuel);
        self.account(self.steps() - start, fuel, self.clock.now().saturating_sub(began));
        let output = self.machine.ports_mut().take_output();
        self.keep_output(&output, live);
        if live {
            self.frontier = self.steps();
            self.ending = stop.is_final().then(|| stop.clone());
            // A time that nothing read cannot matter to a replay.
            if let Some(clock) = clock.filter(|_| self.machine.ports().clock_reads() != reads) {
                self.record(start, clock);
            }
        } else if self.catch_up() && stop.is_final() && self.ending().is_none() {
            // A recorded edit revived the run.
            stop = Stop::OutOfFuel;
        }
        stop
    }

    fn steps_until_input(&self) -> u64 {
        if self.is_live() {
            return u64::MAX;
        }
        let next = self.recording.get(self.received).map_or(self.frontier, |entry| entry.0);
        next.saturating_sub(self.steps())
    }

    fn account(&mut self, steps: u64, fuel: u64, took: Duration) {
        let assumed = Duration::from_nanos(steps.saturating_mul(ASSUMED_STEP_NANOSECONDS));
        let took = if took.is_zero() { assumed } else { took };
        self.worked += took;
        self.worked_since_save += took;
        let slice = (self.worked / SLICES_PER_RUN).clamp(SHORTEST_SLICE, LONGEST_SLICE);
        let fitting = (steps as f64 * slice.as_secs_f64() / took.as_secs_f64().max(1e-9)) as u64;
        if took > slice || (steps == fuel && fuel == self.fuel) {
            self.fuel = fitting.clamp(self.fuel / 4, self.fuel.saturating_mul(2)).max(FIRST_FUEL);
        }
    }

    fn keep_output(&mut self, output: &[u8], fresh: bool) {
        self.transcript.record(output, self.machine.ports().printed());
        if fresh && let Some(collected) = &mut self.fresh_output {
            collected.extend_from_slice(output);
        }
    }

    fn save(&mut self) {
        let began = self.clock.now();
        let cap = self.cap.saturating_sub(self.recording.bytes() + self.transcript.bytes());
        let checkpoint = Checkpoint::of(&*self.machine, self.received);
        let copying =
            Duration::from_nanos(checkpoint.snapshot.bytes() as u64 * NANOSECONDS_PER_BYTE);
        self.checkpoints.insert(checkpoint, cap);
        // If it took longer than both its size and the last save explain, the thread was preempted.
        let plausible = copying.max(self.save_cost * 2);
        self.save_cost =
            self.clock.now().saturating_sub(began).clamp(Duration::from_micros(1), plausible);
        self.worked_since_save = Duration::ZERO;
    }

    /// Delivers the recorded inputs that are due, and says whether there were any.
    fn catch_up(&mut self) -> bool {
        let before = self.received;
        while let Some((step, input)) = self.recording.get(self.received)
            && *step <= self.machine.steps()
        {
            // It succeeded in this same state when it was recorded.
            _ = self.machine.send(input);
            self.received += 1;
            let output = self.machine.ports_mut().take_output();
            self.keep_output(&output, false);
        }
        if self.ending().is_some() {
            // The failure that ended the run may not have counted as a step.
            self.machine.run(1);
            self.machine.ports_mut().take_output();
        }
        self.received > before
    }

    /// Goes to the last checkpoint at or before a step.
    pub(crate) fn rewind(&mut self, step: u64) {
        let checkpoint = self.checkpoints.last_with(|known| known.steps <= step);
        self.machine.restore(&checkpoint.snapshot);
        self.received = checkpoint.received;
        self.worked_since_save = Duration::ZERO;
        self.catch_up();
    }

    /// Does one slice of the way to a step that has run, and says whether it has arrived.
    pub(crate) fn approach(&mut self, step: u64) -> bool {
        let step = step.clamp(self.earliest(), self.frontier);
        let nearest = self.checkpoints.last_with(|known| known.steps <= step).steps;
        if !(nearest..=step).contains(&self.steps()) {
            self.rewind(step);
        }
        let before = self.steps();
        if before < step {
            let stop = self.advance(step - before, None);
            if self.steps() == before && !matches!(stop, Stop::Yield | Stop::Trap) {
                // The replay differs from the first pass and would never arrive, so the run ends here.
                self.forget_future();
                return true;
            }
        }
        self.steps() >= step
    }

    /// Lets `visit` go to other steps, and then returns to exactly this state.
    pub(crate) fn explore<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        let (home, received) = (self.machine.snapshot(), self.received);
        let transcript = std::mem::replace(&mut self.transcript, Transcript::new(0));
        let found = visit(self);
        self.machine.restore(&home);
        (self.received, self.transcript) = (received, transcript);
        found
    }
}
