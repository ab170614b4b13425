//! What each operation does to abstract values. It mirrors the machine's `execute`.

use gpx_vm::{
    Canvas, Heading,
    canvas::Pen,
    math,
    number::integer,
    omegaplex::{self as vm, Binary, Op, Operand, STACKS, Unary, heading_named, heading_number},
};

use super::memory::{Memory, Named};
use crate::{
    JumpKind,
    tracer::{Event, Exit, Probe, Purpose, Stack, Value},
};

/// Gives where the IP goes, if the operation decides that.
pub(super) fn apply(op: Op, memory: &mut Memory, probe: &mut Probe) -> Option<Exit> {
    match op {
        Op::Nothing | Op::Turn(_) | Op::Skip | Op::Digit(_) | Op::MoveDecimal(_) => {}
        Op::SkipIfZero => return Some(Exit::skip_if_zero(probe, 1)),
        Op::SkipMany => return Some(Exit::Skip(probe.take().map(|cells| cells.max(0.0).trunc()))),
        Op::Halt => return Some(Exit::Halt),
        Op::Goto => return Some(Exit::jump(JumpKind::Goto, probe)),
        Op::GotoAndTell => {
            let exit = Exit::jump(JumpKind::Call, probe);
            let heading = Value::of(heading_number(probe.ip().heading));
            probe.position().into_iter().chain([heading]).for_each(|value| probe.push(value));
            return Some(exit);
        }
        Op::GotoAndTurn => {
            let (kind, x, y) = (JumpKind::Return, probe.pop(), probe.pop());
            let (to, number) = (probe.locate(Purpose::Jump(kind), x, y), probe.take());
            let possible = |&one: &Heading| !number.is_always(|it| heading_named(it) != one);
            let headings = Heading::CARDINAL.into_iter().filter(possible).collect();
            return Some(Exit::Jump { kind, to, headings });
        }

        Op::Push(value) => probe.push(Value::of(value)),
        Op::Unary(unary) => apply_unary(unary, probe),
        Op::Binary(binary) => apply_binary(binary, probe),
        Op::Function => match probe.take().constant().map(vm::function) {
            Some(Some(function)) => {
                let u = probe.take();
                probe.call(function, &u);
            }
            Some(None) => {}
            None => probe.forget(),
        },
        Op::RandomInteger => match take_integers(probe) {
            Some((a, b)) => probe.push(Value::integers(a.min(b), a.max(b))),
            None => probe.push(Value::Any),
        },
        Op::RandomFloat => {
            take_integers(probe);
            probe.push(Value::Any);
        }

        Op::MovePointer(by) => {
            let moved = |pointer: u16| (pointer - 1).wrapping_add_signed(by.into()) % STACKS + 1;
            memory.select(memory.pointer.map(moved), probe);
        }
        Op::SetPointer => {
            let number = probe.take_address();
            if memory.named(&number) != Named::Current {
                memory.select(memory.number(&number), probe);
            }
        }
        Op::GetPointer => probe.push(memory.pointer.map_or(Value::Any, Value::of)),
        Op::CopyFrom | Op::CopyTo => {
            let other = memory.named(&probe.take_address());
            let (from, to) =
                if op == Op::CopyTo { (Named::Current, other) } else { (other, Named::Current) };
            memory.append(to, &memory.read(from, probe), probe);
        }
        Op::GetCell(operand) => {
            let (x, y) = position(operand, memory, probe);
            let code = probe.read_cell(x, y);
            // Programs leave the stack's number out, since 0 means the current one.
            let number = (operand == Operand::Popped).then(|| probe.pop_or_zero());
            number.iter().for_each(|number| probe.escape(number));
            let onto = number.map_or(Named::Current, |number| memory.named(&number));
            memory.append(onto, &Stack::of(code), probe);
        }
        Op::SetCell(operand) => {
            let ((x, y), code) = (position(operand, memory, probe), probe.take());
            probe.write_cell(x, y, &code);
        }

        Op::Drop => _ = probe.pop(),
        Op::Duplicate => probe.duplicate(1),
        Op::DropMany => {
            (0..probe.take_count(|n| n).unwrap_or(0)).for_each(|_| _ = probe.pop_or_zero())
        }
        Op::DuplicateMany => probe.take_count(|n| n).into_iter().for_each(|n| probe.duplicate(n)),
        Op::RollUp => roll(<[Value]>::rotate_right, probe),
        Op::RollDown => roll(<[Value]>::rotate_left, probe),
        Op::ReverseString => probe.reverse_string(is_character),
        Op::DuplicateString => probe.duplicate_string(is_character),
        Op::ToText => probe.forget(),
        Op::FromText => parse_digits(probe),

        Op::Draw(_) => memory.draw(probe),
        Op::Redraw | Op::Clear => {}
        Op::SetGraphicPointer => {
            let (setting, stack) =
                (probe.take().constant().map(integer), memory.number(&probe.take()));
            match setting {
                Some(setting @ 1..=6) => memory.graphic_pointers[setting as usize - 1] = stack,
                Some(_) => {}
                None => memory.graphic_pointers = [None; 6],
            }
        }
        Op::ToggleStyle => {
            let bit = |number| {
                (1..=Pen::STYLES.len() as i64).position(|n| n == number).map_or(0, |at| 1 << at)
            };
            let toggled = probe.take().constant().map(integer).map(bit);
            memory.style = memory.style.zip(toggled).map(|(style, bit): (u32, u32)| style ^ bit);
        }
        Op::GetStyle => {
            probe.take();
            probe.push(Value::boolean());
        }
        Op::RgbToHsv => probe.convert_colour(math::rgb_to_hsv),
        Op::HsvToRgb => probe.convert_colour(math::hsv_to_rgb),
        Op::Resize => {
            let size = take_integers(probe);
            memory.screen = size.map(|(width, height)| Canvas::clamp_size(width, height));
        }
        Op::Width => probe.push(memory.screen.map_or(Value::Any, |size| Value::of(size.0))),
        Op::Height => probe.push(memory.screen.map_or(Value::Any, |size| Value::of(size.1))),

        Op::PrintInteger => {
            probe.take();
            memory.draw(probe);
        }
        Op::PrintString => {
            probe.take_string(is_character);
            memory.draw(probe);
        }
        Op::ReadLine(operand) | Op::ReadNumber(operand) => {
            memory.draw(probe);
            let (x, y) = position(operand, memory, probe);
            [x, y].iter().for_each(|value| probe.escape(value));
            if matches!(op, Op::ReadLine(_)) { probe.forget() } else { probe.push(Value::Any) }
        }
        Op::MousePosition => (0..2).for_each(|_| probe.push(Value::Any)),
        Op::Time | Op::Lap => probe.push(Value::Any),
        Op::SetDebug => _ = probe.take(),
        Op::WaitForKey | Op::ResetDebug | Op::Seek(_) => {}
        // Whether it takes a name depends on whether a file is open.
        Op::OpenOrClose => {
            probe.forget();
            probe.push(Value::boolean());
        }
        Op::ReadByte => {
            [Value::Any, Value::boolean()].into_iter().for_each(|value| probe.push(value))
        }
        Op::WriteString => probe.take_string(is_character),
    }
    None
}

fn apply_unary(unary: Unary, probe: &mut Probe) {
    let result = match unary {
        Unary::Not => probe.take_not(),
        Unary::SquareRoot => probe.take().map(f64::sqrt),
        Unary::Increment | Unary::Decrement => {
            let (a, apply) = (probe.take(), |a| unary.apply(a));
            a.map(apply).or_else(|| probe.ranged(|| a.sum(&Value::of(0), |a, _| apply(a))))
        }
    };
    probe.push(result);
}

fn apply_binary(binary: Binary, probe: &mut Probe) {
    let (top, second) = (probe.pop(), probe.pop());
    let mut computed = |otherwise: &dyn Fn(&Probe) -> Value| {
        [&top, &second].into_iter().for_each(|value| probe.escape(value));
        second.combine(&top, |a, b| binary.apply(a, b)).or_else(|| otherwise(probe))
    };
    let result = match binary {
        Binary::Add => probe.add(&top, &second),
        Binary::Subtract => probe.subtract(&top, &second),
        Binary::Multiply => computed(&|probe| probe.ranged(|| top.product(&second))),
        Binary::Divide => computed(&|probe| probe.ranged(|| top.quotient(&second))),
        Binary::Equal | Binary::Less => computed(&|_| Value::boolean()),
        Binary::Remainder | Binary::And | Binary::Or | Binary::Xor => computed(&|_| Value::Any),
    };
    if matches!(binary, Binary::Divide | Binary::Remainder) && second.is_always(|a| a == 0.0) {
        probe.note(Event::DivisionByZero);
    }
    if let Binary::Equal | Binary::Less = binary {
        let allows = [binary == Binary::Less, binary == Binary::Equal, false];
        probe.compared(&result, &top, allows, &second);
    }
    probe.push(result);
}

/// The top two values, the topmost first, if both are known.
fn take_integers(probe: &mut Probe) -> Option<(i64, i64)> {
    let [first, second] = [(); 2].map(|()| probe.take().constant().map(integer));
    first.zip(second)
}

/// The x and y that an operation takes.
fn position(operand: Operand, memory: &Memory, probe: &mut Probe) -> (Value, Value) {
    if operand == Operand::Popped {
        return (probe.pop(), probe.pop());
    }
    let stack = memory.read(memory.named(&probe.take()), probe);
    (stack.peek(0), stack.peek(1))
}

pub(super) fn is_character(value: f64) -> bool {
    (1.0..=255.0).contains(&value)
}

fn roll(rotate: fn(&mut [Value], usize), probe: &mut Probe) {
    let Some(count) = probe.take_count(|n| n) else { return };
    match probe.take().constant().map(|times| integer(times).rem_euclid(count.max(1) as i64)) {
        Some(times) => rotate(probe.top(count), times as usize),
        None => probe.forget(),
    }
}

fn parse_digits(probe: &mut Probe) {
    let length = probe.run_length(|code| (48.0..=57.0).contains(&code));
    let mut number = length.map_or(Value::Any, |_| Value::of(0));
    for _ in 0..length.unwrap_or(0) {
        number = number.combine(&probe.take(), |sum, code| sum * 10.0 + (code.trunc() - 48.0));
    }
    probe.push(number);
}
