//! One step: what each operation does to the state.

use super::{
    Decoded, Mode, Op, Operand, STACK_SIZE, cell_named, decode, function, heading_named,
    heading_number, move_decimal,
    screen::{COLOUR_A, style_bit},
    stack_named,
    state::State,
    type_digit,
};
use crate::{
    Cell, Ip, Prompt, PromptKind, Stop,
    numeric::{
        math,
        number::{byte, integer},
    },
};

/// The longest line that is read. With its 0 it fills a stack.
const LINE_LIMIT: usize = STACK_SIZE - 1;

impl State {
    #[inline]
    pub fn step(&mut self) -> Result<(), Stop> {
        let decoded = decode(self.mode, self.byte(self.ip.cell));
        if self.perform(decoded)? {
            self.ip = self.grid.torus().advance(self.ip);
        }
        self.steps += 1;
        if decoded.op == Op::Halt {
            return Err(Stop::Halted);
        }
        if decoded.op == Op::WaitForKey { Err(Stop::AnyKey) } else { Ok(()) }
    }

    /// Executes a cell, and says whether the IP has yet to move on. An error changes nothing.
    #[inline]
    pub fn perform(&mut self, decoded: Decoded) -> Result<bool, Stop> {
        self.execute(decoded)?;
        self.mode = decoded.next;
        if !decoded.keeps_number {
            self.decimal = 0;
        }
        Ok(!matches!(decoded.op, Op::Goto | Op::GotoAndTell | Op::GotoAndTurn | Op::Halt))
    }

    #[inline]
    fn execute(&mut self, decoded: Decoded) -> Result<(), Stop> {
        let Self { stacks, screen, ports, .. } = self;
        match decoded.op {
            Op::Nothing | Op::WaitForKey => {}
            Op::Turn(_) | Op::Skip => self.steer(decoded, 0.0),
            Op::SkipIfZero | Op::SkipMany => {
                let popped = stacks.pop();
                self.steer(decoded, popped);
            }
            Op::Halt => screen.show_text(),
            Op::Goto | Op::GotoAndTell | Op::GotoAndTurn => self.jump(decoded.op),

            Op::Digit(digit) if self.decimal == 0 => {
                stacks.push(digit);
                self.decimal = 1;
            }
            Op::Digit(digit) => {
                let number = type_digit(stacks.pop(), self.decimal, digit);
                stacks.push(number);
            }
            Op::MoveDecimal(by) => self.decimal = move_decimal(self.decimal, by),
            Op::Push(value) => stacks.push(value),

            Op::Unary(unary) => {
                let result = unary.apply(stacks.pop());
                stacks.push(result);
            }
            Op::Binary(binary) => {
                let (top, second) = (stacks.pop(), stacks.pop());
                stacks.push(binary.apply(second, top));
            }
            Op::Function => {
                if let Some(function) = function(stacks.pop()) {
                    let u = stacks.pop();
                    let v = if function.operands == 2 { stacks.pop() } else { 0.0 };
                    stacks.push((function.apply)(u, v));
                }
            }
            Op::RandomInteger => {
                let [a, b] = [(); 2].map(|()| integer(stacks.pop()) as f64);
                let offset = (ports.random() * ((a - b).abs() + 1.0)).floor();
                stacks.push((a.min(b) + offset).min(a.max(b)));
            }
            Op::RandomFloat => {
                let (a, b) = (stacks.pop(), stacks.pop());
                stacks.push(a + (b - a) * ports.random());
            }

            Op::MovePointer(by) => stacks.move_pointer(by),
            Op::SetPointer => stacks.pointer = stacks.pop_stack(),
            Op::GetPointer => stacks.push(stacks.pointer),
            Op::CopyFrom | Op::CopyTo => ports.spend(stacks.copy(decoded.op == Op::CopyTo)),
            Op::Drop => stacks.discard(1),
            Op::Duplicate => stacks.current().duplicate(1),
            Op::DropMany => {
                let count = stacks.pop_count();
                stacks.discard(count);
                ports.spend(count);
            }
            Op::DuplicateMany => {
                let count = stacks.pop_count();
                stacks.current().duplicate(count);
                ports.spend(count);
            }
            Op::RollUp | Op::RollDown => ports.spend(stacks.roll(decoded.op == Op::RollUp)),
            Op::GetCell(operand) => self.get_cell(operand),
            Op::SetCell(operand) => {
                let (cell, code) = (self.take_cell(operand), byte(self.stacks.pop()));
                self.write(cell, code);
            }

            Op::ReverseString => ports.spend(stacks.reverse_string()),
            Op::DuplicateString => ports.spend(stacks.duplicate_string()),
            Op::ToText => ports.spend(stacks.spell_numbers()),
            Op::FromText => ports.spend(stacks.parse_number()),

            Op::Draw(shape) => screen.draw(shape, stacks),
            Op::SetGraphicPointer => screen.set_pointer(stacks),
            Op::ToggleStyle => screen.style ^= style_bit(stacks.pop()),
            Op::GetStyle => {
                let on = screen.style & style_bit(stacks.pop()) != 0;
                stacks.push(on);
            }
            Op::RgbToHsv => stacks.convert_colour(math::rgb_to_hsv),
            Op::HsvToRgb => stacks.convert_colour(math::hsv_to_rgb),
            Op::Resize => screen.resize(integer(stacks.pop()), integer(stacks.pop())),
            Op::Width => stacks.push(screen.canvas.width()),
            Op::Height => stacks.push(screen.canvas.height()),
            Op::Redraw => screen.show(),
            Op::Clear => screen.clear(),

            Op::PrintInteger => {
                let text = integer(stacks.pop()).to_string();
                self.print(text.as_bytes());
            }
            Op::PrintString => {
                let text = stacks.string();
                stacks.discard(text.len());
                self.print(&text);
            }
            Op::ReadLine(operand) => {
                let line = ports.read_line().or_stop(self.prompt(PromptKind::Line, operand))?;
                self.take_position(operand);
                self.stacks.push(0);
                self.stacks.push_string(&line[..line.len().min(LINE_LIMIT)]);
            }
            Op::ReadNumber(operand) => {
                let number: f64 =
                    ports.read_number().or_stop(self.prompt(PromptKind::Number, operand))?;
                self.take_position(operand);
                self.stacks.push(number);
            }
            Op::MousePosition => {
                let mouse = ports.read_mouse();
                stacks.push(mouse.y);
                stacks.push(mouse.x);
            }
            Op::Time | Op::Lap => {
                let since = if decoded.op == Op::Lap { self.lap } else { 0 };
                self.lap = ports.read_clock(self.steps);
                stacks.push(self.lap.saturating_sub(since) as f64);
            }
            Op::SetDebug => self.debug_mode = integer(stacks.pop()).clamp(0, 3) as u8,
            Op::ResetDebug => self.debug_mode = 0,

            Op::OpenOrClose => self.open_or_close()?,
            Op::Seek(by) => self.file_offset = self.file_offset.saturating_add_signed(by.into()),
            Op::ReadByte => self.read_byte()?,
            Op::WriteString => self.write_string()?,
        }
        self.ports.spend(self.screen.canvas.take_effort());
        Ok(())
    }

    fn steer(&mut self, decoded: Decoded, popped: f64) {
        let (heading, skipped) = decoded.motion(self.ip.heading, popped);
        let turns_back = heading == self.ip.heading.turned(4);
        self.ip = self.grid.torus().leap(Ip { heading, ..self.ip }, skipped);
        if turns_back && self.screen.has_unshown_text() && self.is_trapped(decoded.next) {
            self.screen.show_text();
        }
    }

    /// Whether the IP, which has just turned back, meets only blanks before it is turned back
    /// again. So it is between `{` and `}`, the usual way to keep a picture on the screen.
    fn is_trapped(&mut self, mode: Mode) -> bool {
        let mut ip = self.ip;
        loop {
            ip = self.grid.torus().advance(ip);
            self.ports.spend(1);
            // The walk ends at the latest on the arrow that it began on.
            if self.byte(ip.cell) != b' ' || ip == self.ip {
                let (heading, _) = decode(mode, self.byte(ip.cell)).motion(ip.heading, 0.0);
                return heading == ip.heading.turned(4);
            }
        }
    }

    fn jump(&mut self, op: Op) {
        let from = self.ip;
        self.ip.cell = self.take_cell(Operand::Popped);
        if op == Op::GotoAndTell {
            self.stacks.push(from.cell.x + 1);
            self.stacks.push(from.cell.y + 1);
            self.stacks.push(heading_number(from.heading));
        } else if op == Op::GotoAndTurn {
            self.ip.heading = heading_named(self.stacks.pop());
        }
    }

    fn get_cell(&mut self, operand: Operand) {
        let cell = self.take_cell(operand);
        let onto = match operand {
            Operand::Popped => self.stacks.pop_stack(),
            Operand::OnStack => self.stacks.pointer,
        };
        let code = self.byte(cell);
        self.stacks.get_mut(onto).push(code.into());
    }

    fn print(&mut self, text: &[u8]) {
        self.ports.print(text);
        self.screen.print(text, &self.stacks);
    }

    /// The x and y that an operation would take, without popping anything.
    fn position(&self, operand: Operand) -> [f64; 2] {
        let current = self.stacks.pointer;
        let [top, second, third] = self.stacks.peek(current);
        match (operand, stack_named(top, current)) {
            (Operand::Popped, _) => [top, second],
            (Operand::OnStack, named) if named == current => [second, third],
            (Operand::OnStack, named) => self.stacks.peek(named),
        }
    }

    fn take_position(&mut self, operand: Operand) -> [f64; 2] {
        let position = self.position(operand);
        self.stacks.discard(if operand == Operand::Popped { 2 } else { 1 });
        position
    }

    fn take_cell(&mut self, operand: Operand) -> Cell {
        let [x, y] = self.take_position(operand);
        cell_named(self.grid.torus(), x, y)
    }

    fn prompt(&self, kind: PromptKind, operand: Operand) -> Prompt {
        let [x, y] = self.position(operand).map(integer);
        let (x, y) = self.screen.canvas.wrap(x, y);
        let colour = self.screen.colour(COLOUR_A, &self.stacks);
        Prompt { at: Some((x as u32, y as u32)), colour, ..Prompt::plain(kind) }
    }
}
