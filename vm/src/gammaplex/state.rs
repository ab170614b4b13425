//! Everything that a running Gammaplex program consists of.

use std::sync::Arc;

use super::{
    FIRST_RETURN, Mode, RETURN_RING, SCREEN_SIZE, STACK_SIZE,
    register_file::{Registers, SavedRegisters},
};
use crate::{Canvas, Cell, Grid, Heading, Ip, Ports, Saved, Stack, Torus, byte_of};

/// The manual's figure; the original interpreter starts with 50.
const FIRST_ANCHOR_TIME: u64 = 5;

/// A snapshot is a `State<SavedRegisters>`.
pub(super) struct State<R = Registers> {
    pub code: Code,
    pub ip: Ip,
    pub mode: Mode,
    /// The decimal counter: 1 between numbers, 0 in a whole part, else the next digit's weight.
    pub counter: f64,
    pub steps: u64,
    pub halted: bool,
    pub stack: Stack,
    pub registers: R,
    pub pointer: u32,
    /// The stack program.
    pub list: Vec<u32>,
    pub returns: Box<Returns>,
    pub anchor_time: u64,
    pub last_anchor: u64,
    pub debug_mode: u8,
    pub canvas: Canvas,
    pub ports: Ports,
}

impl State {
    pub fn new(grid: &Grid, seed: u64) -> Self {
        let bytes = grid.symbols().iter().map(|&symbol| byte_of(symbol)).collect();
        Self {
            code: Code { size: grid.torus(), bytes, rewrites: 0, last_written: 0 },
            ip: super::start(grid),
            mode: Mode::Normal,
            counter: 1.0,
            steps: 0,
            halted: false,
            stack: Stack::new(STACK_SIZE),
            registers: Registers::new(),
            pointer: 0,
            list: Vec::new(),
            returns: Box::new(Returns { ring: [pack(FIRST_RETURN); RETURN_RING], top: 0, low: 0 }),
            anchor_time: FIRST_ANCHOR_TIME,
            last_anchor: 0,
            debug_mode: 0,
            canvas: Canvas::new(SCREEN_SIZE, SCREEN_SIZE),
            ports: Ports::new(seed),
        }
    }

    pub fn save(&self) -> State<SavedRegisters> {
        State {
            code: self.code.clone(),
            ip: self.ip,
            mode: self.mode,
            counter: self.counter,
            steps: self.steps,
            halted: self.halted,
            stack: self.stack.clone(),
            registers: self.registers.save(),
            pointer: self.pointer,
            list: self.list.clone(),
            returns: self.returns.clone(),
            anchor_time: self.anchor_time,
            last_anchor: self.last_anchor,
            debug_mode: self.debug_mode,
            canvas: self.canvas.clone(),
            ports: self.ports.clone(),
        }
    }

    pub fn restore(&mut self, saved: &State<SavedRegisters>) {
        // The pattern has no `..`, so that a new field cannot be forgotten here.
        let State {
            code,
            ip,
            mode,
            counter,
            steps,
            halted,
            stack,
            registers,
            pointer,
            list,
            returns,
            anchor_time,
            last_anchor,
            debug_mode,
            canvas,
            ports,
        } = saved;
        (self.ip, self.mode, self.counter, self.pointer) = (*ip, *mode, *counter, *pointer);
        (self.steps, self.halted, self.debug_mode) = (*steps, *halted, *debug_mode);
        (self.anchor_time, self.last_anchor) = (*anchor_time, *last_anchor);
        self.code.clone_from(code);
        self.stack.clone_from(stack);
        self.registers.restore(registers);
        self.list.clone_from(list);
        self.returns.clone_from(returns);
        self.canvas.clone_from(canvas);
        self.ports.clone_from(ports);
    }
}

impl Saved for State<SavedRegisters> {
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.code.bytes.len() / Arc::strong_count(&self.code.bytes)
            + size_of::<Returns>()
            + self.stack.bytes()
            + self.registers.bytes()
            + self.canvas.bytes()
            + self.ports.bytes()
    }
}

/// The grid as the program sees it: a byte for each cell. Snapshots share it until `Q` writes.
#[derive(Clone, Debug)]
pub(super) struct Code {
    pub size: Torus,
    bytes: Arc<[u8]>,
    pub rewrites: u64,
    /// The index of the cell that changed last.
    pub last_written: usize,
}

impl Code {
    #[inline]
    pub fn get(&self, cell: Cell) -> u8 {
        self.size.index(cell).map_or(b' ', |index| self.bytes[index])
    }

    pub fn set(&mut self, cell: Cell, byte: u8) {
        if let Some(index) = self.size.index(cell).filter(|&index| self.bytes[index] != byte) {
            Arc::make_mut(&mut self.bytes)[index] = byte;
            self.rewrites += 1;
            self.last_written = index;
        }
    }

    #[cfg(feature = "native")]
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The index of each cell that differs in a grid of the same size.
    pub fn differences(&self, other: &Self) -> impl Iterator<Item = usize> {
        const RUN: usize = 256;
        let own = if Arc::ptr_eq(&self.bytes, &other.bytes) { &[] } else { &*self.bytes };
        let runs = own.chunks(RUN).zip(other.bytes.chunks(RUN)).enumerate();
        runs.filter(|(_, (a, b))| a != b).flat_map(|(run, (a, b))| {
            (0..a.len()).filter(move |&at| a[at] != b[at]).map(move |at| run * RUN + at)
        })
    }

    /// Where a return to this GOSUB goes on. An edit may have shrunk the grid since the call.
    #[inline]
    pub fn after(&self, Ip { cell, heading }: Ip) -> Ip {
        self.size.advance(Ip { cell: self.size.wrap(cell.x.into(), cell.y.into()), heading })
    }

    pub fn resize(&mut self, size: Torus) {
        self.bytes = size.bounds().cells().map(|cell| self.get(cell)).collect();
        self.size = size;
        self.rewrites += 1;
    }
}

/// What one row adds to a packed IP. No side of a grid is so long.
pub(super) const PACKED_ROW: u64 = 1 << 24;

/// An IP on the grid as one word, which machine code can store and compare.
#[inline]
pub(super) fn pack(Ip { cell, heading }: Ip) -> u64 {
    (heading as u64 * PACKED_ROW + cell.y as u64) * PACKED_ROW + cell.x as u64
}

#[inline]
pub(super) fn unpack(word: u64) -> Ip {
    let cell = Cell::new((word % PACKED_ROW) as i32, (word / PACKED_ROW % PACKED_ROW) as i32);
    Ip::new(cell, Heading::North.turned((word / PACKED_ROW / PACKED_ROW) as i32))
}

/// The ring of GOSUB cells, packed.
#[derive(Clone, Debug)]
pub(super) struct Returns {
    pub ring: [u64; RETURN_RING],
    /// Calls minus returns. Its low bits are the index of the next entry.
    pub top: i64,
    /// The least that `top` has been.
    pub low: i64,
}

impl Returns {
    /// Makes an index into the ring of any number.
    pub const MASK: i64 = {
        assert!(RETURN_RING.is_power_of_two());
        RETURN_RING as i64 - 1
    };

    #[inline]
    pub fn push(&mut self, ip: Ip) {
        self.ring[(self.top & Self::MASK) as usize] = pack(ip);
        self.top += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Ip {
        self.top -= 1;
        self.low = self.low.min(self.top);
        unpack(self.ring[(self.top & Self::MASK) as usize])
    }

    /// Open calls, those that the ring has forgotten included.
    #[inline]
    pub fn depth(&self) -> u64 {
        self.top.abs_diff(self.low)
    }

    /// The innermost first.
    pub fn open(&self) -> impl Iterator<Item = Ip> {
        let entries = (self.low..self.top).rev().take(RETURN_RING);
        entries.map(|entry| unpack(self.ring[(entry & Self::MASK) as usize]))
    }
}
