//! The statements and expressions of a listing, and the graph of blocks that holds them.

use gpx_vm::{Cell, Ip, math::Function};
use index_vec::{IndexVec, index_vec};

use super::Resource;
use crate::tracer::Step;

index_vec::define_index_type! {
    /// A variable of one routine, which stands for a value on the stack.
    pub(crate) struct Local = u32;
}

index_vec::define_index_type! {
    pub(crate) struct BasicBlockId = u32;
}

index_vec::define_index_type! {
    pub(crate) struct RoutineId = u32;
}

impl BasicBlockId {
    pub const ENTRY: Self = Self::from_raw_unchecked(0);
}

impl RoutineId {
    pub const START: Self = Self::from_raw_unchecked(0);
}

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Number(f64),
    /// A number that was written in a string.
    Character(u8),
    Text(Vec<u8>),
    Local(Local),
    Register(u32),
    /// The number of one of Omegaplex's stacks.
    Stack(u32),
    /// The register pointer.
    Pointer,
    /// Its operands are evaluated from left to right.
    Apply(Operator, Vec<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Infix(Infix),
    Not,
    Negate,
    Math(&'static Function),
    /// The register that lies so many places after the one that its operand names.
    Index(i32),
    /// The address of that register.
    Address(i32),
    /// Stores its operand in a register, as an argument of a drawing call.
    Set(u32),
    /// One more cell of a number whose start is not known, with the decimal counter.
    Digit(u8, f64),
    Builtin(Builtin),
    /// Its operands and results are in the order of a stack effect, the top last.
    Call(RoutineId),
    Push,
    Pop,
    Return,
    Halt,
    /// Goes on at a place that the analysis cannot tell.
    Unknown,
    /// Follows a call that never returns.
    Unreachable,
    /// Holds the steps of a block that does nothing.
    Pass,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Infix {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    Equal,
    Greater,
    /// The right operand of these two is evaluated only if it decides.
    AndAlso,
    OrElse,
}

/// An instruction that reads as a call. Its operands and results have the top of the stack first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    pub reads: &'static [Resource],
    pub writes: &'static [Resource],
}

impl Builtin {
    pub const fn pure(name: &'static str) -> Self {
        Self { name, reads: &[], writes: &[] }
    }

    pub const fn observing(name: &'static str) -> Self {
        Self { name, reads: &[Resource::World], writes: &[] }
    }

    pub const fn acting(name: &'static str) -> Self {
        Self { name, reads: &[], writes: &[Resource::World] }
    }

    /// It finds its values on the machine's stack, and leaves its results there.
    pub const fn on_stack(name: &'static str) -> Self {
        Self { name, reads: &[Resource::Stack], writes: &[Resource::Stack] }
    }

    pub fn of(self, operands: Vec<Expr>) -> Expr {
        Expr::Apply(Operator::Builtin(self), operands)
    }
}

impl Expr {
    pub fn infix(self, infix: Infix, right: Self) -> Self {
        Self::Apply(Operator::Infix(infix), vec![self, right])
    }

    pub fn constant(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Character(code) => Some(code.into()),
            _ => None,
        }
    }

    pub fn local(&self) -> Option<Local> {
        if let Self::Local(local) = *self { Some(local) } else { None }
    }

    /// Whether both are one constant, or one variable.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Local(a), Self::Local(b)) => a == b,
            (Self::Register(a), Self::Register(b)) => a == b,
            (Self::Pointer, Self::Pointer) => true,
            _ => {
                self.constant().zip(other.constant()).is_some_and(|(a, b)| a.total_cmp(&b).is_eq())
            }
        }
    }

    pub fn operands(&self) -> &[Self] {
        if let Self::Apply(_, operands) = self { operands } else { &[] }
    }

    pub fn operands_mut(&mut self) -> &mut [Self] {
        if let Self::Apply(_, operands) = self { operands } else { &mut [] }
    }

    /// Visits every part, in the order of evaluation.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        self.operands().iter().for_each(|operand| operand.walk(visit));
        visit(self);
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.operands_mut().iter_mut().for_each(|operand| operand.walk_mut(visit));
        visit(self);
    }

    /// How many operators it has.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |part| size += usize::from(matches!(part, Self::Apply(..))));
        size
    }

    /// The opposite condition. It need not be 0 or 1.
    pub fn negated(self) -> Self {
        match self {
            Self::Apply(Operator::Not, mut operands) => operands.remove(0),
            Self::Apply(Operator::Infix(both @ (Infix::AndAlso | Infix::OrElse)), operands) => {
                let dual = if both == Infix::AndAlso { Infix::OrElse } else { Infix::AndAlso };
                Self::Apply(
                    Operator::Infix(dual),
                    operands.into_iter().map(Self::negated).collect(),
                )
            }
            condition => Self::Apply(Operator::Not, vec![condition]),
        }
    }
}

/// `targets = value`. The value is evaluated before a target's address.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub targets: Vec<Expr>,
    pub value: Expr,
    /// How many of its block's steps have run when it is done.
    pub done_at: usize,
    /// The steps that it stands for, once its block has handed them out.
    pub steps: Vec<Step>,
}

impl Statement {
    pub fn new(targets: Vec<Expr>, value: Expr, done_at: usize) -> Self {
        Self { targets, value, done_at, steps: Vec::new() }
    }

    /// Visits every part that is evaluated, in that order.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        self.value.walk(visit);
        self.targets.iter().flat_map(Expr::operands).for_each(|address| address.walk(visit));
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.value.walk_mut(visit);
        let addresses = self.targets.iter_mut().flat_map(Expr::operands_mut);
        addresses.for_each(|address| address.walk_mut(visit));
    }

    pub fn defined(&self) -> impl Iterator<Item = Local> {
        self.targets.iter().filter_map(Expr::local)
    }

    pub fn operator(&self) -> Option<Operator> {
        if let Expr::Apply(operator, _) = self.value { Some(operator) } else { None }
    }

    /// Whether nothing follows it in its routine.
    pub fn is_last(&self) -> bool {
        use Operator::{Halt, Return, Unknown, Unreachable};
        matches!(self.operator(), Some(Return | Halt | Unknown | Unreachable))
    }

    pub fn is_self_assignment(&self) -> bool {
        matches!(&self.targets[..], [target] if target.is(&self.value))
    }
}

/// Which way a computed jump or a rewritten cell goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Lands(Ip),
    Holds(u8),
    Other,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LiftedBlock {
    /// With several successors, the value of the last one chooses among them.
    pub statements: Vec<Statement>,
    pub steps: Vec<Step>,
    pub next: Vec<BasicBlockId>,
    /// One for each successor. With none, the first successor is for true and the second for false.
    pub cases: Vec<Case>,
}

#[derive(Clone, Debug)]
pub(super) struct Routine {
    pub entry: Cell,
    pub parameters: Vec<Local>,
    pub results: usize,
    pub locals: usize,
    pub blocks: IndexVec<BasicBlockId, LiftedBlock>,
}

impl Routine {
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.blocks.iter().flat_map(|block| &block.statements)
    }

    pub fn statements_mut(&mut self) -> impl Iterator<Item = &mut Statement> {
        self.blocks.iter_mut().flat_map(|block| &mut block.statements)
    }

    /// How often each local is read.
    pub fn uses(&self) -> IndexVec<Local, usize> {
        let mut uses = index_vec![0; self.locals];
        let mut count = |part: &Expr| part.local().into_iter().for_each(|local| uses[local] += 1);
        self.statements().for_each(|statement| statement.walk(&mut count));
        uses
    }

    pub fn order(&self) -> Vec<BasicBlockId> {
        reverse_postorder(self.blocks.len(), |block, index| {
            self.blocks[block].next.get(index).copied()
        })
    }
}

/// The reachable blocks, each before its successors unless a cycle leads back to it.
pub(super) fn reverse_postorder(
    count: usize,
    successor: impl Fn(BasicBlockId, usize) -> Option<BasicBlockId>,
) -> Vec<BasicBlockId> {
    let mut seen: IndexVec<BasicBlockId, bool> = index_vec![false; count];
    let (mut path, mut order) = (vec![(BasicBlockId::ENTRY, 0)], Vec::new());
    seen[BasicBlockId::ENTRY] = true;
    while let Some((block, tried)) = path.pop() {
        let Some(next) = successor(block, tried) else {
            order.push(block);
            continue;
        };
        path.push((block, tried + 1));
        if !std::mem::replace(&mut seen[next], true) {
            path.push((next, 0));
        }
    }
    order.reverse();
    order
}
