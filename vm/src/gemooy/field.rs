//! The unbounded playfield, kept as tiles that snapshots share.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Cell, Grid, Ip, Rect};

/// What a cell can hold, in the order of incrementing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Blank,
    Hash,
    At,
}

impl Symbol {
    pub const ALL: [Self; 3] = [Self::Blank, Self::Hash, Self::At];

    pub fn of(character: char) -> Self {
        match character {
            '#' => Self::Hash,
            '@' => Self::At,
            _ => Self::Blank,
        }
    }

    pub fn character(self) -> char {
        [' ', '#', '@'][self as usize]
    }

    /// Incremented `by` times.
    pub fn plus(self, by: i64) -> Self {
        Self::ALL[(self as usize + by.rem_euclid(3) as usize) % 3]
    }
}

const SIDE: i32 = 32;
/// A square of cells, at two bits each.
type Tile = [u64; SIDE as usize];
/// A tile with its reference counts and its slot in a half-empty map.
const TILE_BYTES: usize = size_of::<Tile>() + 64;

/// A plane that is blank wherever nothing else was put. All-blank tiles are not kept.
#[derive(Clone, Debug)]
pub struct Field {
    tiles: FxHashMap<Cell, Arc<Tile>>,
    bounds: Rect,
}

/// The tile that holds a cell, the row in that tile, and the bit in that row.
fn locate(cell: Cell) -> (Cell, usize, i32) {
    let tile = Cell::new(cell.x.div_euclid(SIDE), cell.y.div_euclid(SIDE));
    (tile, cell.y.rem_euclid(SIDE) as usize, 2 * cell.x.rem_euclid(SIDE))
}

fn symbol_in(tile: &Tile, cell: Cell) -> Symbol {
    let (_, row, bit) = locate(cell);
    Symbol::ALL[(tile[row] >> bit & 3) as usize]
}

impl Field {
    pub fn new(grid: &Grid) -> Self {
        let mut field = Self { tiles: FxHashMap::default(), bounds: grid.bounds() };
        for (cell, character) in grid.iter() {
            if Symbol::of(character) != Symbol::Blank {
                field.set(cell, Symbol::of(character));
            }
        }
        field
    }

    /// Holds the source and every cell that was ever written.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    #[inline]
    pub fn get(&self, cell: Cell) -> Symbol {
        self.tiles.get(&locate(cell).0).map_or(Symbol::Blank, |tile| symbol_in(tile, cell))
    }

    pub fn set(&mut self, cell: Cell, symbol: Symbol) {
        let (key, row, bit) = locate(cell);
        let tile = Arc::make_mut(self.tiles.entry(key).or_default());
        tile[row] = tile[row] & !(3 << bit) | (symbol as u64) << bit;
        if tile[row] == 0 && *tile == Tile::default() {
            self.tiles.remove(&key);
        }
        self.bounds = self.bounds.including(cell);
    }

    /// Whether writing to a cell keeps the field within `cap` bytes.
    pub fn has_room_for(&self, cell: Cell, cap: usize) -> bool {
        (self.tiles.len() + 1) * TILE_BYTES <= cap || self.tiles.contains_key(&locate(cell).0)
    }

    /// This field's part of the memory that its tiles hold.
    pub fn bytes(&self) -> usize {
        self.tiles.values().map(|tile| 32 + TILE_BYTES / Arc::strong_count(tile)).sum()
    }

    /// How many blanks lie between a pointer and the first symbol on its way, its own cell
    /// included. It costs less than walking them, and `None` means that there is no such symbol.
    pub fn blanks_ahead(&self, ip: Ip) -> Option<u32> {
        let (dx, dy) = ip.heading.delta();
        let to_tile_edge = |at: i32, by: i32| match by {
            1 => SIDE - at.rem_euclid(SIDE),
            -1 => at.rem_euclid(SIDE) + 1,
            _ => SIDE,
        };
        let (mut cell, mut blanks) = (ip.cell, 0);
        while !self.bounds.is_behind(cell, (dx, dy)) {
            let stretch = to_tile_edge(cell.x, dx).min(to_tile_edge(cell.y, dy));
            let on = |cells: i32| Cell::new(cell.x + dx * cells, cell.y + dy * cells);
            if let Some(tile) = self.tiles.get(&locate(cell).0)
                && let Some(found) = (0..stretch).find(|&n| symbol_in(tile, on(n)) != Symbol::Blank)
            {
                return Some(blanks + found as u32);
            }
            (cell, blanks) = (on(stretch), blanks + stretch as u32);
        }
        None
    }

    /// Every cell that is not blank, in reading order.
    pub fn symbols(&self) -> Vec<(Cell, Symbol)> {
        let mut symbols = Vec::new();
        for (key, tile) in &self.tiles {
            for y in (0..SIDE).filter(|&y| tile[y as usize] != 0) {
                let row = (0..SIDE).map(|x| Cell::new(key.x * SIDE + x, key.y * SIDE + y));
                let row = row.map(|cell| (cell, symbol_in(tile, cell)));
                symbols.extend(row.filter(|&(_, symbol)| symbol != Symbol::Blank));
            }
        }
        symbols.sort_unstable_by_key(|&(cell, _)| cell);
        symbols
    }
}
