//! A game as a machine: edits and inspection.

use std::{collections::VecDeque, sync::Arc};

use serde_json::{Map, Value};

use super::{Direction, Motion, Player, Tile, scene, state::State};
use crate::{
    Cell, Edit, EditError, Frame, Instruction, Ip, Machine, Options, Ports, Rect, Scope, ScopeKind,
    Source, Stop, Traps, Variable,
    machine::{
        stepper::{Stepper, stepped_machine},
        watch::Watch,
    },
    numeric::number,
};

const VARIABLES: [(&str, &str); 4] =
    [("coins", ""), ("remembered", ""), ("pointer", "into the output"), ("big", "0 or 1")];
/// How much of the output string a scope shows.
const SHOWN_OUTPUT: usize = 200;

pub(super) struct GamelangMachine {
    state: State,
    watch: Watch<String>,
}

impl GamelangMachine {
    pub(super) fn new(source: &Source, options: &Options) -> Self {
        let state = State {
            level: Arc::new(source.grid().clone()),
            player: Player::default(),
            placed: true,
            coins: 0,
            remembered: 0,
            pointer: 0,
            big: false,
            output: Arc::default(),
            said: VecDeque::new(),
            ports: Ports::new(options.seed),
            steps: 0,
            rewrites: 0,
            ending: None,
            max_memory: options.max_memory,
        };
        Self { state, watch: Watch::default() }
    }

    fn inside(&self, cell: Cell) -> Result<Cell, EditError> {
        let inside = self.bounds().contains(cell).then_some(cell);
        inside.ok_or_else(|| EditError(format!("{cell} is outside the level")))
    }

    fn execute(&mut self, symbol: &str) -> Result<(), EditError> {
        let tile = symbol.parse().ok().and_then(Tile::of);
        let tile = tile.ok_or_else(|| EditError(format!("{symbol:?} is not a Gamelang tile")))?;
        let motion = self.state.motion(self.state.player, tile);
        let (Motion::Rests(player) | Motion::Lands(player)) = motion else {
            return Err(EditError("the elevator has no `#` to stop at".into()));
        };
        self.inside(player.cell)?;
        let stop = self.state.apply(tile, player.cell).map_err(EditError::stopped)?;
        self.state.placed |= matches!(motion, Motion::Lands(_));
        (self.state.player, self.state.ending) = (player, stop.filter(Stop::is_final));
        Ok(())
    }
}

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

impl Stepper for GamelangMachine {
    fn step(&mut self) -> Result<(), Stop> {
        self.state.step()
    }

    fn ending(&mut self) -> &mut Option<Stop> {
        &mut self.state.ending
    }

    fn watch(&mut self) -> &mut Watch<String> {
        &mut self.watch
    }

    fn frames(&self) -> u64 {
        self.state.steps
    }
}

impl Machine for GamelangMachine {
    stepped_machine!();

    fn ip(&self) -> Ip {
        self.state.ip()
    }

    fn is_about_to_execute(&self, chosen: &dyn Fn(Cell) -> bool) -> bool {
        chosen(self.ip().cell) || self.state.landings().any(chosen)
    }

    fn instruction(&self) -> Option<&'static Instruction> {
        Tile::of(self.symbol(self.ip().cell)).map(Tile::instruction)
    }

    fn edit(&mut self, edit: &Edit) -> Result<(), EditError> {
        match edit {
            Edit::Move { to } => {
                let (cell, direction) = (self.inside(to.cell)?, Direction::of(to.heading));
                self.state.player = Player { cell, direction, jumping: false };
                self.state.placed = true;
            }
            Edit::Set { name, value } => match (name.as_str(), number::integer(*value)) {
                ("coins", value) => self.state.coins = value,
                ("remembered", value) => self.state.remembered = value,
                ("pointer", value) => self.state.pointer = value,
                ("big", value) => self.state.big = value != 0,
                _ => return Err(EditError::unknown_variable(name)),
            },
            Edit::Write { cell, symbol } => self.state.write(self.inside(*cell)?, *symbol),
            Edit::Resize { width, height } => {
                let level = self.state.level.resized(*width, *height)?;
                if !level.bounds().contains(self.state.player.cell) {
                    return Err(EditError("that would leave the player outside the level".into()));
                }
                self.state.level = Arc::new(level);
                self.state.rewrites += 1;
            }
            Edit::Execute { symbol } => return self.execute(symbol),
            _ => return Err(EditError::unsupported("Gamelang")),
        }
        // A run that had ended takes the tile that ended it again.
        self.state.placed |= self.state.ending.take().is_some();
        Ok(())
    }

    fn bounds(&self) -> Rect {
        self.state.level.bounds()
    }

    fn symbol(&self, cell: Cell) -> char {
        self.state.level.get(cell)
    }

    fn scopes(&self, limit: usize) -> Vec<Scope> {
        let variable = |(name, label)| Some(Variable::number(name, label, self.value(name)?));
        let mut variables: Vec<_> = VARIABLES.into_iter().filter_map(variable).collect();
        let output = &self.state.output;
        let shown = latin1(&output[..output.len().min(SHOWN_OUTPUT)]);
        let more = if output.len() > SHOWN_OUTPUT { "…" } else { "" };
        variables.push(Variable::text("output", "", format!("{shown:?}{more}")));
        vec![Scope::of("Player", ScopeKind::Registers, variables, limit)]
    }

    fn value(&self, name: &str) -> Option<f64> {
        match name {
            "coins" => Some(self.state.coins as f64),
            "remembered" => Some(self.state.remembered as f64),
            "pointer" => Some(self.state.pointer as f64),
            "big" => Some(self.state.big.into()),
            _ => None,
        }
    }

    fn state(&self) -> Map<String, Value> {
        Map::from_iter([
            ("coins".into(), self.state.coins.into()),
            ("remembered".into(), self.state.remembered.into()),
            ("pointer".into(), self.state.pointer.into()),
            ("big".into(), self.state.big.into()),
            ("output".into(), latin1(&self.state.output).into()),
        ])
    }

    fn frame(&self) -> Option<Frame> {
        Some(scene::draw(&self.state))
    }

    fn farewell(&self) -> Option<String> {
        let over = matches!(self.state.ending, Some(Stop::Halted | Stop::Died(_)));
        over.then(|| format!("Coins collected: {}", self.state.coins))
    }
}
