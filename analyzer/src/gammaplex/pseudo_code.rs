//! Writes a straight stretch of path out as statements, by running it on expressions.

use gpx_vm::{
    PromptKind,
    gammaplex::{Op, Shape, function, registers},
    number::integer,
};

use super::{
    Gammaplex,
    describe::variable,
    expression::{Binding, Expression, binary, quoted, unary},
};
use crate::tracer::{Act, StepId, Trace, Visit};

/// The statements shown before and after the one that holds the cell.
const CONTEXT: usize = 3;
/// A longer expression gets a name.
const LONGEST: usize = 72;

struct Writer {
    stack: Vec<Expression>,
    /// How many values have been taken from beneath the stretch's own.
    taken: usize,
    temporaries: usize,
    pointer: Option<u32>,
    list: Option<Vec<u32>>,
    step: StepId,
    lines: Vec<(StepId, String)>,
}

pub(super) fn render(trace: &Trace<Gammaplex>, visit: Visit) -> Option<String> {
    let stretch = trace.steps_of(visit.node);
    let memory = trace.state(Visit { step: stretch.start, ..visit }).memory;
    let mut writer = Writer {
        stack: Vec::new(),
        taken: 0,
        temporaries: 0,
        pointer: memory.pointer.constant().map(|address| address as u32),
        list: memory.list.as_deref().map(Vec::from),
        step: stretch.start,
        lines: Vec::new(),
    };
    for (step, act) in trace.acts(visit.node) {
        writer.step = step;
        match act {
            Act::Literal(_) => {
                writer.stack.extend(trace.literal_at(step).map(|l| Expression::number(l.value)))
            }
            Act::Type => writer.opaque("add a digit to the top value"),
            Act::Op(op) => writer.write(op, trace.step(step).mode != 0),
        }
    }
    writer.flush();
    let lines = Some(writer.lines).filter(|lines| lines.iter().any(|line| line.1 != "end"))?;
    let own = lines.partition_point(|line| line.0 < visit.step).min(lines.len().checked_sub(1)?);
    let (first, end) = (own.saturating_sub(CONTEXT), lines.len().min(own + CONTEXT + 1));
    let shown = lines[first..end].iter().map(|line| &*line.1);
    let more = |hidden: bool| hidden.then_some("…");
    Some(
        more(first > 0)
            .into_iter()
            .chain(shown)
            .chain(more(end < lines.len()))
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

impl Writer {
    fn say(&mut self, line: impl Into<String>) {
        self.lines.push((self.step, line.into()));
    }

    /// The top values, naming those from before the stretch `s0`, `s1` and so on.
    fn top(&mut self, count: usize) -> &mut [Expression] {
        while self.stack.len() < count {
            self.stack.insert(0, Expression::atom(format!("s{}", self.taken)));
            self.taken += 1;
        }
        let start = self.stack.len() - count;
        &mut self.stack[start..]
    }

    fn pop(&mut self) -> Expression {
        let top = self.top(1)[0].clone();
        self.stack.pop();
        top
    }

    fn push(&mut self, expression: Expression) {
        let long = expression.text.len() > LONGEST;
        self.stack.push(expression);
        if long {
            self.name(self.stack.len() - 1);
        }
    }

    /// Evaluates a stacked expression now, into a variable of its own.
    fn name(&mut self, index: usize) {
        self.temporaries += 1;
        let name = Expression::atom(format!("t{}", self.temporaries));
        let named = std::mem::replace(&mut self.stack[index], name);
        self.say(format!("t{} = {}", self.temporaries, named.text));
    }

    fn assign(&mut self, address: Option<u32>, value: &Expression) {
        // A stack program stores all of its registers, those that have not changed too.
        if address
            .is_some_and(|address| value.reads == [address] && value.text == variable(address))
        {
            return;
        }
        self.protect(|read| address.is_none_or(|address| address == read || read == u32::MAX));
        self.say(format!("{} = {}", address.map_or_else(|| "r[rp]".into(), variable), value.text));
    }

    /// Names the stacked expressions that read a register which is about to change.
    fn protect(&mut self, changes: impl Fn(u32) -> bool) {
        for index in 0..self.stack.len() {
            if self.stack[index].reads.iter().any(|&read| changes(read)) {
                self.name(index);
            }
        }
    }

    fn load(&mut self, address: Option<u32>) {
        let name = address.map_or_else(|| "r[rp]".into(), variable);
        self.push(Expression {
            reads: vec![address.unwrap_or(u32::MAX)],
            ..Expression::atom(name)
        });
    }

    /// Says what is left on the stack.
    fn flush(&mut self) {
        let stack = std::mem::take(&mut self.stack);
        let groups = stack.chunk_by(|a, b| a.in_string && b.in_string);
        let texts: Vec<String> = groups
            .map(
                |group| {
                    if group[0].in_string { quoted(group.iter()) } else { group[0].text.clone() }
                },
            )
            .collect();
        if !texts.is_empty() {
            self.say(format!("push {}", texts.join(", ")));
        }
        self.taken = 0;
    }

    /// For an operation whose effect on the stack depends on values that are not at hand.
    fn opaque(&mut self, line: impl Into<String>) {
        self.flush();
        self.say(line);
    }

    fn write(&mut self, op: Op, in_string: bool) {
        let pushed = match op {
            Op::Push(code) => Expression { in_string, ..Expression::number(code.into()) },
            Op::Pi => Expression::atom("π"),
            Op::LastColumn => Expression::of("width - 1".into(), Binding::Sum, &[]),
            Op::LastRow => Expression::of("height - 1".into(), Binding::Sum, &[]),
            Op::Coin => Expression::call("coin", &[]),
            Op::Random => Expression::call("random", &[]),
            Op::Time => Expression::call("time", &[]),
            Op::GetPointer => {
                self.pointer.map_or(Expression::atom("rp"), |at| Expression::number(at.into()))
            }
            Op::Unary(op) => unary(op, &self.pop()),
            Op::Binary(op) => {
                let (b, a) = (self.pop(), self.pop());
                binary(op, &a, &b)
            }
            Op::GetCell => Expression::call("cell", &[&self.pop(), &self.pop()]),
            Op::Load => return self.load(self.pointer),
            _ => return self.statement(op),
        };
        self.push(pushed);
    }

    fn statement(&mut self, op: Op) {
        match op {
            Op::Store => {
                let value = self.pop();
                self.assign(self.pointer, &value);
            }
            Op::SetPointer => {
                let address = self.pop();
                self.pointer = address.number.map(registers::address);
                if self.pointer.is_none() {
                    self.protect(|read| read == u32::MAX);
                    self.say(format!("rp = {}", address.text));
                }
            }
            Op::MovePointer(by) => match self.pointer {
                Some(address) => self.pointer = Some(registers::moved(address, by)),
                None => {
                    self.protect(|read| read == u32::MAX);
                    self.say(if by > 0 { "rp = rp + 1" } else { "rp = rp - 1" });
                }
            },
            Op::PresetList => match self.pop().number.map(registers::preset) {
                Some(Some((_, addresses))) => self.list = Some(addresses.collect()),
                Some(None) => {}
                None => self.list = None,
            },
            Op::LoadList | Op::StoreList => match self.list.clone() {
                Some(list) if op == Op::LoadList => {
                    list.into_iter().rev().for_each(|at| self.load(Some(at)))
                }
                Some(list) => list.into_iter().for_each(|address| {
                    let value = self.pop();
                    self.assign(Some(address), &value);
                }),
                None if op == Op::LoadList => self.opaque("push the stack program's registers"),
                None => self.opaque("pop into the stack program's registers"),
            },
            Op::CustomList => {
                self.list = None;
                self.opaque("pop a stack program");
            }
            Op::Drop => _ = self.pop(),
            Op::Duplicate(fixed) | Op::Swap(fixed) | Op::Roll(fixed) => self.rearrange(op, fixed),
            Op::Reverse => self.rearrange(op, None),
            Op::ReverseString | Op::DuplicateString | Op::PrintString => self.use_string(op),
            _ => self.call(op),
        }
    }

    fn rearrange(&mut self, op: Op, fixed: Option<u8>) {
        let count = fixed.map_or_else(|| self.pop(), |count| Expression::number(count.into()));
        let Some(count @ 0..=32) = count.number.map(|count| integer(count) as usize) else {
            return self.opaque(format!("rearrange {} values", count.text));
        };
        match op {
            Op::Swap(_) => self.top(count + 1).swap(0, count),
            Op::Roll(_) => self.top(count + 1).rotate_left(1),
            Op::Reverse => self.top(count).reverse(),
            _ => {
                self.top(count);
                let copied = self.stack.len() - count..self.stack.len();
                for index in copied.clone() {
                    if self.stack[index].text.contains(['(', ' ']) {
                        self.name(index);
                    }
                }
                self.stack.extend_from_within(copied);
            }
        }
    }

    fn use_string(&mut self, op: Op) {
        let length = self.stack.iter().rev().take_while(|value| value.in_string).count();
        let beneath = self.stack.iter().rev().nth(length);
        let whole = length > 0 && beneath.is_none_or(|value| value.number == Some(0.0));
        match op {
            Op::ReverseString if whole => self.top(length).reverse(),
            Op::PrintString if whole => {
                let text = self.stack.split_off(self.stack.len() - length);
                self.protect(|read| read < 2);
                self.say(format!("print({})", quoted(text.iter().rev())));
            }
            Op::ReverseString => self.opaque("reverse the string"),
            Op::PrintString => self.opaque("print the string"),
            _ => self.opaque("duplicate the string"),
        }
    }

    /// The operations that read as a call: a name, the values popped, and the values pushed.
    fn call(&mut self, op: Op) {
        let (name, popped, results): (&str, usize, &[&str]) = match op {
            Op::Function => {
                let Some(function) = self.pop().number.and_then(function) else {
                    return self.opaque("apply a math function");
                };
                let mut arguments: Vec<Expression> =
                    (0..function.operands).map(|_| self.pop()).collect();
                arguments.reverse();
                let name = function.formula.split('(').next().unwrap_or_default();
                return self.push(Expression::call(name, &Vec::from_iter(&arguments)));
            }
            Op::SkipIfZero(cells) => {
                let condition = self.pop();
                let skipped = if cells == 1 { "the next cell" } else { "the next two cells" };
                return self.opaque(format!("run {skipped} only if {}", condition.text));
            }
            Op::Goto | Op::Gosub => {
                let (x, y) = (self.pop(), self.pop());
                let verb = if op == Op::Goto { "goto" } else { "gosub" };
                return self.opaque(format!("{verb} {}, {}", x.text, y.text));
            }
            Op::Return => return self.opaque("return"),
            Op::Halt => {
                self.stack.clear();
                return self.say("end");
            }
            Op::Read(PromptKind::Line) => return self.opaque("read a string"),
            Op::Position => ("position", 0, &["here_x", "here_y"]),
            Op::MousePosition => ("mouse", 0, &["mouse_x", "mouse_y"]),
            Op::MouseButtons => ("buttons", 0, &["left", "right"]),
            Op::GetPixel => ("colour_at_a", 0, &["b", "g", "r"]),
            Op::HsvToRgb => ("hsv_to_rgb", 3, &["r", "g", "b"]),
            Op::RgbToHsv => ("rgb_to_hsv", 3, &["h", "s", "v"]),
            Op::Read(PromptKind::Character) => ("read_character", 1, &["key"]),
            Op::Read(PromptKind::Number) => ("read_number", 1, &["number"]),
            Op::PrintInteger => ("print_integer", 1, &["length"]),
            Op::PrintFloat => ("print_number", 1, &["length"]),
            Op::PrintCharacter => ("print_character", 1, &[]),
            Op::SetCell => ("write_cell", 3, &[]),
            Op::SetAnchor => ("set_anchor_time", 1, &[]),
            Op::Draw(Shape::Pixel) => ("draw_pixel", 0, &[]),
            Op::Draw(Shape::Line) => ("draw_line", 0, &[]),
            Op::Draw(Shape::Box) => ("draw_box", 0, &[]),
            Op::Draw(Shape::Circle) => ("draw_circle", 0, &[]),
            Op::Draw(Shape::Disc) => ("draw_disc", 0, &[]),
            Op::Redraw => ("redraw", 0, &[]),
            Op::Clear => ("clear", 0, &[]),
            Op::Resize => ("resize", 0, &[]),
            Op::WaitForKey => ("wait_for_key", 0, &[]),
            Op::Anchor => ("wait_for_anchor", 0, &[]),
            _ => return,
        };
        let arguments: Vec<Expression> = (0..popped).map(|_| self.pop()).collect();
        self.protect(|read| op == Op::PrintCharacter && read < 2);
        for index in 0..self.stack.len() {
            if results.contains(&&*self.stack[index].text) {
                self.name(index);
            }
        }
        let call = Expression::call(name, &Vec::from_iter(&arguments)).text;
        self.say(if results.is_empty() {
            call
        } else {
            format!("{} = {call}", results.join(", "))
        });
        self.stack.extend(results.iter().rev().map(|&result| Expression::atom(result)));
    }
}
