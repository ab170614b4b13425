//! What each operation does to abstract values. It mirrors the machine's `execute`.

use std::sync::Arc;

use gpx_vm::{
    Canvas, PromptKind, Stack,
    gammaplex::{self as vm, Binary, FIRST_RETURN, Op, STACK_SIZE, Unary, registers},
    math,
    number::integer,
};

use super::memory::Memory;
use crate::{
    JumpKind,
    tracer::{Bounds, Event, Exit, Probe, Value},
};

/// Gives where the IP goes, if the operation decides that.
#[inline]
pub(super) fn apply(op: Op, memory: &mut Memory, probe: &mut Probe) -> Option<Exit> {
    let mut push_unknown = |count| (0..count).for_each(|_| probe.push(Value::Any));
    match op {
        Op::Nothing | Op::Turn(_) | Op::Skip(_) | Op::Digit(_) | Op::Point => {}
        Op::SkipIfZero(cells) => return Some(Exit::skip_if_zero(probe, cells)),
        Op::Halt => return Some(Exit::Halt),
        Op::Goto => return Some(Exit::jump(JumpKind::Goto, probe)),
        Op::Gosub => return Some(Exit::jump(JumpKind::Call, probe)),
        Op::Return => return Some(Exit::Return { first: FIRST_RETURN }),

        Op::Position => probe.position().into_iter().rev().for_each(|value| probe.push(value)),
        Op::Push(value) => probe.push(Value::of(value)),
        Op::Pi => probe.push(Value::of(std::f64::consts::PI)),
        Op::Unary(unary) => apply_unary(unary, probe),
        Op::Binary(binary) => apply_binary(binary, probe),
        Op::Function => apply_function(probe),
        Op::Coin => probe.push(Value::boolean()),
        Op::Random => {
            let fraction = Bounds::new(0.0, 1.0_f64.next_down(), false);
            probe.push(probe.ranged(|| Value::within(fraction)));
        }

        Op::Drop => _ = probe.pop(),
        Op::Duplicate(fixed) => {
            if let Some(count) = count(fixed, |count| count, probe) {
                probe.duplicate(count);
            }
        }
        Op::Swap(fixed) | Op::Roll(fixed) => match count(fixed, |n| n % STACK_SIZE as i64, probe) {
            Some(beneath) if matches!(op, Op::Swap(_)) => probe.top(beneath + 1).swap(0, beneath),
            Some(beneath) => probe.top(beneath + 1).rotate_left(1),
            None => {}
        },
        Op::Reverse => {
            if let Some(count) = count(None, i64::saturating_abs, probe) {
                probe.top(count).reverse();
            }
        }
        Op::ReverseString => probe.reverse_string(Stack::is_character),
        Op::DuplicateString => probe.duplicate_string(Stack::is_character),

        Op::MovePointer(by) => memory.move_pointer(by),
        Op::SetPointer => memory.point(&probe.take_address(), 0),
        Op::GetPointer => probe.push(memory.selected()),
        Op::Load => {
            let value = memory.load(probe);
            probe.push(value);
        }
        Op::Store => memory.store(&probe.take(), probe),
        Op::LoadList => load_list(memory, probe),
        Op::StoreList => store_list(memory, probe),
        Op::PresetList => match probe.take().constant().map(registers::preset) {
            Some(Some((_, addresses))) => memory.list = Some(addresses.collect()),
            Some(None) => {}
            None => memory.list = None,
        },
        Op::CustomList => memory.list = take_list(probe),
        Op::GetCell => {
            let (x, y) = (probe.pop(), probe.pop());
            let code = probe.read_cell(x, y);
            probe.push(code);
        }
        Op::SetCell => {
            let (x, y, value) = (probe.pop(), probe.pop(), probe.take());
            probe.write_cell(x, y, &value);
        }

        Op::Draw(_) | Op::Redraw | Op::Clear => {}
        Op::GetPixel => push_unknown(3),
        Op::HsvToRgb => probe.convert_colour(math::hsv_to_rgb),
        Op::RgbToHsv => probe.convert_colour(math::rgb_to_hsv),
        Op::Resize => {
            let [width, height] = [0, 1].map(|address| memory.get(address).constant().map(integer));
            memory.screen =
                width.zip(height).map(|(width, height)| Canvas::clamp_size(width, height));
        }
        Op::LastColumn | Op::LastRow => {
            let length = |(width, height)| if op == Op::LastColumn { width } else { height };
            probe.push(memory.screen.map_or(Value::Any, |size| Value::of(length(size) - 1)));
        }

        Op::PrintCharacter | Op::PrintString => {
            match op == Op::PrintString {
                true => probe.take_string(Stack::is_character),
                false => _ = probe.take(),
            }
            (0..2).for_each(|address| memory.set(address, Value::Any));
        }
        Op::PrintInteger => {
            let length = probe.take().map(|value| integer(value).to_string().len() as f64);
            probe.push(length);
        }
        Op::PrintFloat | Op::Read(PromptKind::Number) => {
            probe.take();
            probe.push(Value::Any);
        }
        Op::Read(PromptKind::Character) => {
            probe.take();
            probe.push(probe.ranged(|| Value::integers(0, 255)));
        }
        Op::Read(PromptKind::Line) => {
            probe.take();
            probe.forget();
        }
        Op::MousePosition => push_unknown(2),
        Op::MouseButtons => (0..2).for_each(|_| probe.push(Value::boolean())),
        Op::Time => push_unknown(1),
        Op::SetAnchor => _ = probe.take(),
        Op::WaitForKey | Op::Anchor | Op::CycleDebug | Op::ResetDebug => {}
    }
    None
}

#[inline]
fn apply_unary(unary: Unary, probe: &mut Probe) {
    let result = match unary {
        Unary::Zero => {
            probe.pop_or_zero();
            Value::of(0)
        }
        Unary::Not => probe.take_not(),
        Unary::Increment | Unary::Decrement | Unary::Negate => {
            let (a, apply) = (probe.take(), |a| unary.apply(a));
            a.map(apply).or_else(|| probe.ranged(|| a.sum(&Value::of(0), |a, _| apply(a))))
        }
        Unary::Truncate => {
            let a = probe.take();
            let (low, high) = a.bounds().unwrap_or(Bounds::ALL).truncated();
            a.map(|a| unary.apply(a)).or_else(|| probe.ranged(|| Value::integers(low, high)))
        }
        Unary::SquareRoot | Unary::Cosine => probe.take().map(|a| unary.apply(a)),
    };
    probe.push(result);
}

#[inline]
fn apply_binary(binary: Binary, probe: &mut Probe) {
    let (b, a) = (probe.pop(), probe.pop());
    let result = if binary == Binary::Add {
        probe.add(&a, &b)
    } else if binary == Binary::Subtract {
        probe.subtract(&a, &b)
    } else {
        [&a, &b].into_iter().for_each(|value| probe.escape(value));
        a.combine(&b, |a, b| binary.apply(a, b)).or_else(|| range_of(binary, &a, &b, probe))
    };
    if binary == Binary::Divide && b.is_always(|b| b == 0.0) {
        probe.note(Event::DivisionByZero);
    }
    if let Binary::Equal | Binary::Greater = binary {
        let allows = [false, binary == Binary::Equal, binary == Binary::Greater];
        probe.compared(&result, &a, allows, &b);
    }
    probe.push(result);
}

/// All that an operation can give when an operand is no constant or set.
fn range_of(binary: Binary, a: &Value, b: &Value, probe: &Probe) -> Value {
    let limit =
        |value: &Value| value.constant().map(integer).filter(|limit| (0..1 << 32).contains(limit));
    let integers = |low, high| {
        let value = Value::integers(low, high);
        if value.is_known() { value } else { probe.ranged(|| value) }
    };
    match (binary, limit(a), limit(b)) {
        (Binary::Equal | Binary::Greater, ..) => Value::boolean(),
        (Binary::Remainder, Some(divisor), _) => {
            let signed = b.bounds().is_none_or(|dividend| dividend.low < 0.0);
            integers(if signed { 1 - divisor.max(1) } else { 0 }, divisor.max(1) - 1)
        }
        (Binary::And, Some(mask), _) | (Binary::And, _, Some(mask)) => {
            let bits = (0..=mask).map(|bits| (bits & mask) as f64);
            Value::among(bits.take(if mask < 256 { 256 } else { 0 })).or_else(|| integers(0, mask))
        }
        (Binary::Multiply, ..) => probe.ranged(|| a.product(b)),
        (Binary::Divide, ..) => probe.ranged(|| a.quotient(b)),
        (Binary::Add | Binary::Subtract | Binary::Power, ..) => Value::Any,
        (Binary::Remainder | Binary::And | Binary::Or | Binary::Xor, ..) => Value::Any,
    }
}

fn apply_function(probe: &mut Probe) {
    let (number, u) = (probe.take(), probe.take());
    let unary = |number| vm::function(number).is_some_and(|function| function.operands == 1);
    match number.constant().map(vm::function) {
        Some(function) => function.into_iter().for_each(|f| probe.call(f, &u)),
        None if number.is_always(unary) => probe.push(Value::Any),
        None => probe.forget(),
    }
}

/// The count that an instruction has built in, or else pops. `None` if it is 0 or unknown.
#[inline]
fn count(fixed: Option<u8>, convert: fn(i64) -> i64, probe: &mut Probe) -> Option<usize> {
    fixed.map(usize::from).or_else(|| probe.take_count(convert)).filter(|&count| count > 0)
}

fn load_list(memory: &Memory, probe: &mut Probe) {
    let Some(list) = &memory.list else {
        probe.note(Event::AccessWithin { first: 0, last: u32::MAX, write: false });
        return probe.forget();
    };
    for &address in list.iter().rev() {
        let value = memory.read(address, probe);
        probe.push(value);
    }
}

fn store_list(memory: &mut Memory, probe: &mut Probe) {
    let Some(list) = memory.list.clone() else {
        probe.forget();
        return memory.forget_registers(probe);
    };
    for &address in list.iter() {
        let value = probe.pop_or_zero();
        probe.escape(&value);
        memory.write(address, &value, probe);
    }
}

fn take_list(probe: &mut Probe) -> Option<Arc<[u32]>> {
    let length = probe.take_count(|count| registers::list_length(count as f64) as i64)?;
    let popped: Vec<Value> = (0..length).map(|_| probe.take_address()).collect();
    popped.iter().map(|value| value.constant().map(registers::address)).collect()
}
