//! Draws a game in progress: a score line, the level around the player, and the output.

mod brush;
mod sprites;

use brush::{Brush, GLYPH, Point, mix};
use sprites::{GOLD, GREEN, INK, PAPER, RED, STEEL};

use super::{Direction, Tile, in_comment, state::State};
use crate::{Cell, Class, Frame, Heading, Rect, Rgb, Stop, byte_of};

const TILE: i32 = 16;
const WIDTH: i32 = 30 * TILE;
const SCORE_HEIGHT: i32 = 20;
const VIEW_HEIGHT: i32 = 15 * TILE;
const VIEW_BOTTOM: i32 = SCORE_HEIGHT + VIEW_HEIGHT;
const HEIGHT: i32 = VIEW_BOTTOM + 60;
const MARGIN: i32 = 8;
const SAID_LINES: usize = 3;

const SKY: Rgb = Rgb([88, 160, 238]);
const HAZE: Rgb = Rgb([208, 234, 250]);

pub(super) fn draw(state: &State) -> Frame {
    let mut frame = Frame::black(WIDTH as u32, HEIGHT as u32);
    let mut brush = Brush { frame: &mut frame, band: 0..HEIGHT };
    brush.fill((0, 0), (WIDTH, HEIGHT), INK);
    score(&mut brush, state);
    output(&mut brush, state);

    brush.band = SCORE_HEIGHT..VIEW_BOTTOM;
    let camera = Camera::on(state);
    landscape(&mut brush, camera.left);
    for cell in camera.view().cells() {
        tile(&mut brush, camera.project(cell), cell, state);
    }
    player(&mut brush, camera.project(state.player.cell), state);
    frame
}

/// The level's pixel that is at the top left of the view.
struct Camera {
    left: i32,
    top: i32,
}

impl Camera {
    /// It follows the player, stops a tile beyond the level's edges, and centres a small level.
    fn on(state: &State) -> Self {
        let follow = |at: i32, cells: i32, view: i32| {
            let spare = cells * TILE - view;
            if spare <= 0 { spare / 2 } else { (at * TILE - view / 2).clamp(-TILE, spare + TILE) }
        };
        let Cell { x, y } = state.player.cell;
        Self {
            left: follow(x, state.level.width(), WIDTH),
            top: follow(y, state.level.height(), VIEW_HEIGHT),
        }
    }

    fn view(&self) -> Rect {
        let cell = |x: i32, y: i32| Cell::new(x.div_euclid(TILE), y.div_euclid(TILE));
        Rect::spanning(cell(self.left, self.top), cell(self.left + WIDTH, self.top + VIEW_HEIGHT))
    }

    fn project(&self, cell: Cell) -> Point {
        (cell.x * TILE - self.left, cell.y * TILE - self.top + SCORE_HEIGHT)
    }
}

/// Sky, clouds and two ranges of hills, which scroll the slower the farther away they are.
fn landscape(brush: &mut Brush, scroll: i32) {
    for band in 0..VIEW_HEIGHT / 12 {
        let colour = mix(SKY, HAZE, band, VIEW_HEIGHT / 12);
        brush.fill((0, SCORE_HEIGHT + band * 12), (WIDTH, 12), colour);
    }
    for (x, y, scale) in [(90, 22, 3), (250, 52, 2), (380, 12, 2), (500, 40, 3)] {
        let x = (x - scroll / 8).rem_euclid(WIDTH + 64) - 64;
        brush.sprite((x, SCORE_HEIGHT + y), sprites::CLOUD, scale);
    }
    let wave = |x: i32, length: i32, height: i32| {
        let phase = x.rem_euclid(length) as f32 / length as f32 * std::f32::consts::TAU;
        (phase.sin() * height as f32) as i32
    };
    let ranges = [(6, 76, Rgb([164, 204, 226])), (3, 40, Rgb([146, 200, 186]))];
    for (distance, height, colour) in ranges {
        for x in (0..WIDTH).step_by(4) {
            let along = x + scroll / distance / 4 * 4 + distance * 50;
            let top = VIEW_BOTTOM - height + (wave(along, 260, 14) + wave(along, 108, 6)) / 2 * 2;
            brush.fill((x, top), (4, VIEW_HEIGHT), colour);
        }
    }
}

fn tile(brush: &mut Brush, (x, y): Point, cell: Cell, state: &State) {
    let symbol = state.level.get(cell);
    let covered = || Tile::acting(state.level.get(cell.toward(Heading::North))).is_platform();
    let sprite = match Tile::of(symbol).filter(|_| symbol == ' ' || !in_comment(&state.level, cell))
    {
        Some(Tile::Air) => return,
        None => return brush.text((x + 4, y + 6), &[byte_of(symbol)], mix(SKY, INK, 2, 3)),
        Some(Tile::Left) => return brush.sprite((x, y), sprites::SIGNPOST, -2),
        Some(Tile::Right) => sprites::SIGNPOST,
        Some(Tile::Floor) if covered() => sprites::SOIL,
        Some(Tile::Floor) => sprites::FLOOR,
        Some(Tile::Block) => sprites::BLOCK,
        Some(Tile::Wall) => sprites::WALL,
        Some(Tile::Coin) => sprites::COIN[(state.steps / 2 % 2) as usize],
        Some(Tile::DoubleCoin) => sprites::TWO_COINS,
        Some(Tile::Jump) => sprites::SPRING,
        Some(Tile::Drop) => sprites::PIPE,
        Some(Tile::Hazard) => sprites::SPIKES,
        Some(Tile::Exit) => sprites::FLAG,
        Some(Tile::ElevatorUp) => sprites::LIFT_UP,
        Some(Tile::ElevatorDown) => sprites::LIFT_DOWN,
        Some(Tile::Grow) => sprites::MUSHROOM,
        Some(tile) => return lettered_box(brush, (x, y), symbol, tile.instruction().class),
    };
    brush.sprite((x, y), sprite, 2);
}

/// A tile that has no picture of its own shows its character, on the colour of its class.
fn lettered_box(brush: &mut Brush, (x, y): Point, symbol: char, class: Class) {
    let colour = match class {
        Class::Arithmetic => Rgb([214, 150, 40]),
        Class::Flow => Rgb([206, 78, 96]),
        Class::Memory => Rgb([132, 96, 204]),
        Class::String => Rgb([40, 156, 144]),
        _ => Rgb([60, 110, 208]),
    };
    let shade = mix(colour, INK, 1, 2);
    brush.fill((x + 1, y + 2), (14, 14), shade);
    brush.fill((x + 2, y + 3), (12, 11), colour);
    brush.fill((x + 2, y + 3), (12, 1), mix(colour, PAPER, 1, 2));
    brush.text((x + 5, y + 6), &[byte_of(symbol)], shade);
    brush.text((x + 4, y + 5), &[byte_of(symbol)], PAPER);
}

fn player(brush: &mut Brush, (x, y): Point, state: &State) {
    if let Some(Stop::Died(_)) = state.ending {
        return brush.sprite((x, y - TILE / 2), sprites::GHOST, 2);
    }
    let size = if state.big { 2 } else { 1 };
    let (x, y) = (x - (size - 1) * TILE / 2, y - (size - 1) * TILE);
    let scale = if state.player.direction == Direction::Left { -size } else { size };
    let striding = !state.player.is_supported(&state.level) || state.player.cell.x % 2 == 1;
    brush.sprite((x, y), sprites::ROBOT, scale);
    brush.sprite((x, y + 13 * size), sprites::LEGS[usize::from(striding)], scale);
}

fn score(brush: &mut Brush, state: &State) {
    brush.sprite((MARGIN - 2, 2), sprites::COIN[0], 2);
    let coins = state.coins.to_string();
    brush.text((MARGIN + 18, 6), coins.as_bytes(), GOLD);
    let x = MARGIN + 18 + (coins.len().max(4) as i32 + 2) * GLYPH;
    brush.text((x, 6), b"REMEMBERED", STEEL);
    brush.text((x + 11 * GLYPH, 6), state.remembered.to_string().as_bytes(), PAPER);
    let (status, colour) = match state.ending {
        None => return,
        Some(Stop::Halted) => ("LEVEL CLEAR", GREEN),
        Some(Stop::NoInput) => ("NO INPUT", GOLD),
        Some(_) => ("GAME OVER", RED),
    };
    brush.text((WIDTH - MARGIN - status.len() as i32 * GLYPH, 6), status.as_bytes(), colour);
}

/// The end of the output string with its pointer, and under it the last lines printed.
fn output(brush: &mut Brush, state: &State) {
    let left = MARGIN + 8 * GLYPH;
    let columns = ((WIDTH - MARGIN - left) / GLYPH) as usize;
    let (top, first) = (VIEW_BOTTOM + 6, state.output.len().saturating_sub(columns));
    brush.text((MARGIN, top), b"OUTPUT", STEEL);
    brush.text((left, top), &state.output[first..], GOLD);
    let pointer = state.pointer.saturating_sub(first as i64);
    if (0..columns as i64).contains(&pointer) {
        brush.fill((left + pointer as i32 * GLYPH, top + GLYPH + 1), (GLYPH - 1, 1), STEEL);
    }
    brush.fill((MARGIN, top + 13), (WIDTH - 2 * MARGIN, 1), mix(INK, STEEL, 1, 4));

    brush.text((MARGIN, top + 19), b"PRINTED", STEEL);
    let said: Vec<u8> = state.said.iter().copied().collect();
    let lines = said.strip_suffix(b"\n").unwrap_or(&said).split(|&byte| byte == b'\n');
    let lines: Vec<&[u8]> = lines.flat_map(|line| line.chunks(columns)).collect();
    for (row, line) in (0..).zip(&lines[lines.len().saturating_sub(SAID_LINES)..]) {
        brush.text((left, top + 19 + row * 11), line, PAPER);
    }
}
