//! What each operation is in a listing. It mirrors the machine's `execute`.
//!
//! Only values on the current stack become variables. They are pushed before another stack is
//! selected, and before drawing reads this one.

use gpx_vm::{
    number::integer,
    omegaplex::{Binary, Op, Operand, STACKS, Shape, Unary, function, heading_number, stack_named},
};

use super::{effects::is_character, memory::Memory};
use crate::listing::{Builtin, Expr, Infix, Lifter, Operator, Resource, Selector, Settings};

/// Indices of the graphic pointers.
const POSITION_A: usize = 0;
const POSITION_B: usize = 1;
const RADIUS: usize = 4;

pub(super) fn settings(memory: &Memory) -> Settings {
    let pointer = memory.pointer.map(|stack| (Expr::Stack(stack.into()), 0));
    let list = memory.graphic_pointers.iter().map(|stack| stack.map(u32::from)).collect();
    Settings { pointer, list }
}

/// It may use any stack, the current one included.
const fn on_stacks(name: &'static str) -> Builtin {
    Builtin { writes: &[Resource::Stack, Resource::World], ..Builtin::on_stack(name) }
}

pub(super) fn lift(op: Op, lifter: &mut Lifter) {
    let here = lifter.steps.last().map(|step| step.ip());
    match op {
        Op::Nothing | Op::Turn(_) | Op::Skip | Op::Digit(_) | Op::MoveDecimal(_) => {}
        Op::SkipIfZero => lifter.branch_if(),
        Op::SkipMany => {
            let from = here.into_iter().flat_map(|ip| [ip.cell.x, ip.cell.y]);
            let operands = from.map(|at| Expr::Number((at + 1).into())).chain(lifter.take(1));
            let target = Builtin::pure("skip_from").of(operands.collect());
            lifter.selector = Some(Selector::Target(target));
        }
        Op::Halt => lifter.halt(),
        Op::Goto => lifter.jump(2),
        Op::GotoAndTurn => lifter.jump(3),
        Op::GotoAndTell => {
            lifter.jump(2);
            let told =
                here.map(|ip| [ip.cell.x + 1, ip.cell.y + 1, heading_number(ip.heading).into()]);
            told.into_iter().flatten().for_each(|value| lifter.push(Expr::Number(value.into())));
        }
        Op::Push(code) => lifter.push_byte(code),

        Op::Unary(Unary::SquareRoot) => lifter.call(Builtin::pure("sqrt"), 1, 1),
        Op::Unary(Unary::Not) => lifter.unary(Operator::Not),
        Op::Unary(Unary::Increment) => lifter.count(Infix::Add),
        Op::Unary(Unary::Decrement) => lifter.count(Infix::Subtract),
        Op::Binary(op) => binary(op, lifter),
        Op::Function => match lifter.constant().map(function) {
            Some(function) => {
                lifter.pop();
                function.into_iter().for_each(|function| lifter.math(function));
            }
            None => lifter.call(Builtin::on_stack("apply_function"), 1, 0),
        },
        Op::RandomInteger => lifter.call(Builtin::acting("random_integer"), 2, 1),
        Op::RandomFloat => lifter.call(Builtin::acting("random_between"), 2, 1),

        Op::MovePointer(by) => match current(lifter) {
            Some(stack) => {
                select(Some((stack - 1).wrapping_add_signed(by.into()) % STACKS + 1), lifter)
            }
            None => {
                lifter.call(on_stacks(if by > 0 { "next_stack" } else { "previous_stack" }), 0, 0)
            }
        },
        Op::SetPointer => {
            let stack = pop_stack(lifter);
            select(stack, lifter);
        }
        Op::GetPointer => match current(lifter) {
            Some(stack) => lifter.push(Expr::Number(stack.into())),
            None => lifter.call(Builtin::observing("stack_number"), 0, 1),
        },
        Op::CopyFrom => with_stack("copy_from", lifter),
        Op::CopyTo => with_stack("copy_to", lifter),
        Op::Drop => _ = lifter.pop(),
        Op::DropMany => {
            if let Some(count) = lifter.pop_count("drop", |count| count.max(0)) {
                lifter.take(count);
            }
        }
        Op::Duplicate => lifter.duplicate(1),
        Op::DuplicateMany => {
            if let Some(count) = lifter.pop_count("duplicate", |count| count.max(0)) {
                lifter.duplicate(count);
            }
        }
        Op::RollUp => roll("roll_up", <[Expr]>::rotate_right, lifter),
        Op::RollDown => roll("roll_down", <[Expr]>::rotate_left, lifter),
        Op::GetCell(Operand::Popped) => {
            let operands = lifter.pop_many(3);
            match operands[2].constant().map(integer) {
                Some(0) => lifter.call_with(Builtin::observing("cell"), operands[..2].into(), 1),
                _ => lifter.call_with(on_stacks("push_cell"), operands, 0),
            }
        }
        Op::GetCell(Operand::OnStack) => with_stack("push_cell_named_by", lifter),
        Op::SetCell(Operand::Popped) => lifter.call(Builtin::acting("write_cell"), 3, 0),
        Op::SetCell(Operand::OnStack) => with_stack("write_cell_named_by", lifter),

        Op::ReverseString => lifter.reverse_string(is_character),
        Op::DuplicateString => lifter.duplicate_string(is_character),
        Op::ToText => lifter.call(Builtin::on_stack("numbers_to_text"), 1, 0),
        Op::FromText => lifter.call(Builtin::on_stack("text_to_number"), 0, 1),

        Op::Draw(Shape::Pixel) => draw("draw_pixel", &[POSITION_A], lifter),
        Op::Draw(Shape::Line) => draw("draw_line", &[POSITION_A, POSITION_B], lifter),
        Op::Draw(Shape::Box) => draw("draw_box", &[POSITION_A, POSITION_B], lifter),
        Op::Draw(Shape::Circle) => draw("draw_circle", &[POSITION_A, RADIUS], lifter),
        Op::SetGraphicPointer => {
            lifter.settings.list = None;
            lifter.call(Builtin::acting("set_graphic_pointer"), 2, 0);
        }
        Op::ToggleStyle => lifter.call(Builtin::acting("toggle_style"), 1, 0),
        Op::GetStyle => lifter.call(Builtin::observing("has_style"), 1, 1),
        Op::RgbToHsv => lifter.call(Builtin::pure("rgb_to_hsv"), 3, 3),
        Op::HsvToRgb => lifter.call(Builtin::pure("hsv_to_rgb"), 3, 3),
        Op::Resize => lifter.call(Builtin::acting("resize"), 2, 0),
        Op::Width => lifter.call(Builtin::observing("width"), 0, 1),
        Op::Height => lifter.call(Builtin::observing("height"), 0, 1),
        Op::Redraw => lifter.call(Builtin::acting("redraw"), 0, 0),
        Op::Clear => lifter.call(Builtin::acting("clear"), 0, 0),

        Op::PrintInteger => lifter.call(drawing("print_integer", lifter), 1, 0),
        Op::PrintString => match lifter.string(is_character) {
            Some(text) => {
                lifter.take(text.len());
                lifter.call_with(drawing("print", lifter), vec![Expr::Text(text)], 0);
            }
            None => lifter.call(on_stacks("print_string"), 0, 0),
        },
        Op::ReadLine(Operand::Popped) => lifter.call(on_stacks("read_string"), 2, 0),
        Op::ReadLine(Operand::OnStack) => with_stack("read_string_at", lifter),
        Op::ReadNumber(Operand::Popped) => lifter.call(Builtin::acting("read_number"), 2, 1),
        Op::ReadNumber(Operand::OnStack) => lifter.call(on_stacks("read_number_at"), 1, 1),
        Op::MousePosition => lifter.call(Builtin::observing("mouse"), 0, 2),
        Op::WaitForKey => lifter.call(Builtin::acting("wait_for_key"), 0, 0),
        Op::Time => lifter.call(Builtin::acting("time"), 0, 1),
        Op::Lap => lifter.call(Builtin::acting("lap_time"), 0, 1),
        Op::SetDebug => lifter.call(Builtin::acting("set_debug_mode"), 1, 0),
        Op::ResetDebug => lifter.call(Builtin::acting("debug_off"), 0, 0),

        Op::OpenOrClose => lifter.call(on_stacks("open_or_close_file"), 0, 1),
        Op::Seek(1..) => lifter.call(Builtin::acting("seek_forward"), 0, 0),
        Op::Seek(..1) => lifter.call(Builtin::acting("seek_back"), 0, 0),
        Op::ReadByte => lifter.call(Builtin::acting("read_byte"), 0, 2),
        Op::WriteString => lifter.call(on_stacks("write_string"), 0, 0),
    }
}

fn binary(op: Binary, lifter: &mut Lifter) {
    let (top, second) = (lifter.pop(), lifter.pop());
    // Where the order makes no difference, operands stand as they were pushed.
    lifter.push(match op {
        Binary::Add => second.infix(Infix::Add, top),
        Binary::Subtract => top.infix(Infix::Subtract, second),
        Binary::Multiply => second.infix(Infix::Multiply, top),
        Binary::Divide => top.infix(Infix::Divide, second),
        Binary::Remainder => top.infix(Infix::Remainder, second),
        Binary::Equal => second.infix(Infix::Equal, top),
        Binary::Less => second.infix(Infix::Greater, top),
        Binary::And => second.infix(Infix::And, top),
        Binary::Or => second.infix(Infix::Or, top),
        Binary::Xor => second.infix(Infix::Xor, top),
    });
}

fn current(lifter: &Lifter) -> Option<u16> {
    if let Some((Expr::Stack(stack), _)) = lifter.settings.pointer {
        Some(stack as u16)
    } else {
        None
    }
}

/// Pops the number of a stack, if it is a constant other than 0, which means the current one.
fn pop_stack(lifter: &mut Lifter) -> Option<u16> {
    let number = lifter.constant().filter(|&number| integer(number) != 0)?;
    lifter.pop();
    Some(stack_named(number, 1))
}

/// With no stack given, its number is popped.
fn call_on(name: &'static str, stack: Option<u16>, lifter: &mut Lifter) {
    let operand = stack.map_or_else(|| lifter.pop(), |stack| Expr::Stack(stack.into()));
    lifter.call_with(on_stacks(name), vec![operand], 0);
}

fn with_stack(name: &'static str, lifter: &mut Lifter) {
    let stack = pop_stack(lifter);
    call_on(name, stack, lifter);
}

fn select(stack: Option<u16>, lifter: &mut Lifter) {
    call_on("select", stack, lifter);
    lifter.settings.pointer = stack.map(|stack| (Expr::Stack(stack.into()), 0));
}

fn roll(name: &'static str, rotate: fn(&mut [Expr], usize), lifter: &mut Lifter) {
    let operands = lifter.pop_many(2);
    match [0, 1].map(|index| operands[index].constant().map(integer)) {
        [Some(count @ 1..=64), Some(times)] => {
            rotate(lifter.top(count as usize), times.rem_euclid(count) as usize)
        }
        _ => lifter.call_with(Builtin::on_stack(name), operands, 0),
    }
}

/// Drawing needs the current stack only if a graphic pointer may be on it.
fn drawing(name: &'static str, lifter: &Lifter) -> Builtin {
    match current(lifter).zip(lifter.settings.list.as_ref()) {
        Some((stack, read)) if !read.contains(&stack.into()) => Builtin::acting(name),
        _ => on_stacks(name),
    }
}

fn draw(name: &'static str, settings: &[usize], lifter: &mut Lifter) {
    let stacks = lifter.settings.list.iter();
    let stacks = stacks.flat_map(|list| settings.iter().map(|&setting| Expr::Stack(list[setting])));
    lifter.call_with(drawing(name, lifter), stacks.collect(), 0);
}
