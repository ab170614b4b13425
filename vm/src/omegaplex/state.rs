//! Everything that a running Omegaplex program consists of.

use std::sync::Arc;

use super::{Mode, START, file::OpenFile, screen::Screen, stacks::Stacks};
use crate::{Cell, Grid, Ip, Options, Ports, Saved, Stop, byte_of, char_of};

#[derive(Clone, Debug)]
pub(super) struct State {
    /// Snapshots share it until the program edits it.
    pub grid: Arc<Grid>,
    pub rewrites: u64,
    pub ip: Ip,
    pub mode: Mode,
    /// The manual's DecimalNumber.
    pub decimal: i8,
    pub steps: u64,
    pub ending: Option<Stop>,
    pub stacks: Stacks,
    pub screen: Screen,
    pub file: Option<OpenFile>,
    /// The manual's FileByte, less 1.
    pub file_offset: usize,
    /// The time that `t` or `T` last read.
    pub lap: u64,
    pub debug_mode: u8,
    pub ports: Ports,
    pub max_memory: usize,
}

impl State {
    pub fn new(grid: &Grid, options: &Options) -> Self {
        Self {
            grid: Arc::new(grid.clone()),
            rewrites: 0,
            ip: START,
            mode: Mode::Normal,
            decimal: 0,
            steps: 0,
            ending: None,
            stacks: Stacks::new(),
            screen: Screen::new(),
            file: None,
            file_offset: 0,
            lap: 0,
            debug_mode: 0,
            ports: Ports::new(options.seed),
            max_memory: options.max_memory,
        }
    }

    #[inline]
    pub fn byte(&self, cell: Cell) -> u8 {
        byte_of(self.grid.get(cell))
    }

    pub fn write(&mut self, cell: Cell, byte: u8) {
        if self.byte(cell) != byte {
            Arc::make_mut(&mut self.grid).set(cell, char_of(byte));
            self.rewrites += 1;
        }
    }
}

impl Saved for State {
    fn bytes(&self) -> usize {
        let file = self.file.as_ref().map(|file| &file.contents);
        size_of::<Self>()
            + size_of_val(self.grid.symbols()) / Arc::strong_count(&self.grid)
            + file.map_or(0, |contents| contents.capacity() / Arc::strong_count(contents))
            + self.stacks.bytes()
            + self.screen.canvas.bytes()
            + self.ports.bytes()
    }
}
