//! A Gemooy world as a machine: limits, edits and inspection.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::{Action, Symbol, World};
use crate::{
    Cell, Edit, EditError, Fault, Grid, Instruction, Ip, MAX_CELLS, Machine, Options, Pointer,
    Ports, Rect, Saved, Scope, ScopeKind, Source, Stop, Traps, Variable,
    machine::{
        stepper::{Stepper, stepped_machine},
        watch::Watch,
    },
    numeric::number,
};

/// Where pointers may go. It leaves room to look ahead without overflow.
const PLANE: Rect = Rect { min: Cell::new(-1 << 30, -1 << 30), max: Cell::new(1 << 30, 1 << 30) };
const OFF_PLANE: &str = "a pointer cannot be more than 2³⁰ cells from the origin";

const VARIABLES: [(&str, &str); 3] = [
    ("data_x", "data pointer's column"),
    ("data_y", "data pointer's row"),
    ("data", "0 blank, 1 #, 2 @"),
];

pub(super) struct GemooyMachine {
    state: State,
    watch: Watch<String>,
    max_memory: usize,
}

#[derive(Clone)]
struct State {
    world: World,
    /// The program as written, whose comments are shown wherever the field is blank.
    text: Arc<Grid>,
    ports: Ports,
    steps: u64,
    rewrites: u64,
    ending: Option<Stop>,
}

impl Saved for State {
    fn bytes(&self) -> usize {
        let text = size_of_val(self.text.symbols()) / Arc::strong_count(&self.text);
        size_of::<Self>() + self.world.field().bytes() + self.ports.bytes() + text
    }
}

impl GemooyMachine {
    pub(super) fn new(source: &Source, options: &Options) -> Self {
        let world = World::new(source.grid());
        let state = State {
            ending: world.halted().then_some(Stop::Halted),
            world,
            text: Arc::new(source.grid().clone()),
            ports: Ports::new(options.seed),
            steps: 0,
            rewrites: 0,
        };
        Self { state, watch: Watch::default(), max_memory: options.max_memory }
    }

    /// Why an action cannot be performed, if it cannot.
    fn check(&self, action: Action) -> Result<(), String> {
        let world = &self.state.world;
        match action {
            Action::Move if !PLANE.contains(world.data.toward(world.ip().heading)) => {
                Err(OFF_PLANE.into())
            }
            Action::Increment | Action::Decrement => self.check_room(world.data),
            Action::Nothing | Action::Turn | Action::Move => Ok(()),
        }
    }

    fn check_room(&self, cell: Cell) -> Result<(), String> {
        let fits = self.state.world.field().has_room_for(cell, self.max_memory);
        if fits { Ok(()) } else { Err(Fault::outgrown("the playfield", self.max_memory)) }
    }

    fn perform(&mut self, action: Action) {
        self.state.world.perform(action);
        self.state.rewrites += u64::from(action.writes());
    }

    fn write(&mut self, cell: Cell, symbol: char) -> Result<(), EditError> {
        self.check_room(on_plane(cell)?).map_err(EditError)?;
        self.state.rewrites += u64::from(self.symbol(cell) != symbol);
        self.state.world.write(cell, Symbol::of(symbol));
        Arc::make_mut(&mut self.state.text).set(cell, symbol);
        Ok(())
    }

    fn set(&mut self, name: &str, value: i64) -> Result<(), EditError> {
        let data = self.state.world.data;
        let coordinate = value.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        match name {
            "data_x" => self.state.world.data = on_plane(Cell::new(coordinate, data.y))?,
            "data_y" => self.state.world.data = on_plane(Cell::new(data.x, coordinate))?,
            "data" => self.write(data, Symbol::Blank.plus(value).character())?,
            _ => return Err(EditError::unknown_variable(name)),
        }
        Ok(())
    }

    fn execute(&mut self, symbol: &str) -> Result<(), EditError> {
        let ip = self.ip();
        let Ok(symbol @ ('@' | '#' | ' ')) = symbol.parse() else {
            return Err(EditError(format!("{symbol:?} is not a Gemooy instruction")));
        };
        let action = Action::of(Symbol::of(symbol), ip.heading);
        self.check(action).map_err(EditError)?;
        self.perform(action);
        self.state.world.move_to(Ip::new(ip.cell, self.ip().heading));
        Ok(())
    }
}

fn on_plane(cell: Cell) -> Result<Cell, EditError> {
    if PLANE.contains(cell) { Ok(cell) } else { Err(EditError(OFF_PLANE.into())) }
}

impl Stepper for GemooyMachine {
    #[inline]
    fn step(&mut self) -> Result<(), Stop> {
        let action = self.state.world.action();
        self.check(action).map_err(|reason| Stop::Error(Fault::at(self.ip().cell, reason)))?;
        self.perform(action);
        self.state.steps += 1;
        if self.state.world.halted() { Err(Stop::Halted) } else { Ok(()) }
    }

    fn ending(&mut self) -> &mut Option<Stop> {
        &mut self.state.ending
    }

    fn watch(&mut self) -> &mut Watch<String> {
        &mut self.watch
    }
}

impl Machine for GemooyMachine {
    stepped_machine!();

    fn ip(&self) -> Ip {
        self.state.world.ip()
    }

    fn instruction(&self) -> Option<&'static Instruction> {
        super::instruction(self.state.world.field().get(self.ip().cell).character())
    }

    fn edit(&mut self, edit: &Edit) -> Result<(), EditError> {
        match edit {
            Edit::Move { to } => self.state.world.move_to(Ip::new(on_plane(to.cell)?, to.heading)),
            Edit::Set { name, value } => self.set(name, number::integer(*value))?,
            Edit::Write { cell, symbol } => self.write(*cell, *symbol)?,
            Edit::Execute { symbol } => self.execute(symbol)?,
            _ => return Err(EditError::unsupported("Gemooy")),
        }
        self.state.ending = self.state.world.halted().then_some(Stop::Halted);
        Ok(())
    }

    fn bounds(&self) -> Rect {
        self.state.world.field().bounds()
    }

    fn symbol(&self, cell: Cell) -> char {
        let (now, written) = (self.state.world.field().get(cell), self.state.text.get(cell));
        if now == Symbol::of(written) { written } else { now.character() }
    }

    fn pointers(&self) -> Vec<Pointer> {
        vec![Pointer { name: "data pointer", cell: self.state.world.data }]
    }

    fn scopes(&self, limit: usize) -> Vec<Scope> {
        let variable = |(name, label)| Some(Variable::number(name, label, self.value(name)?));
        let variables = VARIABLES.into_iter().filter_map(variable).collect();
        vec![Scope::of("Data pointer", ScopeKind::Registers, variables, limit)]
    }

    fn value(&self, name: &str) -> Option<f64> {
        let world = &self.state.world;
        match name {
            "data_x" => Some(world.data.x.into()),
            "data_y" => Some(world.data.y.into()),
            "data" => Some((world.field().get(world.data) as u8).into()),
            _ => None,
        }
    }

    fn state(&self) -> Map<String, Value> {
        let world = &self.state.world;
        // As JSON a cell takes some 200 bytes, so a field at the memory cap could not be listed whole.
        let cells = world.field().symbols().into_iter().take(MAX_CELLS);
        let cells = cells.map(|(cell, symbol)| json!([cell.x, cell.y, symbol.character()]));
        Map::from_iter([
            ("data_pointer".into(), json!(world.data)),
            ("cells".into(), cells.collect()),
        ])
    }
}
