//! What code reads and writes, which decides what may be moved or left out.

use smallvec::SmallVec;

use super::code::{Expr, Local, Operator, Statement};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resource {
    Local(Local),
    Register(u32),
    AnyRegister,
    Pointer,
    /// Gammaplex's stack program.
    List,
    /// The part of the stack that no local stands for.
    Stack,
    /// All else: the screen, input and output, the grid, the clock and chance.
    World,
}

impl Resource {
    const GLOBAL: [Self; 5] =
        [Self::AnyRegister, Self::Pointer, Self::List, Self::Stack, Self::World];

    fn overlaps(self, other: Self) -> bool {
        use Resource::{AnyRegister, Register};
        self == other
            || matches!((self, other), (AnyRegister, Register(_)) | (Register(_), AnyRegister))
    }

    fn named_by(place: &Expr) -> Option<Self> {
        match *place {
            Expr::Local(local) => Some(Self::Local(local)),
            Expr::Register(address) => Some(Self::Register(address)),
            Expr::Pointer => Some(Self::Pointer),
            Expr::Apply(Operator::Index(_), _) => Some(Self::AnyRegister),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Access {
    pub reads: SmallVec<[Resource; 8]>,
    pub writes: SmallVec<[Resource; 8]>,
}

impl Access {
    pub fn of_value(value: &Expr) -> Self {
        let mut access = Self::default();
        value.walk(&mut |part| access.add(part));
        access
    }

    pub fn of(statement: &Statement) -> Self {
        let mut access = Self::default();
        statement.walk(&mut |part| access.add(part));
        access.writes.extend(statement.targets.iter().filter_map(Resource::named_by));
        access
    }

    /// Adds one part of an expression, without its operands.
    pub fn add(&mut self, part: &Expr) {
        self.reads.extend(Resource::named_by(part));
        let (reads, writes): (&[Resource], &[Resource]) = match *part {
            Expr::Apply(Operator::Builtin(builtin), _) => (builtin.reads, builtin.writes),
            Expr::Apply(Operator::Call(_), _) => (&Resource::GLOBAL, &Resource::GLOBAL),
            Expr::Apply(Operator::Unknown, _) => (&Resource::GLOBAL, &[]),
            Expr::Apply(Operator::Push, _) => (&[], &[Resource::Stack]),
            Expr::Apply(Operator::Pop, _) => (&[Resource::Stack], &[Resource::Stack]),
            Expr::Apply(Operator::Set(address), _) => (&[], &[Resource::Register(address)]),
            _ => return,
        };
        self.reads.extend_from_slice(reads);
        self.writes.extend_from_slice(writes);
    }

    /// Whether the two give the same in either order.
    pub fn commutes_with(&self, other: &Self) -> bool {
        let disturbs = |a: &Self, b: &Self| {
            let mut touched = b.reads.iter().chain(&b.writes);
            touched.any(|&touched| a.writes.iter().any(|written| written.overlaps(touched)))
        };
        !disturbs(self, other) && !disturbs(other, self)
    }
}
