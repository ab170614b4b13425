//! Writes a routine's blocks as a tree of branches and loops, with `goto` as the last resort.

use std::collections::BTreeSet;

use index_vec::IndexVec;

use super::{
    code::{BasicBlockId as Id, Case, Operator, Routine, Statement},
    layout::Placement,
};

/// Code that would be nested deeper is written at the routine's end.
const DEEPEST: usize = 48;
/// Up to this many statements are repeated to spare a `goto`.
const MOST_REPEATED: usize = 4;

#[derive(Debug)]
pub(super) enum Node {
    Do(Statement),
    If(Statement, Vec<Node>, Vec<Node>),
    Match(Statement, Vec<(Case, Vec<Node>)>),
    /// A loop goes by its header. With a condition, it is a `while`.
    Loop(Id, Option<Statement>, Vec<Node>),
    Break(Id),
    Continue(Id),
    Label(Id),
    Goto(Id),
}

impl Node {
    pub fn bodies(&self) -> Vec<&[Self]> {
        match self {
            Self::If(_, then, otherwise) => vec![then, otherwise],
            Self::Match(_, arms) => arms.iter().map(|arm| &arm.1[..]).collect(),
            Self::Loop(_, _, body) => vec![body],
            Self::Do(_) | Self::Break(_) | Self::Continue(_) | Self::Label(_) | Self::Goto(_) => {
                Vec::new()
            }
        }
    }
}

fn length(nodes: &[Node]) -> usize {
    nodes.iter().map(|node| 1 + node.bodies().into_iter().map(length).sum::<usize>()).sum()
}

/// Whether control never runs off the end.
fn leaves(nodes: &[Node]) -> bool {
    match nodes.last() {
        Some(Node::Break(_) | Node::Continue(_) | Node::Goto(_)) => true,
        Some(Node::Do(last)) => last.is_last(),
        Some(Node::If(_, then, otherwise)) => leaves(then) && leaves(otherwise),
        Some(Node::Match(..) | Node::Loop(..) | Node::Label(_)) | None => false,
    }
}

struct Writer<'a> {
    routine: &'a Routine,
    places: &'a IndexVec<Id, Placement>,
    /// The open loops, each as its header and the block that follows it.
    loops: Vec<(Id, Option<Id>)>,
    depth: usize,
    postponed: Vec<Id>,
    labelled: BTreeSet<Id>,
}

pub(super) fn build(routine: &Routine, places: &IndexVec<Id, Placement>) -> Vec<Node> {
    let (loops, postponed, labelled) = Default::default();
    let mut writer = Writer { routine, places, loops, depth: 0, postponed, labelled };
    let mut write = || {
        let mut nodes = writer.sequence(vec![Id::ENTRY], None);
        while let Some(id) = writer.postponed.pop() {
            nodes.extend(writer.sequence(vec![id], None));
        }
        nodes
    };
    // The first pass finds the labels.
    write();
    write()
}

impl Writer<'_> {
    /// Writes some blocks, the last of `pending` first, and all that follow them. Running off the
    /// end leads to `follow`.
    fn sequence(&mut self, mut pending: Vec<Id>, follow: Option<Id>) -> Vec<Node> {
        let mut nodes = Vec::new();
        self.depth += 1;
        while let Some(id) = pending.pop() {
            let place = &self.places[id];
            nodes.extend(self.labelled.contains(&id).then_some(Node::Label(id)));
            pending
                .extend(if place.is_loop { &place.after_loop } else { &place.after }.iter().rev());
            let next = pending.last().copied().or(follow);
            if place.is_loop {
                self.loops.push((id, next));
                let mut body = self.block(id, place.after.first().copied().or(Some(id)));
                body.extend(self.sequence(place.after.iter().rev().copied().collect(), Some(id)));
                self.loops.pop();
                nodes.push(looped(id, body));
            } else {
                nodes.extend(self.block(id, next));
            }
        }
        self.depth -= 1;
        nodes
    }

    fn block(&mut self, id: Id, follow: Option<Id>) -> Vec<Node> {
        let block = &self.routine.blocks[id];
        let mut statements = block.statements.clone();
        let test = statements.pop_if(|_| block.next.len() > 1);
        let mut nodes: Vec<Node> = statements.into_iter().map(Node::Do).collect();
        let mut arms: Vec<Vec<Node>> =
            block.next.iter().map(|&to| self.arm(id, to, follow)).collect();
        match test {
            None => nodes.extend(arms.into_iter().flatten()),
            Some(test) if block.cases.is_empty() => {
                nodes.extend(branched(test, arms.remove(0), arms.remove(0)))
            }
            Some(test) => {
                nodes.push(Node::Match(test, block.cases.iter().copied().zip(arms).collect()))
            }
        }
        nodes
    }

    fn arm(&mut self, from: Id, to: Id, follow: Option<Id>) -> Vec<Node> {
        if self.places[to].arm_of != Some(from) {
            return self.jump(to, follow, MOST_REPEATED).unwrap_or_else(|| self.goto(to));
        }
        if self.depth >= DEEPEST {
            self.postponed.push(to);
            return self.goto(to);
        }
        self.sequence(vec![to], follow)
    }

    /// A way to a block without `goto`, which repeats at most `spare` statements.
    fn jump(&self, to: Id, follow: Option<Id>, spare: usize) -> Option<Vec<Node>> {
        if follow == Some(to) {
            return Some(Vec::new());
        }
        for &(header, exit) in self.loops.iter().rev() {
            if header == to {
                return Some(vec![Node::Continue(header)]);
            } else if exit == Some(to) {
                return Some(vec![Node::Break(header)]);
            }
        }
        let block = &self.routine.blocks[to];
        let spare = spare.checked_sub(block.statements.len())?;
        let rest = match block.next[..] {
            [] => Vec::new(),
            [next] => self.jump(next, follow, spare)?,
            _ => return None,
        };
        Some(block.statements.iter().cloned().map(Node::Do).chain(rest).collect())
    }

    fn goto(&mut self, to: Id) -> Vec<Node> {
        self.labelled.insert(to);
        vec![Node::Goto(to)]
    }
}

fn negated(test: Statement) -> Statement {
    Statement { value: test.value.negated(), ..test }
}

/// An arm that leaves is written as a guard, and the other after it.
fn branched(test: Statement, then: Vec<Node>, otherwise: Vec<Node>) -> Vec<Node> {
    let is_chain = |arm: &[Node]| matches!(arm, [Node::If(..)]);
    let rank = |arm: &[Node]| match leaves(arm) {
        true => (0, !matches!(arm, [Node::Break(_)]), length(arm)),
        false => (1 + usize::from(arm.is_empty()), is_chain(arm), 0),
    };
    let is_negative = matches!(test.operator(), Some(Operator::Not));
    let (test, then, otherwise) =
        match (rank(&otherwise), !is_negative) < (rank(&then), is_negative) {
            true => (negated(test), otherwise, then),
            false => (test, then, otherwise),
        };
    match leaves(&then) {
        true => [Node::If(test, then, Vec::new())].into_iter().chain(otherwise).collect(),
        false => vec![Node::If(test, then, otherwise)],
    }
}

/// A loop that opens with `if …: break` is a `while`.
fn looped(header: Id, mut body: Vec<Node>) -> Node {
    if let Some(Node::If(test, then, otherwise)) = body.first()
        && matches!((&then[..], &otherwise[..]), ([Node::Break(own)], []) if *own == header)
    {
        let test = negated(test.clone());
        body.remove(0);
        return Node::Loop(header, Some(test), body);
    }
    Node::Loop(header, None, body)
}
