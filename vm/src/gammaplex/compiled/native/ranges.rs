//! Proves which values of a block are integers that floating point would compute exactly.

use crate::{
    canvas::Pixel,
    gammaplex::{
        Binary, Unary,
        compiled::superblock::{Address, Node, Superblock},
        register_file::Register,
    },
    numeric::number::integer,
};

/// A float holds every integer up to this size.
const EXACT: i128 = 1 << 53;

/// The least and the greatest value, both within [`EXACT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range(i64, i64);

/// What is known of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Unknown,
    /// As an integer it lies in the range, but it may have a fraction or be negative zero.
    Bounded(Range),
    /// It is an integer in the range, and is computed as one.
    Whole(Range),
}

impl Range {
    pub const I32: Self = Self(i32::MIN as i64, i32::MAX as i64);

    /// The smallest range that holds these numbers, if they are exact.
    fn around(numbers: impl IntoIterator<Item = i128> + Clone) -> Option<Self> {
        let (least, most) = (numbers.clone().into_iter().min()?, numbers.into_iter().max()?);
        (-EXACT <= least && most <= EXACT).then_some(Self(least as i64, most as i64))
    }

    /// The results of an operation that is at its least and its greatest in a corner.
    fn combine(self, other: Self, operation: fn(i128, i128) -> i128) -> Option<Self> {
        let corners = [(self.0, other.0), (self.0, other.1), (self.1, other.0), (self.1, other.1)];
        Self::around(corners.map(|(a, b)| operation(a.into(), b.into())))
    }

    /// The results of any bitwise operation.
    fn bits(self, other: Self) -> Option<Self> {
        let (least, most) = (self.0.min(other.0), self.1.max(other.1));
        let size = i128::from((most.max(!least) as u64 + 1).next_power_of_two());
        Self::around([if least < 0 { -size } else { 0 }, size - 1])
    }

    fn has_zero(self) -> bool {
        self.0 <= 0 && 0 <= self.1
    }

    pub fn is_within(self, other: Self) -> bool {
        other.0 <= self.0 && self.1 <= other.1
    }
}

impl Kind {
    fn of(value: f64) -> Self {
        let whole = integer(value);
        Self::new(Range::around([whole.into()]), (whole as f64).to_bits() == value.to_bits())
    }

    fn new(range: Option<Range>, is_whole: bool) -> Self {
        range.map_or(Self::Unknown, if is_whole { Self::Whole } else { Self::Bounded })
    }

    fn up_to(most: impl Into<i64>) -> Self {
        Self::Whole(Range(0, most.into()))
    }

    fn range(self) -> Option<Range> {
        match self {
            Self::Unknown => None,
            Self::Bounded(range) | Self::Whole(range) => Some(range),
        }
    }

    pub fn whole(self) -> Option<Range> {
        if let Self::Whole(range) = self { Some(range) } else { None }
    }

    fn unary(unary: Unary, a: Self) -> Self {
        match unary {
            Unary::SquareRoot | Unary::Cosine => Self::Unknown,
            Unary::Not | Unary::Zero => Self::up_to(1),
            Unary::Negate => Self::binary(Binary::Multiply, a, Self::of(-1.0)),
            Unary::Increment => Self::binary(Binary::Add, a, Self::of(1.0)),
            Unary::Decrement => Self::binary(Binary::Subtract, a, Self::of(1.0)),
            Unary::Truncate => Self::new(a.range(), true),
        }
    }

    fn binary(binary: Binary, a: Self, b: Self) -> Self {
        let wholes = a.whole().zip(b.whole());
        let combined = |operation| wholes.and_then(|(a, b)| a.combine(b, operation));
        let bits = || a.range()?.bits(b.range()?);
        match binary {
            Binary::Add => Self::new(combined(|a, b| a + b), true),
            Binary::Subtract => Self::new(combined(|a, b| a - b), true),
            Binary::Multiply => {
                // Zero times a negative number is negative zero.
                let is_signed = |a: Range, b: Range| a.has_zero() && b.0 < 0;
                let is_whole = wholes.is_some_and(|(a, b)| !is_signed(a, b) && !is_signed(b, a));
                Self::new(combined(|a, b| a * b), is_whole)
            }
            // A quotient that is no integer is at least 1 ÷ b from one, which is more than it is
            // rounded by.
            Binary::Divide if b.whole().is_some_and(|b| b.0 == b.1 && b.0 > 0) => {
                Self::new(combined(|a, b| a / b), false)
            }
            Binary::Divide | Binary::Power => Self::Unknown,
            Binary::Remainder => {
                let by_divisor = a.range().map(|a| a.1.max(1) - 1).map(|most| Range(-most, most));
                let by_dividend = b.range().map(|b| Range(b.0.min(0), b.1.max(0)));
                let both =
                    by_divisor.zip(by_dividend).map(|(a, b)| Range(a.0.max(b.0), a.1.min(b.1)));
                Self::new(both.or(by_divisor).or(by_dividend), true)
            }
            Binary::And => {
                let masks = [a, b].into_iter().filter_map(Self::range).filter(|mask| mask.0 >= 0);
                let most = masks.map(|mask| mask.1).min();
                most.map_or_else(|| Self::new(bits(), true), Self::up_to)
            }
            Binary::Or | Binary::Xor => Self::new(bits(), true),
            // A comparison of floats is quicker to compute with as a float.
            Binary::Equal | Binary::Greater => Self::new(Some(Range(0, 1)), wholes.is_some()),
        }
    }
}

/// The kind of each node, if these registers hold an `i32` at the start. A store's is its value's.
pub fn infer(block: &Superblock, integers: &[Register]) -> Vec<Kind> {
    let mut registers = vec![Kind::Whole(Range::I32); integers.len()];
    let index = |register| integers.iter().position(|&one| one == register);
    let mut kinds: Vec<Kind> = Vec::with_capacity(block.nodes.len());
    for node in &block.nodes {
        kinds.push(match *node {
            Node::Constant(value) => Kind::of(value),
            Node::Pointer | Node::Address(_) => Kind::up_to(Register::MASK),
            Node::LastColumn | Node::LastRow => Kind::up_to(u16::MAX),
            Node::Mouse(_) => Kind::Whole(Range::I32),
            Node::Convert(..) | Node::GetPixel => Kind::up_to(Pixel::CHANNELS as i64),
            Node::Channel(..) | Node::Cell(..) => Kind::up_to(u8::MAX),
            Node::Unary(unary, a) => Kind::unary(unary, kinds[a.index()]),
            Node::Binary(binary, a, b) => Kind::binary(binary, kinds[a.index()], kinds[b.index()]),
            Node::Load(Address::Fixed(at)) => index(at).map_or(Kind::Unknown, |at| registers[at]),
            Node::Store(register, value) => {
                if let Some(at) = index(register) {
                    registers[at] = kinds[value.index()];
                }
                kinds[value.index()]
            }
            Node::Load(Address::Computed(..)) | Node::StoreComputed { .. } => Kind::Unknown,
            Node::Input(_) | Node::Random | Node::Time(_) | Node::Function(..) => Kind::Unknown,
            Node::Call(_) | Node::Return | Node::Output(..) | Node::Guard { .. } => Kind::Unknown,
        });
    }
    kinds
}

/// Those of the registers into which the block may store something else than an integer.
pub fn spoilt(block: &Superblock, integers: &[Register]) -> impl Iterator<Item = Register> {
    block.nodes.iter().zip(infer(block, integers)).filter_map(|(node, kind)| {
        let &Node::Store(register, _) = node else { return None };
        (kind.whole().is_none() && integers.contains(&register)).then_some(register)
    })
}
