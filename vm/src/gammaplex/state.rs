//! Everything that a running Gammaplex program consists of.

use std::sync::Arc;

use super::{FIRST_RETURN, Mode, RETURN_RING, SCREEN_SIZE, STACK_SIZE, registers::Registers};
use crate::{Canvas, Cell, Grid, Ip, Ports, Saved, Stack, Torus, byte_of};

/// The manual's figure; the original interpreter starts with 50.
const FIRST_ANCHOR_TIME: u64 = 5;

#[derive(Clone, Debug)]
pub(super) struct State {
    pub code: Code,
    pub ip: Ip,
    pub mode: Mode,
    /// The decimal counter: 1 between numbers, 0 in a whole part, else the next digit's weight.
    pub counter: f64,
    pub steps: u64,
    pub halted: bool,
    pub stack: Stack,
    pub registers: Registers,
    pub pointer: u32,
    /// The stack program.
    pub list: Vec<u32>,
    pub returns: Returns,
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
            code: Code { size: grid.torus(), bytes, rewrites: 0 },
            ip: super::start(grid),
            mode: Mode::Normal,
            counter: 1.0,
            steps: 0,
            halted: false,
            stack: Stack::new(STACK_SIZE),
            registers: Registers::new(),
            pointer: 0,
            list: Vec::new(),
            returns: Returns { ring: vec![FIRST_RETURN; RETURN_RING], next: 0, depth: 0 },
            anchor_time: FIRST_ANCHOR_TIME,
            last_anchor: 0,
            debug_mode: 0,
            canvas: Canvas::new(SCREEN_SIZE, SCREEN_SIZE),
            ports: Ports::new(seed),
        }
    }
}

impl Saved for State {
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + self.code.bytes.len() / Arc::strong_count(&self.code.bytes)
            + size_of_val(self.returns.ring.as_slice())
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
        }
    }

    pub fn resize(&mut self, size: Torus) {
        self.bytes = size.bounds().cells().map(|cell| self.get(cell)).collect();
        self.size = size;
        self.rewrites += 1;
    }
}

/// The ring of GOSUB cells.
#[derive(Clone, Debug)]
pub(super) struct Returns {
    ring: Vec<Ip>,
    next: usize,
    /// Open calls, those that the ring has forgotten included.
    pub depth: u64,
}

impl Returns {
    #[inline]
    pub fn push(&mut self, ip: Ip) {
        self.ring[self.next] = ip;
        self.next = (self.next + 1) % RETURN_RING;
        self.depth += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Ip {
        self.next = (self.next + RETURN_RING - 1) % RETURN_RING;
        self.depth = self.depth.saturating_sub(1);
        self.ring[self.next]
    }

    /// The innermost first.
    pub fn open(&self) -> impl Iterator<Item = Ip> {
        let remembered = self.depth.min(RETURN_RING as u64) as usize;
        (1..=remembered).map(|back| self.ring[(self.next + RETURN_RING - back) % RETURN_RING])
    }
}
