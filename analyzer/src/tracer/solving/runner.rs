//! Runs one block on abstract values.

use super::{
    blocks::{Blocks, End},
    log::Log,
    narrowing::Test,
    solver::Graph,
};
use crate::tracer::{
    Act, Action, Dialect, Exit, Probe, State, Value,
    domain::{code::Writes, value::Origin},
};

/// What came of running a block.
pub(crate) struct Outcome<D: Dialect> {
    pub state: State<D>,
    pub exit: Option<Exit>,
    pub growth: Option<i32>,
    pub lost: bool,
    pub named: usize,
    pub decided: Vec<Test>,
    /// The state where the condition is not 0, and where it is, if they differ.
    arms: Option<Box<[State<D>; 2]>>,
}

/// Runs blocks on abstract values.
pub(crate) struct Runner<'a, D: Dialect> {
    pub graph: &'a Graph<D>,
    pub writes: &'a mut Writes,
    /// With the node that the entries are for.
    pub log: Option<(&'a mut Log, u32)>,
}

impl<D: Dialect> Runner<'_, D> {
    /// Runs the steps of a block that lie before `until`.
    pub fn run(self, index: u32, mut state: State<D>, until: u32) -> Outcome<D> {
        let Self { graph: Graph { blocks, code, ranges, .. }, writes, log } = self;
        if *ranges {
            state.unshare();
        }
        let block = &blocks.list[index as usize];
        let State { stack, mut memory } = state;
        let (log, node) = log.map_or((None, 0), |(log, node)| (Some(log), node));
        let (origin, ip, growth) = (D::ORIGIN, block.start.ip, Some(0));
        let mut probe = Probe {
            stack,
            code,
            origin,
            writes,
            log,
            node,
            step: 0,
            ip,
            growth,
            lost: false,
            named: 0,
            tests: ranges.then(Vec::new),
            decided: Vec::new(),
        };
        // Only the first steps of a block can go on with a number, so this is found once.
        let (mut place, mut placed) = (block.start, block.steps.start);
        for &(step, act) in blocks.acts_of(index).iter().take_while(|act| act.0 < until) {
            (probe.step, probe.ip) = (step, blocks.steps[step as usize].ip());
            match act {
                Act::Literal(literal) => {
                    let literal = &blocks.literals[literal as usize];
                    let value = match literal.steps.end > until {
                        true => partial(blocks, step, until),
                        false => literal.value,
                    };
                    probe.push(Value::written(value, Origin::new(step, false)));
                }
                Act::Type => {
                    for passed in blocks.steps_of(&(placed..step)) {
                        let reading = D::read(passed.mode, passed.byte);
                        place = place.after::<D>(passed.byte, &reading, code.size);
                    }
                    placed = step;
                    probe.type_symbol::<D>(place.counter(), blocks.steps[step as usize].byte);
                }
                Act::Op(op) => D::apply(op, &mut memory, &mut probe),
            }
        }
        let exit = match block.end {
            End::Branch(op, after) if block.steps.end <= until => {
                (probe.step, probe.ip) = (block.steps.end - 1, after.ip);
                Some(D::branch(op, &mut memory, &mut probe))
            }
            _ => None,
        };
        let Probe { stack, growth, lost, named, decided, .. } = probe;
        let state = State { stack, memory };
        let both = matches!(&exit, Some(Exit::Skip(cells)) if cells.constant().is_none());
        let arms = (both && !decided.is_empty()).then(|| Box::new(state.arms(&decided)));
        Outcome { state, arms, exit, growth, lost, named, decided }
    }
}

impl<D: Dialect> Outcome<D> {
    /// The state that goes to a successor, by its place among them.
    pub fn state_for(&self, successor: usize) -> &State<D> {
        self.arms.as_ref().and_then(|arms| arms.get(successor)).unwrap_or(&self.state)
    }
}

/// The value of a literal of which only the steps before `until` have been read.
fn partial<D: Dialect>(blocks: &Blocks<D>, first: u32, until: u32) -> f64 {
    let steps = blocks.steps_of(&(first..until)).iter();
    let symbols = steps.filter(|step| step.action::<D>() == Action::Number);
    let typed = symbols.fold((0.0, D::IDLE), |(top, counter), step| {
        let typed = D::type_symbol(top, counter, step.byte);
        (typed.top.unwrap_or(top), typed.counter)
    });
    typed.0
}
