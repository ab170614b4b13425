//! Turns the control flow of a stack program into statements on variables.
//!
//! Where paths meet with different values in one slot of the stack, each assigns its own to a new
//! local. Where they meet at different heights, the values beneath go to the machine's stack.

use std::collections::BTreeSet;

use gpx_vm::Torus;
use index_vec::{IndexVec, index_vec};

use super::{
    code::{
        BasicBlockId, Builtin, Case, Expr, LiftedBlock, Operator, Routine, RoutineId, Statement,
        reverse_postorder,
    },
    lifter::{Lifter, Selector, Settings},
};
use crate::{
    budget::{Budget, Interrupt},
    tracer::{Action, BasicBlock, ControlFlow, Dialect, Effect, Item, Step},
};

/// How a routine is called: with these parameters and results, or else on the machine's stack.
type Signatures = IndexVec<RoutineId, Option<Effect>>;

/// What earlier passes have learnt about the stack at the start of a block.
#[derive(Clone, PartialEq)]
struct Shape {
    /// The most values that are kept in locals.
    limit: usize,
    /// The slots, counted from the top, in which paths bring different values.
    varying: BTreeSet<usize>,
}

/// The stack at both ends of a block, and how many values it takes from the first.
#[derive(Clone)]
struct Ends {
    entry: Vec<Expr>,
    exit: Vec<Expr>,
    taken: usize,
}

pub(super) fn lift<D: Dialect>(
    flows: &IndexVec<RoutineId, ControlFlow<D>>,
    size: Torus,
    budget: &mut Budget,
) -> Result<IndexVec<RoutineId, Routine>, Interrupt> {
    let mut signatures: Signatures = flows.iter().map(|flow| flow.effect).collect();
    signatures[RoutineId::START] = None;
    loop {
        let (mut routines, mut settled) = (IndexVec::new(), true);
        for (id, flow) in flows.iter_enumerated() {
            let own = signatures[id].unwrap_or(Effect::NONE);
            let pass = Pass { flow, signatures: &signatures, own, size };
            let (routine, uses_stack) = pass.settle(budget)?;
            settled &= !uses_stack || signatures[id].take().is_none();
            routines.push(routine);
        }
        if settled {
            return Ok(routines);
        }
    }
}

struct Pass<'a, D: Dialect> {
    flow: &'a ControlFlow<D>,
    signatures: &'a Signatures,
    own: Effect,
    size: Torus,
}

impl<D: Dialect> Pass<'_, D> {
    /// Lifts the routine until the shapes hold, and says whether it uses the machine's stack.
    fn settle(&self, budget: &mut Budget) -> Result<(Routine, bool), Interrupt> {
        let graph = &self.flow.blocks;
        let order = reverse_postorder(graph.len(), |id, index| Some(graph[id].next.get(index)?.1));
        let mut sources: IndexVec<BasicBlockId, _> = index_vec![Vec::new(); graph.len()];
        for (id, block) in graph.iter_enumerated() {
            block.next.iter().for_each(|&(_, next)| sources[next].push(id));
        }
        let open = Shape { limit: usize::MAX, varying: BTreeSet::new() };
        let mut shapes: IndexVec<BasicBlockId, _> = index_vec![open; graph.len()];
        loop {
            let mut lifter = Lifter::default();
            let parameters: Vec<Expr> = (0..self.own.takes).map(|_| lifter.fresh()).collect();
            let mut blocks: IndexVec<BasicBlockId, _> =
                index_vec![LiftedBlock::default(); graph.len()];
            let mut ends: IndexVec<BasicBlockId, Option<Ends>> = index_vec![None; graph.len()];
            let exits = |ends: &IndexVec<_, Option<Ends>>, id: BasicBlockId| -> Vec<Vec<Expr>> {
                let known =
                    sources[id].iter().filter_map(|&from: &BasicBlockId| ends[from].as_ref());
                known.map(|ends| ends.exit.clone()).collect()
            };
            for &id in &order {
                let entry = match id == BasicBlockId::ENTRY {
                    true => parameters.clone(),
                    false => shapes[id].join(&exits(&ends, id), &mut lifter),
                };
                blocks[id] = self.block(&graph[id], entry.clone(), &mut lifter);
                let exit = std::mem::take(&mut lifter.stack);
                let work = 2 * graph[id].items.len() + blocks[id].statements.len();
                budget.spend(work + exit.len() * (1 + graph[id].next.len()))?;
                ends[id] = Some(Ends { entry, exit, taken: lifter.taken });
            }
            let before = shapes.clone();
            for (id, own) in ends.iter_enumerated().skip(1) {
                own.iter().for_each(|own| shapes[id].learn(own, &exits(&ends, id)));
            }
            if shapes == before {
                connect(&mut blocks, &ends.into_iter().flatten().collect(), &mut lifter);
                let routine = Routine {
                    entry: self.flow.entry,
                    parameters: parameters.iter().filter_map(Expr::local).collect(),
                    results: self.own.gives as usize,
                    locals: lifter.locals,
                    blocks,
                };
                return Ok((routine, lifter.uses_stack));
            }
        }
    }

    fn block(&self, block: &BasicBlock<D>, stack: Vec<Expr>, lifter: &mut Lifter) -> LiftedBlock {
        (lifter.untouched, lifter.taken, lifter.inherited) = (stack.len(), 0, lifter.locals);
        (lifter.stack, lifter.is_bare, lifter.settings) = (stack, false, Settings::default());
        lifter.selector = None;
        for (item, state) in &block.items {
            if let Some(state) = state {
                lifter.settings = D::settings(&state.memory);
                lifter.is_bare =
                    state.stack.whole && state.stack.values().len() <= lifter.stack.len();
            }
            self.item(*item, lifter);
        }
        let (mut cases, mut next): (Vec<Case>, Vec<_>) = block.next.iter().copied().unzip();
        match lifter.selector.take().filter(|_| next.len() > 1) {
            Some(Selector::Condition(condition)) => {
                let onward = lifter.steps.last().map(|last| self.size.advance(last.ip()));
                if onward.map(Case::Lands) != Some(cases[0]) {
                    next.reverse();
                }
                cases.clear();
                lifter.emit(condition, 0);
            }
            Some(Selector::Target(target)) => _ = lifter.emit(target, 0),
            None => cases.clear(),
        }
        if next.is_empty() && !lifter.statements.last().is_some_and(Statement::is_last) {
            lifter.emit(Expr::Apply(Operator::Unreachable, Vec::new()), 0);
        }
        let statements = std::mem::take(&mut lifter.statements);
        LiftedBlock { statements, steps: std::mem::take(&mut lifter.steps), next, cases }
    }

    fn item(&self, item: Item, lifter: &mut Lifter) {
        match item {
            Item::Entry => {}
            Item::Step(step, counter) => {
                lifter.steps.push(step);
                match step.action::<D>() {
                    Action::Nothing | Action::Turn(_) | Action::Skip(_) => {}
                    Action::Number => type_symbol::<D>(step, counter, lifter),
                    Action::Op(op) | Action::Branch(op) => D::lift(op, lifter),
                }
            }
            Item::Choose(cell) => {
                let place =
                    [cell.x, cell.y].map(|at| Expr::Number(f64::from(at) + D::ORIGIN as f64));
                lifter.selector =
                    Some(Selector::Target(Builtin::observing("cell").of(place.into())));
            }
            Item::Call(routine) => {
                let Effect { takes, gives } = self.signatures[routine].unwrap_or_else(|| {
                    lifter.spill(0);
                    lifter.uses_stack = true;
                    Effect::NONE
                });
                let call = Expr::Apply(Operator::Call(routine), lifter.take(takes as usize));
                let results = lifter.emit(call, gives as usize);
                lifter.stack.extend(results);
                (lifter.is_bare, lifter.settings) = (false, Settings::default());
            }
            Item::Return => {
                let results = lifter.take(self.own.gives as usize);
                lifter.spill(0);
                lifter.emit(Expr::Apply(Operator::Return, results), 0);
            }
            Item::Unknown => {
                let target = lifter.selector.take().map(|selector| match selector {
                    Selector::Condition(value) | Selector::Target(value) => value,
                });
                lifter.spill(0);
                lifter.emit(Expr::Apply(Operator::Unknown, target.into_iter().collect()), 0);
            }
        }
    }
}

fn type_symbol<D: Dialect>(step: Step, counter: f64, lifter: &mut Lifter) {
    let known = lifter.constant();
    let typed = D::type_symbol(known.unwrap_or(0.0), counter, step.byte);
    match typed.top {
        None => {}
        Some(number) if typed.pushes => lifter.push(Expr::Number(number)),
        Some(number) if known.is_some() => lifter.top(1)[0] = Expr::Number(number),
        Some(_) => lifter.unary(Operator::Digit(step.byte, counter)),
    }
}

fn slot(stack: &[Expr], beneath: usize) -> &Expr {
    &stack[stack.len() - 1 - beneath]
}

impl Shape {
    /// The stack at the start of a block, from those at the ends of the blocks lifted before it.
    fn join(&self, exits: &[Vec<Expr>], lifter: &mut Lifter) -> Vec<Expr> {
        let depth = exits.iter().map(Vec::len).min().unwrap_or(0).min(self.limit);
        let value = |beneath: usize| {
            let first = slot(&exits[0], beneath);
            let agreed = exits.iter().all(|exit| slot(exit, beneath).is(first));
            if agreed && !self.varying.contains(&beneath) { first.clone() } else { lifter.fresh() }
        };
        (0..depth).rev().map(value).collect()
    }

    fn learn(&mut self, own: &Ends, exits: &[Vec<Expr>]) {
        let depth = own.entry.len();
        for exit in exits {
            let differs = |&at: &usize| !slot(exit, at).is(slot(&own.entry, at));
            let varying: Vec<usize> = (0..depth.min(exit.len())).filter(differs).collect();
            // A choice among strings reads better as pushes than as a variable for each letter.
            let is_text = |&at: &usize| matches!(slot(exit, at), Expr::Character(_));
            if exit.len() != depth || varying.iter().any(is_text) {
                self.limit = self.limit.min(own.taken).min(exit.len());
            }
            if exit.len() == depth || self.limit >= depth {
                self.varying.extend(varying);
            }
        }
    }
}

/// Adds to each edge the pushes and assignments that give its target the stack that it expects.
fn connect(
    blocks: &mut IndexVec<BasicBlockId, LiftedBlock>,
    ends: &IndexVec<BasicBlockId, Ends>,
    lifter: &mut Lifter,
) {
    for (from, Ends { exit, .. }) in ends.iter_enumerated() {
        for (index, to) in blocks[from].next.clone().into_iter().enumerate() {
            let entry = &ends[to].entry;
            lifter.stack.clone_from(exit);
            lifter.spill(entry.len());
            // All are read before any is written, since a loop may exchange two of them.
            let pairs = entry.iter().zip(std::mem::take(&mut lifter.stack));
            let copies = pairs.filter(|(target, value)| !target.is(value));
            let saved: Vec<_> = copies.map(|(to, value)| (to, lifter.emit(value, 1))).collect();
            saved
                .into_iter()
                .for_each(|(to, mut value)| lifter.assign(to.clone(), value.remove(0)));
            let mut statements = std::mem::take(&mut lifter.statements);
            if blocks[from].next.len() == 1 {
                statements.iter_mut().for_each(|copy| copy.done_at = blocks[from].steps.len());
                blocks[from].statements.append(&mut statements);
            } else if !statements.is_empty() {
                let edge = blocks.push(LiftedBlock {
                    statements,
                    next: vec![to],
                    ..LiftedBlock::default()
                });
                blocks[from].next[index] = edge;
            }
        }
    }
}
