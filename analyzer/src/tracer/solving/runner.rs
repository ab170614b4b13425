//! Runs one block on abstract values.

use super::{
    blocks::{Blocks, End},
    graph::{Graph, Node},
    log::Log,
};
use crate::tracer::{
    Act, Action, Dialect, Effect, Exit, NodeId, Probe, State, StepId, Value,
    domain::{code::Writes, value::Origin},
};

/// What came of running a block.
pub(crate) struct Outcome<D: Dialect> {
    pub state: State<D>,
    pub exit: Option<Exit>,
    /// Of this block alone.
    pub effect: Option<Effect>,
    pub lost: bool,
    pub named: usize,
    pub limits: Vec<f64>,
    /// The state where the condition is not 0, and where it is, if they differ.
    arms: Option<Box<[State<D>; 2]>>,
}

/// Runs blocks on abstract values.
pub(crate) struct Runner<'a, D: Dialect> {
    pub graph: &'a Graph<D>,
    pub writes: &'a mut Writes,
    pub log: Option<&'a mut Log>,
}

impl<D: Dialect> Runner<'_, D> {
    /// Runs the steps of a node that lie before `until`.
    pub fn run(self, node: NodeId, until: StepId) -> Outcome<D> {
        let Self { graph: Graph { blocks, code, ranges, nodes, .. }, writes, log } = self;
        let Node { block: index, sole_source, .. } = nodes[node];
        let mut state = nodes[node].state.clone();
        if *ranges && sole_source.is_none() {
            state.unshare();
        }
        let block = &blocks.list[index];
        let State { mut stack, mut memory, effect: so_far } = state;
        stack.values.reserve(8);
        let mut probe = Probe {
            log,
            node,
            step: block.steps.start,
            tests: ranges.then(Vec::new),
            ..Probe::new::<D>(stack, code, writes, block.start.ip)
        };
        // Only the first steps of a block can go on with a number, so this is found once.
        let (mut point, mut counted) = (block.start, block.steps.start);
        for &(step, act) in blocks.acts_of(index).iter().take_while(|act| act.0 < until) {
            (probe.step, probe.ip) = (step, blocks.steps[step].ip());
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
                    for passed in blocks.steps_of(&(counted..step)) {
                        let reading = D::read(passed.mode, passed.byte);
                        point = point.after::<D>(passed.byte, &reading, code.size);
                    }
                    counted = step;
                    probe.type_symbol::<D>(point.counter(), blocks.steps[step].byte);
                }
                Act::Op(op) => _ = D::apply(op, &mut memory, &mut probe),
            }
        }
        let exit = match block.end {
            End::Branch(op, after) if block.steps.end <= until => {
                (probe.step, probe.ip) = (block.steps.end - 1, after.ip);
                D::apply(op, &mut memory, &mut probe)
            }
            _ => None,
        };
        let Probe { stack, effect, lost, named, decided, limits, .. } = probe;
        let state = State { stack, memory, effect: so_far.zip(effect).map(|(a, b)| a.then(b)) };
        let both = matches!(&exit, Some(Exit::Skip(cells)) if cells.constant().is_none());
        let arms = (both && !decided.is_empty()).then(|| Box::new(state.narrowed(&decided)));
        Outcome { state, arms, exit, effect, lost, named, limits }
    }
}

impl<D: Dialect> Outcome<D> {
    /// The state that goes to a successor, by its index among them.
    pub fn state_for(&self, successor: usize) -> &State<D> {
        self.arms.as_ref().and_then(|arms| arms.get(successor)).unwrap_or(&self.state)
    }
}

/// The value of a literal of which only the steps before `until` have been read.
fn partial<D: Dialect>(blocks: &Blocks<D>, first: StepId, until: StepId) -> f64 {
    let steps = blocks.steps_of(&(first..until)).iter();
    let symbols = steps.filter(|step| step.action::<D>() == Action::Number);
    let typed = symbols.fold((0.0, D::IDLE), |(top, counter), step| {
        let typed = D::type_symbol(top, counter, step.byte);
        (typed.top.unwrap_or(top), typed.counter)
    });
    typed.0
}
