//! What each operation does to abstract values. It mirrors the machine's `execute`.

use gpx_vm::{
    Canvas, PromptKind, Stack,
    gammaplex::{self as vm, Binary, FIRST_RETURN, Op, STACK_SIZE, Unary, registers},
    math,
    number::integer,
};

use super::memory::Memory;
use crate::{
    JumpKind,
    tracer::{Bounds, Event, Exit, Probe, Purpose, Value},
};

pub(super) fn branch(op: Op, probe: &mut Probe) -> Exit {
    let kind = match op {
        Op::SkipIfZero(cells) => return Exit::skip_if_zero(probe, cells),
        Op::Return => return Exit::Return { first: FIRST_RETURN },
        Op::Goto => JumpKind::Goto,
        Op::Gosub => JumpKind::Call,
        _ => return Exit::Halt,
    };
    let (x, y) = (probe.pop(), probe.pop());
    Exit::Jump { kind, to: probe.locate(Purpose::Jump(kind), x, y), headings: Vec::new() }
}

#[inline]
pub(super) fn apply(op: Op, memory: &mut Memory, probe: &mut Probe) {
    let pushed = match op {
        Op::Push(value) => Value::of(value),
        Op::Pi => Value::of(std::f64::consts::PI),
        Op::Unary(Unary::Zero) => {
            probe.pop_or_zero();
            Value::of(0)
        }
        Op::Unary(Unary::Not) => probe.take_not(),
        Op::Unary(unary) => {
            let a = probe.take();
            a.map(|a| unary.apply(a)).or_else(|| probe.ranged(|| range_of_unary(unary, &a)))
        }
        Op::Binary(binary @ (Binary::Add | Binary::Subtract)) => {
            let (b, a) = (probe.pop(), probe.pop());
            if binary == Binary::Add { probe.add(&a, &b) } else { probe.subtract(&a, &b) }
        }
        Op::Binary(binary) => {
            let (b, a) = (probe.take(), probe.take());
            if binary == Binary::Divide && b.is_always(|b| b == 0.0) {
                probe.note(Event::DivisionByZero);
            }
            let result = a
                .combine(&b, |a, b| binary.apply(a, b))
                .or_else(|| range_of(binary, &a, &b, probe));
            if let Binary::Equal | Binary::Greater = binary {
                probe.compared(
                    &result,
                    &a,
                    [false, binary == Binary::Equal, binary == Binary::Greater],
                    &b,
                );
            }
            result
        }
        Op::Load => memory.load(probe),
        Op::Store => return memory.store(&probe.take(), probe),
        Op::SetPointer => return memory.point(&probe.take_address(), 0),
        Op::MovePointer(by) => return memory.point(&memory.pointer.clone(), by),
        Op::GetPointer => memory.pointer.clone(),
        Op::GetCell => {
            let (x, y) = (probe.pop(), probe.pop());
            probe.read_cell(x, y)
        }
        Op::Coin => Value::boolean(),
        Op::Random => probe.ranged(|| {
            Value::within(Bounds { low: 0.0, high: 1.0_f64.next_down(), whole: false, base: None })
        }),
        Op::Time => Value::Any,
        Op::LastColumn => memory.screen.map_or(Value::Any, |(width, _)| Value::of(width - 1)),
        Op::LastRow => memory.screen.map_or(Value::Any, |(_, height)| Value::of(height - 1)),
        Op::PrintInteger => probe.take().map(|value| integer(value).to_string().len() as f64),
        Op::PrintFloat | Op::Read(PromptKind::Character | PromptKind::Number) => {
            probe.take();
            Value::Any
        }
        Op::Drop => return drop(probe.pop()),
        Op::LoadList | Op::StoreList | Op::PresetList | Op::CustomList => {
            return use_list(op, memory, probe);
        }
        _ => {
            rearrange(op, probe);
            return apply_rare(op, memory, probe);
        }
    };
    probe.push(pushed);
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
        _ => Value::Any,
    }
}

fn range_of_unary(unary: Unary, a: &Value) -> Value {
    match (unary, a.bounds()) {
        (Unary::Increment | Unary::Decrement | Unary::Negate, _) => {
            a.sum(&Value::of(0), |a, _| unary.apply(a))
        }
        (Unary::Truncate, Some(bounds)) => {
            Value::integers(integer(bounds.low), integer(bounds.high))
        }
        _ => Value::Any,
    }
}

fn rearrange(op: Op, probe: &mut Probe) {
    let mut count = |fixed: Option<u8>, convert: fn(i64) -> i64| {
        fixed.map(usize::from).or_else(|| probe.take_count(convert)).filter(|&count| count > 0)
    };
    match op {
        Op::Duplicate(fixed) => count(fixed, |n| n).into_iter().for_each(|n| probe.duplicate(n)),
        Op::Swap(fixed) | Op::Roll(fixed) => match count(fixed, |n| n % STACK_SIZE as i64) {
            Some(beneath) if matches!(op, Op::Swap(_)) => probe.top(beneath + 1).swap(0, beneath),
            Some(beneath) => probe.top(beneath + 1).rotate_left(1),
            None => {}
        },
        Op::Reverse => {
            count(None, i64::saturating_abs).into_iter().for_each(|n| probe.top(n).reverse())
        }
        Op::ReverseString => probe.reverse_string(Stack::is_character),
        Op::DuplicateString => probe.duplicate_string(Stack::is_character),
        Op::PrintString => probe.take_string(Stack::is_character),
        Op::PrintCharacter => _ = probe.take(),
        _ => {}
    }
}

fn use_list(op: Op, memory: &mut Memory, probe: &mut Probe) {
    match (op, memory.list.clone()) {
        (Op::LoadList, Some(list)) => list.iter().rev().for_each(|&address| {
            let value = memory.read(address, probe);
            probe.push(value);
        }),
        (Op::StoreList, Some(list)) => list.iter().for_each(|&address| {
            let value = probe.pop_or_zero();
            probe.escape(&value);
            memory.write(address, &value, probe);
        }),
        (Op::LoadList, None) => probe.forget(),
        (Op::StoreList, None) => {
            probe.forget();
            memory.forget_registers();
        }
        (Op::PresetList, _) => match probe.take().constant().map(registers::preset) {
            Some(Some((_, addresses))) => memory.list = Some(addresses.collect()),
            Some(None) => {}
            None => memory.list = None,
        },
        (Op::CustomList, _) => {
            let length = probe.take_count(|count| registers::list_length(count as f64) as i64);
            let popped =
                length.map(|length| (0..length).map(|_| probe.take_address()).collect::<Vec<_>>());
            let address = |value: &Value| value.constant().map(registers::address);
            memory.list = popped.and_then(|popped| popped.iter().map(address).collect());
        }
        _ => {}
    }
}

fn apply_rare(op: Op, memory: &mut Memory, probe: &mut Probe) {
    let mut push_unknown = |count| (0..count).for_each(|_| probe.push(Value::Any));
    match op {
        Op::MousePosition => push_unknown(2),
        Op::GetPixel => push_unknown(3),
        Op::MouseButtons => (0..2).for_each(|_| probe.push(Value::boolean())),
        Op::Position => probe.position().into_iter().rev().for_each(|value| probe.push(value)),
        Op::Function => {
            let (number, u) = (probe.take(), probe.take());
            let unary =
                |number| vm::function(number).is_some_and(|function| function.operands == 1);
            match number.constant().map(vm::function) {
                Some(function) => function.into_iter().for_each(|f| probe.call(f, &u)),
                None if number.is_always(unary) => probe.push(Value::Any),
                None => probe.forget(),
            }
        }
        Op::HsvToRgb => probe.convert_colour(math::hsv_to_rgb),
        Op::RgbToHsv => probe.convert_colour(math::rgb_to_hsv),
        Op::SetCell => {
            let (x, y, value) = (probe.pop(), probe.pop(), probe.take());
            probe.write_cell(x, y, &value);
        }
        Op::Resize => {
            let [width, height] = [0, 1].map(|address| memory.get(address).constant().map(integer));
            memory.screen =
                width.zip(height).map(|(width, height)| Canvas::clamp_size(width, height));
        }
        Op::PrintCharacter | Op::PrintString => {
            (0..2).for_each(|address| memory.set(address, Value::Any));
        }
        Op::Read(PromptKind::Line) => {
            probe.take();
            probe.forget();
        }
        Op::SetAnchor => _ = probe.take(),
        _ => {}
    }
}
