//! Gammaplex as a dialect of the tracer.

mod describe;
mod effects;
mod lift;
mod memory;
mod rules;

use std::sync::LazyLock;

use gpx_vm::{
    Class, Edit, Grid, Instruction, Ip,
    gammaplex::{self as vm, Mode, Op, decode, type_digit},
};

use crate::{
    Completion, Diagnostic, Hover, HoverPart,
    languages::Support,
    listing::{Lifter, Settings},
    tracer::{
        self, Action, Dialect, Exit, Interaction, Judge, Probe, Reading, State, Trace, Typed,
        rules::never_redrawn,
    },
};

pub(crate) static SUPPORT: Support = Support {
    ids: &["gammaplex"],
    analyze: tracer::analyze::<Gammaplex>,
    rules: &[tracer::rules::RULES, rules::RULES],
};

pub(crate) struct Gammaplex;

fn mode_of(mode: u8) -> Mode {
    Mode::ALL[usize::from(mode)]
}

fn read(mode: Mode, byte: u8) -> Reading<Op> {
    let decoded = decode(mode, byte);
    let action = match decoded.op {
        Op::Nothing => Action::Nothing,
        Op::Turn(turn) => Action::Turn(turn),
        Op::Skip(cells) => Action::Skip(cells),
        Op::Digit(_) | Op::Point => Action::Number,
        op @ (Op::SkipIfZero(_) | Op::Halt | Op::Goto | Op::Gosub | Op::Return) => {
            Action::Branch(op)
        }
        op => Action::Op(op),
    };
    let class = match (mode, decoded.instruction()) {
        (Mode::String, _) => Class::String,
        (_, instruction) => instruction.map_or(Class::Nothing, |instruction| instruction.class),
    };
    Reading { action, next: decoded.next as u8, keeps_number: decoded.keeps_number, class }
}

impl Dialect for Gammaplex {
    type Op = Op;
    type Memory = memory::Memory;

    const IDLE: f64 = 1.0;
    const COUNTER: &'static str = "dc";
    const ORIGIN: i64 = 0;
    const REDRAW: char = 'R';
    const RETURN_ADDRESS: u32 = 0;
    const FORGETTABLE: &'static [(&'static str, u32)] = &[("Xg", 3), ("E", 5), ("D", 5)];
    const STRING_END: &'static str = "\"X";
    const START_MARK: Option<char> = Some('@');
    const REGISTER_PREFIXES: &'static [&'static str] = &["r"];
    const REGISTER_NAMES: &'static [&'static str] = &vm::registers::NAMES;
    const REGISTER_USES: &'static [(&'static str, &'static str, &'static str)] =
        &[("", "load", "]("), (" =", "store into", "])")];
    const GOTO: &'static str = "G";
    const CALL: &'static str = "XG";

    fn variable(address: u32) -> String {
        format!("r{address}")
    }

    fn start(grid: &Grid) -> Ip {
        vm::start(grid)
    }

    #[inline]
    fn readings() -> &'static [[Reading<Op>; 256]] {
        static TABLE: LazyLock<[[Reading<Op>; 256]; Mode::ALL.len()]> = LazyLock::new(|| {
            Mode::ALL.map(|mode| std::array::from_fn(|byte| read(mode, byte as u8)))
        });
        &*TABLE
    }

    fn instruction(mode: u8, byte: u8) -> Option<&'static Instruction> {
        // `X#` is the manual's way of taking an `X` back.
        let cancels = (mode_of(mode), byte) == (Mode::Extended, b'#');
        decode(if cancels { Mode::Normal } else { mode_of(mode) }, byte).instruction()
    }

    fn in_string(mode: u8) -> bool {
        mode_of(mode).in_string()
    }

    #[inline]
    fn type_symbol(top: f64, counter: f64, byte: u8) -> Typed {
        let pushes = counter == Self::IDLE;
        if byte == b'.' {
            return Typed { pushes, top: pushes.then_some(0.0), counter: 0.1 };
        }
        let (top, counter) = if pushes { (0.0, 0.0) } else { (top, counter) };
        let (top, counter) = type_digit(top, counter, byte - b'0');
        Typed { pushes, top: Some(top), counter }
    }

    #[inline]
    fn apply(op: Op, memory: &mut Self::Memory, probe: &mut Probe) -> Option<Exit> {
        effects::apply(op, memory, probe)
    }

    #[inline]
    fn interaction(op: Op) -> Option<Interaction> {
        use Op::*;
        if matches!(op, Draw(_) | PrintCharacter | PrintString | PrintInteger | PrintFloat) {
            Some(Interaction::Draws)
        } else if matches!(op, Redraw | GetPixel) {
            Some(Interaction::Shows)
        } else if matches!(op, Anchor | WaitForKey | MousePosition | MouseButtons) {
            Some(Interaction::Paces)
        } else {
            matches!(op, Read(_)).then_some(Interaction::Other)
        }
    }

    fn judge() -> &'static Judge {
        static JUDGE: LazyLock<Judge> =
            LazyLock::new(|| Judge::learn::<Gammaplex>(include_str!("samples.txt")));
        &JUDGE
    }

    fn doubts(trace: &Trace<Self>) -> usize {
        rules::unset_register::doubts(trace)
    }

    fn check(trace: &Trace<Self>, findings: &mut Vec<Diagnostic>) {
        never_redrawn::check(trace, findings);
        rules::check(trace, findings);
    }

    fn describe_other(mode: u8, symbol: char) -> [HoverPart; 2] {
        match mode_of(mode) {
            Mode::String if symbol == '"' => HoverPart::escape(
                symbol,
                "Makes the next cell a string command. With `X`, that ends the string.",
            ),
            Mode::String => HoverPart::character(symbol),
            Mode::Normal => HoverPart::unknown("", symbol),
            Mode::Extended => HoverPart::unknown("X", symbol),
            Mode::Command | Mode::TwoCommands => HoverPart::unknown("\"", symbol),
        }
    }

    fn describe(op: Option<Op>, state: &State<Self>, trace: &Trace<Self>, hover: &mut Hover) {
        describe::operands(op, state, trace, &mut hover.blocks);
        describe::registers(&state.memory, trace, hover);
    }

    fn lift(op: Op, lifter: &mut Lifter) {
        lift::lift(op, lifter);
    }

    fn settings(memory: &Self::Memory) -> Settings {
        lift::settings(memory)
    }

    fn address(number: f64) -> Option<u32> {
        Some(vm::registers::address(number))
    }

    fn completions(mode: u8) -> Vec<Completion> {
        Completion::among(vm::INSTRUCTIONS, |symbol| {
            let prefixed = |prefix| symbol.strip_prefix(prefix).filter(|rest| !rest.is_empty());
            match mode_of(mode) {
                Mode::Normal => prefixed('"').is_none().then_some(symbol),
                Mode::Extended => prefixed('X'),
                Mode::String => prefixed('"').map(|_| symbol),
                Mode::Command | Mode::TwoCommands => prefixed('"'),
            }
        })
    }

    fn set_up(memory: &Self::Memory, calls: &[Ip]) -> Vec<Edit> {
        // A GOSUB pops two zeros from the empty stack, and the next move takes the IP back.
        let call = |&to: &Ip| [Edit::Move { to }, Edit::Execute { symbol: "XG".into() }];
        calls.iter().flat_map(call).chain(memory.edits()).collect()
    }
}
