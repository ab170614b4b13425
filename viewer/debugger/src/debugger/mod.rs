//! The debugger: one run, its breakpoints, and the goal that it is working toward.

mod backward;
mod forward;
mod inspect;

use std::sync::Arc;

use gpx_vm::{Edit, EditError, Fault, Input, Ip, Machine, Mouse, Traps};

use self::{backward::Search, forward::Until};
use crate::{
    Activity, Breakpoint, Clock, Files, Goal, HeatMap, Id, Launch, Names, Reason, Speed, Status,
    Timeline, Watch, Watchlist, Watchpoint, expression::Context, names::SymbolTable, pacer::Pacer,
};

/// What is left to do for a goal.
enum Task {
    Forward(Until),
    Seek { step: u64, reason: Reason },
    Search(Search),
    FindStroke(u64),
}

pub struct Debugger {
    launch: Arc<Launch>,
    /// Used in place of the launch's folder.
    files: Option<Arc<dyn Files>>,
    timeline: Timeline,
    watchlist: Watchlist,
    symbols: SymbolTable,
    /// Whether a program may pause itself, through its debug mode.
    program_may_pause: bool,
    task: Option<Task>,
    status: Status,
    /// How often the run has stopped.
    stop_count: u64,
    pacer: Pacer,
    speed: Speed,
    mouse: Mouse,
    /// The traps that the machine has, and whether they may be the wrong ones for the task.
    traps: Traps,
    traps_stale: bool,
    /// The clock's reads at the last redraw, and whether that frame had any.
    clock_reads: u64,
    animated: bool,
}

impl Debugger {
    /// A run that is paused before its first step.
    pub fn with_clock(launch: Launch, clock: Arc<dyn Clock>) -> Result<Self, Fault> {
        let machine = launch.language.machine(&launch.source, &launch.options)?;
        let mut timeline = Timeline::new(machine, launch.history, clock.clone());
        let time = launch.window.then_some(Input::Clock(0));
        for input in time.iter().chain(&launch.prelude) {
            timeline.send(input.clone()).map_err(|error| Fault { cell: None, message: error.0 })?;
        }
        Ok(Self {
            launch: Arc::new(launch),
            files: None,
            symbols: SymbolTable::new(Names::default(), timeline.machine()),
            program_may_pause: true,
            timeline,
            watchlist: Watchlist::default(),
            task: None,
            status: Status::Paused(Reason::Entry),
            stop_count: 0,
            pacer: Pacer::new(clock),
            speed: Speed::default(),
            mouse: Mouse::default(),
            traps: Traps::default(),
            traps_stale: true,
            clock_reads: 0,
            animated: false,
        })
    }

    /// Begins another run, with the same breakpoints, watchpoints, speed and files. If it cannot
    /// start, this one goes on.
    pub fn relaunch(&mut self, launch: Launch) -> Result<(), Fault> {
        let fresh = Self::with_clock(launch, self.timeline.clock().clone())?;
        let mut watchlist = std::mem::take(&mut self.watchlist);
        watchlist.reset_hits();
        let Self { speed, mouse, stop_count, program_may_pause, .. } = *self;
        let (files, symbols) = (self.files.take(), std::mem::take(&mut self.symbols));
        let stop_count = stop_count + 1;
        *self = Self {
            files,
            watchlist,
            symbols,
            program_may_pause,
            speed,
            mouse,
            stop_count,
            ..fresh
        };
        Ok(())
    }

    /// Gives the program these files, in place of those in the launch's folder.
    pub fn set_files(&mut self, files: Arc<dyn Files>) {
        self.files = Some(files);
    }

    /// With `false`, the debug mode that pauses at each step has no effect. That is for a run that
    /// nobody debugs, where a pause would look like a hang.
    pub fn let_program_pause(&mut self, allowed: bool) {
        self.program_may_pause = allowed;
    }

    pub fn launch(&self) -> &Arc<Launch> {
        &self.launch
    }

    pub fn machine(&self) -> &dyn Machine {
        self.timeline.machine()
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn watchlist(&self) -> &Watchlist {
        &self.watchlist
    }

    pub fn status(&self) -> &Status {
        &self.status
    }

    /// Grows each time the run stops, so that two pauses alike can be told apart.
    pub fn stop_count(&self) -> u64 {
        self.stop_count
    }

    #[deprecated(note = "renamed to `stop_count`")]
    pub fn rests(&self) -> u64 {
        self.stop_count
    }

    pub fn speed(&self) -> Speed {
        self.speed
    }

    pub fn set_speed(&mut self, speed: Speed) {
        (self.speed, self.traps_stale) = (speed, true);
        self.pacer.pause();
    }

    /// Like [`Self::start`], but the cell that the IP is on counts as reached.
    pub fn begin(&mut self, goal: Goal) {
        self.start(goal);
        if let Some(reason) = self.check(true) {
            self.stop(reason);
        } else if goal == Goal::Cell(self.machine().ip().cell) {
            self.stop(Reason::Arrived);
        }
    }

    /// Replaces the goal. Nothing runs before [`Self::work`] is called.
    pub fn start(&mut self, goal: Goal) {
        let steps = self.timeline.steps();
        // Steps back that are asked for faster than they are made still add up.
        let target = match self.task {
            Some(Task::Seek { step, .. }) => step,
            _ => steps,
        };
        self.pacer.pause();
        self.watchlist.observe(self.timeline.machine());
        let seek = |step| Task::Seek { step, reason: Reason::Arrived };
        let task = match goal {
            Goal::Continue => Task::Forward(Until::End),
            Goal::Step => Task::Forward(Until::Step(steps + 1)),
            Goal::Over => Task::Forward(self.until_over()),
            Goal::Out => Task::Forward(self.until_out()),
            Goal::Cell(cell) => Task::Forward(Until::Cell(cell)),
            Goal::Reverse => Task::Search(Search::before(steps)),
            Goal::Back => seek(target.saturating_sub(1)),
            Goal::Seek(step) => seek(step),
            Goal::Stroke(stroke) => self.find_stroke(stroke),
        };
        self.assign(task);
    }

    fn assign(&mut self, task: Task) {
        self.status = match task {
            Task::Forward(_) => Status::Running,
            Task::Search(_) => Status::Reversing,
            Task::Seek { .. } | Task::FindStroke(_) => Status::Seeking,
        };
        (self.task, self.traps_stale) = (Some(task), true);
    }

    pub fn pause(&mut self) {
        if !self.status.is_stopped() {
            self.stop(Reason::Requested);
        }
    }

    fn stop(&mut self, reason: Reason) {
        self.status = self.timeline.ending().cloned().map_or(Status::Paused(reason), Status::Ended);
        self.task = None;
        self.stop_count += 1;
        self.pacer.pause();
    }

    /// Works toward the goal for a few milliseconds at most.
    pub fn work(&mut self) -> Activity {
        if matches!(self.status, Status::Prompting(_) | Status::AnyKey) {
            return Activity::Idle;
        }
        match self.task {
            None => Activity::Idle,
            Some(Task::Forward(until)) => self.run_forward(until),
            Some(Task::Seek { step, ref reason }) => self.seek(step, reason.clone()),
            Some(Task::Search(_)) => self.search(),
            Some(Task::FindStroke(stroke)) => self.run_to_stroke(stroke),
        }
    }

    /// Starts a goal, and works until the run stops or waits for the user.
    pub fn complete(&mut self, goal: Goal) -> &Status {
        self.start(goal);
        self.finish()
    }

    /// Works until the run stops or waits for the user.
    pub fn finish(&mut self) -> &Status {
        loop {
            match self.work() {
                Activity::Busy => {}
                Activity::Sleeping(time) => self.timeline.clock().sleep(time),
                Activity::Idle => return &self.status,
            }
        }
    }

    fn install_traps(&mut self, traps: Traps) {
        if traps != self.traps {
            self.timeline.machine_mut().set_traps(&traps);
            self.traps = traps;
        }
    }

    fn check(&mut self, forward: bool) -> Option<Reason> {
        let Self { timeline, launch, symbols, watchlist, .. } = self;
        watchlist.check(Context { machine: timeline.machine(), launch, symbols }, forward)
    }

    pub fn add_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<Id, String> {
        breakpoint.condition.iter().try_for_each(|condition| condition.check(self.context()))?;
        let id = self.watchlist.add_breakpoint(breakpoint);
        self.watchlist_changed();
        Ok(id)
    }

    /// Stops at every change.
    pub fn add_watch(&mut self, watch: Watch) -> Result<Id, String> {
        self.add_watchpoint(Watchpoint::on(watch))
    }

    pub fn add_watchpoint(&mut self, mut watchpoint: Watchpoint) -> Result<Id, String> {
        watchpoint.condition.iter().try_for_each(|condition| condition.check(self.context()))?;
        if let Watch::Variable(name) = &mut watchpoint.watch {
            *name = self.variable(name)?.into();
        }
        let id = self.watchlist.add_watchpoint(watchpoint);
        self.watchlist_changed();
        Ok(id)
    }

    /// Removes a breakpoint or a watchpoint.
    pub fn remove(&mut self, id: Id) {
        self.watchlist.remove(id);
        self.watchlist_changed();
    }

    fn watchlist_changed(&mut self) {
        self.watchlist.observe(self.timeline.machine());
        self.traps_stale = true;
    }

    /// Changes the state by hand. In the past, that replaces the future.
    pub fn edit(&mut self, mut edit: Edit) -> Result<(), EditError> {
        if let Edit::Set { name, .. } = &mut edit
            && let Some(variable) = self.symbols.variable(name)
        {
            *name = variable.into();
        }
        self.deliver(Input::Edit(edit))?;
        match self.status {
            Status::Paused(_) => {}
            // The edit may have moved the IP away from the prompt. If not, it comes up again.
            Status::Running | Status::Prompting(_) | Status::AnyKey => {
                self.status = Status::Running
            }
            _ => self.stop(Reason::Requested),
        }
        self.watchlist_changed();
        Ok(())
    }

    /// Gives the program text to read; `None` ends its input. Any of it is a key as well.
    pub fn type_text(&mut self, text: Option<Vec<u8>>) {
        // Only edits can fail.
        _ = self.deliver(text.map_or(Input::End, Input::Text));
        if matches!(self.status, Status::Prompting(_)) {
            self.status = Status::Running;
        }
    }

    /// Ends a wait for any key.
    pub fn press_key(&mut self) {
        if self.status == Status::AnyKey {
            self.status = Status::Running;
        }
    }

    /// The mouse's state for the next new step. A replay keeps the recorded one.
    pub fn set_mouse(&mut self, mouse: Mouse) {
        self.mouse = mouse;
    }

    /// Drops the recorded steps after this one, so that the run goes on with new input.
    pub fn forget_future(&mut self) {
        if !self.timeline.is_live() {
            self.timeline.forget_future();
            self.branched();
        }
    }

    fn deliver(&mut self, input: Input) -> Result<(), EditError> {
        let was_live = self.timeline.is_live();
        self.timeline.send(input)?;
        if !was_live {
            self.branched();
        }
        Ok(())
    }

    fn branched(&mut self) {
        if let Some(step) = self.watchlist.forget_hits_after(self.timeline.steps()) {
            self.recount_hits(step);
        }
        self.pacer = Pacer::new(self.timeline.clock().clone());
    }

    /// What was printed for the first time since the last call. The first call starts collecting.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.timeline.take_fresh_output()
    }

    /// The messages of the logging breakpoints that were passed since the last call.
    pub fn take_messages(&mut self) -> Vec<String> {
        self.watchlist.take_messages()
    }

    /// Where the last `length` steps ran, the oldest first.
    pub fn trail(&mut self, length: u64) -> Vec<Ip> {
        self.timeline.trail(length)
    }

    /// All that is drawn once the next step has run, if it has run before. The state stays as it is.
    pub fn canvas_after_step(&mut self) -> Option<gpx_vm::Frame> {
        self.timeline.canvas_after_step()
    }

    /// How often each cell has run up to this step, from a replay of about `budget` steps.
    pub fn heat_map(&mut self, budget: u64) -> HeatMap {
        self.timeline.heat_map(budget)
    }

    #[deprecated(note = "renamed to `heat_map`")]
    pub fn heat(&mut self, budget: u64) -> HeatMap {
        self.heat_map(budget)
    }
}
