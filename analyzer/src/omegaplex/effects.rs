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

pub(super) fn branch(op: Op, probe: &mut Probe) -> Exit {
    let kind = match op {
        Op::SkipIfZero => return Exit::skip_if_zero(probe, 1),
        Op::SkipMany => return Exit::Skip(probe.take().map(|cells| cells.max(0.0).trunc())),
        Op::Goto => JumpKind::Goto,
        Op::GotoAndTell => JumpKind::Call,
        Op::GotoAndTurn => JumpKind::Return,
        _ => return Exit::Halt,
    };
    let (x, y) = (probe.pop(), probe.pop());
    let to = probe.locate(Purpose::Jump(kind), x, y);
    let mut headings = Vec::new();
    if op == Op::GotoAndTell {
        let heading = Value::of(heading_number(probe.ip().heading));
        probe.position().into_iter().chain([heading]).for_each(|value| probe.push(value));
    } else if op == Op::GotoAndTurn {
        let number = probe.take();
        let possible = |&one: &Heading| !number.is_always(|number| heading_named(number) != one);
        headings.extend(Heading::CARDINAL.into_iter().filter(possible));
    }
    Exit::Jump { kind, to, headings }
}

pub(super) fn apply(op: Op, memory: &mut Memory, probe: &mut Probe) {
    let pushed = match op {
        Op::Push(value) => Value::of(value),
        Op::Unary(Unary::Not) => probe.take_not(),
        Op::Unary(Unary::SquareRoot) => probe.take().map(f64::sqrt),
        Op::Unary(step) => {
            let a = probe.take();
            a.map(|a| step.apply(a))
                .or_else(|| probe.ranged(|| a.sum(&Value::of(0), |a, _| step.apply(a))))
        }
        Op::Binary(binary @ (Binary::Add | Binary::Subtract)) => {
            let (a, b) = (probe.pop(), probe.pop());
            if binary == Binary::Add { probe.add(&a, &b) } else { probe.subtract(&a, &b) }
        }
        Op::Binary(binary) => {
            let (top, second) = (probe.take(), probe.take());
            if matches!(binary, Binary::Divide | Binary::Remainder)
                && second.is_always(|a| a == 0.0)
            {
                probe.note(Event::DivisionByZero);
            }
            let apply = |a, b| binary.apply(a, b);
            let result = second.combine(&top, apply).or_else(|| match binary {
                Binary::Equal | Binary::Less => Value::boolean(),
                Binary::Multiply => probe.ranged(|| top.product(&second)),
                Binary::Divide => probe.ranged(|| top.quotient(&second)),
                _ => Value::Any,
            });
            if let Binary::Equal | Binary::Less = binary {
                probe.compared(
                    &result,
                    &top,
                    [binary == Binary::Less, binary == Binary::Equal, false],
                    &second,
                );
            }
            result
        }
        Op::RandomInteger => {
            match [probe.take(), probe.take()].map(|end| end.constant().map(integer)) {
                [Some(a), Some(b)] if a.abs_diff(b) < 64 => {
                    Value::among((a.min(b)..=a.max(b)).map(|n| n as f64))
                }
                _ => Value::Any,
            }
        }
        Op::RandomFloat => {
            (0..2).for_each(|_| _ = probe.take());
            Value::Any
        }
        Op::GetPointer => memory.pointer.map_or(Value::Any, Value::of),
        Op::GetStyle => {
            probe.take();
            Value::boolean()
        }
        Op::Width => memory.screen.map_or(Value::Any, |(width, _)| Value::of(width)),
        Op::Height => memory.screen.map_or(Value::Any, |(_, height)| Value::of(height)),
        Op::Time | Op::Lap => Value::Any,
        _ => {
            use_stacks(op, memory, probe);
            rearrange(op, probe);
            draw(op, memory, probe);
            return communicate(op, memory, probe);
        }
    };
    probe.push(pushed);
}

/// The x and y that an operation takes.
fn position(operand: Operand, memory: &Memory, probe: &mut Probe) -> (Value, Value) {
    if operand == Operand::Popped {
        return (probe.pop(), probe.pop());
    }
    let stack = memory.read(memory.named(&probe.take()), probe);
    (stack.peek(0), stack.peek(1))
}

fn use_stacks(op: Op, memory: &mut Memory, probe: &mut Probe) {
    match op {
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
        Op::CopyFrom | Op::CopyTo => {
            let other = memory.named(&probe.take_address());
            let (from, to) =
                if op == Op::CopyTo { (Named::Current, other) } else { (other, Named::Current) };
            memory.append(to, &memory.read(from, probe), probe);
        }
        Op::GetCell(operand) => {
            let (x, y) = position(operand, memory, probe);
            let code = probe.read_cell(x, y);
            let onto = if operand == Operand::Popped {
                memory.named(&probe.take())
            } else {
                Named::Current
            };
            memory.append(onto, &Stack::of(code), probe);
        }
        Op::SetCell(operand) => {
            let ((x, y), code) = (position(operand, memory, probe), probe.take());
            probe.write_cell(x, y, &code);
        }
        _ => {}
    }
}

pub(super) fn is_character(value: f64) -> bool {
    (1.0..=255.0).contains(&value)
}

fn rearrange(op: Op, probe: &mut Probe) {
    match op {
        Op::Drop => _ = probe.pop(),
        Op::Duplicate => probe.duplicate(1),
        Op::DropMany => {
            (0..probe.take_count(|n| n).unwrap_or(0)).for_each(|_| _ = probe.pop_or_zero())
        }
        Op::DuplicateMany => probe.take_count(|n| n).into_iter().for_each(|n| probe.duplicate(n)),
        Op::RollUp | Op::RollDown => {
            let Some(count) = probe.take_count(|n| n) else { return };
            match probe
                .take()
                .constant()
                .map(|times| integer(times).rem_euclid(count.max(1) as i64))
            {
                Some(times) if op == Op::RollUp => probe.top(count).rotate_right(times as usize),
                Some(times) => probe.top(count).rotate_left(times as usize),
                None => probe.forget(),
            }
        }
        Op::ReverseString => probe.reverse_string(is_character),
        Op::DuplicateString => probe.duplicate_string(is_character),
        Op::ToText => probe.forget(),
        Op::FromText => {
            let length = probe.run_length(|code| (48.0..=57.0).contains(&code));
            let mut number = length.map_or(Value::Any, |_| Value::of(0));
            for _ in 0..length.unwrap_or(0) {
                number =
                    number.combine(&probe.take(), |sum, code| sum * 10.0 + (code.trunc() - 48.0));
            }
            probe.push(number);
        }
        Op::Function => match probe.take().constant().map(vm::function) {
            Some(Some(function)) => {
                let u = probe.take();
                probe.call(function, &u);
            }
            Some(None) => {}
            None => probe.forget(),
        },
        _ => {}
    }
}

fn draw(op: Op, memory: &mut Memory, probe: &mut Probe) {
    match op {
        Op::Draw(_) => memory.draw(probe),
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
        Op::RgbToHsv => probe.convert_colour(math::rgb_to_hsv),
        Op::HsvToRgb => probe.convert_colour(math::hsv_to_rgb),
        Op::Resize => {
            let [width, height] = [(); 2].map(|()| probe.take().constant().map(integer));
            memory.screen =
                width.zip(height).map(|(width, height)| Canvas::clamp_size(width, height));
        }
        _ => {}
    }
}

fn communicate(op: Op, memory: &Memory, probe: &mut Probe) {
    match op {
        Op::PrintInteger | Op::SetDebug => _ = probe.take(),
        Op::PrintString | Op::WriteString => probe.take_string(is_character),
        Op::ReadLine(operand) | Op::ReadNumber(operand) => {
            memory.draw(probe);
            let (x, y) = position(operand, memory, probe);
            [x, y].iter().for_each(|value| probe.escape(value));
            if matches!(op, Op::ReadLine(_)) { probe.forget() } else { probe.push(Value::Any) }
        }
        Op::MousePosition => (0..2).for_each(|_| probe.push(Value::Any)),
        Op::ReadByte => {
            [Value::Any, Value::boolean()].into_iter().for_each(|value| probe.push(value))
        }
        // Whether it takes a name depends on whether a file is open.
        Op::OpenOrClose => {
            probe.forget();
            probe.push(Value::boolean());
        }
        _ => {}
    }
    if matches!(op, Op::PrintInteger | Op::PrintString) {
        memory.draw(probe);
    }
}
