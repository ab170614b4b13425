//! The step engine: what each operation does to the state.

use super::{
    Decoded, Op, STACK_SIZE, decode, function,
    output::Output,
    registers::{self, COLOUR, POSITION_A},
    state::State,
    type_digit,
    view::Watch,
};
use crate::{
    Canvas, Cell, Prompt, PromptKind, Read, Stop,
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
    /// Takes at most `fuel` steps.
    pub fn run(&mut self, watch: &Watch, fuel: u64) -> Stop {
        let stop = match watch.is_set() {
            true => (0..fuel).find_map(|_| self.step_watched(watch)),
            false => (0..fuel).find_map(|_| self.step()),
        };
        stop.unwrap_or(Stop::OutOfFuel)
    }

    /// [`Self::step`], which also stops for a trap.
    pub fn step_watched(&mut self, watch: &Watch) -> Option<Stop> {
        match self.step() {
            // The engines yield at different steps, so a yield must not hide a trap.
            None | Some(Stop::Yield) if watch.is_met(self) => Some(Stop::Trap),
            stop => stop,
        }
    }

    /// Takes one step, unless it needs input first. Says why the run must stop, if it must.
    #[inline(always)]
    fn step(&mut self) -> Option<Stop> {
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

    /// Operations that are rare or long have methods, which are kept out of the inner loop.
    #[inline(always)]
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
            Op::GetPointer => stack.push(self.pointer.into()),
            Op::Pi => stack.push(std::f64::consts::PI),
            Op::Position => self.push_all([self.ip.cell.y, self.ip.cell.x]),
            Op::Function => self.apply_function(),
            Op::Coin => stack.push((self.ports.random() < 0.5).into()),
            Op::Random => stack.push(self.ports.random()),
            Op::HsvToRgb => self.convert(math::hsv_to_rgb),
            Op::RgbToHsv => self.convert(math::rgb_to_hsv),

            Op::Halt => {
                self.halted = true;
                return After::Placed;
            }
            Op::Goto => return self.jump(),
            Op::Gosub => {
                self.returns.push(self.ip);
                return self.jump();
            }
            Op::Return => {
                self.ip = self.code.after(self.returns.pop());
                return After::Placed;
            }

            Op::Duplicate(count) => return self.duplicate(count),
            Op::Swap(count) => return self.raise(count, |top| top.swap(0, top.len() - 1)),
            Op::Roll(count) => return self.raise(count, |top| top.rotate_left(1)),
            Op::Reverse => {
                let count = stack.pop_integer().unsigned_abs().min(STACK_SIZE as u64);
                return self.reverse(count as usize);
            }
            Op::ReverseString => return self.reverse(self.stack.string_length()),
            Op::DuplicateString => return self.duplicate_string(),

            Op::LoadList => self.load_list(),
            Op::StoreList => self.store_list(),
            Op::PresetList => self.choose_preset_list(),
            Op::CustomList => self.choose_custom_list(),
            Op::GetCell => {
                let cell = self.pop_cell();
                self.push_all([self.code.get(cell)]);
            }
            Op::SetCell => {
                let cell = self.pop_cell();
                self.code.set(cell, byte(self.stack.pop()));
            }

            Op::Draw(shape) => return self.perform_output(Output::Shape(shape)),
            Op::PrintCharacter => return self.perform_output(Output::Character),
            Op::PrintInteger => return self.perform_output(Output::Integer),
            Op::PrintFloat => return self.perform_output(Output::Float),
            Op::PrintString => return self.print_string(),
            Op::GetPixel => self.push_all(self.colour_at_position().0),
            Op::Redraw => return self.change_canvas(Canvas::show),
            Op::Clear => return self.change_canvas(Canvas::clear),
            Op::Resize => {
                let (width, height) = self.registers.named().position(POSITION_A);
                return self.change_canvas(|canvas| canvas.resize(width, height));
            }
            Op::LastColumn => self.push_all([self.canvas.width() - 1]),
            Op::LastRow => self.push_all([self.canvas.height() - 1]),

            Op::Read(kind) => return self.read(kind),
            Op::MousePosition => {
                let mouse = self.ports.read_mouse();
                self.push_all([mouse.y, mouse.x]);
            }
            Op::MouseButtons => {
                let mouse = self.ports.read_mouse();
                self.push_all([mouse.right, mouse.left]);
            }
            Op::WaitForKey => return After::Pause(Stop::AnyKey),
            Op::Time => stack.push(self.ports.read_clock(self.steps) as f64),
            Op::Anchor => return self.anchor(),
            Op::SetAnchor => self.anchor_time = stack.pop_integer().max(0) as u64,
            Op::CycleDebug => self.debug_mode = (self.debug_mode + 1) % 4,
            Op::ResetDebug => self.debug_mode = 0,
        }
        ON
    }

    /// Ends an operation that did this much more work than an ordinary step.
    fn spend(&mut self, effort: usize) -> After {
        self.ports.spend(effort);
        if self.ports.should_yield() { After::Pause(Stop::Yield) } else { ON }
    }

    #[inline(never)]
    fn pop_cell(&mut self) -> Cell {
        let (x, y) = (self.stack.pop_integer(), self.stack.pop_integer());
        self.code.size.wrap(x, y)
    }

    fn jump(&mut self) -> After {
        self.ip.cell = self.pop_cell();
        After::Placed
    }

    #[inline(never)]
    fn push_all<const N: usize>(&mut self, values: [impl Into<f64>; N]) {
        values.into_iter().for_each(|value| self.stack.push(value.into()));
    }

    #[inline(never)]
    fn apply_function(&mut self) {
        let (number, u) = (self.stack.pop(), self.stack.pop());
        if let Some(function) = function(number) {
            let v = if function.operands == 2 { self.stack.pop() } else { 0.0 };
            self.stack.push((function.apply)(u, v));
        }
    }

    #[inline(never)]
    fn convert(&mut self, conversion: fn([f64; 3]) -> [f64; 3]) {
        let [first, second, third] = conversion([(); 3].map(|()| self.stack.pop()));
        self.push_all([third, second, first]);
    }

    /// An operation's own count, or else the top value.
    fn count(&mut self, fixed: Option<u8>) -> u64 {
        fixed.map_or_else(|| self.stack.pop_integer().max(0) as u64, u64::from)
    }

    #[inline(never)]
    fn duplicate(&mut self, count: Option<u8>) -> After {
        let count = self.count(count).min(STACK_SIZE as u64) as usize;
        self.stack.duplicate(count);
        self.spend(count)
    }

    /// Lets `change` bring the value `count` places beneath the top to the top.
    #[inline(never)]
    fn raise(&mut self, count: Option<u8>, change: impl FnOnce(&mut [f64])) -> After {
        let beneath = (self.count(count) % STACK_SIZE as u64) as usize;
        if beneath > 0 {
            change(self.stack.top(beneath + 1));
        }
        self.spend(beneath)
    }

    #[inline(never)]
    fn reverse(&mut self, count: usize) -> After {
        self.stack.top(count).reverse();
        self.spend(count)
    }

    #[inline(never)]
    fn duplicate_string(&mut self) -> After {
        let length = self.stack.string_length();
        let copy: Vec<u8> = self.stack.top(length).iter().map(|&value| byte(value)).collect();
        self.stack.push(0.0);
        copy.into_iter().for_each(|value| self.stack.push(value.into()));
        self.spend(length)
    }

    #[inline(never)]
    fn load_list(&mut self) {
        self.list.iter().rev().for_each(|&at| self.stack.push(self.registers.get(at)));
    }

    #[inline(never)]
    fn store_list(&mut self) {
        self.list.iter().for_each(|&at| self.registers.set(at, self.stack.pop()));
    }

    #[inline(never)]
    fn choose_preset_list(&mut self) {
        if let Some((_, addresses)) = registers::preset(self.stack.pop()) {
            self.list.clear();
            self.list.extend(addresses);
        }
    }

    #[inline(never)]
    fn choose_custom_list(&mut self) {
        let length = registers::list_length(self.stack.pop());
        self.list.clear();
        self.list.extend((0..length).map(|_| registers::address(self.stack.pop())));
    }

    #[inline(never)]
    fn perform_output(&mut self, output: Output) -> After {
        let value = if output.pops() { self.stack.pop() } else { 0.0 };
        let length = self.output(output, value);
        if output.pushes() {
            self.stack.push(length);
        }
        self.spend(0)
    }

    #[inline(never)]
    fn print_string(&mut self) -> After {
        let length = self.stack.string_length();
        let text: Vec<u8> = (0..length).map(|_| byte(self.stack.pop())).collect();
        self.print_and_advance(&text);
        self.spend(0)
    }

    #[inline(never)]
    fn change_canvas(&mut self, change: impl FnOnce(&mut Canvas)) -> After {
        change(&mut self.canvas);
        let effort = self.canvas.take_effort();
        self.spend(effort)
    }

    #[inline(never)]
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

    #[inline(never)]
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
