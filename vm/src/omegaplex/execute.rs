//! One step: what each operation does to the state.

use super::{
    Decoded, Op, Operand, STACK_SIZE, cell_named, decode, function, heading_named, heading_number,
    move_decimal, screen::COLOUR_A, stack_named, state::State, type_digit,
};
use crate::{
    Cell, Class, Ip, Prompt, PromptKind, Stop,
    numeric::number::{byte, integer},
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
        match decoded.op {
            Op::Halt => Err(Stop::Halted),
            Op::WaitForKey => Err(Stop::AnyKey),
            _ => Ok(()),
        }
    }

    /// Executes a cell, and says whether the IP has yet to move on. An error changes nothing.
    #[inline]
    pub fn perform(&mut self, decoded: Decoded) -> Result<bool, Stop> {
        let moves_on = match decoded.op {
            Op::Goto | Op::GotoAndTell | Op::GotoAndTurn => {
                self.jump(decoded.op);
                false
            }
            Op::Halt => {
                if self.screen.canvas.frames() == 0 && self.ports.printed() > 0 {
                    self.screen.canvas.show();
                }
                false
            }
            Op::Turn(_) | Op::Skip | Op::SkipIfZero | Op::SkipMany => {
                let pops = matches!(decoded.op, Op::SkipIfZero | Op::SkipMany);
                let popped = if pops { self.stacks.pop() } else { 0.0 };
                let (heading, skipped) = decoded.motion(self.ip.heading, popped);
                self.ip = self.grid.torus().leap(Ip { heading, ..self.ip }, skipped);
                true
            }
            op => {
                self.compute(op, decoded)?;
                true
            }
        };
        self.mode = decoded.next;
        if !decoded.keeps_number {
            self.decimal = 0;
        }
        Ok(moves_on)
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

    #[inline]
    fn compute(&mut self, op: Op, decoded: Decoded) -> Result<(), Stop> {
        let stack = self.stacks.current();
        match op {
            Op::Nothing | Op::WaitForKey => {}
            Op::Digit(digit) if self.decimal == 0 => {
                stack.push(digit.into());
                self.decimal = 1;
            }
            Op::Digit(digit) => {
                let number = type_digit(stack.pop(), self.decimal, digit);
                stack.push(number);
            }
            Op::MoveDecimal(by) => self.decimal = move_decimal(self.decimal, by),
            Op::Push(value) => stack.push(value.into()),
            Op::Unary(unary) => {
                let result = unary.apply(stack.pop());
                stack.push(result);
            }
            Op::Binary(binary) => {
                let (top, second) = (stack.pop(), stack.pop());
                stack.push(binary.apply(second, top));
            }
            Op::Function => {
                if let Some(function) = function(stack.pop()) {
                    let u = stack.pop();
                    let v = if function.operands == 2 { stack.pop() } else { 0.0 };
                    stack.push((function.apply)(u, v));
                }
            }
            Op::RandomInteger => {
                let (a, b) = (stack.pop_integer() as f64, stack.pop_integer() as f64);
                let offset = (self.ports.random() * ((a - b).abs() + 1.0)).floor();
                stack.push((a.min(b) + offset).min(a.max(b)));
            }
            Op::RandomFloat => {
                let (a, b) = (stack.pop(), stack.pop());
                stack.push(a + (b - a) * self.ports.random());
            }
            Op::GetCell(operand) => {
                let cell = self.take_cell(operand);
                let onto = match operand {
                    Operand::Popped => self.stacks.pop_stack(),
                    Operand::OnStack => self.stacks.pointer,
                };
                let code = self.byte(cell);
                self.stacks.get_mut(onto).push(code.into());
            }
            Op::SetCell(operand) => {
                let (cell, code) = (self.take_cell(operand), byte(self.stacks.pop()));
                self.write(cell, code);
            }
            _ => {
                match decoded.instruction().map(|row| row.class) {
                    Some(Class::Io) => self.communicate(op)?,
                    Some(Class::Graphics) => self.screen.perform(op, &mut self.stacks),
                    _ => self.ports.spend(self.stacks.rearrange(op)),
                }
                self.ports.spend(self.screen.canvas.take_effort());
            }
        }
        Ok(())
    }

    fn communicate(&mut self, op: Op) -> Result<(), Stop> {
        match op {
            Op::PrintInteger => {
                let text = integer(self.stacks.pop()).to_string();
                self.print(text.as_bytes());
            }
            Op::PrintString => {
                let text = self.stacks.string();
                self.stacks.discard(text.len());
                self.print(&text);
            }
            Op::ReadLine(operand) => {
                let line =
                    self.ports.read_line().or_stop(self.prompt(PromptKind::Line, operand))?;
                self.take_position(operand);
                self.stacks.push(0);
                self.stacks.push_string(&line[..line.len().min(LINE_LIMIT)]);
            }
            Op::ReadNumber(operand) => {
                let prompt = self.prompt(PromptKind::Number, operand);
                let number: f64 = self.ports.read_number().or_stop(prompt)?;
                self.take_position(operand);
                self.stacks.push(number);
            }
            Op::MousePosition => {
                let mouse = self.ports.read_mouse();
                self.stacks.push(mouse.y);
                self.stacks.push(mouse.x);
            }
            Op::Time | Op::Lap => {
                let since = if op == Op::Lap { self.lap } else { 0 };
                self.lap = self.ports.read_clock(self.steps);
                self.stacks.push(self.lap.saturating_sub(since) as f64);
            }
            Op::SetDebug => self.debug_mode = integer(self.stacks.pop()).clamp(0, 3) as u8,
            Op::ResetDebug => self.debug_mode = 0,
            Op::Seek(by) => self.file_offset = self.file_offset.saturating_add_signed(by.into()),
            _ => return self.use_file(op),
        }
        Ok(())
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
