//! What each operation is in a listing. It mirrors the machine's `execute`.

use gpx_vm::{
    PromptKind, Stack,
    gammaplex::{
        Binary, Op, Shape, Unary, function,
        registers::{self, POSITION_A, POSITION_B, RADIUS},
    },
    number::byte,
};

use super::memory::Memory;
use crate::listing::{
    Builtin, Expr, Infix, Lifter, Operator,
    Resource::{self, AnyRegister, List, Register, World},
    Settings,
};

const A: [u32; 2] = [POSITION_A, POSITION_A + 1];
const B: [u32; 2] = [POSITION_B, POSITION_B + 1];
/// Printing moves position A on.
const PRINTS: &[Resource] = &[World, Register(A[0]), Register(A[1])];

pub(super) fn settings(memory: &Memory) -> Settings {
    let pointer = memory.pointer.constant().map(|address| (Expr::Number(address), 0));
    Settings { pointer, list: memory.list.as_deref().map(Vec::from) }
}

/// It reads the registers that hold the position, the colour and the style.
const fn drawing(name: &'static str) -> Builtin {
    Builtin { reads: &[AnyRegister], ..Builtin::acting(name) }
}

pub(super) fn lift(op: Op, lifter: &mut Lifter) {
    match op {
        Op::Nothing | Op::Turn(_) | Op::Skip(_) | Op::Digit(_) | Op::Point | Op::Return => {}
        Op::SkipIfZero(_) => lifter.branch_if(),
        Op::Halt => lifter.halt(),
        Op::Goto | Op::Gosub => lifter.jump(2),
        Op::Position => {
            let here = lifter.steps.last().map(|step| [step.cell.y, step.cell.x]);
            here.into_iter().flatten().for_each(|at| lifter.push(Expr::Number(at.into())));
        }
        Op::Push(code) => lifter.push_byte(code),
        Op::Pi => lifter.push(Expr::Number(std::f64::consts::PI)),

        Op::Unary(op) => unary(op, lifter),
        Op::Binary(op) => binary(op, lifter),
        Op::Function => match lifter.constant().map(function) {
            Some(Some(function)) => {
                lifter.pop();
                lifter.math(function);
            }
            Some(None) => _ = lifter.take(2),
            None => lifter.call(Builtin::on_stack("apply_function"), 1, 0),
        },
        Op::Coin => lifter.call(Builtin::acting("coin"), 0, 1),
        Op::Random => lifter.call(Builtin::acting("random"), 0, 1),

        Op::Drop => _ = lifter.pop(),
        Op::Duplicate(fixed) => {
            if let Some(count) = count(fixed, "duplicate", lifter) {
                lifter.duplicate(count);
            }
        }
        Op::Swap(fixed) => {
            if let Some(beneath) = count(fixed, "swap", lifter) {
                lifter.top(beneath + 1).swap(0, beneath);
            }
        }
        Op::Roll(fixed) => {
            if let Some(beneath) = count(fixed, "roll", lifter) {
                lifter.top(beneath + 1).rotate_left(1);
            }
        }
        Op::Reverse => {
            if let Some(count) = lifter.pop_count("reverse", i64::saturating_abs) {
                lifter.top(count).reverse();
            }
        }
        Op::ReverseString => lifter.reverse_string(Stack::is_character),
        Op::DuplicateString => lifter.duplicate_string(Stack::is_character),

        Op::MovePointer(by) => move_pointer(by, lifter),
        Op::Load => lifter.push(selected(lifter)),
        Op::Store => lifter.store(selected(lifter)),
        Op::GetPointer => lifter.push(pointer(lifter)),
        Op::SetPointer => {
            let address = lifter.pop();
            lifter.settings.pointer = Some((address.clone(), 0));
            lifter.assign(Expr::Pointer, address);
        }
        Op::LoadList => match lifter.settings.list.clone() {
            Some(list) => list.into_iter().rev().for_each(|at| lifter.push(Expr::Register(at))),
            None => {
                let reads = &[Resource::Stack, List, AnyRegister];
                lifter.call(Builtin { reads, ..Builtin::on_stack("push_registers") }, 0, 0);
            }
        },
        Op::StoreList => match lifter.settings.list.clone() {
            Some(list) => list.into_iter().for_each(|at| lifter.store(Expr::Register(at))),
            None => {
                let (reads, writes) = (&[Resource::Stack, List], &[Resource::Stack, AnyRegister]);
                lifter.call(Builtin { name: "pop_registers", reads, writes }, 0, 0);
            }
        },
        Op::PresetList => preset_list(lifter),
        Op::CustomList => custom_list(lifter),
        Op::GetCell => lifter.call(Builtin::observing("cell"), 2, 1),
        Op::SetCell => lifter.call(Builtin::acting("write_cell"), 3, 0),

        Op::Draw(Shape::Pixel) => draw("draw_pixel", &[&A], lifter),
        Op::Draw(Shape::Line) => draw("draw_line", &[&A, &B], lifter),
        Op::Draw(Shape::Box) => draw("draw_box", &[&A, &B], lifter),
        Op::Draw(Shape::Circle) => draw("draw_circle", &[&A, &[RADIUS]], lifter),
        Op::Draw(Shape::Disc) => draw("draw_disc", &[&A, &[RADIUS]], lifter),
        Op::Resize => draw("resize", &[&A], lifter),
        Op::GetPixel => {
            let colour = Builtin::observing("pixel").of(A.map(Expr::Register).into());
            lifter.emit(colour, 3).into_iter().for_each(|channel| lifter.push(channel));
        }
        Op::HsvToRgb => lifter.call(Builtin::pure("hsv_to_rgb"), 3, 3),
        Op::RgbToHsv => lifter.call(Builtin::pure("rgb_to_hsv"), 3, 3),
        Op::Redraw => lifter.call(Builtin::acting("redraw"), 0, 0),
        Op::Clear => lifter.call(Builtin::acting("clear"), 0, 0),
        Op::LastColumn => lifter.call(Builtin::observing("last_column"), 0, 1),
        Op::LastRow => lifter.call(Builtin::observing("last_row"), 0, 1),

        Op::PrintCharacter => match lifter.constant() {
            Some(code) => print(vec![byte(code)], lifter),
            None => lifter.call(Builtin { writes: PRINTS, ..drawing("print_character") }, 1, 0),
        },
        Op::PrintString => match lifter.string(Stack::is_character) {
            Some(text) => print(text, lifter),
            None => {
                let reads = &[Resource::Stack, AnyRegister];
                let writes = &[Resource::Stack, World, Register(A[0]), Register(A[1])];
                lifter.call(Builtin { name: "print_string", reads, writes }, 0, 0);
            }
        },
        Op::PrintInteger => lifter.call(drawing("print_integer"), 1, 1),
        Op::PrintFloat => lifter.call(drawing("print_number"), 1, 1),
        Op::Read(PromptKind::Character) => lifter.call(drawing("read_character"), 1, 1),
        Op::Read(PromptKind::Number) => lifter.call(drawing("read_number"), 1, 1),
        Op::Read(PromptKind::Line) => {
            let writes = &[Resource::Stack, World];
            lifter.call(Builtin { writes, ..Builtin::on_stack("read_string") }, 1, 0);
        }
        Op::MousePosition => lifter.call(Builtin::observing("mouse"), 0, 2),
        Op::MouseButtons => lifter.call(Builtin::observing("mouse_buttons"), 0, 2),
        Op::WaitForKey => lifter.call(Builtin::acting("wait_for_key"), 0, 0),
        Op::Time => lifter.call(Builtin::observing("time"), 0, 1),
        Op::Anchor => lifter.call(Builtin::acting("wait_for_anchor"), 0, 0),
        Op::SetAnchor => lifter.call(Builtin::acting("set_anchor_time"), 1, 0),
        Op::CycleDebug => lifter.call(Builtin::acting("next_debug_mode"), 0, 0),
        Op::ResetDebug => lifter.call(Builtin::acting("debug_off"), 0, 0),
    }
}

fn unary(op: Unary, lifter: &mut Lifter) {
    match op {
        Unary::SquareRoot => lifter.call(Builtin::pure("sqrt"), 1, 1),
        Unary::Cosine => lifter.call(Builtin::pure("cos"), 1, 1),
        Unary::Truncate => lifter.call(Builtin::pure("int"), 1, 1),
        Unary::Not => lifter.unary(Operator::Not),
        Unary::Negate => match lifter.constant() {
            Some(number) => lifter.top(1)[0] = Expr::Number(-number),
            None => lifter.unary(Operator::Negate),
        },
        Unary::Increment => lifter.count(Infix::Add),
        Unary::Decrement => lifter.count(Infix::Subtract),
        Unary::Zero => lifter.top(1)[0] = Expr::Number(0.0),
    }
}

fn binary(op: Binary, lifter: &mut Lifter) {
    let (b, a) = (lifter.pop(), lifter.pop());
    lifter.push(match op {
        Binary::Add => a.infix(Infix::Add, b),
        Binary::Subtract => a.infix(Infix::Subtract, b),
        Binary::Multiply => a.infix(Infix::Multiply, b),
        Binary::Divide => a.infix(Infix::Divide, b),
        Binary::Power => Builtin::pure("pow").of(vec![a, b]),
        Binary::Remainder => b.infix(Infix::Remainder, a),
        Binary::And => a.infix(Infix::And, b),
        Binary::Or => a.infix(Infix::Or, b),
        Binary::Xor => a.infix(Infix::Xor, b),
        Binary::Equal => a.infix(Infix::Equal, b),
        Binary::Greater => a.infix(Infix::Greater, b),
    });
}

fn count(fixed: Option<u8>, name: &'static str, lifter: &mut Lifter) -> Option<usize> {
    fixed.map(usize::from).or_else(|| lifter.pop_count(name, |count| count.max(0)))
}

fn fixed_address(lifter: &Lifter) -> Option<u32> {
    lifter.settings.pointer.as_ref()?.0.constant().map(registers::address)
}

/// The register that the pointer is on.
fn selected(lifter: &Lifter) -> Expr {
    let (base, offset) = lifter.settings.pointer.clone().unwrap_or((Expr::Pointer, 0));
    fixed_address(lifter).map_or(Expr::Apply(Operator::Index(offset), vec![base]), Expr::Register)
}

fn pointer(lifter: &Lifter) -> Expr {
    match (fixed_address(lifter), lifter.settings.pointer.clone()) {
        (Some(address), _) => Expr::Number(address.into()),
        (None, Some((base, offset))) => Expr::Apply(Operator::Address(offset), vec![base]),
        (None, None) => Expr::Pointer,
    }
}

fn move_pointer(by: i8, lifter: &mut Lifter) {
    match (fixed_address(lifter), &mut lifter.settings.pointer) {
        (Some(at), pointer) => *pointer = Some((Expr::Number(registers::moved(at, by).into()), 0)),
        (None, Some((_, offset))) => *offset += i32::from(by),
        (None, None) => {
            let infix = if by > 0 { Infix::Add } else { Infix::Subtract };
            return lifter.assign(Expr::Pointer, Expr::Pointer.infix(infix, Expr::Number(1.0)));
        }
    }
    lifter.assign(Expr::Pointer, pointer(lifter));
}

fn preset_list(lifter: &mut Lifter) {
    let preset = lifter.constant().and_then(registers::preset);
    // A number that names no preset leaves the list as it is.
    let reads: &[Resource] = if preset.is_some() { &[] } else { &[List] };
    lifter.settings.list = preset.map(|(_, addresses)| addresses.collect());
    lifter.call(Builtin { name: "select_preset", reads, writes: &[List] }, 1, 0);
}

fn custom_list(lifter: &mut Lifter) {
    let name = "select_registers";
    let Some(length) = lifter.constant().map(registers::list_length) else {
        lifter.settings.list = None;
        let writes = &[Resource::Stack, List];
        return lifter.call(Builtin { writes, ..Builtin::on_stack(name) }, 1, 0);
    };
    let operands = lifter.pop_many(1 + length);
    let addresses = operands[1..].iter().map(|address| address.constant().map(registers::address));
    lifter.settings.list = addresses.collect();
    lifter.call_with(Builtin { name, reads: &[], writes: &[List] }, operands, 0);
}

fn draw(name: &'static str, addresses: &[&[u32]], lifter: &mut Lifter) {
    lifter.call_with(
        drawing(name),
        addresses.concat().into_iter().map(Expr::Register).collect(),
        0,
    );
}

fn print(text: Vec<u8>, lifter: &mut Lifter) {
    lifter.take(text.len());
    lifter.call_with(Builtin { writes: PRINTS, ..drawing("print") }, vec![Expr::Text(text)], 0);
}
