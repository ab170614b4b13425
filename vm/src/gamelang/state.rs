//! A game in progress, and what each tile does to it.

use std::{collections::VecDeque, str::FromStr, sync::Arc};

use rustc_hash::FxHashSet;

use super::{Motion, Player, Tile};
use crate::{Cell, Fault, Grid, Ip, Ports, Prompt, PromptKind, Saved, Stop};

/// How much of what was printed the picture can show.
const SAID_BYTES: usize = 256;

#[derive(Clone)]
pub(super) struct State {
    pub level: Arc<Grid>,
    pub player: Player,
    /// The player was just put here, so the next step only applies this tile.
    pub placed: bool,
    pub coins: i64,
    pub remembered: i64,
    pub pointer: i64,
    pub big: bool,
    pub output: Arc<Vec<u8>>,
    /// The end of what was printed.
    pub said: VecDeque<u8>,
    pub ports: Ports,
    pub steps: u64,
    pub rewrites: u64,
    pub ending: Option<Stop>,
    pub max_memory: usize,
}

impl Saved for State {
    fn bytes(&self) -> usize {
        let level = size_of_val(self.level.symbols()) / Arc::strong_count(&self.level);
        let output = self.output.capacity() / Arc::strong_count(&self.output);
        size_of::<Self>() + level + output + self.said.capacity() + self.ports.bytes()
    }
}

impl State {
    /// The player on the first tile of the next step.
    fn arriving(&self) -> Player {
        if self.placed { self.player } else { self.player.advanced(&self.level) }
    }

    pub fn ip(&self) -> Ip {
        let player = if self.ending.is_some() { self.player } else { self.arriving() };
        player.ip(self.player.cell)
    }

    /// The tiles that the next step applies, up to one that is outside the level or ends the step.
    ///
    /// Elevators can lead round in a circle. The last tile is then one that was applied already,
    /// and its motion is still [`Motion::Lands`].
    fn route(&self) -> impl Iterator<Item = (Player, Tile, Motion)> {
        let (mut next, mut ridden) = (Some(self.arriving()), FxHashSet::default());
        std::iter::from_fn(move || {
            let player = next.take()?;
            let tile = Tile::acting(self.level.get(player.cell));
            let motion = self.motion(player, tile);
            let is_elevator = matches!(tile, Tile::ElevatorUp | Tile::ElevatorDown);
            if let Motion::Lands(onward) = motion
                && (!is_elevator || ridden.insert(player.cell))
            {
                next = Some(onward);
            }
            Some((player, tile, motion))
        })
    }

    /// The tiles that the next step drops, skips or rides to.
    pub fn landings(&self) -> impl Iterator<Item = Cell> {
        self.route().skip(1).take_while(|_| self.ending.is_none()).map(|(player, ..)| player.cell)
    }

    pub fn step(&mut self) -> Result<(), Stop> {
        // The route changes nothing, so a step that ends on a read without input can start again.
        let (mut from, mut last, mut distance) = (self.player.cell, None, 0);
        for next in self.route() {
            if let Some((Player { cell, .. }, ..)) = last.replace(next) {
                from = cell;
                distance += 1 + cell.y.abs_diff(next.0.cell.y) as usize;
            }
        }
        let Some((player, tile, motion)) = last else { return Ok(()) };
        self.ports.spend(distance);
        if !self.level.bounds().contains(player.cell) {
            self.rest(Player { cell: from, ..player });
            return Err(self.left_level(player.cell));
        }
        let pause = self.apply(tile, player.cell).inspect_err(|stop| {
            if stop.is_final() {
                (self.player, self.placed) = (player, true);
            }
        })?;
        self.rest(player);
        if let Some(leftover) = tile.leftover() {
            self.write(player.cell, leftover);
        }
        self.follow(motion)?;
        pause.map_or(Ok(()), Err)
    }

    fn rest(&mut self, player: Player) {
        (self.player, self.placed) = (player, false);
        self.steps += 1;
    }

    pub fn motion(&self, player: Player, tile: Tile) -> Motion {
        let holds = (tile == Tile::SkipIfPositive && self.remembered > 0)
            || (tile == Tile::SkipIfDifferent && self.coins != self.remembered)
            || (tile == Tile::SkipIfBig && self.big);
        player.on(tile, holds, &self.level)
    }

    fn follow(&mut self, motion: Motion) -> Result<(), Stop> {
        let (Motion::Rests(player) | Motion::Lands(player)) = motion else {
            return Err(self.died("the elevator has no `#` to stop at, and left the level"));
        };
        if !self.level.bounds().contains(player.cell) {
            return Err(self.left_level(player.cell));
        }
        (self.player, self.placed) = (player, matches!(motion, Motion::Lands(_)));
        Ok(())
    }

    fn died(&self, how: &str) -> Stop {
        Stop::Died(Fault::at(self.player.cell, how))
    }

    fn left_level(&self, to: Cell) -> Stop {
        self.died(match to.y {
            ..0 => "the player went out through the top of the level",
            y if y >= self.level.height() => "the player fell out of the level",
            _ => "the player walked off the edge of the level",
        })
    }

    pub fn write(&mut self, cell: Cell, symbol: char) {
        if self.level.get(cell) != symbol {
            Arc::make_mut(&mut self.level).set(cell, symbol);
            self.rewrites += 1;
        }
    }

    /// All that a tile does besides moving the player. An `Ok` may hold a stop to report after
    /// the step; an `Err` means that nothing was done.
    pub fn apply(&mut self, tile: Tile, cell: Cell) -> Result<Option<Stop>, Stop> {
        let fail = |message: String| Stop::Error(Fault::at(cell, message));
        let add = |value: i64, by: i64| {
            value.checked_add(by).ok_or_else(|| fail("the number overflows its 64 bits".into()))
        };
        match tile {
            Tile::Coin | Tile::DoubleCoin | Tile::AddCoin => self.coins = add(self.coins, 1)?,
            Tile::TakeCoin => self.coins = add(self.coins, -1)?,
            Tile::Increment => self.remembered = add(self.remembered, 1)?,
            Tile::Decrement => self.remembered = add(self.remembered, -1)?,
            Tile::PointerOn => self.pointer = add(self.pointer, 1)?,
            Tile::PointerBack => self.pointer = add(self.pointer, -1)?,
            Tile::Remember => self.remembered = self.coins,
            Tile::Recall => self.coins = self.remembered,
            Tile::Swap => std::mem::swap(&mut self.coins, &mut self.remembered),
            Tile::Grow | Tile::Shrink => self.big = tile == Tile::Grow,
            Tile::AppendCharacter => self.append(&[self.coins as u8]).map_err(fail)?,
            Tile::AppendNumber => self.append(self.coins.to_string().as_bytes()).map_err(fail)?,
            Tile::Clear => self.output = Arc::default(),
            Tile::Reverse => {
                Arc::make_mut(&mut self.output).reverse();
                self.ports.spend(self.output.len());
            }
            Tile::Say => {
                self.print(&self.output.clone());
                self.print(b"\n");
            }
            Tile::PrintOne => {
                let at = usize::try_from(self.pointer).ok();
                self.print(at.and_then(|at| self.output.get(at).copied()).as_slice());
            }
            Tile::PrintRest => {
                let output = self.output.clone();
                self.print(&output[self.pointer.clamp(0, output.len() as i64) as usize..]);
                self.pointer = self.pointer.max(output.len() as i64);
            }
            Tile::ReadCharacter => {
                let byte = self.ports.read_byte().or_stop(Prompt::plain(PromptKind::Character))?;
                self.remembered = byte.into();
            }
            Tile::ReadNumber => {
                let prompt = Prompt::plain(PromptKind::Number);
                let Integer(number) = self.ports.read_number().or_stop(prompt)?;
                let limit =
                    || format!("the input does not fit 64 bits: {} to {}", i64::MIN, i64::MAX);
                self.remembered = number.ok_or_else(|| fail(limit()))?;
            }
            Tile::Pause => return Ok(Some(self.sleep(500))),
            Tile::Wait if self.remembered > 0 => {
                return Ok(Some(self.sleep((self.remembered as u64).saturating_mul(100))));
            }
            Tile::Exit => return Ok(Some(Stop::Halted)),
            Tile::Hazard => {
                return Ok(Some(Stop::Died(Fault::at(cell, "the player touched a hazard"))));
            }
            Tile::Air | Tile::Block | Tile::Floor | Tile::Wait => {}
            Tile::Right | Tile::Left | Tile::Stand | Tile::Wall => {}
            Tile::Jump | Tile::Drop | Tile::ElevatorUp | Tile::ElevatorDown => {}
            Tile::SkipIfPositive | Tile::SkipIfDifferent | Tile::SkipIfBig => {}
        }
        Ok(None)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), String> {
        if self.output.len() + bytes.len() > self.max_memory {
            return Err(Fault::outgrown("the output string", self.max_memory));
        }
        Arc::make_mut(&mut self.output).extend_from_slice(bytes);
        Ok(())
    }

    fn print(&mut self, bytes: &[u8]) {
        self.ports.print(bytes);
        self.said.extend(&bytes[bytes.len().saturating_sub(SAID_BYTES)..]);
        self.said.drain(..self.said.len().saturating_sub(SAID_BYTES));
    }

    fn sleep(&mut self, milliseconds: u64) -> Stop {
        self.ports.wait(milliseconds);
        Stop::Sleep { milliseconds }
    }
}

/// A whole number of any length; `None` if it does not fit 64 bits.
struct Integer(Option<i64>);

impl FromStr for Integer {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_number.then(|| Self(text.parse().ok())).ok_or(())
    }
}
