//! Copying a run's state into a view.

use std::{collections::HashMap, sync::Arc, time::Duration};

use gpx_debugger::{Clock, Debugger, HeatMap, Status, printed_text};
use gpx_vm::{Cell, Ip, Machine, Rect, Scope};

use super::{devices::Devices, program::Program};
use crate::{
    terminal::Terminal,
    view::{Layers, View, is_traceable},
};

const MAX_VARIABLES: usize = 256;
const MAX_FRAMES: usize = 65;
const TRAIL_STEPS: u64 = 48;
const HEAT_STEPS: u64 = 200_000;
/// The most cells that are compared with the source along each side.
const MAX_COMPARED: i64 = 1024;
/// While the program runs, a layer is computed again only after this many times what it took.
const BACKOFF: u32 = 20;
/// The speed is averaged over this time.
const SPEED_WINDOW: Duration = Duration::from_millis(500);

/// A layer, kept until what it depends on has changed.
struct Cache<K, T> {
    key: Option<K>,
    value: Arc<T>,
    next_update: Duration,
}

impl<K, T: Default> Default for Cache<K, T> {
    fn default() -> Self {
        Self { key: None, value: Arc::default(), next_update: Duration::ZERO }
    }
}

impl<K: PartialEq, T> Cache<K, T> {
    fn get(
        &mut self,
        key: K,
        running: bool,
        clock: &dyn Clock,
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        let began = clock.now();
        if self.key.as_ref() != Some(&key) && (!running || began >= self.next_update) {
            (self.key, self.value) = (Some(key), Arc::new(compute()));
            self.next_update = began + clock.now().saturating_sub(began) * BACKOFF;
        }
        self.value.clone()
    }
}

/// Takes the views of one run.
#[derive(Default)]
pub(super) struct Observer {
    /// Grows whenever the state may have been changed other than by steps.
    pub revision: u64,
    /// The stop at which a click on a pixel ends. There the screen includes what the next step
    /// draws, since that is what was clicked.
    pub stroke_stop: Option<u64>,
    rewritten: Cache<(u64, u64, Rect), HashMap<Cell, char>>,
    trail: Cache<(u64, u64), Vec<Ip>>,
    heat: Cache<(u64, u64), HeatMap>,
    /// When the speed was last measured, and at which step.
    measured: Option<(Duration, u64)>,
    steps_per_second: f64,
}

impl Observer {
    pub fn capture(
        &mut self,
        program: &Program,
        debugger: &mut Debugger,
        devices: &Devices,
        layers: Layers,
        clock: &dyn Clock,
    ) -> View {
        let (status, steps) = (debugger.status().clone(), debugger.machine().steps());
        let running = matches!(status, Status::Running | Status::Reversing);
        let key = (self.revision, steps);
        let traced = is_traceable(&status, debugger.speed(), debugger.machine().debug_mode());
        let trail = (layers.trail && traced)
            .then(|| self.trail.get(key, running, clock, || debugger.trail(TRAIL_STEPS)));
        let heat = (layers.heat)
            .then(|| self.heat.get(key, running, clock, || debugger.heat_map(HEAT_STEPS)));
        let clicked = status.is_stopped() && self.stroke_stop == Some(debugger.stop_count());
        let with_stroke = clicked.then(|| debugger.canvas_after_step()).flatten();
        let (machine, timeline) = (debugger.machine(), debugger.timeline());
        let rewritten = layers.cells.filter(|_| timeline.may_be_rewritten()).map(|cells| {
            let key = (self.revision, machine.rewrites(), cells);
            self.rewritten.get(key, running, clock, || differences(debugger, cells))
        });
        let scopes = debugger.scopes(MAX_VARIABLES);
        self.measure(steps, running, clock.now());
        View {
            launch: debugger.launch().clone(),
            name: program.launch.name.clone(),
            draft: program.document.draft().clone(),
            origin: program.origin.clone(),
            analysed: program.analysed.clone(),
            question: None,
            program_id: 0,
            status,
            stop_count: debugger.stop_count(),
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
            frames: debugger.stack_frames(MAX_FRAMES),
            labels: labels(debugger, &scopes),
            scopes,
            debug_mode: machine.debug_mode(),
            farewell: timeline.ending().and_then(|_| machine.farewell()),
            shown: machine.frame(),
            pending: with_stroke
                .or_else(|| machine.canvas().map(|canvas| canvas.pending().clone())),
            output: Arc::new(output(debugger, devices)),
            typed: devices.line.clone(),
            bounds: playfield(machine),
            rewritten: rewritten.unwrap_or_default(),
            trail: trail.unwrap_or_default(),
            heat: heat.unwrap_or_default(),
            watchlist: debugger.watchlist().clone(),
            recording: false,
            linked: false,
        }
    }

    fn measure(&mut self, steps: u64, running: bool, now: Duration) {
        match self.measured {
            _ if !running => (self.measured, self.steps_per_second) = (None, 0.0),
            Some((since, _)) if now < since + SPEED_WINDOW => {}
            Some((since, from)) => {
                self.steps_per_second = steps.abs_diff(from) as f64 / (now - since).as_secs_f64();
                self.measured = Some((now, steps));
            }
            None => self.measured = Some((now, steps)),
        }
    }
}

fn labels(debugger: &Debugger, scopes: &[Scope]) -> HashMap<String, String> {
    let variables = scopes.iter().flat_map(|scope| &scope.variables);
    let labelled = variables.filter(|variable| !debugger.label(variable).is_empty());
    labelled.map(|variable| (variable.name.clone(), debugger.label(variable).into())).collect()
}

/// What was printed and typed, and the line at the prompt.
fn output(debugger: &Debugger, devices: &Devices) -> Terminal {
    let mut terminal = devices.answers.with_output(debugger);
    if let Status::Prompting(prompt) = debugger.status() {
        terminal.echo(&format!("{}{}█", prompt.message, printed_text(&devices.line)));
    }
    terminal
}

fn playfield(machine: &dyn Machine) -> Rect {
    let pointers = machine.pointers().into_iter().map(|pointer| pointer.cell);
    pointers.chain([machine.ip().cell]).fold(machine.bounds(), Rect::including)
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
