//! Runs a piece of text as code on an unknown stack, to see how much sense it makes.

use gpx_vm::{Cell, Class, Heading, Ip, byte_of};

use crate::tracer::{
    Action, Dialect, Effect, Exit, Memory, Probe, Stack, Value,
    domain::code::{Code, Writes},
    solving::blocks::Point,
};

/// Real code seldom reaches deeper than this beneath the values that it pushes.
const USUAL_DEPTH: u32 = 2;
const LONGEST: usize = 200;

/// Evidence that the text is code, as a logarithm of odds.
pub(super) fn evidence<D: Dialect>(text: impl Iterator<Item = char>, code: &Code) -> f32 {
    let mut point = Point::plain::<D>(Ip::new(Cell::new(0, 0), Heading::East));
    let (mut writes, mut memory) = (Writes::new(), D::Memory::unknown());
    let mut probe = Probe::new::<D>(Stack::UNKNOWN, code, &mut writes, point.ip);
    let (mut evidence, mut depth, mut blanks, mut exit) = (0.0, 0, 0.0, None);
    for byte in text.take(LONGEST).map(byte_of) {
        let reading = D::read(point.mode, byte);
        blanks += f32::from(byte == b' ');
        exit = None;
        match reading.action {
            Action::Number => {
                if D::type_symbol(0.0, point.counter(), byte).pushes {
                    probe.push(Value::of(0));
                }
                probe.type_symbol::<D>(point.counter(), byte);
            }
            Action::Op(op) | Action::Branch(op) => {
                exit = D::apply(op, &mut memory, &mut probe);
                if let Some(Exit::Jump { to: Some(_), .. }) = exit {
                    evidence += 4.0;
                }
            }
            Action::Nothing | Action::Turn(_) | Action::Skip(_) => {}
        }
        if reading.class == Class::Nothing && D::instruction(point.mode, byte).is_none() {
            evidence -= 3.0;
        }
        depth = depth.max(probe.effect.get_or_insert(Effect::NONE).takes);
        point = point.after::<D>(byte, &reading, code.size);
    }
    // Code with blanks between its instructions is spelt like a formula, but ends as code does.
    if exit.is_some_and(|exit| !matches!(exit, Exit::Skip(_))) && depth <= USUAL_DEPTH {
        evidence += blanks;
    }
    evidence - depth.saturating_sub(USUAL_DEPTH) as f32
}
