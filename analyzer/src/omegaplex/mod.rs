//! Omegaplex as a dialect of the tracer.

mod effects;
mod lift;
mod memory;
mod rules;

use std::sync::LazyLock;

use gpx_vm::{
    Class, Edit, Grid, Instruction, Ip,
    canvas::Pen,
    number::integer,
    omegaplex::{self as vm, Mode, Op, decode, move_decimal, type_digit},
};

use crate::{
    Completion, Diagnostic, Hover, HoverPart,
    languages::Support,
    listing::{Lifter, Settings},
    tracer::{
        self, Act, Action, Confidence, Dialect, Exit, Interaction, Judge, Probe, Reading, State,
        Trace, Typed, rules::never_redrawn,
    },
};

pub(crate) static SUPPORT: Support = Support {
    ids: &["omegaplex"],
    analyze: tracer::analyze::<Omegaplex>,
    rules: &[tracer::rules::RULES, rules::RULES],
};

pub(crate) struct Omegaplex;

fn mode_of(mode: u8) -> Mode {
    Mode::ALL[usize::from(mode)]
}

fn read(mode: Mode, byte: u8) -> Reading<Op> {
    let decoded = decode(mode, byte);
    let action = match decoded.op {
        Op::Digit(_) | Op::MoveDecimal(_) => Action::Number,
        Op::SkipIfZero | Op::SkipMany | Op::Halt => Action::Branch(decoded.op),
        Op::Goto | Op::GotoAndTell | Op::GotoAndTurn => Action::Branch(decoded.op),
        Op::Skip => Action::Skip(1),
        Op::Turn(turn) => Action::Turn(turn),
        Op::Nothing => Action::Nothing,
        op => Action::Op(op),
    };
    let unlisted = if mode == Mode::String { Class::String } else { Class::Nothing };
    let class = decoded.instruction().map_or(unlisted, |instruction| instruction.class);
    Reading { action, next: decoded.next.number(), keeps_number: decoded.keeps_number, class }
}

impl Dialect for Omegaplex {
    type Op = Op;
    type Memory = memory::Memory;

    const IDLE: f64 = 0.0;
    const COUNTER: &'static str = "decimal";
    const ORIGIN: i64 = 1;
    const REDRAW: char = '@';
    const RETURN_ADDRESS: u32 = 3;
    const FORGETTABLE: &'static [(&'static str, u32)] = &[("Z", 5), ("d", 5)];
    const STRING_END: &'static str = "\"";
    const START_MARK: Option<char> = None;
    const REGISTER_PREFIXES: &'static [&'static str] = &["stack", "s", "r"];
    const REGISTER_NAMES: &'static [&'static str] = &[];
    const REGISTER_USES: &'static [(&'static str, &'static str, &'static str)] =
        &[("", "select", "s")];
    const GOTO: &'static str = "g";
    const CALL: &'static str = "G";

    fn variable(stack: u32) -> String {
        format!("stack{stack}_0")
    }

    fn start(_: &Grid) -> Ip {
        vm::START
    }

    #[inline]
    fn readings() -> &'static [[Reading<Op>; 256]] {
        static TABLE: LazyLock<[[Reading<Op>; 256]; Mode::ALL.len()]> = LazyLock::new(|| {
            Mode::ALL.map(|mode| std::array::from_fn(|byte| read(mode, byte as u8)))
        });
        &*TABLE
    }

    fn instruction(mode: u8, byte: u8) -> Option<&'static Instruction> {
        decode(mode_of(mode), byte).instruction()
    }

    fn in_string(mode: u8) -> bool {
        mode_of(mode).in_string()
    }

    fn type_symbol(top: f64, counter: f64, byte: u8) -> Typed {
        let moved = |by| Typed {
            pushes: false,
            top: None,
            counter: move_decimal(counter as i8, by).into(),
        };
        match byte {
            b'.' => moved(-1),
            b',' => moved(1),
            _ if counter == Self::IDLE => {
                Typed { pushes: true, top: Some((byte - b'0').into()), counter: 1.0 }
            }
            _ => Typed {
                pushes: false,
                top: Some(type_digit(top, counter as i8, byte - b'0')),
                counter,
            },
        }
    }

    fn apply(op: Op, memory: &mut Self::Memory, probe: &mut Probe) -> Option<Exit> {
        effects::apply(op, memory, probe)
    }

    fn interaction(op: Op) -> Option<Interaction> {
        use Op::*;
        if matches!(op, Draw(_)) {
            Some(Interaction::Draws)
        } else if op == Redraw {
            Some(Interaction::Shows)
        } else if matches!(op, MousePosition | WaitForKey) {
            Some(Interaction::Paces)
        } else {
            let reads = matches!(op, ReadLine(_) | ReadNumber(_) | ReadByte);
            (reads || matches!(op, PrintInteger | PrintString | WriteString))
                .then_some(Interaction::Other)
        }
    }

    fn judge() -> &'static Judge {
        static JUDGE: LazyLock<Judge> =
            LazyLock::new(|| Judge::learn::<Omegaplex>(include_str!("samples.txt")));
        &JUDGE
    }

    fn check(trace: &Trace<Self>, findings: &mut Vec<Diagnostic>) {
        // The end of a program that has printed shows the screen, without a redraw.
        let mut acts = trace.nodes(Confidence::Speculative).flat_map(|node| trace.acts(node));
        if !acts.any(|(_, act)| matches!(act, Act::Op(Op::PrintInteger | Op::PrintString))) {
            never_redrawn::check(trace, findings);
        }
        rules::check(trace, findings);
    }

    fn describe_other(mode: u8, symbol: char) -> [HoverPart; 2] {
        match mode_of(mode) {
            Mode::String if symbol == '~' => {
                HoverPart::escape(symbol, "Makes the next cell a command.")
            }
            Mode::String => HoverPart::character(symbol),
            Mode::Escaped => HoverPart::unknown("~", symbol),
            Mode::Normal | Mode::Commands(_) => HoverPart::unknown("", symbol),
        }
    }

    fn describe(op: Option<Op>, state: &State<Self>, trace: &Trace<Self>, hover: &mut Hover) {
        let top = state.stack.peek(0).constant();
        let nth =
            |names: &[&'static str]| names.get(usize::try_from(integer(top?) - 1).ok()?).copied();
        let meaning = match op.filter(|_| top.is_some_and(|top| top >= 0.0)) {
            Some(Op::Function) => {
                top.and_then(vm::function).map(|function| ("Function", function.formula))
            }
            Some(Op::ToggleStyle | Op::GetStyle) => nth(&Pen::STYLES).map(|name| ("Style", name)),
            Some(Op::SetGraphicPointer) => nth(&vm::GRAPHIC_POINTERS).map(|name| ("Setting", name)),
            _ => None,
        };
        hover.blocks.extend(meaning.map(|(label, name)| HoverPart::fact(label, name)));
        state.memory.describe(trace.names(), hover);
    }

    fn lift(op: Op, lifter: &mut Lifter) {
        lift::lift(op, lifter);
    }

    fn settings(memory: &Self::Memory) -> Settings {
        lift::settings(memory)
    }

    fn address(number: f64) -> Option<u32> {
        // 0 means the current stack, whichever that is.
        (integer(number) != 0).then(|| vm::stack_named(number, 1).into())
    }

    fn completions(mode: u8) -> Vec<Completion> {
        Completion::among(vm::INSTRUCTIONS, |symbol| {
            let escaped = symbol.strip_prefix('~').filter(|rest| !rest.is_empty());
            match mode_of(mode) {
                Mode::Normal | Mode::Commands(_) => escaped.is_none().then_some(symbol),
                Mode::String => (escaped.is_some() || symbol == "\"").then_some(symbol),
                Mode::Escaped => escaped,
            }
        })
    }

    fn set_up(memory: &Self::Memory, _: &[Ip]) -> Vec<Edit> {
        memory.edits()
    }
}
