//! The tape, the stack and the calls, and what one step does to them.

use std::{str::FromStr, sync::Arc};

use super::{Dialect, Op, Program};
use crate::{Eof, Fault, Grid, Options, Ports, Prompt, PromptKind, Read, Saved, Stop, TapeOptions};

/// The tape grows by this many cells at a time.
const TAPE_CHUNK: usize = 256;

/// A grid that can run, with its commands.
#[derive(Debug)]
pub(super) struct Listing {
    pub grid: Grid,
    pub program: Program,
}

impl Listing {
    pub fn new(grid: Grid, dialect: Dialect) -> Result<Arc<Self>, Fault> {
        let program = Program::parse(&grid, dialect);
        program.check()?;
        Ok(Arc::new(Self { grid, program }))
    }
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub listing: Arc<Listing>,
    /// The index of the next command.
    pub next: usize,
    pub steps: u64,
    pub tape: Vec<u32>,
    /// Always an index into the tape.
    pub pointer: usize,
    /// The index of cell 0, which moves as a two-way tape grows to the left.
    pub origin: usize,
    pub tape_options: TapeOptions,
    pub stack: Vec<u32>,
    /// The index of the command after each open `@`.
    pub calls: Vec<u32>,
    /// A cell's largest value.
    pub mask: u32,
    pub max_memory: usize,
    pub rewrites: u64,
    pub ports: Ports,
    pub end: Option<Stop>,
}

/// Why a command did not simply finish.
pub(super) enum Interruption {
    Prompt(PromptKind),
    NoInput,
    Halt,
    Error(String),
}

impl State {
    pub fn new(listing: Arc<Listing>, options: &Options, tape_options: TapeOptions) -> Self {
        let bits = tape_options.cell_bits.map_or(options.cell_bits, |bits| bits.count());
        Self {
            end: listing.program.commands.is_empty().then_some(Stop::Halted),
            listing,
            next: 0,
            steps: 0,
            tape: vec![0; TAPE_CHUNK],
            pointer: 0,
            origin: 0,
            tape_options,
            stack: Vec::new(),
            calls: Vec::new(),
            mask: u32::MAX >> (32 - bits),
            max_memory: options.max_memory,
            rewrites: 0,
            ports: Ports::new(options.seed),
        }
    }

    /// Executes the next command of a run that has not ended.
    #[inline]
    pub fn step(&mut self) -> Option<Stop> {
        let command = self.listing.program.commands[self.next];
        let partner = command.partner().unwrap_or(self.next);
        let is_zero = self.tape[self.pointer] == 0;
        let next = match command.op {
            Op::While if is_zero => Ok(partner + 1),
            Op::EndWhile | Op::Until if !is_zero => Ok(partner + 1),
            Op::Define => Ok(partner + 1),
            Op::EndUntil => Ok(partner),
            Op::Call => self.call(),
            Op::Return => self.calls.pop().map(|next| next as usize).ok_or_else(|| {
                Interruption::Error("the run reached this `}` while no call was open".into())
            }),
            op => self.act(op).map(|()| self.next + 1),
        };
        match next {
            Ok(next) => {
                self.next = next;
                self.steps += 1;
                self.halt_past_the_end()
            }
            Err(interruption) => Some(self.interrupt(interruption)),
        }
    }

    #[inline]
    pub fn halt_past_the_end(&mut self) -> Option<Stop> {
        if self.next < self.listing.program.commands.len() {
            return None;
        }
        self.end = Some(Stop::Halted);
        Some(Stop::Halted)
    }

    #[cold]
    fn interrupt(&mut self, interruption: Interruption) -> Stop {
        let stop = match interruption {
            Interruption::Prompt(kind) => return Stop::Input(Prompt::plain(kind)),
            Interruption::NoInput => Stop::NoInput,
            Interruption::Halt => Stop::Halted,
            Interruption::Error(message) => {
                Stop::Error(Fault::at(self.listing.program.commands[self.next].cell, message))
            }
        };
        self.steps += u64::from(stop != Stop::NoInput);
        self.end.insert(stop).clone()
    }

    /// Does all of a command but choose the next one.
    #[inline]
    pub fn act(&mut self, op: Op) -> Result<(), Interruption> {
        let cell = &mut self.tape[self.pointer];
        match op {
            Op::Right => {
                self.reach(self.pointer + 1)?;
                self.pointer += 1;
            }
            Op::Left => {
                if self.pointer == 0 {
                    self.grow_left(1)?;
                }
                self.pointer -= 1;
            }
            Op::Increment => *cell = cell.wrapping_add(1) & self.mask,
            Op::Decrement => *cell = cell.wrapping_sub(1) & self.mask,
            Op::Halve => *cell >>= 1,
            Op::Double => *cell = *cell << 1 & self.mask,
            Op::Print => self.ports.print(&[*cell as u8]),
            Op::PrintNumber => self.ports.print(format!("{cell:03}").as_bytes()),
            Op::Read => match self.ports.read_byte() {
                Read::Ready(byte) => *cell = byte.into(),
                Read::Waiting => return Err(Interruption::Prompt(PromptKind::Character)),
                Read::Ended => match self.tape_options.eof {
                    None | Some(Eof::Keep) => {}
                    Some(Eof::Zero) => *cell = 0,
                    Some(Eof::MinusOne) => *cell = self.mask,
                },
            },
            Op::ReadNumber => match self.ports.read_number() {
                Read::Ready(LowBits(number)) => *cell = number & self.mask,
                Read::Waiting => return Err(Interruption::Prompt(PromptKind::Number)),
                Read::Ended => return Err(Interruption::NoInput),
            },
            Op::Push => self.push(self.tape[self.pointer])?,
            Op::Pop => self.tape[self.pointer] = self.pop()?,
            Op::Halt => return Err(Interruption::Halt),
            Op::While | Op::EndWhile | Op::Until | Op::EndUntil => {}
            Op::Define | Op::Return | Op::Call => {}
        }
        Ok(())
    }

    fn call(&mut self) -> Result<usize, Interruption> {
        // The call takes the room that its number leaves, so it cannot pass the memory cap.
        let number = self.pop()?;
        let functions = &self.listing.program.functions;
        let Some(&start) = functions.get(number as usize) else {
            let known = match functions.len() {
                0 => "the program defines none".into(),
                count => format!("the last is function {}", count - 1),
            };
            return Err(Interruption::Error(format!("there is no function {number}; {known}")));
        };
        self.calls.push(self.next as u32 + 1);
        Ok(start + 1)
    }

    pub fn push(&mut self, value: u32) -> Result<(), Interruption> {
        if self.room() == 0 {
            let what =
                if self.calls.len() > self.stack.len() { "the open calls" } else { "the stack" };
            return Err(self.outgrown(what));
        }
        self.stack.push(value);
        Ok(())
    }

    pub fn pop(&mut self) -> Result<u32, Interruption> {
        self.stack.pop().ok_or_else(|| Interruption::Error("the stack is empty".into()))
    }

    /// Grows the tape until it has this cell.
    #[inline]
    pub fn reach(&mut self, index: usize) -> Result<(), Interruption> {
        if index >= self.tape.len() {
            let most = self.tape.len() + self.room();
            if index >= most {
                return Err(self.outgrown("the tape"));
            }
            self.tape.resize((index + TAPE_CHUNK).min(most), 0);
        }
        Ok(())
    }

    /// Puts at least this many cells before the first one that the tape has.
    #[cold]
    pub fn grow_left(&mut self, cells: usize) -> Result<(), Interruption> {
        if !self.tape_options.is_two_way() {
            let message = "the pointer moved left of the tape's first cell";
            return Err(Interruption::Error(message.into()));
        }
        if cells > self.room() {
            return Err(self.outgrown("the tape"));
        }
        // Growing moves every cell, so it has to happen less often as the tape gets longer.
        let added = cells.max(TAPE_CHUNK).max(self.tape.len() / 4).min(self.room());
        self.tape.splice(..0, std::iter::repeat_n(0, added));
        self.pointer += added;
        self.origin += added;
        Ok(())
    }

    /// How many more values fit under the memory cap.
    fn room(&self) -> usize {
        let held = self.tape.len() + self.stack.len() + self.calls.len();
        (self.max_memory / size_of::<u32>()).saturating_sub(held)
    }

    #[cold]
    fn outgrown(&self, what: &str) -> Interruption {
        Interruption::Error(Fault::outgrown(what, self.max_memory))
    }
}

impl Saved for State {
    fn bytes(&self) -> usize {
        let Listing { grid, program } = &*self.listing;
        let listing = size_of_val(grid.symbols()) + size_of_val(&*program.commands);
        size_of::<Self>()
            + size_of::<u32>() * (self.tape.len() + self.stack.len() + self.calls.len())
            + listing / Arc::strong_count(&self.listing)
            + self.ports.bytes()
    }
}

/// The low 32 bits of a whole number of any length.
struct LowBits(u32);

impl FromStr for LowBits {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let append =
            |sum: u32, digit: char| Some(sum.wrapping_mul(10).wrapping_add(digit.to_digit(10)?));
        let size = digits.chars().try_fold(0, append).filter(|_| !digits.is_empty()).ok_or(())?;
        Ok(Self(if text.starts_with('-') { size.wrapping_neg() } else { size }))
    }
}
