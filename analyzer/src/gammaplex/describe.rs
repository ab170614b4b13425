//! The parts of a hover that only Gammaplex has.

use gpx_vm::{
    canvas::Pen,
    gammaplex::{
        Op, function, prompt_message,
        registers::{self, STYLE},
    },
};

use super::{Gammaplex, memory::Memory};
use crate::{
    Hover, HoverPart,
    tracer::{Dialect, Interaction, State, Trace, Value},
};

/// A hover lists at most this many registers.
const MOST_REGISTERS: usize = 16;

fn variables(trace: &Trace<Gammaplex>, addresses: impl Iterator<Item = u32>) -> String {
    let names: Vec<String> = addresses.map(|address| trace.variable_name(address)).collect();
    if names.is_empty() { "none".into() } else { names.join(", ") }
}

fn style_bits(value: &Value) -> Option<HoverPart> {
    let style = registers::style(value.constant()?);
    let set = (0..).zip(Pen::STYLES).filter(|&(bit, _)| style >> bit & 1 != 0);
    let names: Vec<String> = set.map(|(bit, name)| format!("{} {name}", 1 << bit)).collect();
    (!names.is_empty()).then(|| HoverPart::fact("Style", names.join(", ")))
}

/// What the operands of an operation mean.
pub(super) fn operands(
    op: Option<Op>,
    state: &State<Gammaplex>,
    trace: &Trace<Gammaplex>,
    blocks: &mut Vec<HoverPart>,
) {
    let (top, memory) = (state.stack.peek(0), &state.memory);
    let named = |address: Option<f64>| {
        Some(HoverPart::fact("Register", trace.register_name(registers::address(address?))))
    };
    let fact = match op {
        Some(Op::Function) => top.constant().map(|number| {
            HoverPart::fact(
                "Function",
                function(number).map_or("none of that number", |f| f.formula),
            )
        }),
        Some(Op::PresetList) => {
            top.constant().and_then(registers::preset).map(|(name, addresses)| {
                HoverPart::fact("Preset", format!("{name}: {}", variables(trace, addresses)))
            })
        }
        Some(Op::LoadList | Op::StoreList) => memory
            .list
            .as_ref()
            .map(|list| HoverPart::fact("Stack program", variables(trace, list.iter().copied()))),
        Some(Op::SetPointer) => named(top.constant()),
        Some(Op::MovePointer(by)) => named(memory.pointer.constant().map(|at| at + f64::from(by))),
        Some(Op::Load | Op::Store) => named(memory.pointer.constant()),
        Some(Op::Read(kind)) => (top.constant().map(|number| prompt_message(kind, number)))
            .filter(|message| !message.is_empty())
            .map(|message| HoverPart::fact("Prompt", message)),
        _ => None,
    };
    blocks.extend(fact);
    let draws = op.and_then(Gammaplex::interaction) == Some(Interaction::Draws);
    if op == Some(Op::Store) && memory.pointer.constant() == Some(STYLE.into()) {
        blocks.extend(style_bits(&top));
    } else if draws {
        blocks.extend(style_bits(&memory.get(STYLE)));
    }
}

/// The registers that are known, apart from those that still hold what they started with.
pub(super) fn registers(memory: &Memory, trace: &Trace<Gammaplex>, hover: &mut Hover) {
    let changed =
        memory.known().filter(|(at, value)| value.constant() != Some(registers::initial(*at)));
    let mut shown: Vec<String> =
        changed.map(|(at, value)| format!("{} = {value}", trace.variable_name(*at))).collect();
    if shown.len() > MOST_REGISTERS {
        shown.splice(MOST_REGISTERS.., ["…".into()]);
    }
    if !shown.is_empty() {
        hover.fact("Registers", shown.join(", "));
    }
}
