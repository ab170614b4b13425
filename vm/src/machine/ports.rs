//! A machine's side of the outside world: text, mouse, clock, randomness and file replies.

use std::collections::VecDeque;

use rand_xoshiro::{
    Xoshiro256PlusPlus,
    rand_core::{Rng, SeedableRng},
};

use crate::{Input, Mouse, Rgb, Stop};

/// The work, in pixels, values or bytes, after which a machine hands control back to its host.
pub(crate) const EFFORT_PER_RUN: usize = 1 << 20;
/// A longer line is cut here, so that input without line ends cannot fill the memory.
const MAX_LINE: usize = 1 << 16;

/// The state that all machines keep about their host.
#[derive(Clone, Debug)]
pub struct Ports {
    unread: VecDeque<u8>,
    ended: bool,
    output: Vec<u8>,
    printed: u64,
    mouse: Mouse,
    mouse_read: bool,
    /// The host's last word on the time. Without one, the clock follows the steps.
    clock: Option<u64>,
    waited: u64,
    clock_reads: u64,
    random: Xoshiro256PlusPlus,
    file: Option<Result<Vec<u8>, String>>,
    effort: usize,
}

/// The result of asking for input.
#[derive(Clone, Debug, PartialEq)]
pub enum Read<T> {
    Ready(T),
    /// The host has yet to send enough. The machine stops with a [`Prompt`] and takes no step.
    Waiting,
    Ended,
}

impl<T> Read<T> {
    /// The value, or else the stop of a step that cannot be taken without it.
    pub fn or_stop(self, prompt: Prompt) -> Result<T, Stop> {
        match self {
            Self::Ready(value) => Ok(value),
            Self::Waiting => Err(Stop::Input(prompt)),
            Self::Ended => Err(Stop::NoInput),
        }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Read<U> {
        match self {
            Self::Ready(value) => Read::Ready(change(value)),
            Self::Waiting => Read::Waiting,
            Self::Ended => Read::Ended,
        }
    }
}

/// What a program is waiting to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prompt {
    pub kind: PromptKind,
    pub message: &'static str,
    /// Where on the screen it is typed, in pixels, for a language with a canvas.
    pub at: Option<(u32, u32)>,
    pub colour: Rgb,
}

impl Prompt {
    /// A prompt with no message and no place on a screen.
    pub fn plain(kind: PromptKind) -> Self {
        Self { kind, message: "", at: None, colour: Rgb::WHITE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptKind {
    /// One byte.
    Character,
    /// A line that holds a number, with its line end.
    Number,
    /// A line, with its line end.
    Line,
}

impl Ports {
    pub fn new(seed: u64) -> Self {
        Self {
            unread: VecDeque::new(),
            ended: false,
            output: Vec::new(),
            printed: 0,
            mouse: Mouse::default(),
            mouse_read: false,
            clock: None,
            waited: 0,
            clock_reads: 0,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            file: None,
            effort: 0,
        }
    }

    pub(crate) fn receive(&mut self, input: &Input) {
        match input {
            Input::Mouse(mouse) => self.mouse = *mouse,
            Input::Clock(now) => (self.clock, self.waited) = (Some(*now), 0),
            Input::Seed(seed) => self.random = Xoshiro256PlusPlus::seed_from_u64(*seed),
            Input::Text(bytes) => self.unread.extend(bytes),
            Input::End => self.ended = true,
            Input::File(reply) => self.file = Some(reply.clone()),
            Input::Edit(_) => {}
        }
    }

    /// What the program has printed since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// How many bytes the program has printed in all.
    pub fn printed(&self) -> u64 {
        self.printed
    }

    /// How often the program has read the clock. A recording can leave out times never read.
    pub fn clock_reads(&self) -> u64 {
        self.clock_reads
    }

    pub fn mouse(&self) -> Mouse {
        self.mouse
    }

    /// [`Self::mouse`], as the program reads it.
    pub fn read_mouse(&mut self) -> Mouse {
        self.mouse_read = true;
        self.mouse
    }

    /// Whether the program has ever read the mouse, so that a window should keep it playable.
    pub fn has_read_mouse(&self) -> bool {
        self.mouse_read
    }

    /// The time in milliseconds once `steps` steps have run.
    pub fn time(&self, steps: u64) -> u64 {
        self.clock.unwrap_or(steps / 1000).saturating_add(self.waited)
    }

    /// The heap memory held, for [`crate::Saved::bytes`].
    pub fn bytes(&self) -> usize {
        let file = self.file.iter().flatten().map(Vec::len).sum::<usize>();
        self.unread.capacity() + self.output.capacity() + file
    }

    /// [`Self::time`], as the program reads it.
    pub fn read_clock(&mut self, steps: u64) -> u64 {
        self.clock_reads += 1;
        self.time(steps)
    }

    /// Moves the clock on, for a step that stops with [`crate::Stop::Sleep`].
    pub fn wait(&mut self, milliseconds: u64) {
        self.waited = self.waited.saturating_add(milliseconds);
    }

    #[inline]
    pub fn print(&mut self, bytes: &[u8]) {
        self.output.extend_from_slice(bytes);
        self.printed += bytes.len() as u64;
        self.spend(bytes.len() * 16);
    }

    /// Uniform in `0.0..1.0`.
    #[inline]
    pub fn random(&mut self) -> f64 {
        (self.random.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn read_byte(&mut self) -> Read<u8> {
        match self.unread.pop_front() {
            Some(byte) => Read::Ready(byte),
            None if self.ended => Read::Ended,
            None => Read::Waiting,
        }
    }

    /// A line without its LF or CRLF. The last line needs no line end.
    pub fn read_line(&mut self) -> Read<Vec<u8>> {
        let length = match self.unread.iter().take(MAX_LINE).position(|&byte| byte == b'\n') {
            Some(end) => end + 1,
            None if self.unread.len() >= MAX_LINE => MAX_LINE,
            None if !self.ended => return Read::Waiting,
            None if self.unread.is_empty() => return Read::Ended,
            None => self.unread.len(),
        };
        let mut line: Vec<u8> = self.unread.drain(..length).collect();
        line.pop_if(|byte| *byte == b'\n');
        line.pop_if(|byte| *byte == b'\r');
        Read::Ready(line)
    }

    /// The next line that holds a `T`. Other lines are passed over, as a prompt would ask again.
    pub fn read_number<T: std::str::FromStr>(&mut self) -> Read<T> {
        loop {
            match self.read_line() {
                Read::Ready(line) => {
                    if let Ok(number) = String::from_utf8_lossy(&line).trim().parse() {
                        return Read::Ready(number);
                    }
                }
                Read::Waiting => return Read::Waiting,
                Read::Ended => return Read::Ended,
            }
        }
    }

    /// The host's answer to a file request, once.
    pub fn take_file(&mut self) -> Option<Result<Vec<u8>, String>> {
        self.file.take()
    }

    /// Notes work that costs more than an ordinary step.
    #[inline]
    pub fn spend(&mut self, effort: usize) {
        self.effort = self.effort.saturating_add(effort);
    }

    /// The work since the last yield, for machine code to compare with [`EFFORT_PER_RUN`].
    #[cfg(feature = "native")]
    #[inline]
    pub(crate) fn lend_effort(&self) -> *const usize {
        &raw const self.effort
    }

    /// Whether it is time for [`crate::Stop::Yield`]. Answering yes starts the count again.
    #[inline]
    pub fn should_yield(&mut self) -> bool {
        let tired = self.effort >= EFFORT_PER_RUN;
        if tired {
            self.effort = 0;
        }
        tired
    }
}
