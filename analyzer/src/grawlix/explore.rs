//! Traces a program: along the one certain path first, and then along all possible ones.

use std::collections::{BTreeMap, BTreeSet};

use gpx_vm::grawlix::{Op, Program};
use rustc_hash::FxHashMap;

use super::{
    calls::{Contexts, Point},
    state::{Failure, State},
    value::Value,
};
use crate::{
    Cancel, Cancelled,
    budget::{Budget, Interrupt},
    interval::Interval,
};

/// The steps of the certain path that are followed, besides one for each command.
const CERTAIN_WORK: usize = 100_000;
/// The budget for all other paths, in commands executed and values merged.
const BASE_WORK: usize = 20_000_000;
/// What a stored state costs, for the memory that it takes.
const STATE_WORK: usize = 100;
/// A stored state is widened once it has grown this often.
const WIDENING_DELAY: u8 = 2;

/// What holds on every visit to a command.
#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub pointer: Interval,
    pub value: Value,
    pub depth: Interval,
}

/// Where an `@` or a `}` leads.
#[derive(Default)]
pub(super) struct Targets {
    /// The commands that run next.
    pub known: BTreeSet<usize>,
    /// A call's number was unknown on some visit.
    pub open: bool,
}

#[derive(Default)]
pub(super) struct Survey {
    /// By command; `None` where no traced path goes.
    pub facts: Vec<Option<Fact>>,
    pub jumps: BTreeMap<usize, Targets>,
    /// The numbers of the functions that a call may enter.
    pub called: BTreeSet<usize>,
    /// The commands that fail on the certain path, or whenever they are reached.
    pub failures: BTreeMap<usize, Failure>,
    /// Whether every path was traced. A program that cannot start has none.
    pub complete: bool,
}

impl Survey {
    pub fn of(program: &Program, start: State, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut explorer = Explorer::new(program);
        if program.check().is_err() {
            return cancel.check().map(|()| explorer.survey);
        }
        let mut path = Path::new(start);
        let mut budget = Budget::new(CERTAIN_WORK + program.commands.len(), cancel);
        Interrupt::finished(explorer.follow(&mut path, usize::MAX, &mut budget))?;
        let result = explorer.solve(path, &mut Budget::new(BASE_WORK, cancel));
        explorer.survey.complete = Interrupt::finished(result)?;
        if explorer.survey.complete {
            let certain =
                explorer.always_fails.into_iter().filter_map(|(at, how)| Some((at, how?)));
            explorer.survey.failures.extend(certain);
        }
        Ok(explorer.survey)
    }

    pub fn failing(&self, failure: Failure) -> impl Iterator<Item = usize> {
        self.failures.iter().filter(move |&(_, how)| *how == failure).map(|(&index, _)| index)
    }

    pub fn reaches(&self, index: usize) -> bool {
        self.facts.get(index).is_some_and(Option::is_some)
    }
}

/// The state in which the certain path first comes to a command, if it does.
pub(super) fn first_visit(program: &Program, start: State, index: usize) -> Option<State> {
    program.check().ok()?;
    let (mut path, cancel) = (Path::new(start), Cancel::default());
    let mut budget = Budget::new(CERTAIN_WORK + program.commands.len(), &cancel);
    Explorer::new(program).follow(&mut path, index, &mut budget).ok()?;
    (path.next == index).then_some(path.state)
}

/// The run so far, while there is only one.
struct Path {
    /// Past the last command once the run has ended.
    next: usize,
    state: State,
    /// Each open call's `@`, and its function.
    calls: Vec<(usize, usize)>,
}

impl Path {
    fn new(state: State) -> Self {
        Self { next: 0, state, calls: Vec::new() }
    }
}

struct Explorer<'a> {
    program: &'a Program,
    survey: Survey,
    contexts: Contexts,
    /// The states after brackets, calls and returns, with how often each has grown.
    states: FxHashMap<Point, (State, u8)>,
    work: BTreeSet<Point>,
    /// For commands that can fail: how, or `None` once one visit has succeeded.
    always_fails: FxHashMap<usize, Option<Failure>>,
}

impl<'a> Explorer<'a> {
    fn new(program: &'a Program) -> Self {
        let survey = Survey { facts: vec![None; program.commands.len()], ..Survey::default() };
        let (states, work, always_fails) = Default::default();
        Self { program, survey, contexts: Contexts::new(), states, work, always_fails }
    }

    fn visit(&mut self, index: usize, state: &State) {
        let now = Fact { pointer: state.pointer, value: state.value(), depth: state.depth };
        let fact = self.survey.facts[index].get_or_insert(now);
        fact.pointer = fact.pointer.join(now.pointer);
        fact.value = fact.value.join(now.value);
        fact.depth = fact.depth.join(now.depth);
    }

    /// The command after one that is no call or return, when the cell is zero or is not.
    fn after(&self, index: usize, zero: bool) -> usize {
        let command = self.program.commands[index];
        let partner = command.partner().unwrap_or(index);
        match command.op {
            Op::While if zero => partner + 1,
            Op::EndWhile | Op::Until if !zero => partner + 1,
            Op::Define => partner + 1,
            Op::EndUntil => partner,
            Op::Halt => self.program.commands.len(),
            Op::While | Op::EndWhile | Op::Until | Op::Call | Op::Return => index + 1,
            Op::Right | Op::Left | Op::Increment | Op::Decrement | Op::Halve | Op::Double => {
                index + 1
            }
            Op::Read | Op::Print | Op::ReadNumber | Op::PrintNumber | Op::Push | Op::Pop => {
                index + 1
            }
        }
    }

    /// Pops a call's number, and gives the functions that it may name.
    fn callees(
        &mut self,
        index: usize,
        state: &mut State,
    ) -> Result<std::ops::Range<usize>, Failure> {
        let targets = self.survey.jumps.entry(index).or_default();
        // In wider cells the same low byte is that function or a missing one.
        let number = state.pop()?.known().map(|number| number as u8);
        let defined = self.program.functions.len();
        let functions = number.map_or(0..defined, |n| n.into()..defined.min(usize::from(n) + 1));
        if functions.is_empty() {
            return Err(Failure::MissingFunction(number));
        }
        match functions.len() {
            1 => _ = targets.known.insert(self.program.functions[functions.start] + 1),
            _ => targets.open = true,
        }
        self.survey.called.extend(functions.clone());
        Ok(functions)
    }

    fn note_return(&mut self, from: usize, to: usize) {
        self.survey.jumps.entry(from).or_default().known.insert(to);
    }

    /// Goes on up to the command `until`, while there is only one way. Loops are counted exactly.
    fn follow(
        &mut self,
        path: &mut Path,
        until: usize,
        budget: &mut Budget,
    ) -> Result<(), Interrupt> {
        while let Some(command) =
            self.program.commands.get(path.next).filter(|_| path.next != until)
        {
            budget.spend(1)?;
            let (index, state) = (path.next, &mut path.state);
            self.visit(index, state);
            let zero = state.value() == Value::ZERO;
            let next = match command.op {
                Op::While | Op::EndWhile | Op::Until
                    if !zero && state.value().assuming(true).is_some() =>
                {
                    return Ok(());
                }
                Op::Call if state.peek().is_some_and(|number| number.known().is_none()) => {
                    return Ok(());
                }
                Op::Call => self.callees(index, state).map(|functions| {
                    path.calls.push((index, functions.start));
                    self.program.functions[functions.start] + 1
                }),
                Op::Return => Ok(path.calls.pop().map_or(usize::MAX, |(call, _)| {
                    self.note_return(index, call + 1);
                    call + 1
                })),
                op => state.perform(op).map(|()| self.after(index, zero)),
            };
            path.next = next.unwrap_or_else(|failure| {
                self.survey.failures.insert(index, failure);
                usize::MAX
            });
        }
        Ok(())
    }

    /// The fixpoint over all ways from the end of the certain path.
    fn solve(&mut self, path: Path, budget: &mut Budget) -> Result<(), Interrupt> {
        let context = path.calls.iter().fold(Contexts::MAIN, |context, &(index, function)| {
            self.contexts.enter(Point { context, index }, function).0
        });
        self.reach(Point { context, index: path.next }, path.state, budget)?;
        while let Some(point) = self.work.pop_first() {
            self.run_block(point, self.states[&point].0.clone(), budget)?;
        }
        Ok(())
    }

    fn reach(
        &mut self,
        point: Point,
        mut state: State,
        budget: &mut Budget,
    ) -> Result<(), Interrupt> {
        budget.spend(state.size())?;
        state.crop();
        if let Some((known, changes)) = self.states.get_mut(&point) {
            if !known.absorb(&state, *changes >= WIDENING_DELAY) {
                return Ok(());
            }
            *changes = changes.saturating_add(1);
        } else {
            budget.spend(STATE_WORK)?;
            self.states.insert(point, (state, 0));
        }
        self.work.insert(point);
        Ok(())
    }

    /// Runs up to and including the next bracket, call or return.
    fn run_block(
        &mut self,
        point: Point,
        mut state: State,
        budget: &mut Budget,
    ) -> Result<(), Interrupt> {
        let Point { context, mut index } = point;
        while let Some(command) = self.program.commands.get(index) {
            budget.spend(1)?;
            self.visit(index, &state);
            match command.op {
                Op::While | Op::EndWhile | Op::Until => {
                    let value = state.value();
                    for zero in [false, true] {
                        let Some(value) = value.assuming(zero) else { continue };
                        state.set(value);
                        self.reach(
                            Point { context, index: self.after(index, zero) },
                            state.clone(),
                            budget,
                        )?;
                    }
                    break;
                }
                Op::Call => return self.call(Point { context, index }, state, budget),
                Op::Return => return self.leave(Point { context, index }, state, budget),
                op => {
                    let result = state.perform(op);
                    if matches!(op, Op::Left | Op::Pop)
                        && self.record_outcome(index, result).is_none()
                    {
                        break;
                    }
                    index = self.after(index, false);
                }
            }
        }
        Ok(())
    }

    fn record_outcome<T>(&mut self, index: usize, result: Result<T, Failure>) -> Option<T> {
        match &result {
            Ok(_) => _ = self.always_fails.insert(index, None),
            Err(failure) => _ = self.always_fails.entry(index).or_insert(Some(*failure)),
        }
        result.ok()
    }

    fn call(&mut self, at: Point, mut state: State, budget: &mut Budget) -> Result<(), Interrupt> {
        let callees = self.callees(at.index, &mut state);
        for function in self.record_outcome(at.index, callees).unwrap_or_default() {
            let (context, is_new) = self.contexts.enter(at, function);
            let first = Point { context, index: self.program.functions[function] + 1 };
            self.reach(first, state.clone(), budget)?;
            if is_new {
                budget.spend(STATE_WORK)?;
                for (exit, state) in self.contexts.all[context].exits.clone() {
                    self.note_return(exit, at.index + 1);
                    self.reach(Point { index: at.index + 1, ..at }, state, budget)?;
                }
            }
        }
        Ok(())
    }

    fn leave(&mut self, at: Point, mut state: State, budget: &mut Budget) -> Result<(), Interrupt> {
        state.crop();
        let context = &mut self.contexts.all[at.context];
        match context.exits.iter_mut().find(|(exit, _)| *exit == at.index) {
            Some((_, known)) => _ = known.absorb(&state, false),
            None => context.exits.push((at.index, state.clone())),
        }
        for back in context.returns.clone() {
            self.note_return(at.index, back.index);
            self.reach(back, state.clone(), budget)?;
        }
        Ok(())
    }
}
