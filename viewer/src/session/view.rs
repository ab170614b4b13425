//! A copy of all that the window shows of a run, taken between two slices.

use std::{
    collections::HashMap,
    sync::Arc,
    time::{Duration, Instant},
};

use gpx_debugger::{Debugger, HeatMap, Launch, Speed, Status, Watchlist, printed_text};
use gpx_vm::{Cell, Frame, Instruction, Ip, Machine, Pointer, Rect, Scope};

const MAX_VARIABLES: usize = 256;
const MAX_CALLS: usize = 64;
const MAX_OUTPUT: usize = 32 << 10;
const TRAIL: u64 = 48;
/// Above this many steps a second, a trail would be a flicker.
const MAX_TRACED_SPEED: f64 = 2000.0;
const HEAT_STEPS: u64 = 200_000;
/// The most cells that are compared with the source along each side.
const MAX_COMPARED: i64 = 1024;
/// While the program runs, a costly layer takes at most this part of the time.
const LAYER_SHARE: u32 = 20;

/// The costly things that the window has a use for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interest {
    /// The cells in sight.
    pub cells: Option<Rect>,
    pub trail: bool,
    pub heat: bool,
}

#[derive(Clone)]
pub struct View {
    pub launch: Arc<Launch>,
    /// Changes when another program is opened, and not when the same one is run again.
    pub opened: u64,
    pub status: Status,
    pub rests: u64,
    pub speed: Speed,
    pub steps: u64,
    pub earliest: u64,
    pub frontier: u64,
    pub steps_per_second: f64,
    pub ip: Ip,
    pub symbol: char,
    pub instruction: Option<&'static Instruction>,
    pub pointers: Vec<Pointer>,
    pub call_depth: u64,
    pub calls: Vec<Ip>,
    pub scopes: Vec<Scope>,
    pub debug_mode: u8,
    pub farewell: Option<String>,
    pub shown: Option<Frame>,
    pub pending: Option<Frame>,
    pub output: String,
    /// The line being typed at a prompt.
    pub typed: Vec<u8>,
    /// Holds the program's cells and every pointer.
    pub bounds: Rect,
    /// The cells in sight that differ from the source.
    pub rewritten: Arc<HashMap<Cell, char>>,
    pub trail: Arc<Vec<Ip>>,
    pub heat: Arc<HeatMap>,
    pub watchlist: Watchlist,
    pub recording: bool,
    /// Whether an editor can be asked to show a cell.
    pub linked: bool,
}

impl View {
    /// What a cell in sight holds now.
    pub fn symbol_at(&self, cell: Cell) -> char {
        self.rewritten.get(&cell).copied().unwrap_or_else(|| self.launch.source.grid().get(cell))
    }

    /// A cell as the language counts it.
    pub fn shown_cell(&self, cell: Cell) -> Cell {
        self.launch.language.shown(cell)
    }

    /// Whether the IP moves slowly enough for the eye to follow.
    pub fn is_traceable(&self) -> bool {
        is_traceable(&self.status, self.speed, self.debug_mode)
    }
}

fn is_traceable(status: &Status, speed: Speed, debug_mode: u8) -> bool {
    !matches!(status, Status::Running | Status::Reversing | Status::Seeking)
        || speed.steps_per_second.is_some_and(|rate| rate <= MAX_TRACED_SPEED)
        || debug_mode >= 2
}

/// Something costly to compute, kept until what it depends on has changed.
struct Layer<K, T> {
    key: Option<K>,
    value: Arc<T>,
    next: Option<Instant>,
}

impl<K, T: Default> Default for Layer<K, T> {
    fn default() -> Self {
        Self { key: None, value: Arc::default(), next: None }
    }
}

impl<K: PartialEq, T> Layer<K, T> {
    fn get(&mut self, key: K, running: bool, compute: impl FnOnce() -> T) -> Arc<T> {
        let too_soon = running && self.next.is_some_and(|next| Instant::now() < next);
        if self.key.as_ref() != Some(&key) && !too_soon {
            let began = Instant::now();
            (self.key, self.value) = (Some(key), Arc::new(compute()));
            self.next = Some(began + began.elapsed() * LAYER_SHARE);
        }
        self.value.clone()
    }
}

/// Takes the views of one run.
#[derive(Default)]
pub(super) struct Observer {
    /// Grows whenever the state may have been changed other than by steps.
    pub touches: u64,
    rewritten: Layer<(u64, u64, Rect), HashMap<Cell, char>>,
    trail: Layer<(u64, u64), Vec<Ip>>,
    heat: Layer<(u64, u64), HeatMap>,
    /// When the speed was last measured, and at which step.
    measured: Option<(Instant, u64)>,
    steps_per_second: f64,
}

impl Observer {
    pub fn capture(&mut self, debugger: &mut Debugger, interest: Interest) -> View {
        let (status, steps) = (debugger.status().clone(), debugger.machine().steps());
        let running = matches!(status, Status::Running | Status::Reversing);
        let moment = (self.touches, steps);
        let traced = is_traceable(&status, debugger.speed(), debugger.machine().debug_mode());
        let trail = (interest.trail && traced)
            .then(|| self.trail.get(moment, running, || debugger.trail(TRAIL)));
        let heat = (interest.heat)
            .then(|| self.heat.get(moment, running, || debugger.heat_map(HEAT_STEPS)));
        let (machine, timeline) = (debugger.machine(), debugger.timeline());
        let rewritten = interest.cells.filter(|_| timeline.may_be_rewritten()).map(|cells| {
            let key = (self.touches, machine.rewrites(), cells);
            self.rewritten.get(key, running, || differences(debugger, cells))
        });
        self.measure(steps, running);
        let output = timeline.output();
        View {
            launch: debugger.launch().clone(),
            opened: 0,
            status,
            rests: debugger.stop_count(),
            speed: debugger.speed(),
            steps,
            earliest: timeline.earliest(),
            frontier: timeline.frontier(),
            steps_per_second: self.steps_per_second,
            ip: machine.ip(),
            symbol: machine.symbol(machine.ip().cell),
            instruction: machine.instruction(),
            pointers: machine.pointers(),
            call_depth: machine.call_depth(),
            calls: machine.calls(MAX_CALLS),
            scopes: machine.scopes(MAX_VARIABLES),
            debug_mode: machine.debug_mode(),
            farewell: timeline.ending().and_then(|_| machine.farewell()),
            shown: machine.frame(),
            pending: machine.canvas().map(|canvas| canvas.pending().clone()),
            output: printed_text(&output[output.len().saturating_sub(MAX_OUTPUT)..]),
            typed: Vec::new(),
            bounds: playfield(machine),
            rewritten: rewritten.unwrap_or_default(),
            trail: trail.unwrap_or_default(),
            heat: heat.unwrap_or_default(),
            watchlist: debugger.watchlist().clone(),
            recording: false,
            linked: false,
        }
    }

    fn measure(&mut self, steps: u64, running: bool) {
        match self.measured {
            _ if !running => (self.measured, self.steps_per_second) = (None, 0.0),
            Some((since, _)) if since.elapsed() < Duration::from_millis(500) => {}
            Some((since, from)) => {
                self.steps_per_second = steps.abs_diff(from) as f64 / since.elapsed().as_secs_f64();
                self.measured = Some((Instant::now(), steps));
            }
            None => self.measured = Some((Instant::now(), steps)),
        }
    }
}

fn playfield(machine: &dyn Machine) -> Rect {
    let pointers = machine.pointers().into_iter().map(|pointer| pointer.cell);
    pointers.chain([machine.ip().cell]).fold(machine.bounds(), |Rect { min, max }, cell| Rect {
        min: Rect::spanning(min, cell).min,
        max: Rect::spanning(max, cell).max,
    })
}

fn differences(debugger: &Debugger, cells: Rect) -> HashMap<Cell, char> {
    let (machine, grid) = (debugger.machine(), debugger.launch().source.grid());
    let Some(cells) = cells.intersection(machine.bounds()) else { return HashMap::new() };
    // So far out, several cells share a pixel, and a sample of them looks the same.
    let [across, down] = [cells.width(), cells.height()].map(|side| (side - 1) / MAX_COMPARED + 1);
    let row =
        |y| (cells.min.x..=cells.max.x).step_by(across as usize).map(move |x| Cell::new(x, y));
    let sampled = (cells.min.y..=cells.max.y).step_by(down as usize).flat_map(row);
    let now = sampled.map(|cell| (cell, machine.symbol(cell)));
    now.filter(|&(cell, symbol)| symbol != grid.get(cell)).collect()
}
