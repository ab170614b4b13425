//! What the tracer needs to be told about a language.

use gpx_vm::{Cell, Class, Edit, Grid, Heading, Instruction, Ip, Turn};

use super::{Effect, Judge, Probe, Purpose, Stack, Trace, Value, Widening};
use crate::{
    Completion, Diagnostic, Hover, HoverPart, JumpKind,
    listing::{Lifter, Settings},
};

pub(crate) trait Dialect: Sized + Send + Sync + 'static {
    type Op: Copy + PartialEq + Send + Sync + 'static;
    /// All that is followed apart from the stack in use.
    type Memory: Memory;

    /// The decimal counter between numbers.
    const IDLE: f64;
    /// The machine's name for that counter.
    const COUNTER: &'static str;
    /// The coordinate that programs give to the first row and column.
    const ORIGIN: i64;
    /// The instruction that shows the drawing.
    const REDRAW: char;
    /// How many values a call pushes, for its return to pop.
    const RETURN_ADDRESS: u32;
    /// The instructions that are easy to leave out, each with how rare that slip is.
    const FORGETTABLE: &'static [(&'static str, u32)];
    const STRING_END: &'static str;
    /// The character that moves the start away from the corner, if there is one.
    const START_MARK: Option<char>;
    /// What a note may write before a register's number. Messages use the first.
    const REGISTER_PREFIXES: &'static [&'static str];
    /// The names that the language gives to its first registers.
    const REGISTER_NAMES: &'static [&'static str];
    /// The ways to use a named register: what follows the name in a list of completions, a verb,
    /// and the code after the address.
    const REGISTER_USES: &'static [(&'static str, &'static str, &'static str)];
    const GOTO: &'static str;
    const CALL: &'static str;

    /// The debugger's name for a register.
    fn variable(address: u32) -> String;

    fn start(grid: &Grid) -> Ip;

    /// What each byte means in each mode. Mode 0 is the normal one.
    fn readings() -> &'static [[Reading<Self::Op>; 256]];

    #[inline]
    fn read(mode: u8, byte: u8) -> Reading<Self::Op> {
        Self::readings()[usize::from(mode)][usize::from(byte)]
    }

    fn instruction(mode: u8, byte: u8) -> Option<&'static Instruction>;

    fn in_string(mode: u8) -> bool;

    /// What a cell whose action is [`Action::Number`] does to the top value and the counter.
    fn type_symbol(top: f64, counter: f64, byte: u8) -> Typed;

    /// The effect of an [`Action::Op`], or of an [`Action::Branch`] with its exit.
    fn apply(op: Self::Op, memory: &mut Self::Memory, probe: &mut Probe) -> Option<Exit>;

    /// What an operation has to do with the user, if anything.
    fn interaction(op: Self::Op) -> Option<Interaction>;

    /// What tells this language's code from comments.
    fn judge() -> &'static Judge;

    /// How many of the language's own findings hang on something that ranges might settle.
    fn doubts(_trace: &Trace<Self>) -> usize {
        0
    }

    /// The findings of the language's own rules.
    fn check(trace: &Trace<Self>, findings: &mut Vec<Diagnostic>);

    /// The title and description of a cell that has no row in the table.
    fn describe_other(mode: u8, symbol: char) -> [HoverPart; 2];

    /// Adds what the values before an operation say about it, and the memory, to its hover.
    fn describe(op: Option<Self::Op>, state: &State<Self>, trace: &Trace<Self>, hover: &mut Hover);

    /// Writes an operation or a branch down for the listing.
    fn lift(op: Self::Op, lifter: &mut Lifter);

    /// What the listing may assume of the memory.
    fn settings(memory: &Self::Memory) -> Settings;

    /// The register that a number names.
    fn address(_number: f64) -> Option<u32> {
        None
    }

    /// The instructions that can be typed in a mode.
    fn completions(mode: u8) -> Vec<Completion>;

    /// The edits that give a fresh machine these open calls, outermost first, and this memory.
    /// They leave the stack in use empty.
    fn set_up(memory: &Self::Memory, calls: &[Ip]) -> Vec<Edit>;
}

pub(crate) trait Memory: Clone + Send + Sync {
    fn initial() -> Self;

    fn unknown() -> Self;

    /// Adds the possibilities of `other`, and says whether that changed anything.
    fn join(&mut self, other: &Self, widen: Widening) -> bool;

    fn for_each_value(&mut self, change: &mut dyn FnMut(&mut Value));

    /// How many values a copy holds that it does not share with the original.
    fn weight(&self) -> usize;

    /// The values with origins that `joined` no longer follows.
    fn lost_in<'a>(&'a self, _joined: &'a Self) -> Vec<&'a Value> {
        Vec::new()
    }
}

/// All that is known before a step.
pub(crate) struct State<D: Dialect> {
    pub stack: Stack,
    pub memory: D::Memory,
    /// What the innermost open call has done to the stack so far, if that is known.
    pub effect: Option<Effect>,
}

impl<D: Dialect> Clone for State<D> {
    fn clone(&self) -> Self {
        Self { stack: self.stack.clone(), memory: self.memory.clone(), effect: self.effect }
    }
}

impl<D: Dialect> State<D> {
    pub fn join(&mut self, other: &Self, widen: Widening) -> bool {
        self.stack.join(&other.stack, widen)
            | self.memory.join(&other.memory, widen)
            | Effect::join(&mut self.effect, other.effect)
    }

    pub(super) fn weight(&self) -> usize {
        self.stack.values().len() + self.memory.weight()
    }
}

/// One cell, read in one mode.
#[derive(Clone, Copy)]
pub(crate) struct Reading<Op> {
    pub action: Action<Op>,
    /// The mode of the next cell.
    pub next: u8,
    /// Whether the decimal counter outlasts it.
    pub keeps_number: bool,
    pub class: Class,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action<Op> {
    Nothing,
    Turn(Turn),
    Skip(u8),
    /// A digit, or another part of a number.
    Number,
    /// An operation after which the IP moves on.
    Op(Op),
    /// An operation that decides where the IP goes.
    Branch(Op),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interaction {
    /// It changes the drawing.
    Draws,
    /// It shows the drawing, or reads it.
    Shows,
    /// It waits for the next frame or looks at the mouse, as the loop of a game does.
    Paces,
    /// Any other input or output.
    Other,
}

pub(crate) struct Typed {
    /// Whether `top` is pushed, and does not replace the top value.
    pub pushes: bool,
    /// `None` if the stack is left alone.
    pub top: Option<f64>,
    pub counter: f64,
}

/// Where the IP goes after a branch.
pub(crate) enum Exit {
    Halt,
    /// On, over this many cells.
    Skip(Value),
    /// To one of these cells; `None` if they are unknown. No headings means the present one.
    Jump {
        kind: JumpKind,
        to: Option<Vec<Cell>>,
        headings: Vec<Heading>,
    },
    /// On from the latest call, which the machine keeps in a ring that starts out full of `first`.
    Return {
        first: Ip,
    },
}

impl Exit {
    /// Pops x and then y, and goes there with the present heading.
    pub fn jump(kind: JumpKind, probe: &mut Probe) -> Self {
        let (x, y) = (probe.pop(), probe.pop());
        Self::Jump { kind, to: probe.locate(Purpose::Jump(kind), x, y), headings: Vec::new() }
    }

    /// Pops a condition, and goes over `cells` cells where it is 0.
    pub fn skip_if_zero(probe: &mut Probe, cells: u8) -> Self {
        let condition = probe.take_condition();
        let skipped = |number: f64| if number == 0.0 { cells.into() } else { 0.0 };
        Self::Skip(condition.map(skipped).or_else(|| Value::among([0.0, cells.into()])))
    }
}
