//! The step engine: what each operation does to the state.

use super::{
    Decoded, Op, STACK_SIZE, Shape,
    compiled::MAX_SHUFFLE,
    decode, function,
    registers::{self, COLOUR, POSITION_A, POSITION_B, RADIUS},
    state::State,
    type_digit,
};
use crate::{
    Cell, Prompt, PromptKind, Read, Stop,
    numeric::{
        math,
        number::{byte, integer},
    },
};

/// The longest line that `XI` reads.
const LINE_LIMIT: usize = 256;

/// What becomes of the IP after an operation.
pub(super) enum After {
    /// It moves on. `zero` is the outcome of a condition.
    Move { zero: bool },
    /// It has been put where the next step is.
    Placed,
    /// It moves on, and the run stops.
    Pause(Stop),
    /// The operation did not happen, and its step is not taken.
    Blocked(Stop),
}

const ON: After = After::Move { zero: false };

impl State {
    /// Takes one step, unless it needs input first. Says why the run must stop, if it must.
    #[inline]
    pub fn step(&mut self) -> Option<Stop> {
        let decoded = decode(self.mode, self.code.get(self.ip.cell));
        let stop = match self.perform(decoded.op) {
            After::Move { zero } => {
                self.move_on(decoded, zero);
                None
            }
            After::Placed => self.halted.then_some(Stop::Halted),
            After::Pause(stop) => {
                self.move_on(decoded, false);
                Some(stop)
            }
            After::Blocked(stop) => return Some(stop),
        };
        if !decoded.keeps_number {
            self.counter = 1.0;
        }
        self.mode = decoded.next;
        self.steps += 1;
        stop
    }

    #[inline]
    fn move_on(&mut self, decoded: Decoded, zero: bool) {
        let (heading, skipped) = decoded.motion(self.ip.heading, zero);
        self.ip.heading = heading;
        for _ in 0..=skipped {
            self.ip = self.code.size.advance(self.ip);
        }
    }

    /// The operations that are cheap and common. The others are kept out of the inner loop.
    #[inline]
    pub fn perform(&mut self, op: Op) -> After {
        let stack = &mut self.stack;
        match op {
            Op::Nothing | Op::Turn(_) | Op::Skip(_) => {}
            Op::SkipIfZero(_) => return After::Move { zero: stack.pop() == 0.0 },
            Op::Digit(digit) if self.counter == 1.0 => {
                stack.push(digit.into());
                self.counter = 0.0;
            }
            Op::Digit(digit) => {
                let (number, counter) = type_digit(stack.pop(), self.counter, digit);
                stack.push(number);
                self.counter = counter;
            }
            Op::Point => {
                if self.counter == 1.0 {
                    stack.push(0.0);
                }
                self.counter = 0.1;
            }
            Op::Push(value) => stack.push(value.into()),
            Op::Unary(unary) => {
                let a = stack.pop();
                stack.push(unary.apply(a));
            }
            Op::Binary(binary) => {
                let (b, a) = (stack.pop(), stack.pop());
                stack.push(binary.apply(a, b));
            }
            Op::Drop => _ = stack.pop(),
            Op::Duplicate(Some(1)) => {
                let a = stack.pop();
                stack.push(a);
                stack.push(a);
            }
            Op::MovePointer(by) => self.pointer = registers::moved(self.pointer, by),
            Op::Load => stack.push(self.registers.get(self.pointer)),
            Op::Store => self.registers.set(self.pointer, stack.pop()),
            Op::SetPointer => self.pointer = registers::address(stack.pop()),
            _ => return self.perform_rare(op),
        }
        ON
    }

    #[inline(never)]
    fn perform_rare(&mut self, op: Op) -> After {
        match op {
            Op::Halt => self.halted = true,
            Op::Goto => self.ip.cell = self.pop_cell(),
            Op::Gosub => {
                self.returns.push(self.ip);
                self.ip.cell = self.pop_cell();
            }
            Op::Return => self.ip = self.code.after(self.returns.pop()),
            Op::Read(kind) => return self.read(kind),
            Op::WaitForKey => return After::Pause(Stop::AnyKey),
            Op::Anchor => return self.anchor(),
            _ => {
                self.compute(op);
                self.rearrange(op);
                self.draw(op);
                self.ports.spend(self.canvas.take_effort());
                return if self.ports.should_yield() { After::Pause(Stop::Yield) } else { ON };
            }
        }
        After::Placed
    }

    fn pop_cell(&mut self) -> Cell {
        let (x, y) = (self.stack.pop_integer(), self.stack.pop_integer());
        self.code.size.wrap(x, y)
    }

    fn push_all<const N: usize>(&mut self, values: [impl Into<f64>; N]) {
        values.into_iter().for_each(|value| self.stack.push(value.into()));
    }

    #[inline]
    fn compute(&mut self, op: Op) {
        let stack = &mut self.stack;
        match op {
            Op::Position => self.push_all([self.ip.cell.y, self.ip.cell.x]),
            Op::Pi => stack.push(std::f64::consts::PI),
            Op::Function => {
                let (number, u) = (stack.pop(), stack.pop());
                if let Some(function) = function(number) {
                    let v = if function.operands == 2 { stack.pop() } else { 0.0 };
                    stack.push((function.apply)(u, v));
                }
            }
            Op::Coin => stack.push((self.ports.random() < 0.5).into()),
            Op::Random => stack.push(self.ports.random()),
            Op::HsvToRgb | Op::RgbToHsv => {
                let convert = if op == Op::HsvToRgb { math::hsv_to_rgb } else { math::rgb_to_hsv };
                let [first, second, third] = convert([(); 3].map(|()| stack.pop()));
                self.push_all([third, second, first]);
            }
            Op::GetPointer => stack.push(self.pointer.into()),
            Op::LoadList => {
                self.list.iter().rev().for_each(|&at| stack.push(self.registers.get(at)))
            }
            Op::StoreList => self.list.iter().for_each(|&at| self.registers.set(at, stack.pop())),
            Op::PresetList => {
                if let Some((_, addresses)) = registers::preset(stack.pop()) {
                    self.list.clear();
                    self.list.extend(addresses);
                }
            }
            Op::CustomList => {
                let length = registers::list_length(stack.pop());
                self.list.clear();
                self.list.extend((0..length).map(|_| registers::address(stack.pop())));
            }
            Op::GetCell => {
                let cell = self.pop_cell();
                self.stack.push(self.code.get(cell).into());
            }
            Op::SetCell => {
                let cell = self.pop_cell();
                self.code.set(cell, byte(self.stack.pop()));
            }
            Op::MousePosition => {
                let mouse = self.ports.read_mouse();
                self.push_all([mouse.y, mouse.x]);
            }
            Op::MouseButtons => {
                let mouse = self.ports.read_mouse();
                self.push_all([mouse.right, mouse.left]);
            }
            Op::Time => stack.push(self.ports.read_clock(self.steps) as f64),
            Op::SetAnchor => self.anchor_time = stack.pop_integer().max(0) as u64,
            Op::CycleDebug => self.debug_mode = (self.debug_mode + 1) % 4,
            Op::ResetDebug => self.debug_mode = 0,
            _ => {}
        }
    }

    #[inline]
    fn rearrange(&mut self, op: Op) {
        let stack = &mut self.stack;
        let mut count = |fixed: Option<u8>| fixed.map_or_else(|| stack.pop_integer(), i64::from);
        let touched = match op {
            Op::Duplicate(fixed) => {
                let count = count(fixed).clamp(0, STACK_SIZE as i64) as usize;
                stack.duplicate(count);
                count
            }
            Op::Swap(fixed) | Op::Roll(fixed) => {
                let beneath = (count(fixed).max(0) % STACK_SIZE as i64) as usize;
                match op {
                    _ if beneath == 0 => {}
                    Op::Swap(_) => stack.top(beneath + 1).swap(0, beneath),
                    _ => stack.top(beneath + 1).rotate_left(1),
                }
                beneath
            }
            Op::Reverse | Op::ReverseString => {
                let count = match op {
                    Op::Reverse => count(None).unsigned_abs().min(STACK_SIZE as u64) as usize,
                    _ => stack.string_length(),
                };
                stack.top(count).reverse();
                count
            }
            Op::DuplicateString => {
                let length = stack.string_length();
                let copy: Vec<u8> = stack.top(length).iter().map(|&value| byte(value)).collect();
                stack.push(0.0);
                copy.into_iter().for_each(|value| stack.push(value.into()));
                length
            }
            _ => 0,
        };
        // Blocks do small shuffles for nothing, and both engines yield at the same steps.
        self.ports.spend(touched.saturating_sub(MAX_SHUFFLE));
    }

    #[inline]
    fn draw(&mut self, op: Op) {
        let (canvas, registers) = (&mut self.canvas, &self.registers);
        let a = registers.named().position(POSITION_A);
        match op {
            Op::Draw(shape) => {
                let (pen, radius) = (registers.named().pen(), integer(registers.get(RADIUS)));
                match shape {
                    Shape::Pixel => registers.named().plot(canvas),
                    Shape::Line => canvas.line(a, registers.named().position(POSITION_B), &pen),
                    Shape::Box => canvas.rectangle(a, registers.named().position(POSITION_B), &pen),
                    Shape::Circle => canvas.circle(a, radius, &pen),
                    Shape::Disc => canvas.disc(a, radius, &pen),
                }
            }
            Op::GetPixel => self.push_all(self.canvas.colour_at(a.0, a.1).0),
            Op::Redraw => canvas.show(),
            Op::Clear => canvas.clear(),
            Op::Resize => canvas.resize(a.0, a.1),
            Op::LastColumn => self.stack.push((canvas.width() - 1).into()),
            Op::LastRow => self.stack.push((canvas.height() - 1).into()),
            Op::PrintCharacter | Op::PrintString => {
                let length = if op == Op::PrintString { self.stack.string_length() } else { 1 };
                let text: Vec<u8> = (0..length).map(|_| byte(self.stack.pop())).collect();
                let (x, y) = self.print(&text);
                self.registers.set(POSITION_A, x);
                self.registers.set(POSITION_A + 1, y);
            }
            Op::PrintInteger | Op::PrintFloat => {
                let text = match self.stack.pop() {
                    value if op == Op::PrintInteger => integer(value).to_string(),
                    value if value.is_nan() => "nan".into(),
                    value => format!("{value:.6}"),
                };
                self.print(text.as_bytes());
                self.stack.push(text.len() as f64);
            }
            _ => {}
        }
    }

    /// Prints from position A on, and gives the place of the character after the text.
    fn print(&mut self, text: &[u8]) -> (f64, f64) {
        self.ports.print(text);
        let pen = self.registers.named().pen();
        let start = (self.registers.get(POSITION_A), self.registers.get(POSITION_A + 1));
        text.iter().fold(start, |(x, y), &character| {
            self.canvas.character((integer(x), integer(y)), character, &pen);
            self.canvas.next_character((x, y))
        })
    }

    fn read(&mut self, kind: PromptKind) -> After {
        let values = match kind {
            PromptKind::Character => self.ports.read_byte().map(|byte| vec![byte.into()]),
            PromptKind::Number => self.ports.read_number().map(|number| vec![number]),
            PromptKind::Line => self.ports.read_line().map(|line| {
                let backwards = line.into_iter().take(LINE_LIMIT).rev();
                [0].into_iter().chain(backwards).map(f64::from).collect()
            }),
        };
        match values {
            Read::Ready(values) => {
                self.stack.pop();
                values.into_iter().for_each(|value| self.stack.push(value));
                ON
            }
            Read::Waiting => {
                let (x, y) = self.registers.named().position(POSITION_A);
                let (x, y) = self.canvas.wrap(x, y);
                After::Blocked(Stop::Input(Prompt {
                    kind,
                    message: prompt_message(kind, self.stack.peek(0)),
                    at: Some((x as u32, y as u32)),
                    colour: self.registers.named().colour(COLOUR),
                }))
            }
            Read::Ended => After::Blocked(Stop::NoInput),
        }
    }

    fn anchor(&mut self) -> After {
        let now = self.ports.read_clock(self.steps);
        let milliseconds = self.last_anchor.saturating_add(self.anchor_time).saturating_sub(now);
        self.ports.wait(milliseconds);
        self.last_anchor = now + milliseconds;
        if milliseconds > 0 { After::Pause(Stop::Sleep { milliseconds }) } else { ON }
    }
}

/// The message that a prompt's number stands for.
pub fn prompt_message(kind: PromptKind, number: f64) -> &'static str {
    let worded: &[&str] = match kind {
        PromptKind::Character => {
            &["enter char:", "please enter a character:", "enter key:", "please enter a key:"]
        }
        PromptKind::Number => {
            &["enter number:", "please enter a number:", "enter value:", "please enter a value:"]
        }
        PromptKind::Line => &[
            "enter text:",
            "please enter text:",
            "enter string:",
            "please enter string:",
            "enter name:",
            "enter filename:",
            "enter command:",
        ],
    };
    let index = usize::try_from(integer(number)).unwrap_or(0);
    ["", ">", "]"].iter().chain(worded).nth(index).copied().unwrap_or("")
}
